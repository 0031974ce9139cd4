import FlatQueue from "flatqueue";
import { Arrivals } from "../model/arrivals.js";
import { topologicalOrder, type TaskGraph } from "../model/graph.js";
import { withNetwork, type NetworkOptions } from "../model/network.js";
import { fit, type Platform, type PlatformLike } from "../model/platform.js";
import { ProcessorPool } from "../model/pool.js";
import { ScheduleBuilder, type ArrivalOrder, type Schedule } from "../model/schedule.js";
import { noteUnknown, oneOf } from "../support/errors.js";
import { SCHEDULE_OPTIONS } from "../support/options.js";
import { seeded } from "../support/random.js";
import { chooseType, type OnlineRule } from "./rule.js";

export const ARRIVALS = ["file", "random", "ready"] as const;

export interface OnlineOptions {
  /**
   * The order in which tasks arrive.
   * - `file` (the default): file order.
   * - `random`: a topological order drawn from `seed`.
   * - `ready`: each task at the moment its last predecessor ends, ties in file order. Only then does no processor idle
   *   while a task of its type waits, which the proof of Theorem 3 assumes.
   */
  readonly arrival?: ArrivalOrder;
  readonly seed?: number;
}

/** A graph that the simulator gives to a scheduler, to learn which rule that hands to `online`. */
export interface WatchedGraph extends TaskGraph {
  /** Makes the schedule in place of `online`, which is `run`. */
  readonly onOnline?: (rule: OnlineRule, run: () => Schedule) => Schedule;
}

/**
 * Runs an online rule (Section 4.2). Tasks arrive one by one. The rule chooses a type, and the task is appended to the
 * processor of that type where it starts first. No decision is revisited and no idle interval is filled later.
 */
export function online(
  tasks: TaskGraph,
  processors: PlatformLike,
  rule: OnlineRule,
  options: OnlineOptions & NetworkOptions = {},
): Schedule {
  noteUnknown(options, SCHEDULE_OPTIONS, "online");
  const { graph, platform } = fit(withNetwork(tasks, options), processors);
  const run = (): Schedule => runRule(graph, platform, rule, options);
  return (tasks as WatchedGraph).onOnline?.(rule, run) ?? run();
}

function runRule(graph: TaskGraph, platform: Platform, rule: OnlineRule, options: OnlineOptions): Schedule {
  const { arrival = "file", seed = 1 } = options;
  const schedule = new ScheduleBuilder(graph, platform);
  schedule.arrival = oneOf("arrival", arrival, ARRIVALS);
  const pools = platform.map((_, q) => new ProcessorPool(schedule, q));
  const arrivals = new Arrivals(schedule);
  const blank = platform.map(() => NaN);
  const arrive = (task: number): void => {
    const { ready } = arrivals.of(task);
    const times = blank.slice();
    const free = blank.slice();
    const start = blank.slice();
    for (let q = 0; q < pools.length; q++) {
      times[q] = graph.times[q][task];
      free[q] = pools[q].free;
      start[q] = pools[q].earliestStart(arrivals);
    }
    pools[chooseType(rule, graph, task, { times, ready, free, start, platform })].append(task, arrivals);
  };

  if (arrival === "ready") whenReady(schedule, arrive);
  else if (arrival === "random") topologicalOrder(graph, seeded(seed, "arrival")).forEach(arrive);
  else for (let task = 0; task < graph.size; task++) arrive(task);
  return schedule;
}

function whenReady(schedule: ScheduleBuilder, arrive: (task: number) => void): void {
  const { predecessors, successors } = schedule.graph;
  const waitingFor = predecessors.map((list) => list.length);
  const later = new FlatQueue<number>();
  const present = new FlatQueue<number>();
  waitingFor.forEach((count, task) => count === 0 && later.push(task, 0));
  let now = 0;
  while (later.length + present.length > 0) {
    if (present.length === 0) now = later.peekValue()!;
    while (later.length > 0 && later.peekValue()! <= now) {
      const task = later.pop()!;
      present.push(task, task);
    }
    const task = present.pop()!;
    arrive(task);
    for (const next of successors[task]) if (--waitingFor[next] === 0) later.push(next, schedule.readyTime(next));
  }
}
