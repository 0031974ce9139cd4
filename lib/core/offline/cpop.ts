import { topologicalOrder, type TaskGraph } from "../model/graph.js";
import { meanDelays } from "../model/network.js";
import { bottomLevels, criticalPath, topLevels } from "../model/paths.js";
import type { Platform } from "../model/platform.js";
import type { Schedule } from "../model/schedule.js";
import { meanTimes } from "./heft.js";
import { InsertionSchedule } from "./insertion.js";

/**
 * Critical Path On a Processor (Topcuoglu, Hariri and Wu). A task's priority is the longest path of mean times and
 * delays through it. The tasks of the longest path of all go to the one processor that runs them in the least total
 * time, and the others where they finish first. If no type can run the whole path, none of it is pinned.
 */
export function cpop(graph: TaskGraph, platform: Platform): Schedule {
  const mean = meanTimes(graph, platform);
  const delays = meanDelays(graph, platform);
  const [upward, downward] = [bottomLevels(graph, mean, delays), topLevels(graph, mean, delays)];
  const path = criticalPath(graph, mean, delays);
  const totals = graph.times.map((times) => path.reduce((total, j) => total + times[j], 0));
  const least = Math.min(...totals);
  const pinned = new Set(least < Infinity ? path : []);
  const partial = new InsertionSchedule(graph, platform, { pinned: totals.lastIndexOf(least) });
  for (const task of topologicalOrder(graph, (j) => -(upward[j] + downward[j]))) {
    if (pinned.has(task)) partial.placePinned(task);
    else partial.placeEarliestFinish(task);
  }
  return partial.schedule;
}
