import type { TaskGraph } from "../model/graph.js";
import { largestAmong, linksOf, type Links } from "../model/links.js";
import type { Platform } from "../model/platform.js";
import type { Random } from "../support/random.js";
import { sortedBy } from "../support/sort.js";
import type { Move, Trade } from "./moves.js";
import { Profile, type Steps } from "./profile.js";

/** A schedule without processors. A backward one schedules the graph with its edges reversed. */
export interface Outline {
  readonly backward: boolean;
  readonly type: Int32Array;
  readonly end: Float64Array;
  readonly makespan: number;
}

/** What a pass makes: an outline, and the free processors of each type. */
export interface Draft extends Outline {
  readonly free: readonly Steps[];
}

/**
 * A pass turns a schedule round in time, and places every task again as early as it fits, those that ended last going
 * first. Passes therefore go forwards and backwards in turn, and each closes gaps that the one before left.
 */
export class Passes {
  readonly times: readonly Float64Array[];
  private readonly profiles: Profile[];
  /** By direction: what each task must follow, and an order in which it does. */
  private readonly links: readonly Links[];
  private readonly topological: readonly Int32Array[];
  private readonly keys: Float64Array;
  /** For each task, how long before the end of this pass its first successor is due to start. */
  private readonly tail: Float64Array;
  private readonly tick: number;

  /**
   * Times become multiples of a tick, so that their sums are exact. Each takes at least one, since a task of no time
   * still needs a processor for a moment. No task may take longer than `horizon`.
   */
  constructor(
    private readonly graph: TaskGraph,
    platform: Platform,
    horizon: number,
    private readonly random: Random,
  ) {
    this.tick = Math.max(2 ** (Math.ceil(Math.log2(horizon)) - 44), Number.MIN_VALUE);
    this.times = graph.times.map((column) =>
      column.map((time) => (time > horizon ? Infinity : this.inTicks(time) || this.tick)),
    );
    this.profiles = platform.map((count) => new Profile(count, graph.size));
    this.links = [linksOf(graph).before, linksOf(graph).after];
    const forwards = new Int32Array(graph.size).map((_, j) => j);
    this.topological = [forwards, forwards.toReversed()];
    [this.keys, this.tail] = [new Float64Array(graph.size), new Float64Array(graph.size)];
  }

  /**
   * A pass onto empty processors. Without a move, every task keeps its type and the result is never longer than the
   * draft. With one, it may be anything.
   */
  rebuild(draft: Outline, move?: Move): Draft {
    const { times, profiles, random } = this;
    const before = this.links[Number(!draft.backward)];
    const type = draft.type.slice();
    const end = new Float64Array(type.length);
    for (const profile of profiles) profile.reset();
    const order = this.order(draft, move?.lean ?? 0, move);
    for (let k = 0; k < order.length; k++) {
      const j = order[k];
      const ready = largestAmong(before, j, end);
      let q = type[j];
      let start = profiles[q].earliest(ready, times[q][j], Infinity);
      if (move && disturbs(move, draft, j) && (move.freedom === 1 || random() < move.freedom)) {
        const { prices, haste, stretch } = move;
        const due = (draft.makespan - (move.strict ? draft.end[j] - times[q][j] : this.tail[j])) * stretch;
        const level = 1 + move.fade * (1 - 2 * positionOf(draft, j));
        for (let other = 0; other < times.length; other++) {
          const time = times[other][j];
          if (other === draft.type[j] || time === Infinity) continue;
          const late = start + times[q][j] - due;
          const saving = level * (prices[q] * times[q][j] - prices[other] * time);
          const allowed = (late > 0 ? late : haste * late) + saving;
          const latest = due + (allowed > 0 ? allowed : allowed / haste) - time;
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
    return this.finish(draft, type, end);
  }

  /**
   * A pass in which the tasks still to be placed keep their places, so that the schedule is valid at every step and
   * grows by `trade.room` at most. A task changes type only if it fits there before its successors start, and then by
   * Metropolis's rule on the price of its time. One that gives up a slow type leaves its slack to the next.
   */
  slide(draft: Draft, trade: Trade): Draft {
    const { times, profiles, random, tail } = this;
    const { prices, heat } = trade;
    const before = this.links[Number(!draft.backward)];
    const type = draft.type.slice();
    const end = new Float64Array(type.length);
    const deadline = draft.makespan + this.inTicks(trade.room * draft.makespan);
    const target = trade.stretch * draft.makespan;
    profiles.forEach((profile, q) => profile.reset(draft.free[q], deadline));
    const order = this.order(draft, trade.lean);
    const others = times.length - 1;
    for (let k = 0; k < order.length; k++) {
      const j = order[k];
      const q = type[j];
      const time = times[q][j];
      const ready = largestAmong(before, j, end);
      const held = deadline - draft.end[j];

      const other = (q + 1 + (others > 1 ? Math.floor(random() * others) : 0)) % times.length;
      const otherTime = times[other][j];
      const latest = (otherTime > time ? target : deadline) - tail[j] - otherTime;
      if (ready <= latest && other !== q) {
        const saving = prices[q] * time - prices[other] * otherTime;
        const wanted = saving >= 0 || random() < Math.exp(saving / heat);
        const start = wanted ? profiles[other].earliest(ready, otherTime, latest) : Infinity;
        if (start < Infinity) {
          type[j] = other;
          end[j] = start + otherTime;
          profiles[other].add(start, end[j], -1);
          profiles[q].add(held, held + time, 1);
          continue;
        }
      }
      const start = ready < held ? profiles[q].earliest(ready, time, held, held) : held;
      end[j] = start + time;
      if (start === held) continue;
      profiles[q].add(start, Math.min(held, end[j]), -1);
      profiles[q].add(Math.max(held, end[j]), held + time, 1);
    }
    return this.finish(draft, type, end);
  }

  private inTicks(time: number): number {
    return Math.round(time / this.tick) * this.tick;
  }

  private finish({ backward }: Outline, type: Int32Array, end: Float64Array): Draft {
    let makespan = 0;
    for (let j = 0; j < end.length; j++) if (end[j] > makespan) makespan = end[j];
    return { backward: !backward, type, end, makespan, free: this.profiles.map((profile) => profile.saved()) };
  }

  /** The tasks by decreasing end, but never before a task that they must follow. Sets the tails on the way. */
  private order(draft: Outline, lean: number, move?: Move): Int32Array {
    const { backward, end, type, makespan } = draft;
    const { keys, tail, random, times } = this;
    const { offset, others } = this.links[Number(backward)];
    const topological = this.topological[Number(backward)];
    for (let k = 0; k < topological.length; k++) {
      const j = topological[k];
      let next = 0;
      let latest = 0;
      for (let link = offset[j]; link < offset[j + 1]; link++) {
        const i = others[link];
        if (keys[i] < next) next = keys[i];
        if (end[i] > latest) latest = end[i];
      }
      let key = lean * times[type[j]][j] - end[j];
      if (move && move.noise > 0 && disturbs(move, draft, j)) key -= move.noise * makespan * (random() - 0.5);
      keys[j] = key < next ? key : next;
      tail[j] = latest;
    }
    return sortedBy(keys, this.topological[Number(!backward)]);
  }
}

/** Where in the schedule a task ends, from 0 to 1 as time really runs. */
function positionOf({ backward, end, makespan }: Outline, task: number): number {
  return backward ? 1 - end[task] / makespan : end[task] / makespan;
}

function disturbs({ centre, reach }: Move, draft: Outline, task: number): boolean {
  return Math.abs(positionOf(draft, task) - centre) <= reach;
}
