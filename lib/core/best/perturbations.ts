import { bestPrices } from "../bounds/prices.js";
import type { TaskGraph } from "../model/graph.js";
import { durations, fastestTypes } from "../model/paths.js";
import type { Platform } from "../model/platform.js";
import { logUniform, uniform, type Random } from "../support/random.js";

/** How a serial pass departs from the one before it. */
export interface Perturbation {
  /** Tasks are ordered by their α-points: this point of their last run, from 0 at its end to 1 at its start. */
  readonly alpha: number;
  /** Only the tasks that ended within `radius` of `centre` are perturbed. Both are fractions of the makespan. */
  readonly centre: number;
  readonly radius: number;
  /** Those move in the order at random, by up to this fraction of the makespan. */
  readonly noise: number;
  /** This share of them may change type. */
  readonly reassigned: number;
  /** Such a task minimises its tardiness plus this price for each unit of time that it takes on the type. */
  readonly prices: readonly number[];
  /** Prices are higher by this fraction at the start of the schedule, and lower at its end. */
  readonly priceSlope: number;
  /** Due dates aim at this fraction of the last makespan. */
  readonly target: number;
  /** Whether a task is due when its old place ends, or only when its first successor starts. */
  readonly dueInPlace: boolean;
  /** How much earliness is rewarded, from 0 to 1, where tardiness costs 1. */
  readonly earlinessWeight: number;
}

/** The terms on which tasks change type during justification. */
export interface Reassignment extends Pick<Perturbation, "alpha" | "prices" | "target"> {
  /** A change that adds this much to the price of a task is made one time in e. */
  readonly temperature: number;
  /** The schedule may grow by this fraction. */
  readonly slack: number;
}

/** How many of the latest perturbations that worked are kept, to be tried again with small changes. */
const KEPT = 6;

/** Draws the settings of passes. No one setting suits all graphs, so each ranges widely. */
export class Perturbations {
  private readonly worked: Perturbation[] = [];
  /** Two guesses at what a type's time is worth: the duals of the load rows, and the scarcity of its processors. */
  private readonly duals: number[];
  private readonly scarcity: number[];
  private readonly medianTime: number;

  constructor(
    private readonly graph: TaskGraph,
    platform: Platform,
    private readonly random: Random,
  ) {
    const scarcity = platform.map((count) => (count === 0 ? 0 : 1 / count));
    const { prices } = bestPrices(graph.times, platform, scarcity);
    [this.duals, this.scarcity] = [prices, scarcity].map((list) => list.map((value) => value / Math.max(...list)));
    this.medianTime = durations(graph, fastestTypes(graph)).sort()[graph.size >> 1];
  }

  /** A fresh perturbation, or more often one that has worked, with a few of its settings drawn again. */
  draw(): Perturbation {
    const { random, worked } = this;
    const fresh = this.fresh();
    if (worked.length === 0 || random() < 0.45) return fresh;
    const old = worked[Math.floor(random() * worked.length)];
    const kept = Object.entries(old).filter(() => random() < 0.8);
    const factor = logUniform(random, 0.7, 1.4);
    const prices = old.prices.map((price) => price * factor * logUniform(random, 0.9, 1.1));
    return { ...fresh, ...Object.fromEntries(kept), prices };
  }

  reward(perturbation: Perturbation): void {
    this.worked.push(perturbation);
    if (this.worked.length > KEPT) this.worked.shift();
  }

  /** For some passes in a row, which cool as they go. The first has up to this much slack, and the others none. */
  reassignments(passes: number, slack: number): Reassignment[] {
    const { random, duals } = this;
    // Justification never overfills a type, so the cheapest can be given away, which fills its gaps.
    const discount = random() < 0.4 ? logUniform(random, 0.3, 1) : 0;
    const prices = duals.map((price) => (price === Math.min(...duals) ? discount * price : price));
    const temperature = this.medianTime * logUniform(random, 0.4, 3);
    return Array.from({ length: passes }, (_, k) => ({
      alpha: uniform(random, 0, 0.4),
      prices,
      target: uniform(random, 0.993, 1),
      temperature: temperature * 0.3 ** (k / passes),
      slack: k === 0 ? uniform(random, 0, slack) : 0,
    }));
  }

  private fresh(): Perturbation {
    const { random, duals, scarcity } = this;
    const level = logUniform(random, 0.1, 100);
    return {
      alpha: random() < 0.3 ? 0 : Math.sqrt(random()),
      centre: random(),
      radius: random() < 0.5 ? 1 : logUniform(random, 0.05, 0.5),
      noise: random() < 0.5 ? 0 : logUniform(random, 0.001, 0.1),
      reassigned: random() < 0.4 ? 1 : logUniform(random, Math.min(1, Math.max(0.005, 2 / this.graph.size)), 1),
      prices: (random() < 0.5 ? scarcity : duals).map((price) => level * price * logUniform(random, 0.7, 1.4)),
      priceSlope: random() < 0.3 ? 0 : uniform(random, -1, 1),
      target: 1 - logUniform(random, 0.001, 0.2),
      dueInPlace: random() < 0.3,
      earlinessWeight: random() < 0.4 ? 1 : logUniform(random, 0.01, 1),
    };
  }
}
