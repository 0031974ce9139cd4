import type { TaskGraph } from "../model/graph.js";
import { linksOf } from "../model/links.js";
import { delay, hasDelays } from "../model/network.js";
import { bottomLevels, byDecreasing, durations, fastestTypes, optimisticCosts } from "../model/paths.js";
import { fit, type Platform, type PlatformLike } from "../model/platform.js";
import { arrivalOf, ScheduleBuilder, type Schedule } from "../model/schedule.js";
import { heft } from "../offline/heft.js";
import { retime } from "../offline/retime.js";
import { InputError } from "../support/errors.js";
import { dominanceOf } from "./dominance.js";
import { bestPrices } from "./prices.js";

const MAX_TASKS = 40;

/**
 * An optimal schedule of a small graph. Up to about 15 tasks it is quick, or 10 with delays. Past `maxNodes` it throws
 * instead.
 */
export function optimalSchedule(tasks: TaskGraph, processors: PlatformLike, maxNodes: number = 30_000_000): Schedule {
  const { graph, platform } = fit(tasks, processors);
  const found = graph.size <= MAX_TASKS ? branchAndBound(graph, platform, 0, maxNodes) : undefined;
  if (found) return found;
  throw new InputError(`${graph.name} is too hard to solve exactly. The algorithm best says how near it comes.`);
}

/** A processor, and a branch of the search: a task that could start on it next. */
interface Processor {
  readonly q: number;
  readonly p: number;
}
interface Branch extends Processor {
  readonly task: number;
  readonly start: number;
  readonly finish: number;
}

/**
 * An optimal schedule, or `undefined` if that takes more than `maxNodes` nodes or is no shorter than `below`. `known` is
 * a lower bound.
 *
 * Take any optimal schedule, and append its tasks again in the order of their starts, each in the same memory. No task
 * starts later. So it is enough to search orders and memories, and only those in which starts never decrease, and in
 * which no simple change lowers the sum of the ends.
 */
export function branchAndBound(
  graph: TaskGraph,
  platform: Platform,
  known: number,
  maxNodes: number,
  below: number = Infinity,
): Schedule | undefined {
  const { size, times } = graph;
  const { offset, others } = linksOf(graph).before;
  // The tasks placed so far. For the others, `end` holds a lower bound.
  const partial = new ScheduleBuilder(graph, platform);
  const { type, end } = partial;
  const order = new Int32Array(size);
  // When each processor is free, and how many tasks it has.
  const free = platform.map((count) => new Float64Array(Math.min(count, size)));
  const taskCounts = free.map(({ length }) => new Int32Array(length));
  // Whether it makes no difference to the delays which processor of a type runs a task, or where a task runs at all.
  const delays = hasDelays(graph);
  const pooled = platform.map((_, q) => !delays || graph.network!.shared[q]);
  const sendsNothing = graph.successors.map((after) => !delays || after.length === 0);
  const tail = optimisticCosts(graph, (edge, q, r) => delay(graph, edge, q, r));
  const { prices } = bestPrices(times, platform);
  const byLevel = byDecreasing(bottomLevels(graph, durations(graph, fastestTypes(graph))));
  const { exchangeable, placedFirst } = dominanceOf(graph);

  let best = heft(graph, platform);
  let target = Math.min(below, best.makespan * (1 - 1e-12));
  let nodesLeft = maxNodes;
  branch(0, 0, 0);
  return nodesLeft < 0 || best.makespan >= below ? undefined : best;

  /** Tries every way to go on from `placed` tasks, the last of which starts at `now`. */
  function branch(placed: number, now: number, makespan: number): void {
    if (placed === graph.size) {
      best = retime(graph, partial, order);
      target = Math.min(below, best.makespan * (1 - 1e-12));
      return;
    }
    const processors = worthTrying();
    if (--nodesLeft < 0 || !isPromising(processors, now)) return;
    for (const { task, q, p, start, finish } of branchesAfter(processors, now, order[placed - 1])) {
      if (best.makespan <= known * (1 + 1e-10) || nodesLeft < 0) return;
      if (Math.max(makespan, finish + tail[q][task]) >= target) continue;
      const wasFree = free[q][p];
      order[placed] = task;
      free[q][p] = partial.place(task, q, p, start);
      taskCounts[q][p]++;
      branch(placed + 1, start, Math.max(makespan, finish));
      taskCounts[q][p]--;
      free[q][p] = wasFree;
      type[task] = -1;
    }
  }

  /** The processors worth trying: of a pool the one that is free first, and otherwise those in use and one more. */
  function worthTrying(): Processor[] {
    const processors: Processor[] = [];
    for (let q = 0; q < free.length; q++) {
      let first = 0;
      for (let p = 0; p < free[q].length; p++) {
        if (free[q][p] < free[q][first]) first = p;
        if (!pooled[q] && (p === 0 || taskCounts[q][p - 1] > 0)) processors.push({ q, p });
      }
      if (pooled[q] && free[q].length > 0) processors.push({ q, p: first });
    }
    return processors;
  }

  /** When a task's data can be at a processor, at the earliest. */
  function arrival(task: number, q: number, p: number): number {
    let latest = 0;
    for (let edge = offset[task]; edge < offset[task + 1]; edge++) {
      const i = others[edge];
      const at = type[i] === -1 ? end[i] : arrivalOf(partial, edge, i, q, p);
      if (at > latest) latest = at;
    }
    return latest;
  }

  /** Whether the tasks left, none starting before `now`, might all end before the target. Sets their earliest ends. */
  function isPromising(processors: readonly Processor[], now: number): boolean {
    let room = 0;
    for (let q = 0; q < free.length; q++) for (const at of free[q]) room += prices[q] * (target - Math.max(now, at));
    for (let j = 0; j < size; j++) {
      if (type[j] !== -1) continue;
      let cheapest = Infinity;
      end[j] = Infinity;
      for (const { q, p } of processors) {
        const finish = Math.max(now, free[q][p], arrival(j, q, p)) + times[q][j];
        if (!(finish + tail[q][j] < target)) continue;
        end[j] = Math.min(end[j], finish);
        cheapest = Math.min(cheapest, prices[q] * times[q][j]);
      }
      room -= cheapest;
      if (room < 0) return false;
    }
    return true;
  }

  /** What can come after the task `last`, the earliest start first. */
  function branchesAfter(processors: readonly Processor[], now: number, last?: number): Branch[] {
    const branches: Branch[] = [];
    // If some task could run to its end before the next start, it had better: that delays nothing else.
    let horizon = Infinity;
    for (const task of byLevel) {
      if (type[task] !== -1 || placedFirst[task].some((i) => type[i] === -1)) continue;
      for (const { q, p } of processors) {
        const start = Math.max(arrival(task, q, p), free[q][p]);
        const finish = start + times[q][task];
        if (sendsNothing[task]) horizon = Math.min(horizon, finish);
        // Tasks that start together could come in any order, so one order is enough.
        const repeated = last !== undefined && start === now && task < last && end[last] > now && finish > now;
        if (finish < Infinity && start >= now && !repeated) branches.push({ task, q, p, start, finish });
      }
    }
    return branches
      .filter((branch) => (branch.start < horizon || branch.finish <= horizon) && !isDominated(branch))
      .sort((a, b) => a.start - b.start);
  }

  /** Whether a task would directly follow a longer one that it could swap places with, at no cost to any other. */
  function isDominated({ task, q, p, start }: Branch): boolean {
    return exchangeable[task].some(
      (other) =>
        type[other] === q &&
        (pooled[q] || partial.processor[other] === p) &&
        end[other] === start &&
        times[q][other] > times[q][task] &&
        arrival(task, q, p) <= partial.start[other],
    );
  }
}
