import type { TaskGraph } from "../model/graph.js";
import { meanDelays } from "../model/network.js";
import { byPriority, optimisticCosts, withoutNoise } from "../model/paths.js";
import type { Platform } from "../model/platform.js";
import type { Schedule } from "../model/schedule.js";
import { meanTimes } from "./heft.js";
import { InsertionSchedule } from "./insertion.js";

/**
 * Predict Earliest Finish Time (Arabnejad and Barbosa). A task's optimistic cost on a processor is the longest path
 * after it, if each later task could take the processor that suits the path best, at an edge's mean delay for a change.
 * Tasks go by their mean optimistic cost, each where its finish plus that cost is least.
 */
export function peft(graph: TaskGraph, platform: Platform): Schedule {
  const mean = meanDelays(graph, platform);
  const table = optimisticCosts(graph, (edge) => mean?.[edge] ?? 0);
  // Only differences between types matter to a placement. Without delays there are none, to the last digit.
  const least = table[0].map((_, j) => table.reduce((cost, column) => Math.min(cost, column[j]), Infinity));
  const excess = table.map((column) => column.map((cost, j) => cost - least[j]));
  const rank = meanTimes({ size: graph.size, times: excess }, platform).map((cost, j) => least[j] + cost);
  const partial = new InsertionSchedule(graph, platform);
  for (const task of byPriority(graph, mean ? withoutNoise(rank) : rank)) {
    partial.placeEarliestFinish(
      task,
      excess.map((column) => column[task]),
    );
  }
  return partial.schedule;
}
