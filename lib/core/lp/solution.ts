import type { TaskGraph } from "../model/graph.js";
import { linksOf } from "../model/links.js";
import type { Platform } from "../model/platform.js";
import type { Allocation } from "../model/schedule.js";
import { transferTimes } from "./transfers.js";

/** A fractional allocation: `shares[q][j]` is the paper's x(j,q), the part of task j that runs on type q. */
export interface Fractional {
  readonly graph: TaskGraph;
  readonly shares: readonly Float64Array[];
}

/** A fractional allocation with the quantities that the LP bounds. None of them depends on the platform. */
export interface Measured extends Fractional {
  /** The longest path, a task's duration being Σ p·x over the types. Transfers between types count too. */
  readonly path: number;
  /** Σ p·x over the tasks, for each type. */
  readonly loads: readonly number[];
  /** The sum of the loads. */
  readonly work: number;
}

/** The value of the paper's linear program. */
export interface LpValue {
  readonly graph: TaskGraph;
  readonly platform: Platform;
  /** LP*: no schedule is shorter. */
  readonly lp: number;
}

/** An optimum of the paper's linear program. */
export interface LpSolution extends Measured, LpValue {}

export type Optimum = Omit<LpSolution, "platform">;

/** An allocation fits within λ if it needs at most this many times λ. */
export const FITS = 1 + 1e-11;

export function measure(graph: TaskGraph, shares: readonly Float64Array[]): Measured {
  const duration = new Float64Array(graph.size);
  const loads = shares.map((share, q) => {
    let load = 0;
    for (let j = 0; j < graph.size; j++) {
      if (share[j] === 0) continue;
      const time = share[j] * graph.times[q][j];
      duration[j] += time;
      load += time;
    }
    return load;
  });
  return { graph, shares, path: pathOf(graph, shares, duration), loads, work: loads.reduce((a, b) => a + b) };
}

/** The least λ that HLP's rows for edges and transfers allow. */
function pathOf(graph: TaskGraph, x: readonly Float64Array[], duration: Float64Array): number {
  const { offset, others } = linksOf(graph).before;
  const d = transferTimes(graph);
  const tail = new Float64Array(graph.size);
  let longest = 0;
  for (let j = graph.size - 1; j >= 0; j--) {
    const level = duration[j] + tail[j];
    longest = Math.max(longest, level);
    for (let edge = offset[j]; edge < offset[j + 1]; edge++) {
      const i = others[edge];
      let transfer = 0;
      for (let q = 0; q < d.length; q++) transfer = Math.max(transfer, d[q][edge] * (x[q][i] - x[q][j]));
      if (transfer + level > tail[i]) tail[i] = transfer + level;
    }
  }
  return longest;
}

/** The least λ that an allocation allows: the largest of its longest path and its average loads. */
export function lambdaOf({ path, loads }: Pick<Measured, "path" | "loads">, platform: Platform): number {
  return Math.max(path, ...loads.map((load, q) => (load === 0 ? 0 : load / platform[q])));
}

export function noShares(graph: TaskGraph): Float64Array[] {
  return graph.types.map(() => new Float64Array(graph.size));
}

export function wholeShares(graph: TaskGraph, allocation: Allocation): Float64Array[] {
  const shares = noShares(graph);
  for (let j = 0; j < graph.size; j++) shares[allocation[j]][j] = 1;
  return shares;
}
