import type { TaskGraph } from "../model/graph.js";
import { bottomLevels } from "../model/paths.js";
import type { Platform } from "../model/platform.js";
import type { Schedule } from "../model/schedule.js";
import type { Interruptible } from "../support/interrupt.js";
import { dynamicList } from "./dynamic-list.js";

/**
 * Dynamic Level Scheduling (Sih and Lee). A task's static level is the longest path of median times that starts with it,
 * without delays. Its dynamic level on a processor is that level − its start there + (its median time − its time
 * there), and the pair with the largest goes next. Start and time add up to the end, so a task's best processor is the
 * one where it ends first.
 */
export function dls(graph: TaskGraph, platform: Platform, { signal }: Interruptible = {}): Promise<Schedule> {
  const median = graph.ids.map((_, task) => medianTime(graph, platform, task));
  const level = bottomLevels(graph, median);
  return dynamicList(graph, platform, { priority: ({ task, end }) => level[task] + median[task] - end, signal });
}

/** Over the processors that can run the task. Of an even number, it is the mean of the middle two. */
function medianTime({ times }: TaskGraph, platform: Platform, task: number): number {
  const types = [...times.keys()].filter((q) => times[q][task] < Infinity);
  types.sort((q, r) => times[q][task] - times[r][task]);
  const half = types.reduce((sum, q) => sum + platform[q], 0) / 2;
  let passed = 0;
  const k = types.findIndex((q) => (passed += platform[q]) >= half);
  return (times[types[k]][task] + times[types[passed === half ? k + 1 : k]][task]) / 2;
}
