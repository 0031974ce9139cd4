import type { Platform } from "../../model/platform.js";
import { lambdaOf } from "../solution.js";
import { LAMBDA_WEIGHT, type Master, type Use } from "./master.js";
import type { Tilt } from "./tilt.js";
import type { Point } from "./trade-off.js";

/** At these prices, for the longest path and then a unit of load on each type, no allocation is below `cost`. */
export interface Quote {
  readonly prices: readonly number[];
  readonly cost: number;
}

/** What the master minimises: λ or, given `lp`, the work at that λ. A `tilt` is added to the price of the work. */
export class Stage {
  /** The path is at most λ, and a load at most count × λ. */
  private readonly counts: readonly number[];
  /** What the path and each load pay as work, before any price. */
  private readonly work: readonly number[];

  constructor(
    readonly master: Master<Point>,
    private readonly platform: Platform,
    readonly lp?: number,
    readonly tilt?: Tilt,
  ) {
    this.counts = [1, ...platform.map((count) => count || 1)];
    this.work = this.counts.map((_, r) => Number(r > 0 && lp !== undefined));
    if (lp !== undefined) master.minimiseWork(lp * (1 + 1e-12), (point) => this.cost(this.work, point));
  }

  /** The value of the master's present mix. */
  objective(): number {
    return this.lp === undefined ? lambdaOf(this.master.totals(), this.platform) : this.costOfMix(this.work);
  }

  /** The prices that the master's duals ask for. */
  wanted(): number[] {
    return this.master.prices.map((price, r) => this.work[r] + price / this.counts[r]);
  }

  cost(prices: readonly number[], point: Point): number {
    return costOf(prices, point) + (this.tilt ? this.tilt.costOf(point) : 0);
  }

  costOfMix(prices: readonly number[]): number {
    return this.master.mean((point) => this.cost(prices, point));
  }

  /** The lower bound on the objective that a quote proves. */
  bound({ prices, cost }: Quote): number {
    const perLambda = prices.reduce((total, price, r) => total + (price - this.work[r]) * this.counts[r], 0);
    return this.lp === undefined ? cost / perLambda : cost - this.lp * perLambda;
  }

  better(a: Quote, b: Quote): Quote {
    return this.bound(b) > this.bound(a) ? b : a;
  }

  /** An earlier quote, brought to this stage's scale. Raising a price cannot lower the cost, so it stays true. */
  rescale({ prices, cost }: Quote): Quote {
    const unit = this.unitOf(prices);
    return { prices: prices.map((price, r) => Math.max(this.work[r], price / unit)), cost: cost / unit };
  }

  private unitOf(prices: readonly number[]): number {
    const total = dot(prices, this.counts);
    if (this.lp === undefined) return total;
    if (this.tilt) return total / dot(this.wanted(), this.counts);
    return Math.max(Math.min(...prices.slice(1)), total / (2 * LAMBDA_WEIGHT));
  }
}

export function costOf(prices: readonly number[], { path, loads }: Use): number {
  return loads.reduce((total, load, q) => total + prices[q + 1] * load, prices[0] * path);
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((total, value, k) => total + value * b[k], 0);
}
