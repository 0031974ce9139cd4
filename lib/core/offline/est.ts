import type { TaskGraph } from "../model/graph.js";
import type { PlatformLike } from "../model/platform.js";
import type { Allocation, Schedule } from "../model/schedule.js";
import { listSchedule } from "./list.js";

/** Earliest Starting Time (Section 3): always schedule the task that can start first, ties in file order. */
export function est(graph: TaskGraph, platform: PlatformLike, allocation: Allocation): Schedule {
  const fileOrder = graph.ids.map((_, j) => j);
  return listSchedule(graph, platform, allocation, fileOrder);
}
