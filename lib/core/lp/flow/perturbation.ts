import type { TaskGraph } from "../../model/graph.js";
import type { Placement } from "./curves.js";

/** The most that a price rises, relatively: far above the noise, and too little to cost any work. */
const SIZE = 1e-6;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * A tiny surcharge that differs from task to task, to break their ties. On each type but the first, it runs through its
 * range by the golden ratio, so that the tasks that it favours are spread evenly over the graph.
 */
export class Perturbation {
  private readonly range: readonly number[];
  private readonly known = new WeakMap<Placement, number>();

  constructor(
    private readonly graph: TaskGraph,
    loadPrices: readonly number[],
  ) {
    this.range = loadPrices.map((price, q) => (q === 0 ? 0 : SIZE * price));
  }

  /** What task j pays on top for a unit of time on type q. */
  price(j: number, q: number): number {
    const turns = (j + 1) * q * GOLDEN;
    return this.range[q] * (turns - Math.floor(turns));
  }

  costOf(placement: Placement): number {
    if (this.known.has(placement)) return this.known.get(placement)!;
    const { type, moves } = placement;
    const charge = (j: number, q: number): number => this.price(j, q) * this.graph.times[q][j];
    let cost = 0;
    for (let j = 0; j < type.length; j++) cost += charge(j, type[j]);
    for (const { task, to, share } of moves) cost += share * (charge(task, to) - charge(task, type[task]));
    this.known.set(placement, cost);
    return cost;
  }

  /** Lowers the prices at which tasks tie, so that each type is the cheapest for about its share of those tasks. */
  balance([path, ...load]: readonly number[], shares: readonly number[]): number[] {
    return [path, ...load.map((price, q) => price - this.range[q] * shares[q])];
  }
}
