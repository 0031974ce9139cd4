import FlatQueue from "flatqueue";
import { Arrivals, NO_PROCESSOR } from "../model/arrivals.js";
import type { TaskGraph } from "../model/graph.js";
import { linksOf, predecessorCounts } from "../model/links.js";
import { fit, type PlatformLike } from "../model/platform.js";
import { ProcessorPool } from "../model/pool.js";
import { ScheduleBuilder, type Allocation, type Schedule } from "../model/schedule.js";
import { InputError } from "../support/errors.js";
import { NumberSet } from "../support/number-set.js";
import { EnablingQueues } from "./enabling.js";

/**
 * Graham's list scheduling on a fixed allocation. Among the tasks whose predecessors are all placed, take the one that
 * can start first; ties go to the one that comes first in `list`. So no processor idles while a task of its type is
 * ready, with its data there.
 */
export function listSchedule(
  tasks: TaskGraph,
  processors: PlatformLike,
  allocation: Allocation,
  list: readonly number[],
): Schedule {
  const { graph, platform } = fit(tasks, processors);
  checkAllocation(graph, allocation);
  const position = positions(graph, list);
  const schedule = new ScheduleBuilder(graph, platform);
  const types = platform.map((_, q) => ({
    pool: new ProcessorPool(schedule, q),
    /** Tasks whose predecessors are placed, by the time at which they can start on any processor. */
    pending: new FlatQueue<number>(),
    /** The positions in the list of the tasks that can by `now`, or by when a processor is free. */
    ready: new NumberSet(graph.size),
  }));
  const isPlaced = (task: number): boolean => schedule.type[task] !== -1;
  const queues = graph.network && new EnablingQueues((k) => isPlaced(list[k]));
  const arrivals = new Arrivals(schedule);
  const release = (task: number): void => {
    const q = allocation[task];
    const { anywhere, enabling, atEnabling } = arrivals.of(task);
    const { pool, pending, ready } = types[q];
    // A task that will be ready before any processor is free need not wait its turn in the queue.
    if (anywhere[q] <= pool.free) ready.add(position[task]);
    else pending.push(task, anywhere[q]);
    if (enabling[q] !== NO_PROCESSOR) queues!.add(position[task], pool, enabling[q], atEnabling[q]);
  };
  const { after } = linksOf(graph);
  const waitingFor = predecessorCounts(graph);
  waitingFor.forEach((count, task) => count === 0 && release(task));

  for (let now = 0, placed = 0; placed < graph.size;) {
    let next = queues?.next(now) ?? Infinity;
    for (const { pool, pending, ready } of types) {
      next = Math.min(next, Math.max(pool.free, ready.empty ? (pending.peekValue() ?? Infinity) : now));
    }
    now = Math.max(now, next);

    let first = Infinity;
    for (const { pool, pending, ready } of types) {
      while (pending.length > 0 && pending.peekValue()! <= now) {
        const task = pending.pop()!;
        if (!queues || !isPlaced(task)) ready.add(position[task]);
      }
      if (pool.free <= now && !ready.empty) first = Math.min(first, ready.least);
    }
    const queue = queues?.first(now);
    const enabled = queue !== undefined && queue.ready.peek()! <= first;
    if (enabled) first = queue.ready.peek()!;
    if (first === Infinity) continue;

    const task = list[first];
    const { pool, ready } = types[allocation[task]];
    ready.delete(first);
    pool.start(task, now, enabled ? queue.processor : undefined);
    placed++;
    for (let k = after.offset[task]; k < after.offset[task + 1]; k++) {
      if (--waitingFor[after.others[k]] === 0) release(after.others[k]);
    }
  }
  return schedule;
}

export function checkAllocation(graph: TaskGraph, allocation: Allocation): void {
  if (allocation.length !== graph.size) {
    throw new InputError(`The allocation has ${allocation.length} entries, but ${graph.name} has ${graph.size} tasks.`);
  }
  for (let j = 0; j < graph.size; j++) {
    if (graph.times[allocation[j]]?.[j] < Infinity) continue;
    const type = graph.types[allocation[j]] ?? `type ${allocation[j]}`;
    throw new InputError(
      `The allocation puts task "${graph.ids[j]}" of ${graph.name} on ${type}, where it cannot run.`,
    );
  }
}

function positions(graph: TaskGraph, list: readonly number[]): Int32Array {
  const position = new Int32Array(graph.size).fill(-1);
  for (let k = 0; k < list.length; k++) position[list[k]] = k;
  if (list.length !== graph.size || position.includes(-1)) {
    throw new InputError(`The list must hold each task number of ${graph.name}, 0 to ${graph.size - 1}, exactly once.`);
  }
  return position;
}
