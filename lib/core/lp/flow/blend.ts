import type { TaskGraph } from "../../model/graph.js";
import { noShares } from "../solution.js";
import type { Master } from "./master.js";
import type { Point } from "./trade-off.js";

/** A task with a greater share than this on one type is not split. */
const WHOLE = 1 - 1e-6;

/** The allocation of the master's mix. */
export interface Blend {
  readonly shares: Float64Array[];
  /** About how many tasks it splits between types only because they tie. */
  readonly tied: number;
  /** Each type's mean share of the tasks that it splits. */
  readonly ofSplit: readonly number[];
}

export function blendOf(graph: TaskGraph, master: Master<Point>): Blend {
  const shares = noShares(graph);
  let most = 0;
  for (const { point, weight } of master.mix()) {
    add(shares, point, weight);
    most = Math.max(most, point.moves.filter(({ share }) => Math.max(share, 1 - share) <= WHOLE).length);
  }
  const split = splitTasks(shares);
  const ofSplit = shares.map((share) => split.reduce((sum, j) => sum + share[j], 0) / split.length);
  // Ties show in two ways: the mix splits tasks that its points do not, or most split tasks share their speed-ups.
  const speedups = new Set(split.map((j) => Math.fround(speedupOf(graph, j))));
  return { shares, tied: Math.max(split.length - most, split.length - 2 * speedups.size), ofSplit };
}

/** One number that is the same for tasks whose times are in proportion. */
function speedupOf({ times }: TaskGraph, j: number): number {
  const possible = times.map((column) => column[j]).filter(Number.isFinite);
  return Math.min(...possible) / Math.max(...possible);
}

function add(shares: readonly Float64Array[], { type, moves }: Point, weight: number): void {
  for (const { task, to, share } of moves) {
    shares[type[task]][task] -= weight * share;
    shares[to][task] += weight * share;
  }
  for (let j = 0; j < type.length; j++) shares[type[j]][j] += weight;
}

function splitTasks(shares: readonly Float64Array[]): number[] {
  const split = [];
  for (let j = 0; j < shares[0].length; j++) {
    let whole = false;
    for (let q = 0; q < shares.length; q++) whole ||= shares[q][j] > WHOLE;
    if (!whole) split.push(j);
  }
  return split;
}
