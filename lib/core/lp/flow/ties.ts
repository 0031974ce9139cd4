import type { TaskGraph } from "../../model/graph.js";
import type { Fractional } from "../solution.js";
import type { Master } from "./master.js";
import type { Point } from "./trade-off.js";

/** A task with a greater share than this on one type is not split. */
const WHOLE = 1 - 1e-6;

/**
 * Where tasks tie, the master's mix can split them all alike, and rounding would then send them all the same way. If it
 * does that to more than a few, this returns each type's mean share of the split tasks.
 */
export function tiesIn({ graph, shares }: Fractional, master: Master<Point>): number[] | undefined {
  const split: number[] = [];
  for (let j = 0; j < graph.size; j++) if (!shares.some((share) => share[j] > WHOLE)) split.push(j);
  const splitBy = ({ moves }: Point): number => moves.filter(({ share }) => Math.max(share, 1 - share) <= WHOLE).length;
  const speedups = new Set(split.map((j) => Math.fround(speedupOf(graph, j))));
  // Ties show in two ways: the mix splits tasks that its points do not, or most split tasks share their speed-ups.
  const untied = Math.min(Math.max(...master.mix().map(({ point }) => splitBy(point))), 2 * speedups.size);
  if (split.length - untied <= shares.length + graph.size / 100) return undefined;
  return shares.map((share) => split.reduce((sum, j) => sum + share[j], 0) / split.length);
}

/** One number that is the same for tasks whose times are in proportion. */
function speedupOf({ times }: TaskGraph, j: number): number {
  const possible = times.map((column) => column[j]).filter(Number.isFinite);
  return Math.min(...possible) / Math.max(...possible);
}
