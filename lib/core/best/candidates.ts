import type { Schedule } from "../model/schedule.js";
import type { Random } from "../support/random.js";

/** The types that are worth trying for each task. A task that is left with a single processor is in neither list. */
export interface Candidates {
  readonly pairs: readonly { readonly task: number; readonly type: number }[];
  /** `onBoth[q][r]` lists the tasks that may take both types. */
  readonly onBoth: readonly (readonly (readonly number[])[])[];
}

/**
 * Keeps each task's type in `start`, and the pairs of least reduced cost: two for each task on average, and at least 500.
 * A pair's reduced cost is its priced time less the task's least, and a good schedule has few with a large one.
 */
export function candidatesOf(
  start: Schedule,
  times: readonly Float64Array[],
  prices: readonly number[],
  random: Random,
): Candidates {
  const types = [...start.platform.keys()];
  const reducedCosts = Array.from(start.type, (_, j) => {
    const costs = types.map((q) => (times[q][j] === Infinity ? Infinity : prices[q] * times[q][j]));
    const least = Math.min(...costs);
    // The noise breaks ties.
    return costs.map((cost) => cost - least * (1 - 1e-9 * random()));
  });
  const limit = Float64Array.from(reducedCosts.flat()).sort()[Math.max(500, 2 * start.graph.size)] ?? Infinity;
  const pairs = [];
  const onBoth = types.map(() => types.map((): number[] => []));
  for (const [task, costs] of reducedCosts.entries()) {
    const kept = types.filter((q) => costs[q] < limit || q === start.type[task]);
    if (kept.length === 1 && start.platform[kept[0]] === 1) continue;
    for (const type of kept) {
      pairs.push({ task, type });
      for (const other of kept) onBoth[type][other].push(task);
    }
  }
  return { pairs, onBoth };
}
