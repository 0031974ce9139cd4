import type { Platform } from "../model/platform.js";
import { priceRows, type Priced, type Row } from "./prices.js";

/** A way to measure the load on one type: a processor's time is cut into this many slots, which need not be whole. */
export interface Slots {
  readonly type: number;
  readonly slots: number;
}

/** Slots only tell more than time where a processor has room for few tasks, and the fewer, the finer they must be tried. */
const SLOTS = [24, 12, 6, 3, 2, 1, 1]
  .flatMap((steps, k) => Array.from({ length: steps }, (_, step) => (2 + k + (step + 1) / steps) * (1 - 1e-13)))
  .concat(2 - 1e-13);
const MOST_ROWS = 6;

/**
 * The size of a task that takes `share` of a processor's time, counted in whole slots (a dual feasible function of
 * Carlier, Clautiaux and Moukrim). If shares add up to at most 1, so do their sizes.
 *
 * There are ⌊slots⌋ whole slots, and a task of up to half the time counts those that it fills. A sum of floors is at
 * most the floor of the sum, so such tasks fill no more than there are. At most one task is longer. It counts all but
 * those that fit beside it, which for the same reason are all that the others can fill.
 *
 * @example
 * inSlots(0.4, 2.9); // 0.5: only two such tasks fit
 */
export function inSlots(share: number, slots: number): number {
  const whole = Math.floor(slots);
  return share > 0.5 ? 1 - Math.floor((1 - share) * slots) / whole : Math.floor(share * slots) / whole;
}

/** The rows for the shares of time that tasks take on each type, and then for each of these ways to count slots. */
export function rowsOf(shares: readonly Float64Array[], counted: readonly Slots[]): Row[] {
  return [
    ...shares.map((sizes, type) => ({ type, sizes })),
    ...counted.map(({ type, slots }) => ({
      type,
      sizes: shares[type].map((share) => inSlots(Math.min(1, share), slots)),
    })),
  ];
}

/** Prices time, and then adds, one by one, the count of slots that the best allocation so far overfills the most. */
export function priceSlots(
  shares: readonly Float64Array[],
  platform: Platform,
  start: readonly number[],
): Priced & { readonly counted: readonly Slots[] } {
  const counted: Slots[] = [];
  let prices = start;
  while (true) {
    const priced = priceRows(rowsOf(shares, counted), platform, prices);
    const next = counted.length < MOST_ROWS && mostViolated(shares, platform, priced);
    if (!next) return { ...priced, counted };
    counted.push(next);
    prices = [...priced.prices, 0];
  }
}

function mostViolated(shares: readonly Float64Array[], platform: Platform, { mix, bound }: Priced): Slots | undefined {
  let found: Slots | undefined;
  let most = Math.max(1, bound * (1 + 1e-3));
  shares.forEach((column, type) => {
    const loads = new Float64Array(SLOTS.length);
    for (let j = 0; j < column.length; j++) {
      if (column[j] < 1 / 9) continue;
      let present = 0;
      for (const part of mix) if (part.type[j] === type) present += part.weight;
      if (present > 0) for (let k = 0; k < SLOTS.length; k++) loads[k] += present * inSlots(column[j], SLOTS[k]);
    }
    loads.forEach((load, k) => {
      if (load > most * platform[type]) [found, most] = [{ type, slots: SLOTS[k] }, load / platform[type]];
    });
  });
  return found;
}
