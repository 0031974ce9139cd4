import type { TaskGraph } from "../../model/graph.js";
import type { Perturbation } from "./perturbation.js";
import { Sum } from "./sum.js";

/** The breakpoint that all precedence arcs share: they may last 0 or longer, at no cost. */
export const EDGE_BREAKPOINT = 1;
/** No task has this breakpoint, so it ends a hull. */
const END = 0;

/** A fractional allocation in little space: each task's type, and the few shares that move from there to another. */
export interface Placement {
  readonly type: Int32Array;
  readonly moves: readonly { readonly task: number; readonly to: number; readonly share: number }[];
  readonly loads: readonly number[];
}

/**
 * Each task's time–cost curve: the least cost of running it within a certain time, at some prices.
 *
 * Each type is a point (time, price × time). Mixing two types gives the line between their points, so the curve is the
 * lower convex hull of the points, flat after the cheapest. The task's times are its breakpoints, and the slope after
 * one is taken as positive: the saving per unit of time. Breakpoints never move; prices only change the slopes.
 *
 * All breakpoints are in one array. Each task's are sorted, between two sentinels: one at −∞ with a slope of +∞, and
 * one at +∞ with a slope of −∞. The three of the precedence arcs come first.
 */
export class CostCurves {
  readonly breakpoint: Float64Array;
  readonly slope: Float64Array;
  private readonly tasks: number;
  private readonly types: number;
  private readonly type: Uint8Array;
  /** For a breakpoint on the hull, the next one on the hull. */
  private readonly next: Int32Array;

  constructor({ size, times }: TaskGraph) {
    [this.tasks, this.types] = [size, times.length];
    const length = this.first(size) - 1;
    this.breakpoint = new Float64Array(length).fill(Infinity);
    this.slope = new Float64Array(length).fill(-Infinity);
    this.type = new Uint8Array(length);
    this.next = new Int32Array(length);
    const { breakpoint, slope, type } = this;
    breakpoint.set([-Infinity, 0]);
    slope.set([Infinity, 0]);
    for (let j = 0; j < size; j++) {
      const first = this.first(j);
      breakpoint[first - 1] = -Infinity;
      slope[first - 1] = Infinity;
      // An insertion sort of the task's types by time.
      for (let q = 0; q < times.length; q++) {
        let s = first + q;
        for (; breakpoint[s - 1] > times[q][j]; s--) {
          breakpoint[s] = breakpoint[s - 1];
          type[s] = type[s - 1];
        }
        breakpoint[s] = times[q][j];
        type[s] = q;
      }
    }
  }

  /** A task's first real breakpoint, its fastest type. */
  first(task: number): number {
    return EDGE_BREAKPOINT + 3 + task * (this.types + 2);
  }

  /**
   * Sets the slopes, given what a unit of time costs on each type. Those above `ceiling`, which no flow reaches, are
   * lowered to it to keep sums accurate.
   */
  price(loadPrices: readonly number[], perturbation?: Perturbation, ceiling: number = Infinity): void {
    const { breakpoint, slope, type, next } = this;
    const price = Float64Array.from(loadPrices);
    for (let j = 0; j < this.tasks; j++) {
      if (perturbation) for (let q = 0; q < price.length; q++) price[q] = loadPrices[q] + perturbation.price(j, q);
      for (let from = this.first(j); from !== END; from = next[from]) {
        const cost = price[type[from]] * breakpoint[from];
        let steepest = 0;
        let to = END;
        let k = from + 1;
        for (; breakpoint[k] < Infinity; k++) {
          const saving = (cost - price[type[k]] * breakpoint[k]) / (breakpoint[k] - breakpoint[from]);
          if (saving > steepest) {
            steepest = saving;
            to = k;
          }
        }
        for (let s = from; s < (to === END ? k : to); s++) slope[s] = steepest < ceiling ? steepest : ceiling;
        next[from] = to;
      }
    }
  }

  /**
   * Fits each task in the time allowed to it, if there is a limit, as cheaply as the last prices allow. Where two types
   * take the same time the curve drops straight down, so a time within `noise` of a breakpoint counts as reaching it.
   */
  allocate(allowed?: Float64Array, noise: number = 0): Placement {
    const { breakpoint, type, next, tasks } = this;
    const loads = Array.from({ length: this.types }, () => new Sum());
    const chosen = new Int32Array(tasks);
    const moves = [];
    for (let task = 0; task < tasks; task++) {
      const time = allowed ? allowed[task] : Infinity;
      let from = this.first(task);
      while (next[from] !== END && breakpoint[next[from]] <= time + noise) from = next[from];
      const to = next[from];
      const spare = time - breakpoint[from];
      const share = to === END || spare <= 0 ? 0 : spare / (breakpoint[to] - breakpoint[from]);
      chosen[task] = type[from];
      loads[type[from]].add((1 - share) * breakpoint[from]);
      if (share === 0) continue;
      moves.push({ task, to: type[to], share });
      loads[type[to]].add(share * breakpoint[to]);
    }
    return { type: chosen, moves, loads: loads.map(({ value }) => value) };
  }
}
