import type { TaskGraph } from "../model/graph.js";
import type { Platform } from "../model/platform.js";
import type { Schedule } from "../model/schedule.js";
import type { Interruptible } from "../support/interrupt.js";
import { dynamicList } from "./dynamic-list.js";

/**
 * Sufferage (Maheswaran, Ali, Siegel, Hensgen and Freund). The ready task that would lose most on its next best
 * processor goes first. That processor may be of the same type, and a task that has none loses without limit.
 */
export function sufferage(graph: TaskGraph, platform: Platform, { signal }: Interruptible = {}): Promise<Schedule> {
  return dynamicList(graph, platform, { priority: ({ end, secondEnd }) => secondEnd - end, signal });
}
