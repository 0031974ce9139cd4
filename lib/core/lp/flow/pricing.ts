import type { Network } from "./network.js";
import { NONE } from "./tree.js";

/**
 * The block search pivot rule, over the arcs outside the tree, each with a range for its length. They are kept in a
 * scattered order, so that a block of them is a sample of the whole network. That makes for fewer and cheaper pivots
 * than the graph's order does.
 */
export class Pricing {
  private readonly arcAt: Int32Array;
  private readonly placeOf: Int32Array;
  /** By place, in pairs: the tail and the head, and the least and the greatest length. */
  private readonly ends: Int32Array;
  private readonly range: Float64Array;
  private readonly block: number;
  private cursor = 0;

  /** At first the arcs may have any length from zero up. */
  constructor(
    private readonly network: Network,
    inTree: Uint8Array,
  ) {
    const arcs: number[] = [];
    for (let arc = 0; arc < inTree.length; arc++) if (!inTree[arc]) arcs.push(arc);
    const count = arcs.length;
    this.arcAt = new Int32Array(count);
    this.placeOf = new Int32Array(inTree.length);
    this.ends = new Int32Array(2 * count);
    this.range = new Float64Array(2 * count);
    this.block = Math.ceil(Math.sqrt(count));
    // Steps of the golden section spread evenly, and meet every arc if they share no factor with the count.
    let stride = Math.ceil(0.618 * count);
    while (gcd(stride, count) > 1) stride++;
    for (let place = 0, k = 0; place < count; place++, k = (k + stride) % count) {
      this.put(arcs[k], place);
      this.allow(arcs[k], 0, Infinity);
    }
  }

  allow(arc: number, least: number, most: number): void {
    this.range[2 * this.placeOf[arc]] = least;
    this.range[2 * this.placeOf[arc] + 1] = most;
  }

  /** Gives the place of an arc that enters the tree to the one that leaves it. */
  swap(entering: number, leaving: number): void {
    this.put(leaving, this.placeOf[entering]);
  }

  /** The arc that is furthest out of its range, in the next block that has one out by more than `noise`. */
  next(time: Float64Array, noise: number): number {
    const { ends, range, block } = this;
    let best = NONE;
    let worst = noise;
    let k = this.cursor;
    for (let left = ends.length; left > 0 && best === NONE;) {
      const end = Math.min(ends.length, k + 2 * block);
      for (left -= end - k; k < end; k += 2) {
        const length = time[ends[k + 1]] - time[ends[k]];
        if (range[k] - length <= worst && length - range[k + 1] <= worst) continue;
        worst = Math.max(range[k] - length, length - range[k + 1]);
        best = k;
      }
      if (k === ends.length) k = 0;
    }
    this.cursor = k;
    return best === NONE ? NONE : this.arcAt[best / 2];
  }

  private put(arc: number, place: number): void {
    this.arcAt[place] = arc;
    this.placeOf[arc] = place;
    this.ends[2 * place] = this.network.tail[arc];
    this.ends[2 * place + 1] = this.network.head[arc];
  }
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}
