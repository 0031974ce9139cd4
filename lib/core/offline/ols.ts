import type { TaskGraph } from "../model/graph.js";
import { allocatedDelays } from "../model/network.js";
import { bottomLevels, byDecreasing, durations } from "../model/paths.js";
import type { PlatformLike } from "../model/platform.js";
import type { Allocation, Schedule } from "../model/schedule.js";
import { checkAllocation, listSchedule } from "./list.js";

/**
 * Ordered List Scheduling (Section 4.1). A task's rank is the longest path that starts with it, using the times and any
 * delays of the allocation. Whenever a processor is free it takes the ready task of highest rank.
 */
export function ols(graph: TaskGraph, platform: PlatformLike, allocation: Allocation): Schedule {
  checkAllocation(graph, allocation);
  const rank = bottomLevels(graph, durations(graph, allocation), allocatedDelays(graph, allocation));
  return listSchedule(graph, platform, allocation, byDecreasing(rank));
}
