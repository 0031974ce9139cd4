import type { Platform } from "../../model/platform.js";
import { FITS } from "../solution.js";

/**
 * Row generation: a type counts as having endless processors until a mix overloads it. A solve learns of the platform
 * only through this class, so it would take the very same steps on any platform that gives the same answers.
 */
export class LoadRows {
  /** The processors of each type, or `Infinity` while its row is left out. */
  readonly counts: number[];
  /** The most processors of each type that a mix has needed. */
  private readonly needed: number[];

  constructor(private readonly platform: Platform) {
    this.counts = platform.map(() => Infinity);
    this.needed = platform.map(() => 0);
  }

  /** Adds the rows that these loads violate at this λ. Returns whether there were any. */
  addViolated(loads: readonly number[], lambda: number): boolean {
    const { counts, needed, platform } = this;
    loads.forEach((load, q) => (needed[q] = Math.max(needed[q], load / (lambda * FITS))));
    const violated = [...platform.keys()].filter((q) => counts[q] === Infinity && needed[q] > platform[q]);
    for (const q of violated) counts[q] = platform[q];
    return violated.length > 0;
  }

  /** Whether another platform would have given the same answers so far. */
  sameOn(other: Platform): boolean {
    return this.counts.every((count, q) => (count === Infinity ? other[q] >= this.needed[q] : other[q] === count));
  }
}
