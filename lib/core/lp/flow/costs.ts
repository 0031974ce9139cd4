import type { TaskGraph } from "../../model/graph.js";
import { Sum } from "./sum.js";
import type { Tilt } from "./tilt.js";

/** The stop that all precedence arcs share: they may last 0 or longer, at no cost. */
export const EDGE_STOP = 1;

/** What a unit of time costs on each type. */
export interface Prices {
  readonly load: readonly number[];
  readonly tilt?: Tilt;
}

/** A fractional allocation in little space: each task's type, and the few shares that move from there to another. */
export interface Placement {
  readonly type: Int32Array;
  readonly moves: readonly { readonly task: number; readonly to: number; readonly share: number }[];
  readonly loads: readonly number[];
}

/**
 * The cost of giving each task a certain time, at some prices.
 *
 * Each type is a point (time, price × time). Mixing two types gives the line between their points, so the least cost
 * is the lower convex hull of the points, flat after the cheapest. The times are the task's *stops*, and the saving per
 * unit of time after a stop is its *rate*. Stops never move; prices only change the rates.
 *
 * All stops are in one array. Each task's are sorted, between a stop at −∞ with a rate of +∞ and a stop at +∞ with a
 * rate of −∞.
 */
export class Costs {
  readonly stop: Float64Array;
  readonly rate: Float64Array;
  private readonly tasks: number;
  private readonly types: number;
  private readonly type: Uint8Array;
  /** For a stop on the hull, the next one on the hull, or 0 at the cheapest. */
  private readonly next: Int32Array;

  constructor({ size, times }: TaskGraph) {
    [this.tasks, this.types] = [size, times.length];
    const stops = this.first(size) - 1;
    const stop = (this.stop = new Float64Array(stops).fill(Infinity));
    const rate = (this.rate = new Float64Array(stops).fill(-Infinity));
    const type = (this.type = new Uint8Array(stops));
    this.next = new Int32Array(stops);
    stop.set([-Infinity, 0]);
    rate.set([Infinity, 0]);
    for (let j = 0; j < size; j++) {
      const first = this.first(j);
      stop[first - 1] = -Infinity;
      rate[first - 1] = Infinity;
      for (let q = 0; q < times.length; q++) {
        let s = first + q;
        for (; stop[s - 1] > times[q][j]; s--) {
          stop[s] = stop[s - 1];
          type[s] = type[s - 1];
        }
        stop[s] = times[q][j];
        type[s] = q;
      }
    }
  }

  /** A task's first real stop, its fastest type. */
  first(task: number): number {
    return EDGE_STOP + 3 + task * (this.types + 2);
  }

  /** Sets the rates. Those above `ceiling`, which no flow reaches, are lowered to it to keep sums accurate. */
  price({ load, tilt }: Prices, ceiling: number = Infinity): void {
    const { stop, rate, type, next } = this;
    const price = Float64Array.from(load);
    for (let j = 0; j < this.tasks; j++) {
      if (tilt) for (let q = 0; q < price.length; q++) price[q] = load[q] + tilt.price(j, q);
      let from = this.first(j);
      do {
        const cost = price[type[from]] * stop[from];
        let steepest = 0;
        let to = 0;
        let k = from + 1;
        for (; stop[k] < Infinity; k++) {
          const saving = (cost - price[type[k]] * stop[k]) / (stop[k] - stop[from]);
          if (saving > steepest) {
            steepest = saving;
            to = k;
          }
        }
        for (let s = from; s < (to || k); s++) rate[s] = steepest < ceiling ? steepest : ceiling;
        from = next[from] = to;
      } while (from !== 0);
    }
  }

  /** Fits each task in the time allowed to it, if there is a limit, as cheaply as the last prices allow. */
  allocate(allowed?: Float64Array): Placement {
    const { stop, type, next } = this;
    const loads = Array.from({ length: this.types }, () => new Sum());
    const chosen = new Int32Array(this.tasks);
    const moves = [];
    for (let task = 0; task < this.tasks; task++) {
      const time = allowed ? allowed[task] : Infinity;
      let from = this.first(task);
      while (next[from] !== 0 && stop[next[from]] <= time) from = next[from];
      const to = next[from];
      const share = to === 0 || time <= stop[from] ? 0 : (time - stop[from]) / (stop[to] - stop[from]);
      chosen[task] = type[from];
      loads[type[from]].add((1 - share) * stop[from]);
      if (share === 0) continue;
      moves.push({ task, to: type[to], share });
      loads[type[to]].add(share * stop[to]);
    }
    return { type: chosen, moves, loads: loads.map(({ value }) => value) };
  }
}
