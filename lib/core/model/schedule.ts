import type { TaskGraph } from "./graph.js";
import { largestAmong, linksOf, type Links } from "./links.js";
import { delay } from "./network.js";
import type { Platform } from "./platform.js";

/** The type that each task is to run on: the outcome of the paper's first phase. */
export type Allocation = ArrayLike<number>;

/** One stretch of one task on one processor. `processor` counts from 0 within its type. */
export interface Run {
  readonly task: number;
  readonly type: number;
  readonly processor: number;
  readonly start: number;
  readonly end: number;
}

/** The orders in which tasks can reach an online algorithm: see `OnlineOptions`. */
export type ArrivalOrder = "file" | "random" | "ready";

/** Where and when each task runs. The arrays are indexed by task. */
export interface Schedule {
  readonly graph: TaskGraph;
  readonly platform: Platform;
  readonly type: Int32Array;
  readonly processor: Int32Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly makespan: number;
  /** Runs that were cut short so that the task could start again elsewhere. They hold a processor all the same. */
  readonly abandoned: readonly Run[];
  /** The order in which the tasks arrived, if they were placed online. Rank online algorithms only on the same one. */
  readonly arrival?: ArrivalOrder;
}

/** A checked schedule, with the algorithm that made it and the lower bounds that were computed for it. */
export interface Plan extends Schedule {
  /** The name, such as "hlp-ols". */
  readonly algorithm: string;
  /** The name for figures, such as "QHLP-OLS". */
  readonly label: string;
  /** LP*, the optimum of the paper's linear program. */
  readonly lp?: number;
  /** The strongest lower bound known on any schedule's makespan. It is at least LP*. */
  readonly bound?: number;
}

/** A schedule that is being filled in, one task at a time. It is a `Schedule` once every task is placed. */
export class ScheduleBuilder implements Schedule {
  readonly type: Int32Array;
  readonly processor: Int32Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly abandoned: Run[] = [];
  makespan = 0;
  arrival?: ArrivalOrder;
  private readonly before: Links;
  private readonly times: TaskGraph["times"];

  constructor(
    readonly graph: TaskGraph,
    readonly platform: Platform,
  ) {
    this.before = linksOf(graph).before;
    this.times = graph.times;
    this.type = new Int32Array(graph.size).fill(-1);
    this.processor = new Int32Array(graph.size);
    this.start = new Float64Array(graph.size);
    this.end = new Float64Array(graph.size);
  }

  /** When the last predecessor of a task ends. They must all be placed. */
  readyTime(task: number): number {
    return largestAmong(this.before, task, this.end);
  }

  /** When the data of all a task's predecessors can be at a processor. Without a network, that is `readyTime`. */
  arrivalTime(task: number, type: number, processor: number): number {
    if (!this.graph.network) return this.readyTime(task);
    const { offset, others } = this.before;
    let latest = 0;
    for (let edge = offset[task]; edge < offset[task + 1]; edge++) {
      const at = arrivalOf(this, edge, others[edge], type, processor);
      if (at > latest) latest = at;
    }
    return latest;
  }

  /** Records where and when a task runs, and returns its end. */
  place(task: number, type: number, processor: number, start: number): number {
    const end = start + this.times[type][task];
    this.type[task] = type;
    this.processor[task] = processor;
    this.start[task] = start;
    this.end[task] = end;
    if (end > this.makespan) this.makespan = end;
    return end;
  }
}

/** When the data of an edge that leaves task `from` can be at a processor. */
export function arrivalOf(schedule: Schedule, edge: number, from: number, type: number, processor: number): number {
  const local = schedule.type[from] === type && schedule.processor[from] === processor;
  return schedule.end[from] + (local ? 0 : delay(schedule.graph, edge, schedule.type[from], type));
}

/** Data on its way from one task's memory to another's. */
export interface Transfer {
  readonly from: number;
  readonly to: number;
  readonly start: number;
  readonly end: number;
}

/** The transfers that take time. Each starts when its sender ends. */
export function transfersOf(schedule: Schedule): Transfer[] {
  const { graph, type, processor } = schedule;
  const { offset, others } = linksOf(graph).before;
  const transfers: Transfer[] = [];
  for (let to = 0, edge = 0; graph.network && to < graph.size; to++) {
    for (; edge < offset[to + 1]; edge++) {
      const from = others[edge];
      const [start, end] = [schedule.end[from], arrivalOf(schedule, edge, from, type[to], processor[to])];
      if (end > start) transfers.push({ from, to, start, end });
    }
  }
  return transfers;
}

/** The completed run of every task, in task order. */
export function runsOf({ graph, type, processor, start, end }: Schedule): Run[] {
  return graph.ids.map((_, j) => ({ task: j, type: type[j], processor: processor[j], start: start[j], end: end[j] }));
}

/** For each type, the share of its processors' time up to the makespan that goes to completed runs. */
export function utilisation({ graph, platform, type, makespan }: Schedule): number[] {
  const busy = platform.map(() => 0);
  type.forEach((q, j) => (busy[q] += graph.times[q][j]));
  return busy.map((time, q) => (time === 0 ? 0 : time / (platform[q] * makespan)));
}

/** `makespan / reference`, where a graph of zero times meets its bound of zero exactly. */
export function ratio(makespan: number, reference: number): number {
  return makespan === reference ? 1 : makespan / reference;
}
