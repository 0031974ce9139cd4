import { scheduleRows } from "../formats/schedule-files.js";
import { defaultTypes } from "../core/model/graph.js";
import { hasDelays, lpName } from "../core/model/network.js";
import { isSimulation } from "../core/model/machine.js";
import { type Run, type Schedule } from "../core/model/schedule.js";
import { InputError, noteUnknown, oneOf } from "../core/support/errors.js";
import { sideBySide, suffixOf } from "./axes.js";
import { brief, plain, type Figure, type Json } from "./figure.js";
import { criticalRuns } from "./gantt/critical.js";
import { Lanes } from "./gantt/lanes.js";
import { FEW, MOST_DRAWN, Panel, type Drawable } from "./gantt/panel.js";
import { INSTANTS, MOST_ROWS } from "./gantt/sample.js";
import { plannedTransfers, receivers, simulatedTransfers } from "./gantt/transfers.js";
import { DECORATION, labelsIn, rectangles, type Rectangle } from "./shapes.js";
import { FILLS, GREY, INK, listedOnce, RED, seriesOf } from "./styles.js";

export interface GanttOptions {
  /** Whether to outline the chain of runs that sets the makespan. The default is true. */
  readonly criticalPath?: boolean;
  /** Whether to write ids on the tasks that have room. The default is true, for small charts. */
  readonly labels?: boolean;
  /** Whether to draw transfers: a simulated run's in rows of their own, and a plan's as arrows if they are few. */
  readonly transfers?: boolean;
  /** The stretch of time to show. The default is all of it. */
  readonly window?: readonly [from: number, to: number];
  /** The types of processor to show. The default is all of them. */
  readonly types?: readonly string[];
}

/** Up to this many tasks, even the shortest gets a hairline. With more, hairlines would hide the idle time. */
const MOST_OUTLINED = 500;

/** A Gantt chart. Several schedules on one platform go side by side, on one scale. */
export function gantt(plans: Drawable | readonly Drawable[], options: GanttOptions = {}): Figure {
  noteUnknown(options, ["criticalPath", "labels", "transfers", "window", "types"], "gantt");
  const all = [plans].flat() as Drawable[];
  if (new Set(all.map(({ platform }) => platform.join())).size !== 1) {
    throw new InputError("A Gantt chart needs one or more schedules, all on the same platform.");
  }
  const lanes = lanesOf(all, options);
  const longest = Math.max(...all.map(({ makespan }) => makespan)) || 1;
  // A much shorter schedule gets a narrower panel, in place of a blank one.
  const endOf = ({ makespan }: Schedule): number =>
    makespan > 0.7 * longest ? longest : Math.max(makespan, longest / 3);
  const panels = all.map((plan) => new Panel(plan, lanes, options.window ?? [0, 1.02 * endOf(plan)]));
  // Tasks are coloured by kind if there are colours enough, and otherwise by the type that they run on.
  const kinds = [...new Set(all.flatMap(({ graph }) => [...new Set(graph.kinds)]))];
  const coloured = kinds.length <= FILLS.length && kinds.some(Boolean) ? kinds : undefined;

  const transfers = (panel: Panel): Json[] =>
    isSimulation(panel.plan) ? simulatedTransfers(panel, panel.plan) : plannedTransfers(panel, options.transfers);
  const data = panels.flatMap((panel, k) =>
    [...bars(panel, coloured), ...marks(panel, options), ...transfers(panel), ...texts(panel, options)]
      .filter(({ x }) => x.length > 0)
      .map((trace) => ({ ...DECORATION, ...trace, xaxis: `x${suffixOf(k)}` })),
  );
  const frames = panels.map(({ plan: { label, makespan }, window: [from, to] }) => ({
    axis: { title: { text: "time" }, range: [from, to] },
    heading: `${label === undefined ? "" : `${label}: `}makespan ${brief(makespan, 4)}`,
    share: to - from,
  }));
  const shapes = panels.flatMap((_, k) => lanes.dividers(`x${suffixOf(k)}`));
  const rows = lanes.counts.some((count) => count > MOST_ROWS) ? `, on ${MOST_ROWS} rows a type at most` : "";
  return {
    data: listedOnce(data),
    layout: { ...sideBySide(frames), yaxis: lanes.axis(), legend: { itemsizing: "trace" }, shapes },
    get rows() {
      return all.flatMap((plan) => scheduleRows(plan).map((row) => ({ schedule: plan.label ?? "", ...row })));
    },
    wide: true,
    aspect: Math.min(0.5, 0.16 + 0.016 * lanes.count),
    lines: lanes.lines,
    note: panels.some(({ runs }) => runs.length > MOST_DRAWN) ? `Sampled at ${INSTANTS} instants${rows}` : undefined,
  } as Figure;
}

function lanesOf(plans: readonly Schedule[], options: GanttOptions): Lanes {
  const [{ platform, graph }] = plans;
  const shown = (options.types ?? graph.types).map((type) => oneOf("type", type, graph.types));
  const counts = platform.map((count, q) => (shown.includes(graph.types[q]) ? count : 0));
  if (!counts.some(Boolean)) throw new InputError("The platform has no processor of the types to show.");
  // With one processor of each type, the types are unrelated processors, which the literature calls P1, P2, …
  const unnamed = platform.length > 2 && graph.types.join() === defaultTypes(platform.length).join();
  const names = unnamed && platform.every((count) => count === 1) ? platform.map((_, q) => `P${q + 1}`) : graph.types;
  return new Lanes(counts, names, options.transfers === false ? [] : receivers(plans, counts));
}

function bars(panel: Panel, kinds?: readonly string[]): Json[] {
  const { plan, runs, lanes, window } = panel;
  const colourOf = ({ task, type }: Run): number => kinds?.indexOf(plan.graph.kinds[task]) ?? type % FILLS.length;
  // A white edge parts neighbours, but would wipe out a bar that is too thin.
  const edged = ({ left, right }: Rectangle): boolean =>
    right - left > (window[1] - window[0]) / 100 && lanes.count <= 48 && runs.length <= MOST_DRAWN;
  const shapes = panel.barsOf(runs, colourOf);
  return [true, false].flatMap((edge) =>
    shapes.flatMap((mine, k) => {
      const line = { color: edge ? "white" : FILLS[k], width: edge || runs.length <= MOST_OUTLINED ? 0.7 : 0 };
      const look = { ...(kinds && seriesOf(kinds[k] || "other", k)), fillcolor: FILLS[k], line };
      const some = mine.filter((bar) => edged(bar) === edge);
      return rectangles(some, { ...look, mode: line.width > 0 ? "lines" : "none" });
    }),
  );
}

/** Abandoned runs, the critical path and the lower bound. */
function marks(panel: Panel, options: GanttOptions): Json[] {
  const { plan, lanes } = panel;
  const outlined = (name: string, runs: readonly Run[], look: Json): Json =>
    rectangles(panel.barsOf(runs)[0] ?? [], { ...seriesOf(name), ...look });
  const { graph, bound = plan.lp } = plan;
  const path = options.criticalPath === false ? [] : criticalRuns(plan, panel.completed.concat(plan.abandoned));
  const critical = panel.runs.length > FEW ? joined(path) : path;
  const thin = panel.runs.length > MOST_OUTLINED;
  return [
    outlined("abandoned", plan.abandoned, { fillcolor: "#E6E6E6", line: { color: GREY, width: 0.8, dash: "dot" } }),
    outlined("critical path", critical, { fill: "none", line: { color: INK, width: thin ? 0.7 : 1.3 } }),
    {
      ...seriesOf(plan.bound === undefined ? lpName(hasDelays(graph)) : "lower bound"),
      mode: "lines",
      x: bound === undefined ? [] : [bound, bound],
      y: [0, lanes.height],
      line: { color: RED, width: 1.5, dash: "dash" },
    },
  ];
}

/** Joins runs that follow one another on a processor. Among many tasks, an outline for each would be a blot. */
function joined(runs: readonly Run[]): Run[] {
  const stretches: Run[] = [];
  for (const run of runs) {
    const last = stretches.at(-1);
    const follows = last?.type === run.type && last.processor === run.processor;
    stretches.push(follows ? { ...stretches.pop()!, end: run.end } : run);
  }
  return stretches;
}

/** The labels on the bars, and what hovering over them shows. */
function texts(panel: Panel, { labels = panel.runs.length <= FEW }: GanttOptions): Json[] {
  const { plan, runs, lanes } = panel;
  const { ids, kinds } = plan.graph;
  const hover = panel.hover(runs, (run) => `${`${ids[run.task]} ${kinds[run.task]}`.trim()} on ${lanes.name(run)}`);
  if (!labels || runs.length > MOST_DRAWN) return [hover];
  const [boxes, text] = [runs.map((run) => panel.barOf(run)), runs.map(({ task }) => plain(ids[task]))];
  return [labelsIn(boxes, text, 0.75), hover];
}
