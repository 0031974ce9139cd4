import FlatQueue from "flatqueue";
import { Arrivals, NO_PROCESSOR } from "./arrivals.js";
import type { TaskGraph } from "./graph.js";
import type { Platform } from "./platform.js";
import { ScheduleBuilder, type Allocation, type Schedule } from "./schedule.js";

/** The processors of one type, for schedulers that only ever append. */
export class ProcessorPool {
  /** The earliest time at which a processor is free. */
  free: number;
  /** When each processor is free. */
  readonly freeAt: Float64Array;
  private readonly queue = new FlatQueue<number>();

  constructor(
    private readonly schedule: ScheduleBuilder,
    private readonly type: number,
  ) {
    this.freeAt = new Float64Array(schedule.platform[type]);
    for (let processor = 0; processor < this.freeAt.length; processor++) this.queue.push(processor, 0);
    this.free = this.queue.peekValue() ?? Infinity;
  }

  /** The earliest time at which a task with these arrivals can start. */
  earliestStart({ anywhere, enabling, atEnabling }: Arrivals): number {
    const { type } = this;
    const start = Math.max(anywhere[type], this.free);
    return enabling[type] === NO_PROCESSOR
      ? start
      : Math.min(start, Math.max(atEnabling[type], this.freeAt[enabling[type]]));
  }

  /** Starts a task as early as possible: on the processor that is free first, unless its enabling one is sooner. */
  append(task: number, arrivals: Arrivals): void {
    const start = this.earliestStart(arrivals);
    this.start(task, start, start < arrivals.anywhere[this.type] ? arrivals.enabling[this.type] : undefined);
  }

  /** Starts a task on a processor that is free by then: by default, the one that is free first. */
  start(task: number, time: number, processor: number = this.queue.pop()!): void {
    const { queue, freeAt } = this;
    queue.push(processor, (freeAt[processor] = this.schedule.place(task, this.type, processor, time)));
    // A processor that was taken out of turn leaves an old entry behind.
    while ((this.free = queue.peekValue()!) !== freeAt[queue.peek()!]) queue.pop();
  }
}

/** Puts each task, in a topological order, on the processor of its type where it can start first. */
export function appendInOrder(
  graph: TaskGraph,
  platform: Platform,
  allocation: Allocation,
  order: Iterable<number>,
): Schedule {
  const schedule = new ScheduleBuilder(graph, platform);
  const arrivals = new Arrivals(schedule);
  const pools = platform.map((_, q) => new ProcessorPool(schedule, q));
  for (const task of order) pools[allocation[task]].append(task, arrivals.of(task));
  return schedule;
}
