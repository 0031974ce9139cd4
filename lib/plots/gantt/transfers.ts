import { isSimulation, type Simulation } from "../../core/model/machine.js";
import { transfersOf, type Schedule } from "../../core/model/schedule.js";
import { InputError } from "../../core/support/errors.js";
import type { Json } from "../figure.js";
import { arrowheads, pieces, rectangles } from "../shapes.js";
import { seriesOf } from "../styles.js";
import { during, FEW, MOST_DRAWN, type Panel } from "./panel.js";

const INDIGO = "#332288";
const FAINT = "rgba(51,34,136,0.4)";

/** The names of the memories of these types that receive data in any simulated run. Each gets a row. */
export function receivers(plans: readonly Schedule[], counts: readonly number[]): string[] {
  const names = plans.filter(isSimulation).flatMap(({ machine, transfers }) => {
    const used = new Set(transfers.map(({ to }) => to));
    return machine?.memories.flatMap(({ name, type }, k) => (used.has(k) && counts[type] > 0 ? name : [])) ?? [];
  });
  return [...new Set(names)];
}

/** A simulated run's transfers, in the rows of the memories that they go to, and its processors' waits for them. */
export function simulatedTransfers(panel: Panel, { graph, platform, machine, transfers, waits }: Simulation): Json[] {
  const rows = machine?.memories.map(({ name }) => panel.lanes.memories.indexOf(name)) ?? [];
  const moves = transfers
    .map((transfer) => ({ ...transfer, type: platform.length, processor: rows[transfer.to] }))
    .filter(({ processor }) => processor >= 0);
  const filled = (name: string, fillcolor: string): Json => ({ ...seriesOf(name), mode: "none", fillcolor });
  return [
    rectangles(panel.barsOf(waits)[0] ?? [], filled("waiting for data", "#AA2222")),
    rectangles(panel.barsOf(moves)[0] ?? [], filled("transfer", INDIGO)),
    panel.hover(waits, ({ task }) => `${graph.ids[task]} waits for data`),
    panel.hover(moves, ({ handle, from }) => `${graph.handles!.ids[handle]} from ${machine!.memories[from].name}`),
  ];
}

/** A plan's transfers, from the end of each sender to where and when the data arrive. Many are drawn only if `asked`. */
export function plannedTransfers({ plan, lanes, window: [from, to] }: Panel, asked?: boolean): Json[] {
  const transfers = transfersOf(plan).filter(
    (one) => one.start <= to && one.end >= from && [one.from, one.to].every((j) => lanes.counts[plan.type[j]] > 0),
  );
  const few = transfers.length <= FEW;
  if (!(asked ?? few)) return [];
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
  const [base, { ids }] = [seriesOf("transfer"), plan.graph];
  if (!few) return [pieces(lines, { ...base, line: { color: FAINT, width: 0.5 } })];
  const text = transfers.flatMap((one) => ["", during(`${ids[one.from]} → ${ids[one.to]}`, one)]);
  const heads = { ...base, ...arrowheads(lines, INDIGO, 7), text, hoverinfo: "text" };
  return [pieces(lines, { ...base, line: { color: INDIGO, width: 0.9 } }), heads];
}
