import FlatQueue from "flatqueue";
import type { ProcessorPool } from "../model/pool.js";

/** A processor, with the list positions of the tasks whose data reach it before they reach the others. */
export interface Home {
  readonly pool: ProcessorPool;
  readonly processor: number;
  /** By the time at which the data are there. */
  readonly pending: FlatQueue<number>;
  /** Those whose data are there, first in the list first. */
  readonly ready: FlatQueue<number>;
}

/** For list scheduling with delays: the tasks that can start at home before they can start anywhere. */
export class Homes {
  private readonly homes = new Map<ProcessorPool, Home[]>();
  /** When to look at a home again. */
  private readonly alarms = new FlatQueue<Home>();
  private readonly awake = new Set<Home>();

  constructor(private readonly isPlaced: (position: number) => boolean) {}

  add(position: number, pool: ProcessorPool, processor: number, time: number): void {
    if (!this.homes.has(pool)) this.homes.set(pool, []);
    const known = this.homes.get(pool)!;
    const home = (known[processor] ??= { pool, processor, pending: new FlatQueue(), ready: new FlatQueue() });
    home.pending.push(position, time);
    this.alarms.push(home, time);
  }

  /** The first time, from `now` on, at which a task may be able to start at home. */
  next(now: number): number {
    return this.awake.size > 0 ? now : (this.alarms.peekValue() ?? Infinity);
  }

  /** The idle home whose ready task comes first in the list. */
  first(now: number): Home | undefined {
    const { alarms, awake } = this;
    while (alarms.length > 0 && alarms.peekValue()! <= now) awake.add(alarms.pop()!);
    if (awake.size === 0) return undefined;
    let first: Home | undefined;
    for (const home of awake) {
      const { pending, ready } = home;
      while (pending.length > 0 && pending.peekValue()! <= now) ready.push(pending.peek()!, pending.pop()!);
      while (ready.length > 0 && this.isPlaced(ready.peek()!)) ready.pop();
      const free = home.pool.freeAt[home.processor];
      if (ready.length > 0 && free > now) alarms.push(home, free);
      if (ready.length === 0 || free > now) awake.delete(home);
      else if (!first || ready.peek()! < first.ready.peek()!) first = home;
    }
    return first;
  }
}
