import type { Platform } from "../model/platform.js";

/** All that an online algorithm knows when a task arrives. Nothing here leads to a task that has yet to arrive. */
export interface Arrival {
  /** The task's number, and the numbers of its predecessors, which have all arrived. */
  readonly task: number;
  readonly predecessors: readonly number[];
  readonly id: string;
  readonly kind: string;
  /** The task's time on each type, `Infinity` where it cannot run. */
  readonly times: readonly number[];
  /** When its last predecessor ends. */
  readonly ready: number;
  /** For each type, when its first processor is free. */
  readonly free: readonly number[];
  /** For each type, when the task would start there: the later of `ready` and `free`, or later still for its data. */
  readonly start: readonly number[];
  readonly platform: Platform;
}

/** Chooses, once and for all, the type on which an arriving task runs. */
export type OnlineRule = (task: Arrival) => number;
