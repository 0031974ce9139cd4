import { scheduleRows } from "../formats/schedule-files.js";
import { defaultTypes } from "../core/model/graph.js";
import { hasDelays, lpName } from "../core/model/network.js";
import { runsOf, transfersOf, type Plan, type Run, type Schedule } from "../core/model/schedule.js";
import { InputError, noteUnknown, oneOf } from "../core/support/errors.js";
import { sideBySide, suffixOf } from "./axes.js";
import { brief, plain, type Figure, type Json } from "./figure.js";
import { arrowheads, DECORATION, labelsIn, pieces, rectangles, type Rectangle } from "./shapes.js";
import { FILLS, GREY, INK, RED, seriesOf } from "./styles.js";
import { criticalRuns } from "./gantt/critical.js";
import { Lanes } from "./gantt/lanes.js";
import { INSTANTS, MOST_ROWS, sampled } from "./gantt/sample.js";

type Drawable = Schedule & Partial<Pick<Plan, "label" | "lp" | "bound">>;

export interface GanttOptions {
  /** Whether to outline the chain of runs that sets the makespan. The default is true. */
  readonly criticalPath?: boolean;
  /** Whether to write ids on the tasks that have room. The default is true, for small charts. */
  readonly labels?: boolean;
  /** Whether to draw an arrow for each transfer that takes time. The default is true, if they are few. */
  readonly transfers?: boolean;
  /** The stretch of time to show. The default is all of it. */
  readonly window?: readonly [from: number, to: number];
  /** The types of processor to show. The default is all of them. */
  readonly types?: readonly string[];
}

/** By default, up to this many tasks get labels, and up to this many transfers arrows. */
const FEW = 60;
/** Up to this many tasks, even the shortest gets a hairline. With more, hairlines would hide the idle time. */
const MOST_OUTLINED = 500;
/** Past this many, tasks are sampled and transfers refused. */
const MOST_DRAWN = 5000;

/** One schedule's panel. */
interface Panel {
  readonly plan: Drawable;
  readonly lanes: Lanes;
  readonly window: readonly number[];
  /** The completed runs that are in view. */
  readonly runs: readonly Run[];
  shows(run: Run): boolean;
  barOf(run: Run): Rectangle;
}

/** A Gantt chart. Several schedules on one platform go side by side, on one scale. */
export function gantt(plans: Drawable | readonly Drawable[], options: GanttOptions = {}): Figure {
  noteUnknown(options, ["criticalPath", "labels", "transfers", "window", "types"], "gantt");
  const all = [plans].flat() as Drawable[];
  if (new Set(all.map(({ platform }) => platform.join())).size !== 1) {
    throw new InputError("A Gantt chart needs one or more schedules, all on the same platform.");
  }
  const lanes = lanesOf(all[0], options);
  const longest = Math.max(...all.map(({ makespan }) => makespan)) || 1;
  // A much shorter schedule gets a narrower panel, in place of a blank one.
  const endOf = ({ makespan }: Schedule): number =>
    makespan > 0.7 * longest ? longest : Math.max(makespan, longest / 3);
  const panels = all.map((plan) => panelOf(plan, lanes, options.window ?? [0, 1.02 * endOf(plan)]));
  // Tasks are coloured by kind if there are colours enough, and otherwise by the type that they run on.
  const kinds = [...new Set(all.flatMap(({ graph }) => [...new Set(graph.kinds)]))];
  const coloured = kinds.length <= FILLS.length && kinds.some(Boolean) ? kinds : undefined;

  const listed = new Set<unknown>();
  const data = panels.flatMap((panel, k) =>
    [...bars(panel, coloured), ...marks(panel, options), ...arrows(panel, options), ...texts(panel, options)]
      .filter(({ x }) => x.length > 0)
      .map((trace) => {
        const showlegend = trace.name !== undefined && !listed.has(trace.name);
        listed.add(trace.name);
        return { ...DECORATION, ...trace, showlegend, xaxis: `x${suffixOf(k)}` };
      }),
  );
  const frames = panels.map(({ plan: { label, makespan }, window: [from, to] }) => ({
    axis: { title: { text: "time" }, range: [from, to] },
    heading: `${label === undefined ? "" : `${label}: `}makespan ${brief(makespan, 4)}`,
    share: to - from,
  }));
  const shapes = panels.flatMap((_, k) => lanes.dividers(`x${suffixOf(k)}`));
  const rows = lanes.counts.some((count) => count > MOST_ROWS) ? `, on ${MOST_ROWS} rows a type at most` : "";
  return {
    data,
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

function lanesOf({ platform, graph }: Schedule, { types = graph.types }: GanttOptions): Lanes {
  const shown = types.map((type) => oneOf("type", type, graph.types));
  const counts = platform.map((count, q) => (shown.includes(graph.types[q]) ? count : 0));
  if (!counts.some(Boolean)) throw new InputError("The platform has no processor of the types to show.");
  return new Lanes(counts, namesOf(graph.types, platform));
}

/** With one processor of each type, the types are unrelated processors, which the literature calls P1, P2, … */
function namesOf(types: readonly string[], platform: Schedule["platform"]): readonly string[] {
  const unnamed = types.length > 2 && types.join() === defaultTypes(types.length).join();
  return unnamed && platform.every((count) => count === 1) ? types.map((_, q) => `P${q + 1}`) : types;
}

function panelOf(plan: Drawable, lanes: Lanes, window: readonly number[]): Panel {
  const [from, to] = window;
  if (!(from < to && Number.isFinite(to - from))) throw new InputError(`A window cannot go from ${from} to ${to}.`);
  const shows = ({ type, start, end }: Run): boolean => lanes.counts[type] > 0 && start <= to && end >= from;
  const barOf = (run: Run): Rectangle => {
    const [left, right] = [Math.max(from, run.start), Math.min(to, run.end)];
    return { left, right, top: lanes.at(run, 0.1), bottom: lanes.at(run, 0.9) };
  };
  return { plan, lanes, window, runs: runsOf(plan).filter(shows), shows, barOf };
}

/** The rectangles of each colour: one for each run, or a sample if the runs are too many. */
function shapesOf(panel: Panel, runs: readonly Run[], colourOf: (run: Run) => number = () => 0): Rectangle[][] {
  if (runs.length > MOST_DRAWN) return sampled(runs, colourOf, panel.lanes, panel.window);
  const found: Rectangle[][] = [];
  for (const run of runs) (found[colourOf(run)] ??= []).push(panel.barOf(run));
  return found;
}

function bars(panel: Panel, kinds?: readonly string[]): Json[] {
  const { plan, runs, lanes, window } = panel;
  const colourOf = ({ task, type }: Run): number => kinds?.indexOf(plan.graph.kinds[task]) ?? type % FILLS.length;
  // A white edge parts neighbours, but would wipe out a bar that is too thin.
  const edged = ({ left, right }: Rectangle): boolean =>
    right - left > (window[1] - window[0]) / 100 && lanes.count <= 48 && runs.length <= MOST_DRAWN;
  const shapes = shapesOf(panel, runs, colourOf);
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
  const { plan, lanes, shows } = panel;
  const outlined = (name: string, runs: readonly Run[], look: Json): Json =>
    rectangles(shapesOf(panel, runs.filter(shows))[0] ?? [], { ...seriesOf(name), ...look });
  const { graph, bound = plan.lp } = plan;
  const path = options.criticalPath === false ? [] : criticalRuns(plan, [...runsOf(plan), ...plan.abandoned]);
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
    const follows = last?.type === run.type && last.processor === run.processor && last.end === run.start;
    stretches.push(follows ? { ...stretches.pop()!, end: run.end } : run);
  }
  return stretches;
}

/** Each transfer, from the end of its sender to where and when the data arrive. */
function arrows({ plan, lanes, window: [from, to] }: Panel, options: GanttOptions): Json[] {
  if (options.transfers === false) return [];
  const transfers = transfersOf(plan).filter(
    (one) => one.start <= to && one.end >= from && [one.from, one.to].every((j) => lanes.counts[plan.type[j]] > 0),
  );
  if (transfers.length > FEW && !options.transfers) return [];
  if (transfers.length > MOST_DRAWN) {
    throw new InputError(
      `${transfers.length} transfers would hide the tasks. Give a window with at most ${MOST_DRAWN}.`,
    );
  }
  const row = (j: number, part: number): number => lanes.at({ type: plan.type[j], processor: plan.processor[j] }, part);
  const lines = transfers.map(({ from, to, start, end }) => {
    const side = row(to, 0) > row(from, 0) ? 0.8 : 0.2;
    return [
      { x: start, y: row(from, side) },
      { x: end, y: row(to, 1 - side) },
    ];
  });
  const [few, base, { ids }] = [transfers.length <= FEW, seriesOf("transfer"), plan.graph];
  const color = few ? "#332288" : "rgba(51,34,136,0.4)";
  const text = transfers.flatMap(({ from, to, start, end }) => ["", during(`${ids[from]} → ${ids[to]}`, start, end)]);
  const heads = { ...base, ...arrowheads(lines, color, 7), text, hoverinfo: "text" };
  return [pieces(lines, { ...base, line: { color, width: few ? 0.9 : 0.5 } }), ...(few ? [heads] : [])];
}

function during(what: string, start: number, end: number): string {
  return plain(`${what}: ${brief(start, 7)} to ${brief(end, 7)}`);
}

/** The labels on the bars, and what hovering over them shows. */
function texts({ plan: { graph }, runs, lanes, barOf }: Panel, options: GanttOptions): Json[] {
  if (runs.length > MOST_DRAWN) return [];
  const labels = labelsIn(
    runs.map(barOf),
    runs.map(({ task }) => plain(graph.ids[task])),
    0.75,
  );
  const text = runs.map((run) =>
    during(`${`${graph.ids[run.task]} ${graph.kinds[run.task]}`.trim()} on ${lanes.name(run)}`, run.start, run.end),
  );
  const hover = { x: labels.x, y: labels.y, mode: "none", text, hoverinfo: "text" };
  return (options.labels ?? runs.length <= FEW) ? [labels, hover] : [hover];
}
