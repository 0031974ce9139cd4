import type { TaskGraph } from "../model/graph.js";
import type { Platform } from "../model/platform.js";
import type { Schedule } from "../model/schedule.js";
import type { Interruptible } from "../support/interrupt.js";
import { dynamicList } from "./dynamic-list.js";

/** Min-Min (Ibarra and Kim). Of a batch of ready tasks, the one that can end first goes first. */
export function minMin(graph: TaskGraph, platform: Platform, { signal }: Interruptible = {}): Promise<Schedule> {
  return dynamicList(graph, platform, { priority: ({ end }) => -end, batches: true, signal });
}

/** Max-Min (the same). The one whose earliest end is the latest goes first, so that short tasks fill in beside it. */
export function maxMin(graph: TaskGraph, platform: Platform, { signal }: Interruptible = {}): Promise<Schedule> {
  return dynamicList(graph, platform, { priority: ({ end }) => end, batches: true, signal });
}
