import type { TaskGraph } from "../model/graph.js";
import { changed, linksOf } from "../model/links.js";
import { delay } from "../model/network.js";
import { bottomLevels, byDecreasing, fastestTypes, withoutNoise } from "../model/paths.js";
import type { Platform } from "../model/platform.js";
import type { Schedule } from "../model/schedule.js";
import { InsertionSchedule } from "./insertion.js";

/**
 * Heterogeneous Optimistic Finish Time (McSweeney, Walton and Zounon). A task's weight in the ranks is its largest
 * optimistic finish time over its smallest, so those that care most about their type go early. Each goes where it
 * finishes first, unless that is not its fastest type and saves no more than it is expected to cost its successors.
 */
export function hoft(graph: TaskGraph, platform: Platform): Schedule {
  const finish = optimisticFinishTimes(graph);
  const weights = graph.ids.map((_, j) => {
    const possible = finish.map((column) => column[j]).filter(Number.isFinite);
    return Math.min(...possible) > 0 ? Math.max(...possible) / Math.min(...possible) : 1;
  });
  const after = successorCosts(graph, fastestTypes(changed(graph, { times: finish })));
  const only = platform.map((_, q) => platform.map((_, r) => (q === r ? 0 : Infinity)));
  const fastest = fastestTypes(graph);
  const partial = new InsertionSchedule(graph, platform);
  for (const task of byDecreasing(withoutNoise(bottomLevels(graph, weights)))) {
    const [first, fast] = [partial.earliestFinish(task), partial.earliestFinish(task, only[fastest[task]])];
    const pays = fast.end - first.end > after[first.type][task] - after[fast.type][task];
    partial.placeEarliestFinish(task, only[pays ? first.type : fast.type]);
  }
  return partial.schedule;
}

/** `[q][j]` is when task j could end on type q if no task waited for a processor, and only changes of type cost delays. */
function optimisticFinishTimes(graph: TaskGraph): Float64Array[] {
  const { offset, others } = linksOf(graph).before;
  const finish = graph.times.map((times) => times.slice());
  for (let j = 0; j < graph.size; j++) {
    for (let q = 0; q < finish.length; q++) {
      let ready = 0;
      for (let edge = offset[j]; edge < offset[j + 1]; edge++) {
        const arrivals = finish.map((column, r) => column[others[edge]] + (r === q ? 0 : delay(graph, edge, r, q)));
        ready = Math.max(ready, Math.min(...arrivals));
      }
      finish[q][j] += ready;
    }
  }
  return finish;
}

/** `[q][i]` is the longest delay plus time of a successor of task i, if i runs on type q and each on its `expected` type. */
function successorCosts(graph: TaskGraph, expected: Int32Array): Float64Array[] {
  const { offset, others } = linksOf(graph).before;
  return graph.times.map((_, q) => {
    const cost = new Float64Array(graph.size);
    expected.forEach((r, j) => {
      for (let edge = offset[j]; edge < offset[j + 1]; edge++) {
        cost[others[edge]] = Math.max(cost[others[edge]], delay(graph, edge, q, r) + graph.times[r][j]);
      }
    });
    return cost;
  });
}
