import type { TaskGraph } from "../model/graph.js";
import { linksOf, type Links } from "../model/links.js";
import { delay, hasDelays } from "../model/network.js";
import { bottomLevels, byDecreasing, durations, fastestTypes, optimisticCosts } from "../model/paths.js";
import { fit, type Platform, type PlatformLike } from "../model/platform.js";
import { arrivalOf, ScheduleBuilder, type Schedule } from "../model/schedule.js";
import { heft } from "../offline/heft.js";
import { retime } from "../offline/retime.js";
import { InputError } from "../support/errors.js";
import { dominanceOf, type Dominance } from "./dominance.js";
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

/**
 * An optimal schedule, or `undefined` if that takes more than `maxNodes` nodes or is no shorter than `below`. `known` is
 * a lower bound.
 */
export function branchAndBound(
  graph: TaskGraph,
  platform: Platform,
  known: number,
  maxNodes: number,
  below: number = Infinity,
): Schedule | undefined {
  const search = new BranchAndBound(graph, platform, known, below, maxNodes);
  search.branch(0, 0, 0);
  return search.nodesLeft < 0 || search.best.makespan >= below ? undefined : search.best;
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
 * Take any optimal schedule, and append its tasks again in the order of their starts, each in the same memory. No task
 * starts later. So it is enough to search orders and memories, and only those in which starts never decrease, and in
 * which no simple change lowers the sum of the ends.
 */
class BranchAndBound {
  best: Schedule;
  /** The tasks placed so far. For the others, `end` holds a lower bound. */
  private readonly partial: ScheduleBuilder;
  private readonly order: Int32Array;
  /** When each processor is free, and how many tasks it has. */
  private readonly free: Float64Array[];
  private readonly taskCounts: Int32Array[];
  /** For each type, whether it makes no difference to the delays which of its processors runs a task. */
  private readonly pooled: boolean[];
  /** For each task, whether it makes no difference to its successors where it runs. */
  private readonly sendsNothing: boolean[];
  private readonly before: Links;
  private readonly tail: Float64Array[];
  private readonly prices: readonly number[];
  private readonly byLevel: number[];
  private readonly dominance: Dominance;

  constructor(
    private readonly graph: TaskGraph,
    platform: Platform,
    private readonly known: number,
    private readonly below: number,
    public nodesLeft: number,
  ) {
    const delays = hasDelays(graph);
    this.best = heft(graph, platform);
    this.partial = new ScheduleBuilder(graph, platform);
    this.order = new Int32Array(graph.size);
    this.free = platform.map((count) => new Float64Array(Math.min(count, graph.size)));
    this.taskCounts = this.free.map(({ length }) => new Int32Array(length));
    this.pooled = platform.map((_, q) => !delays || graph.network!.shared[q]);
    this.sendsNothing = graph.successors.map((after) => !delays || after.length === 0);
    this.before = linksOf(graph).before;
    this.tail = optimisticCosts(graph, (edge, q, r) => delay(graph, edge, q, r));
    this.prices = bestPrices(graph.times, platform).prices;
    this.byLevel = byDecreasing(bottomLevels(graph, durations(graph, fastestTypes(graph))));
    this.dominance = dominanceOf(graph);
  }

  /** Tries every way to go on from `placed` tasks, the last of which starts at `now`. */
  branch(placed: number, now: number, makespan: number): void {
    const { graph, partial, order, free, taskCounts, tail } = this;
    if (placed === graph.size) {
      this.best = retime(graph, partial, order);
      return;
    }
    const processors = this.processors();
    if (--this.nodesLeft < 0 || !this.isPromising(processors, now)) return;
    for (const { task, q, p, start, finish } of this.branches(processors, now, order[placed - 1])) {
      if (this.best.makespan <= this.known * (1 + 1e-10) || this.nodesLeft < 0) return;
      if (Math.max(makespan, finish + tail[q][task]) >= this.target) continue;
      const wasFree = free[q][p];
      order[placed] = task;
      free[q][p] = partial.place(task, q, p, start);
      taskCounts[q][p]++;
      this.branch(placed + 1, start, Math.max(makespan, finish));
      taskCounts[q][p]--;
      free[q][p] = wasFree;
      partial.type[task] = -1;
    }
  }

  private get target(): number {
    return Math.min(this.below, this.best.makespan * (1 - 1e-12));
  }

  /** The processors worth trying: of a pool the one that is free first, and otherwise those in use and one more. */
  private processors(): Processor[] {
    const processors: Processor[] = [];
    for (let q = 0; q < this.free.length; q++) {
      const free = this.free[q];
      let first = 0;
      for (let p = 0; p < free.length; p++) {
        if (free[p] < free[first]) first = p;
        if (!this.pooled[q] && (p === 0 || this.taskCounts[q][p - 1] > 0)) processors.push({ q, p });
      }
      if (this.pooled[q] && free.length > 0) processors.push({ q, p: first });
    }
    return processors;
  }

  /** When a task's data can be at a processor, at the earliest. */
  private arrival(task: number, q: number, p: number): number {
    const { partial } = this;
    const { offset, others } = this.before;
    let latest = 0;
    for (let edge = offset[task]; edge < offset[task + 1]; edge++) {
      const i = others[edge];
      const at = partial.type[i] === -1 ? partial.end[i] : arrivalOf(partial, edge, i, q, p);
      if (at > latest) latest = at;
    }
    return latest;
  }

  /** Whether the tasks left, none starting before `now`, might all end before the target. Sets their earliest ends. */
  private isPromising(processors: readonly Processor[], now: number): boolean {
    const { free, prices, tail, target } = this;
    const { size, times } = this.graph;
    const { type, end } = this.partial;
    let room = 0;
    for (let q = 0; q < free.length; q++) for (const at of free[q]) room += prices[q] * (target - Math.max(now, at));
    for (let j = 0; j < size; j++) {
      if (type[j] !== -1) continue;
      let cheapest = Infinity;
      end[j] = Infinity;
      for (const { q, p } of processors) {
        const finish = Math.max(now, free[q][p], this.arrival(j, q, p)) + times[q][j];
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
  private branches(processors: readonly Processor[], now: number, last?: number): Branch[] {
    const { type, end } = this.partial;
    const branches: Branch[] = [];
    // If some task could run to its end before the next start, it had better: that delays nothing else.
    let horizon = Infinity;
    for (const task of this.byLevel) {
      if (type[task] !== -1 || this.dominance.placedFirst[task].some((i) => type[i] === -1)) continue;
      for (const { q, p } of processors) {
        const start = Math.max(this.arrival(task, q, p), this.free[q][p]);
        const finish = start + this.graph.times[q][task];
        if (this.sendsNothing[task]) horizon = Math.min(horizon, finish);
        // Tasks that start together could come in any order, so one order is enough.
        const repeated = last !== undefined && start === now && task < last && end[last] > now && finish > now;
        if (finish < Infinity && start >= now && !repeated) branches.push({ task, q, p, start, finish });
      }
    }
    return branches
      .filter((branch) => (branch.start < horizon || branch.finish <= horizon) && !this.isDominated(branch))
      .sort((a, b) => a.start - b.start);
  }

  /** Whether a task would directly follow a longer one that it could swap places with, at no cost to any other. */
  private isDominated({ task, q, p, start }: Branch): boolean {
    const { type, processor, start: starts, end } = this.partial;
    const times = this.graph.times[q];
    return this.dominance.exchangeable[task].some(
      (other) =>
        type[other] === q &&
        (this.pooled[q] || processor[other] === p) &&
        end[other] === start &&
        times[other] > times[task] &&
        this.arrival(task, q, p) <= starts[other],
    );
  }
}
