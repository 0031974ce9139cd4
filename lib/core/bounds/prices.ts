import { Master } from "../lp/flow/master.js";
import type { Platform } from "../model/platform.js";

/**
 * The size of each task in one measure of the load on one type. The sizes on a processor add up to at most a limit.
 * A list of rows starts with one for each type, in order, which is `Infinity` where a task cannot run.
 */
export interface Row {
  readonly type: number;
  readonly sizes: Float64Array;
}

/** A price for each row, and the least limit that they prove. */
export interface Priced {
  readonly prices: readonly number[];
  readonly bound: number;
  /** Allocations whose weighted mean comes nearest to that limit. */
  readonly mix: readonly { readonly weight: number; readonly type: Uint8Array }[];
}

/** The prices of time that prove the most: the duals of HLP's load rows on their own. */
export function bestPrices(times: readonly Float64Array[], platform: Platform, start?: readonly number[]): Priced {
  const rows = times.map((sizes, type) => ({ type, sizes }));
  return priceRows(rows, platform, start ?? platform.map(() => 1));
}

/** The prices that prove the most, by Dantzig–Wolfe decomposition. */
export function priceRows(rows: readonly Row[], platform: Platform, start: readonly number[]): Priced {
  const counts = rows.map(({ type }) => platform[type]);
  let best = cheapest(rows, platform, start);
  const unit = Math.max(...best.loads);
  if (unit === 0) return { ...best, mix: [] };
  const master = new Master([best], counts, unit);
  for (let round = 0; master.optimise() && round < 20 * rows.length; round++) {
    if (master.totals().loads.every((load, r) => load <= best.bound * counts[r] * (1 + 1e-5))) break;
    const prices = counts.map((count, r) => master.prices[r + 1] / (count || 1));
    const point = cheapest(rows, platform, prices);
    if (point.bound > best.bound) best = point;
    master.add(point);
  }
  return { ...best, mix: master.mix().map(({ point, weight }) => ({ weight, type: (point as Cheapest).type })) };
}

interface Cheapest extends Omit<Priced, "mix"> {
  readonly type: Uint8Array;
  readonly loads: readonly number[];
  /** The master asks for these, but paths play no part here. */
  readonly path: 0;
  readonly shares: [];
}

/**
 * The Lagrangian relaxation, which gives each task its cheapest type. Any allocation's priced load is at least that of
 * this one, and at most the limit times the price of the whole platform. That bounds the limit, for any prices.
 */
export function cheapest(rows: readonly Row[], platform: Platform, prices: readonly number[]): Cheapest {
  const type = new Uint8Array(rows[0].sizes.length);
  const loads = rows.map(() => 0);
  const types = platform.length;
  for (let j = 0; j < type.length; j++) {
    let least = Infinity;
    for (let q = 0; q < types; q++) {
      let cost = prices[q] * rows[q].sizes[j];
      for (let r = types; r < rows.length; r++) if (rows[r].type === q) cost += prices[r] * rows[r].sizes[j];
      // A forbidden type at a price of zero costs NaN, which is never less.
      if (!(cost < least)) continue;
      least = cost;
      type[j] = q;
    }
    for (let r = 0; r < rows.length; r++) if (rows[r].type === type[j]) loads[r] += rows[r].sizes[j];
  }
  const priced = (amount: (r: number) => number): number => rows.reduce((sum, _, r) => sum + prices[r] * amount(r), 0);
  const bound = priced((r) => loads[r]) / priced((r) => platform[rows[r].type]) || 0;
  return { prices, bound, type, loads, path: 0, shares: [] };
}
