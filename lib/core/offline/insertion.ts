import { Arrivals, NO_PROCESSOR } from "../model/arrivals.js";
import type { TaskGraph } from "../model/graph.js";
import { fastestTypes } from "../model/paths.js";
import { fit, type PlatformLike } from "../model/platform.js";
import { ScheduleBuilder, type Run } from "../model/schedule.js";
import { InputError, noteUnknown } from "../support/errors.js";
import { Gaps, NO_GAP } from "./gaps.js";

/** Processors of one type, numbered from `first`. */
interface Group {
  readonly type: number;
  readonly first: number;
  readonly count: number;
  /** Each task's time on them. */
  readonly times: Float64Array;
  readonly gaps: Gaps;
}

/** Finding a group's lowest idle processor means looking at all its idle ones, so groups start small and then double. */
const FIRST_GROUP = 16;

export interface InsertionOptions {
  /** If false, tasks only go after the last one on a processor. */
  readonly insertion?: boolean;
  /** The type whose first processor `placePinned` uses. */
  readonly pinned?: number;
}

/**
 * A schedule in which a task can fill any idle interval that is long enough for it, once its data are there. Where a
 * method takes a `penalty`, `penalty[q]` is added to the finish on type q, and `Infinity` rules the type out.
 *
 * @example
 * const partial = new InsertionSchedule(graph, platform);
 * for (let task = 0; task < graph.size; task++) partial.placeEarliestFinish(task);
 * partial.schedule.makespan;
 */
export class InsertionSchedule {
  readonly schedule: ScheduleBuilder;
  private readonly arrivals: Arrivals;
  /** For each type, all the groups with its own first. A task that starts at once on its fastest type looks no further. */
  private readonly startingWith: Group[][];
  private readonly fastest: Int32Array;
  private readonly pinned: Group[];
  private readonly noPenalty: Float64Array;
  /** The place that the last search found. */
  private readonly found: { group: Group; gap: number; start: number };
  private ready?: Set<number>;

  constructor(tasks: TaskGraph, processors: PlatformLike, options: InsertionOptions = {}) {
    noteUnknown(options, ["insertion", "pinned"], "InsertionSchedule");
    const { insertion = true, pinned } = options;
    const { graph, platform } = fit(tasks, processors);
    this.schedule = new ScheduleBuilder(graph, platform);
    this.arrivals = new Arrivals(this.schedule);
    const byType = graph.times.map((times, type) => {
      let shortest = Infinity;
      for (let j = 0; insertion && j < graph.size; j++) if (times[j] < shortest) shortest = times[j];
      const groups: Group[] = [];
      for (let first = 0, count: number; first < Math.min(platform[type], graph.size); first += count) {
        count = Math.min(platform[type] - first, first === 0 && type === pinned ? 1 : Math.max(FIRST_GROUP, first));
        groups.push({ type, first, count, times, gaps: new Gaps(count, shortest) });
      }
      return groups;
    });
    this.startingWith = byType.map((own, type) => [...own, ...byType.toSpliced(type, 1).flat()]);
    this.fastest = fastestTypes(graph);
    this.pinned = pinned === undefined ? [] : byType[pinned].slice(0, 1);
    this.noPenalty = new Float64Array(platform.length);
    this.found = { group: this.startingWith[0][0], gap: NO_GAP, start: NaN };
  }

  /** The tasks that are not placed, but whose predecessors all are, in file order. */
  readyTasks(): number[] {
    this.ready ??= new Set([...this.fastest.keys()].filter((task) => this.isReady(task)));
    return [...this.ready].sort((a, b) => a - b);
  }

  /** Where a task would finish first. Nothing is placed. */
  earliestFinish(task: number, penalty?: ArrayLike<number>): Run {
    this.search(task, this.startingWith[this.fastest[task]], penalty);
    const { group, gap, start } = this.found;
    const end = start + group.times[task];
    return { task, type: group.type, processor: group.first + group.gaps.processor[gap], start, end };
  }

  /** Places a task where it finishes first. Ties go to the later type (the GPU), then to the lowest processor. */
  placeEarliestFinish(task: number, penalty?: ArrayLike<number>): void {
    this.search(task, this.startingWith[this.fastest[task]], penalty);
    this.occupy(task);
  }

  /** Places a task on the first processor of the `pinned` type. */
  placePinned(task: number): void {
    this.search(task, this.pinned);
    this.occupy(task);
  }

  private search(task: number, groups: readonly Group[], penalty: ArrayLike<number> = this.noPenalty): void {
    const { schedule, found } = this;
    if (schedule.type[task] !== -1) throw new InputError(`Task number ${task} is placed already, or does not exist.`);
    const { ready: soonest, anywhere, enabling, atEnabling } = this.arrivals.of(task);
    let least = Infinity;
    let leastType = anywhere.length;
    for (let g = 0; g < groups.length; g++) {
      const group = groups[g];
      const { type } = group;
      const duration = group.times[task];
      // Most groups cannot win even if the task starts there at once.
      if (soonest + duration + penalty[type] > least) continue;
      const { first, gaps } = group;
      const isEnabling =
        enabling[type] !== NO_PROCESSOR && enabling[type] >= first && enabling[type] < first + group.count;
      let ready = isEnabling ? atEnabling[type] : anywhere[type];
      const winsTies = type > leastType;
      let cost = ready + duration + penalty[type];
      if (!(winsTies ? cost <= least : cost < least)) continue;
      let gap = isEnabling ? gaps.earliestOn(enabling[type] - first, ready, duration, anywhere[type]) : NO_GAP;
      if (gap === NO_GAP) gap = gaps.earliest((ready = anywhere[type]), duration);
      const start = Math.max(ready, gaps.start[gap]);
      cost = start + duration + penalty[type];
      if (!(winsTies ? cost <= least : cost < least)) continue;
      least = cost;
      leastType = type;
      found.group = group;
      found.gap = gap;
      found.start = start;
    }
    if (least === Infinity)
      throw new InputError(`Task "${schedule.graph.ids[task]}" cannot run on any of the types allowed to it.`);
  }

  private occupy(task: number): void {
    const { schedule, ready } = this;
    const { group, gap, start } = this.found;
    group.gaps.occupy(gap, start, schedule.place(task, group.type, group.first + group.gaps.processor[gap], start));
    if (ready?.delete(task))
      for (const next of schedule.graph.successors[task]) if (this.isReady(next)) ready.add(next);
  }

  private isReady(task: number): boolean {
    const { type, graph } = this.schedule;
    return type[task] === -1 && graph.predecessors[task].every((i) => type[i] !== -1);
  }
}
