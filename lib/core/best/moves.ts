import { bestPrices } from "../bounds/prices.js";
import type { TaskGraph } from "../model/graph.js";
import { durations, fastestTypes } from "../model/paths.js";
import type { Platform } from "../model/platform.js";
import { uniform, type Random } from "../support/random.js";

/** How a pass that rebuilds the schedule departs from the one before it. */
export interface Move {
  /** Tasks are ordered by this point of their last run, from 0 at its end to 1 at its start. */
  readonly lean: number;
  /** Only the tasks that ended within `reach` of `centre` are disturbed. Both are fractions of the makespan. */
  readonly centre: number;
  readonly reach: number;
  /** Those move in the order at random, by up to this fraction of the makespan. */
  readonly noise: number;
  /** This share of them may change type. */
  readonly freedom: number;
  /** Such a task minimises its lateness plus this price for each unit of time that it takes on the type. */
  readonly prices: readonly number[];
  /** Prices are higher by this fraction at the start of the schedule, and lower at its end. */
  readonly fade: number;
  /** A task is late if it would make the schedule longer than this fraction of the last one. */
  readonly stretch: number;
  /** Whether a task is also late if it misses the place that it had, though its successors could wait. */
  readonly strict: boolean;
  /** How much ending early counts, from 0 to 1, beside not ending late. */
  readonly haste: number;
}

/** The terms on which tasks change type in a pass that slides them. No task may become late. */
export interface Trade extends Pick<Move, "lean" | "prices" | "stretch"> {
  /** A change that adds this much to the price of a task is made one time in e. */
  readonly heat: number;
  /** The schedule may grow by this fraction. */
  readonly room: number;
}

/** How many of the latest moves that worked are kept, to be tried again with small changes. */
const KEPT = 6;

/** Draws moves and trades. No one setting suits all graphs, so each ranges widely. */
export class Moves {
  private readonly worked: Move[] = [];
  /** Two guesses at what a type's time is worth: the duals of the load rows, and the scarcity of its processors. */
  private readonly worths: number[][];
  private readonly usualTime: number;

  constructor(
    private readonly graph: TaskGraph,
    platform: Platform,
    private readonly random: Random,
  ) {
    const scarcity = platform.map((count) => (count === 0 ? 0 : 1 / count));
    const duals = bestPrices(graph.times, platform, scarcity).prices;
    this.worths = [duals, scarcity].map((worth) => worth.map((value) => value / Math.max(...worth)));
    this.usualTime = durations(graph, fastestTypes(graph)).sort()[graph.size >> 1];
  }

  /** A fresh move, or more often one that has worked, with a few of its settings drawn again. */
  draw(): Move {
    const { random, worked } = this;
    const fresh = this.fresh();
    if (worked.length === 0 || random() < 0.45) return fresh;
    const old = worked[Math.floor(random() * worked.length)];
    const kept = Object.entries(old).filter(() => random() < 0.8);
    const factor = this.between(0.7, 1.4);
    return {
      ...fresh,
      ...Object.fromEntries(kept),
      prices: old.prices.map((price) => price * factor * this.between(0.9, 1.1)),
    };
  }

  reward(move: Move): void {
    if (this.worked.push(move) > KEPT) this.worked.shift();
  }

  /** Trades for some passes in a row, which cool as they go. The first has up to `room`, and the others none. */
  trades(passes: number, room: number): Trade[] {
    const { random } = this;
    const [duals] = this.worths;
    // A slide never overfills a type, so the cheapest can be given away, which fills its gaps.
    const discount = random() < 0.4 ? this.between(0.3, 1) : 0;
    const prices = duals.map((price) => (price === Math.min(...duals) ? discount * price : price));
    const heat = this.usualTime * this.between(0.4, 3);
    return Array.from({ length: passes }, (_, k) => ({
      lean: uniform(random, 0, 0.4),
      prices,
      stretch: uniform(random, 0.993, 1),
      heat: heat * 0.3 ** (k / passes),
      room: k === 0 ? uniform(random, 0, room) : 0,
    }));
  }

  private fresh(): Move {
    const { random } = this;
    const level = this.between(0.1, 100);
    return {
      lean: random() < 0.3 ? 0 : Math.sqrt(random()),
      centre: random(),
      reach: random() < 0.5 ? 1 : this.between(0.05, 0.5),
      noise: random() < 0.5 ? 0 : this.between(0.001, 0.1),
      freedom: random() < 0.4 ? 1 : this.between(Math.min(1, Math.max(0.005, 2 / this.graph.size)), 1),
      prices: this.worths[Number(random() < 0.5)].map((worth) => level * worth * this.between(0.7, 1.4)),
      fade: random() < 0.3 ? 0 : uniform(random, -1, 1),
      stretch: 1 - this.between(0.001, 0.2),
      strict: random() < 0.3,
      haste: random() < 0.4 ? 1 : this.between(0.01, 1),
    };
  }

  /** Uniform on a logarithmic scale. */
  private between(low: number, high: number): number {
    return low * (high / low) ** this.random();
  }
}
