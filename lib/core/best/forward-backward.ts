import type { TaskGraph } from "../model/graph.js";
import { largestAmong, linksOf, type Links } from "../model/links.js";
import type { Platform } from "../model/platform.js";
import type { Random } from "../support/random.js";
import { sortedBy } from "../support/sort.js";
import type { Perturbation, Reassignment } from "./perturbations.js";
import { Profile, type Steps } from "./profile.js";

/** A schedule without processors. A backward one schedules the graph with its edges reversed. */
export interface Timetable {
  readonly backward: boolean;
  readonly type: Int32Array;
  readonly end: Float64Array;
  readonly makespan: number;
}

/** What a pass makes: a timetable, and the free processors of each type. */
export interface Pass extends Timetable {
  readonly free: readonly Steps[];
}

/** For one direction of time: what each task must follow, and an order in which it does. */
interface Direction {
  readonly before: Links;
  readonly topological: Int32Array;
}

/**
 * Forward–backward improvement. A pass turns a schedule round in time, and places every task again as early as it fits,
 * those that ended last going first. Each pass closes gaps that the one before left.
 */
export class ForwardBackward {
  readonly times: readonly Float64Array[];
  private readonly profiles: Profile[];
  private readonly forwards: Direction;
  private readonly backwards: Direction;
  private readonly keys: Float64Array;
  /** For each task, how long before the end of this pass its first successor is due to start. */
  private readonly tail: Float64Array;
  private readonly tick: number;

  /**
   * Times become multiples of a tick, so that their sums are exact. Each takes at least one, since a task of no time
   * still needs a processor for a moment. No task may take longer than `horizon`.
   */
  constructor(
    graph: TaskGraph,
    platform: Platform,
    horizon: number,
    private readonly random: Random,
  ) {
    this.tick = Math.max(2 ** (Math.ceil(Math.log2(horizon)) - 44), Number.MIN_VALUE);
    this.times = graph.times.map((column) =>
      column.map((time) => (time > horizon ? Infinity : this.inTicks(time) || this.tick)),
    );
    this.profiles = platform.map((count) => new Profile(count, graph.size));
    this.forwards = { before: linksOf(graph).before, topological: Int32Array.from(graph.times[0].keys()) };
    this.backwards = { before: linksOf(graph).after, topological: this.forwards.topological.toReversed() };
    [this.keys, this.tail] = [new Float64Array(graph.size), new Float64Array(graph.size)];
  }

  /**
   * The serial schedule generation scheme: a pass onto empty processors. Unperturbed, every task keeps its type and the
   * result is never longer than the last. Perturbed, it may be anything.
   */
  serial(last: Timetable, change?: Perturbation): Pass {
    const { times, profiles, random } = this;
    const { before } = last.backward ? this.forwards : this.backwards;
    const type = last.type.slice();
    const end = new Float64Array(type.length);
    for (const profile of profiles) profile.reset();
    const order = this.order(last, change?.alpha ?? 0, change);
    for (let k = 0; k < order.length; k++) {
      const j = order[k];
      const ready = largestAmong(before, j, end);
      let q = type[j];
      let start = profiles[q].earliest(ready, times[q][j], Infinity);
      if (change && perturbs(change, last, j) && (change.reassigned === 1 || random() < change.reassigned)) {
        const { prices, earlinessWeight, target } = change;
        const due = (last.makespan - (change.dueInPlace ? last.end[j] - times[q][j] : this.tail[j])) * target;
        const level = 1 + change.priceSlope * (1 - 2 * positionOf(last, j));
        for (let other = 0; other < times.length; other++) {
          const time = times[other][j];
          if (other === last.type[j] || time === Infinity) continue;
          const lateness = start + times[q][j] - due;
          const saving = level * (prices[q] * times[q][j] - prices[other] * time);
          // The other type is cheaper in all if the task starts there before `latest`.
          const allowed = (lateness > 0 ? lateness : earlinessWeight * lateness) + saving;
          const latest = due + (allowed > 0 ? allowed : allowed / earlinessWeight) - time;
          const found = ready < latest ? profiles[other].earliest(ready, time, latest) : Infinity;
          if (found >= latest) continue;
          q = other;
          start = found;
        }
      }
      type[j] = q;
      end[j] = start + times[q][j];
      profiles[q].add(start, end[j], -1);
    }
    return this.finish(last, type, end);
  }

  /**
   * Justification: a pass in which the tasks still to be placed keep their places, so that the schedule is valid at every
   * step and grows by `slack` at most. A task changes type only if it fits there before its successors start, and then
   * by Metropolis's rule on the price of its time. One that gives up a slow type leaves its slack to the next.
   */
  justify(last: Pass, { alpha, prices, target, temperature, slack }: Reassignment): Pass {
    const { times, profiles, random, tail } = this;
    const { before } = last.backward ? this.forwards : this.backwards;
    const type = last.type.slice();
    const end = new Float64Array(type.length);
    const deadline = last.makespan + this.inTicks(slack * last.makespan);
    profiles.forEach((profile, q) => profile.reset(last.free[q], deadline));
    const order = this.order(last, alpha);
    const others = times.length - 1;
    for (let k = 0; k < order.length; k++) {
      const j = order[k];
      const q = type[j];
      const time = times[q][j];
      const ready = largestAmong(before, j, end);
      const oldStart = deadline - last.end[j];

      const other = (q + 1 + (others > 1 ? Math.floor(random() * others) : 0)) % times.length;
      const otherTime = times[other][j];
      const latest = (otherTime > time ? target * last.makespan : deadline) - tail[j] - otherTime;
      if (ready <= latest && other !== q) {
        const saving = prices[q] * time - prices[other] * otherTime;
        const wanted = saving >= 0 || random() < Math.exp(saving / temperature);
        const start = wanted ? profiles[other].earliest(ready, otherTime, latest) : Infinity;
        if (start < Infinity) {
          type[j] = other;
          end[j] = start + otherTime;
          profiles[other].add(start, end[j], -1);
          profiles[q].add(oldStart, oldStart + time, 1);
          continue;
        }
      }
      const start = ready < oldStart ? profiles[q].earliest(ready, time, oldStart, oldStart) : oldStart;
      end[j] = start + time;
      if (start === oldStart) continue;
      profiles[q].add(start, Math.min(oldStart, end[j]), -1);
      profiles[q].add(Math.max(oldStart, end[j]), oldStart + time, 1);
    }
    return this.finish(last, type, end);
  }

  private inTicks(time: number): number {
    return Math.round(time / this.tick) * this.tick;
  }

  private finish({ backward }: Timetable, type: Int32Array, end: Float64Array): Pass {
    let makespan = 0;
    for (let j = 0; j < end.length; j++) if (end[j] > makespan) makespan = end[j];
    return { backward: !backward, type, end, makespan, free: this.profiles.map((profile) => profile.saved()) };
  }

  /** The tasks by decreasing α-point, but never before a task that they must follow. Sets the tails on the way. */
  private order(last: Timetable, alpha: number, change?: Perturbation): Int32Array {
    const { backward, end, type, makespan } = last;
    const { keys, tail, random, times } = this;
    const { before, topological } = backward ? this.backwards : this.forwards;
    const { offset, others } = before;
    for (let k = 0; k < topological.length; k++) {
      const j = topological[k];
      let next = 0;
      let latest = 0;
      for (let link = offset[j]; link < offset[j + 1]; link++) {
        const i = others[link];
        if (keys[i] < next) next = keys[i];
        if (end[i] > latest) latest = end[i];
      }
      let key = alpha * times[type[j]][j] - end[j];
      if (change && change.noise > 0 && perturbs(change, last, j)) key -= change.noise * makespan * (random() - 0.5);
      keys[j] = key < next ? key : next;
      tail[j] = latest;
    }
    return sortedBy(keys, (backward ? this.forwards : this.backwards).topological);
  }
}

/** Where in the schedule a task ends, from 0 to 1 as time really runs. */
function positionOf({ backward, end, makespan }: Timetable, task: number): number {
  return backward ? 1 - end[task] / makespan : end[task] / makespan;
}

function perturbs({ centre, radius }: Perturbation, timetable: Timetable, task: number): boolean {
  return Math.abs(positionOf(timetable, task) - centre) <= radius;
}
