import type { TaskGraph } from "../model/graph.js";
import { linksOf, neighboursOf } from "../model/links.js";
import type { Platform } from "../model/platform.js";
import { InputError } from "../support/errors.js";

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

/** Asks a rule about a task, and makes sure that the task can run on the type that it chooses. */
export function chooseType(
  rule: OnlineRule,
  graph: TaskGraph,
  task: number,
  { times, ready, free, start, platform }: Omit<Arrival, "task" | "predecessors" | "id" | "kind">,
): number {
  const [id, kind] = [graph.ids[task], graph.kinds[task]];
  const predecessors = neighboursOf(linksOf(graph).before, task);
  const type = rule({ task, predecessors, id, kind, times, ready, free, start, platform });
  if (graph.times[type]?.[task] < Infinity) return type;
  throw new InputError(`The rule chose type ${type} for task "${id}", which cannot run there.`);
}
