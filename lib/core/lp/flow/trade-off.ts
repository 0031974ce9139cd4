import type { TaskGraph } from "../../model/graph.js";
import { durations, longestPath } from "../../model/paths.js";
import { checkSize, type Deadline } from "../limits.js";
import { lean } from "../lean.js";
import { dualBound, type DualBound } from "./certificate.js";
import { Costs, type Placement, type Prices } from "./costs.js";
import type { Use } from "./master.js";
import { networkOf } from "./network.js";
import { Simplex } from "./simplex.js";

export type Point = Placement & Use;

/**
 * The time–cost trade-off problem: minimise  pathPrice × (longest path) + Σ prices[q] × (load of type q).
 *
 * With no price on the path, each task takes its cheapest type. The network is only built when the path has a price,
 * so a graph whose loads decide LP* can be of any size.
 */
export class TradeOff {
  private readonly costs: Costs;
  private simplex?: Simplex;

  constructor(private readonly graph: TaskGraph) {
    this.costs = new Costs(graph);
  }

  /** The optimum when the path has no price. */
  cheapest(prices: Prices): Point {
    this.costs.price(prices);
    const placement = this.costs.allocate();
    return { ...placement, path: longestPath(this.graph, durations(this.graph, placement.type)) };
  }

  /** An optimum for these prices, or `undefined` if the pivots go round in circles. */
  async solve(pathPrice: number, prices: Prices, deadline: Deadline): Promise<Point | undefined> {
    if (pathPrice === 0) return this.cheapest(prices);
    checkSize(this.graph, "flow", deadline);
    const simplex = (this.simplex ??= new Simplex(networkOf(lean(this.graph)), this.costs));
    const total = prices.load.reduce((a, b) => a + b, pathPrice);
    this.costs.price(prices, 2 * total);
    if (!(await simplex.optimise(pathPrice, 1e-14 * total, deadline))) return undefined;
    return { ...this.costs.allocate(simplex.durations()), path: simplex.span };
  }

  /** What the last solve proves. It must have been at these prices. */
  certificate(pathPrice: number, prices: readonly number[]): DualBound {
    const flow = pathPrice > 0 ? { network: this.simplex!.network, through: this.simplex!.flow(pathPrice) } : undefined;
    return dualBound(this.graph, prices, flow);
  }
}
