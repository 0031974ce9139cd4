import type { TaskGraph } from "../model/graph.js";
import { bottomLevels, durations, fastestTypes, tails, topLevels } from "../model/paths.js";
import type { Platform } from "../model/platform.js";
import { pause } from "../support/interrupt.js";
import { cheapest } from "./prices.js";
import { priceSlots, rowsOf, type Slots } from "./dual-feasible.js";

/** How many values of a, and of b, are tried. */
const GRID = 48;

/** A proof that no schedule meets a deadline. */
interface Certificate {
  readonly a: number;
  readonly b: number;
  readonly counted: readonly Slots[];
  /** For time on each type, and then for each count of slots. */
  readonly prices: readonly number[];
}

/**
 * A destructive lower bound, by energetic reasoning: it refutes deadlines. Suppose that a schedule ends by time T.
 *
 * 1. A task cannot use a type on which its own path would be longer than T.
 * 2. Tasks that cannot start before a, and are followed by at least b, run within a window of T − a − b.
 * 3. Their load must fit in that window, both in time and in whole slots (see `inSlots`).
 *
 * If the load does not fit, the optimum exceeds T. Finding a good certificate is heuristic, but checking one is exact.
 */
export class EnergeticBound {
  private readonly head: Float64Array;
  private readonly tail: Float64Array;
  private readonly criticalPath: number;
  private readonly grids: [Grid, Grid];
  /** More than the relative error of any sum over tasks. Every comparison uses it on the side that weakens the bound. */
  private readonly tolerance: number;

  constructor(
    private readonly graph: TaskGraph,
    private readonly platform: Platform,
    private readonly signal?: AbortSignal,
  ) {
    const fastest = durations(graph, fastestTypes(graph));
    const level = bottomLevels(graph, fastest);
    this.head = topLevels(graph, fastest);
    this.tail = tails(graph, level);
    this.tolerance = 1e-13 + 4 * graph.size * Number.EPSILON;
    this.grids = [gridOf(this.head), gridOf(this.tail)];
    this.criticalPath = level.reduce((a, b) => Math.max(a, b));
  }

  /** Raises a valid bound as far as the certificates found allow. */
  async raise(known: number): Promise<number> {
    let bound = Math.max(known, this.criticalPath);
    for (let round = 0; round < 20 && bound > 0; round++) {
      let low = bound * (1 + 1e-9);
      const certificate = await this.findCertificate(low);
      if (!certificate || !this.refutes(certificate, low)) break;
      let high = low * 1.01;
      while (this.refutes(certificate, high)) [low, high] = [high, high * 1.2];
      while (high > low * (1 + 10 * this.tolerance)) {
        await pause(this.signal);
        const middle = (low + high) / 2;
        if (this.refutes(certificate, middle)) low = middle;
        else high = middle;
      }
      const gain = low / bound - 1;
      bound = low;
      if (gain < 1e-4) break;
    }
    return bound;
  }

  private refutes({ a, b, counted, prices }: Certificate, deadline: number): boolean {
    return cheapest(rowsOf(this.shares(a, b, deadline), counted), this.platform, prices).bound > 1 + this.tolerance;
  }

  /** The share of one processor's window that each task of the window needs on each type. */
  private shares(a: number, b: number, deadline: number): Float64Array[] {
    const { head, tail } = this;
    const latest = deadline * (1 + this.tolerance);
    const window = latest - a - b;
    return this.graph.times.map((times) => {
      const share = new Float64Array(times.length);
      let count = 0;
      for (let j = 0; j < times.length; j++) {
        if (head[j] < a || tail[j] < b) continue;
        share[count++] = head[j] + times[j] + tail[j] > latest ? Infinity : times[j] / window;
      }
      return share.subarray(0, count);
    });
  }

  /** From a few starting prices, alternates between the best window and the best prices. */
  private async findCertificate(deadline: number): Promise<Certificate | undefined> {
    const { platform } = this;
    let best: Certificate | undefined;
    let most = 1 + this.tolerance;
    const tried = new Set<string>();
    /** Returns the prices of the types in a window that is new. */
    const attempt = (a: number, b: number, start: readonly number[]): readonly number[] | undefined => {
      if (tried.has(`${a}/${b}`)) return undefined;
      tried.add(`${a}/${b}`);
      const { counted, prices, bound } = priceSlots(this.shares(a, b, deadline), platform, start);
      // Ranked by how much later than the deadline the window would have to end.
      const excess = 1 + ((bound - 1) * (deadline - a - b)) / deadline;
      if (excess > most) [best, most] = [{ a, b, counted, prices }, excess];
      return platform.map((_, q) =>
        counted.reduce((sum, { type }, k) => sum + (type === q ? prices[platform.length + k] : 0), prices[q]),
      );
    };

    const [none, even] = [0, 1].map((price) => platform.map(() => price));
    const starts = [attempt(0, 0, even)!, ...platform.flatMap((_, q) => [none.with(q, 1), even.with(q, 0)])];
    for (const start of new Map(starts.map((prices) => [prices.join(), prices])).values()) {
      let prices: readonly number[] | undefined = start;
      for (let round = 0; round < 3 && prices; round++) {
        await pause(this.signal);
        prices = attempt(...this.tightestWindow(prices, deadline), prices);
      }
    }
    return best;
  }

  /** The a and b for which a + b + the load bound is largest. */
  private tightestWindow(prices: readonly number[], deadline: number): [a: number, b: number] {
    const { head, tail, platform } = this;
    const [early, late] = this.grids;
    const capacity = platform.reduce((sum, count, q) => sum + prices[q] * count, 0);
    const width = late.values.length + 1;
    const load = new Float64Array((early.values.length + 1) * width);
    const { times } = this.graph;
    for (let j = 0; j < head.length; j++) {
      let least = Infinity;
      for (let q = 0; q < times.length; q++) {
        if (head[j] + times[q][j] + tail[j] <= deadline) least = Math.min(least, prices[q] * times[q][j]);
      }
      load[early.cell[j] * width + late.cell[j]] += least / capacity;
    }
    // Summed from the far corner, each cell comes to hold the load of its whole window.
    let tightest: [number, number] = [0, 0];
    let most = 0;
    for (let x = early.values.length - 1; x >= 0; x--) {
      for (let y = width - 2, row = 0; y >= 0; y--) {
        row += load[x * width + y];
        const inside = row + load[(x + 1) * width + y];
        load[x * width + y] = inside;
        if (inside === 0 || early.values[x] + late.values[y] + inside <= most) continue;
        most = early.values[x] + late.values[y] + inside;
        tightest = [early.values[x], late.values[y]];
      }
    }
    return tightest;
  }
}

/** Some of a set of values, in order, and for each of the set the last of them that it reaches. */
interface Grid {
  readonly values: readonly number[];
  readonly cell: Int32Array;
}

/** The grid is finest at the start, because the tightest windows leave out few tasks. */
function gridOf(all: Float64Array): Grid {
  const distinct = [...new Set(all.toSorted())];
  const ranks = Array.from({ length: GRID }, (_, k) => Math.max(k, Math.floor(distinct.length * (k / GRID) ** 2)));
  const values = ranks.filter((rank) => rank < distinct.length).map((rank) => distinct[rank]);
  return { values, cell: Int32Array.from(all, (value) => values.findLastIndex((known) => known <= value)) };
}
