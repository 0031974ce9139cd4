import type { LpSolution } from "../lp/solution.js";
import { solveLp } from "../lp/solve.js";
import type { TaskGraph } from "../model/graph.js";
import { linksOf } from "../model/links.js";
import { delay, withoutNetwork } from "../model/network.js";
import { optimisticCosts } from "../model/paths.js";
import type { Schedule } from "../model/schedule.js";
import { branchAndBound } from "./exact.js";
import { roundedUp } from "./grain.js";
import { lowerBound, type BoundOptions } from "./lower-bound.js";

/** Graphs of up to this many tasks are solved exactly, if that takes no more than so many nodes. */
const EXACT_TASKS = 12;
const EXACT_NODES = 500_000;

export interface Bounded {
  readonly bound: number;
  /** An optimal schedule, if the graph is small enough for one to be known. */
  readonly optimal?: Schedule;
}

const remembered = new WeakMap<LpSolution, Bounded>();

/**
 * The strongest lower bound that we know with delays. Delays only ever lengthen a schedule, so any bound without them
 * holds. So do the LP with its rows for transfers, and the longest path when each task takes the type best for it.
 */
export async function boundWithDelays(solution: LpSolution, options: BoundOptions): Promise<Bounded> {
  if (remembered.has(solution)) return remembered.get(solution)!;
  const { graph, platform, lp } = solution;
  const { solver, timeLimit, signal } = options;
  const free = await solveLp(withoutNetwork(graph), platform, { solver, timeLimit, signal });
  const relaxed = Math.max(lp, optimisticPath(graph), await lowerBound(free, { solver, timeLimit, signal }));
  const bound = roundedUp({ times: [...graph.times, ...allDelays(graph)] }, relaxed);
  const optimal = graph.size <= EXACT_TASKS ? branchAndBound(graph, platform, bound, EXACT_NODES) : undefined;
  return remembered.set(solution, { bound: optimal?.makespan ?? bound, optimal }).get(solution)!;
}

/** No schedule is shorter than a task and the optimistic cost that follows it, on the best type for the two. */
export function optimisticPath(graph: TaskGraph): number {
  const costs = optimisticCosts(graph, (edge, q, r) => delay(graph, edge, q, r));
  let longest = 0;
  for (let j = 0; j < graph.size; j++) {
    longest = Math.max(longest, Math.min(...costs.map((cost, q) => cost[j] + graph.times[q][j])));
  }
  return longest;
}

function allDelays(graph: TaskGraph): Float64Array[] {
  const edges = new Float64Array(linksOf(graph).before.others.length);
  return graph.types.flatMap((_, q) => graph.types.map((_, r) => edges.map((_, edge) => delay(graph, edge, q, r))));
}
