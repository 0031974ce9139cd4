import type { Platform } from "../../model/platform.js";
import { lambdaOf } from "../solution.js";
import type { DualBound } from "./certificate.js";
import { LAMBDA_WEIGHT, type Master } from "./master.js";
import type { Perturbation } from "./perturbation.js";
import type { Point } from "./trade-off.js";

/**
 * One objective of the master: λ or, given `lp`, the work at that λ, whose prices may be perturbed. A list of prices
 * has one for the longest path, and then one for a unit of load on each type.
 */
export class Stage {
  /** The path is at most λ, and a load at most count × λ. */
  private readonly counts: readonly number[];
  /** What the path and each load pay as work, before any dual price. */
  private readonly work: readonly number[];

  constructor(
    readonly master: Master<Point>,
    private readonly platform: Platform,
    readonly lp?: number,
    readonly perturbation?: Perturbation,
  ) {
    this.counts = [1, ...platform];
    this.work = [0, ...platform.map(() => (lp === undefined ? 0 : 1))];
    if (lp !== undefined) master.minimiseWork(lp * (1 + 1e-12), (point) => this.cost(this.work, point));
  }

  /** The value of the master's present mix. */
  objective(): number {
    return this.lp === undefined ? lambdaOf(this.master.totals(), this.platform) : this.costOfMix(this.work);
  }

  /** The prices that the master's duals ask for. */
  duals(): number[] {
    return this.master.prices.map((price, r) => this.work[r] + price / this.counts[r]);
  }

  cost(prices: readonly number[], point: Point): number {
    const priced = point.loads.reduce((total, load, q) => total + prices[q + 1] * load, prices[0] * point.path);
    return priced + (this.perturbation?.costOf(point) ?? 0);
  }

  costOfMix(prices: readonly number[]): number {
    return this.master.mean((point) => this.cost(prices, point));
  }

  /** The Lagrangian bound on the objective. */
  lowerBound({ prices, cost }: DualBound): number {
    const perLambda = this.perLambda(prices.map((price, r) => price - this.work[r]));
    return this.lp === undefined ? cost / perLambda : cost - this.lp * perLambda;
  }

  better(a: DualBound, b: DualBound): DualBound {
    return this.lowerBound(b) > this.lowerBound(a) ? b : a;
  }

  /** An earlier stage's bound, brought to the scale of the work. Raising a price cannot lower the cost, so it holds. */
  rescale({ prices, cost }: DualBound): DualBound {
    const total = this.perLambda(prices);
    const unit = this.perturbation
      ? total / this.perLambda(this.duals())
      : Math.max(Math.min(...prices.slice(1)), total / (2 * LAMBDA_WEIGHT));
    return { prices: prices.map((price, r) => Math.max(this.work[r], price / unit)), cost: cost / unit };
  }

  /** The price of all that one unit of λ allows. A row that is left out has no dual price. */
  private perLambda(prices: readonly number[]): number {
    return this.counts.reduce((total, count, r) => (count === Infinity ? total : total + prices[r] * count), 0);
  }
}
