import FlatQueue from "flatqueue";
import type { ProcessorPool } from "../model/pool.js";

/** The list positions of the tasks that one processor enables: their data reach it before they reach the others. */
interface Queue {
  readonly pool: ProcessorPool;
  readonly processor: number;
  /** By the time at which the data are there. */
  readonly pending: FlatQueue<number>;
  /** Those whose data are there, first in the list first. */
  readonly ready: FlatQueue<number>;
}

/** For list scheduling with delays: the tasks that can start on their enabling processor before they can anywhere. */
export class EnablingQueues {
  private readonly queues = new Map<ProcessorPool, Queue[]>();
  /** When to look at a queue again. */
  private readonly events = new FlatQueue<Queue>();
  private readonly active = new Set<Queue>();

  constructor(private readonly isPlaced: (position: number) => boolean) {}

  add(position: number, pool: ProcessorPool, processor: number, time: number): void {
    if (!this.queues.has(pool)) this.queues.set(pool, []);
    const known = this.queues.get(pool)!;
    const queue = (known[processor] ??= { pool, processor, pending: new FlatQueue(), ready: new FlatQueue() });
    queue.pending.push(position, time);
    this.events.push(queue, time);
  }

  /** The first time, from `now` on, at which a task may be able to start on its enabling processor. */
  next(now: number): number {
    return this.active.size > 0 ? now : (this.events.peekValue() ?? Infinity);
  }

  /** The queue of the idle processor whose ready task comes first in the list. */
  first(now: number): Queue | undefined {
    const { events, active } = this;
    while (events.length > 0 && events.peekValue()! <= now) active.add(events.pop()!);
    if (active.size === 0) return undefined;
    let first: Queue | undefined;
    for (const queue of active) {
      const { pending, ready } = queue;
      while (pending.length > 0 && pending.peekValue()! <= now) ready.push(pending.peek()!, pending.pop()!);
      while (ready.length > 0 && this.isPlaced(ready.peek()!)) ready.pop();
      const free = queue.pool.freeAt[queue.processor];
      if (ready.length > 0 && free > now) events.push(queue, free);
      if (ready.length === 0 || free > now) active.delete(queue);
      else if (!first || ready.peek()! < first.ready.peek()!) first = queue;
    }
    return first;
  }
}
