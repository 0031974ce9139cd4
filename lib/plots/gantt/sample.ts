import type { Run } from "../../core/model/schedule.js";
import type { Rectangle } from "../shapes.js";
import type { Lanes } from "./lanes.js";

/** As many instants as two columns have dots at 170 dpi. */
export const INSTANTS = 1200;
/** Past this many processors of a type, every second, third, … one stands for its neighbours too. */
export const MOST_ROWS = 128;

/**
 * What a screen of dots would show of very many runs: the one that is running at the middle of each dot. Short runs
 * and short gaps are met in proportion to their lengths, so a row that is busy a third of the time is a third filled.
 * Neighbouring dots of one colour then join. Returns the rectangles of each colour.
 */
export function sampled(
  runs: readonly Run[],
  colourOf: (run: Run) => number,
  lanes: Lanes,
  [from, to]: readonly number[],
): Rectangle[][] {
  const step = (to - from) / INSTANTS;
  const strides = lanes.counts.map((count) => Math.ceil(count / MOST_ROWS));
  const rows = lanes.counts.map((count, type) =>
    Array.from({ length: count && Math.ceil(count / strides[type]) }, () => new Int8Array(INSTANTS).fill(-1)),
  );
  const dot = (time: number): number => Math.max(0, Math.round((time - from) / step));
  for (const run of runs) {
    const { type, processor, start, end } = run;
    if (processor % strides[type] === 0)
      rows[type][processor / strides[type]].fill(colourOf(run), dot(start), dot(end));
  }

  const found: Rectangle[][] = [];
  rows.forEach((band, type) =>
    band.forEach((row, k) => {
      const lane = { type, processor: k * strides[type] };
      const depth = Math.min(strides[type], lanes.counts[type] - lane.processor);
      const gap = lanes.counts[type] > 32 ? 0 : 0.1;
      const [top, bottom] = [lanes.at(lane, gap), lanes.at(lane, depth - gap)];
      for (let first = 0, next = 1; next <= INSTANTS; next++) {
        if (row[next] === row[first]) continue;
        const [left, right] = [from + first * step, from + next * step];
        if (row[first] >= 0) (found[row[first]] ??= []).push({ left, right, top, bottom });
        first = next;
      }
    }),
  );
  return found;
}
