import type { TaskGraph } from "../../model/graph.js";
import { durations, longestPath } from "../../model/paths.js";
import { checkSize, type Deadline } from "../limits.js";
import { dualBound, type DualBound } from "./certificate.js";
import { CostCurves, type Placement } from "./curves.js";
import type { Use } from "./master.js";
import type { Network } from "./network.js";
import type { Perturbation } from "./perturbation.js";
import { Simplex } from "./simplex.js";

export type Point = Placement & Use;

/**
 * The subproblem, a time–cost trade-off: minimise  pathPrice × (longest path) + Σ loadPrices[q] × (load of type q).
 *
 * With no price on the path, each task takes its cheapest type. The network is only built when the path has a price,
 * so a graph whose loads decide LP* can be of any size.
 */
export class TradeOff {
  private readonly curves: CostCurves;
  private simplex?: Simplex;

  constructor(
    private readonly graph: TaskGraph,
    private readonly network: () => Network,
    private readonly deadline: Deadline,
  ) {
    this.curves = new CostCurves(graph);
  }

  /** An optimum for these prices and, until the next solve, its proof. It is `undefined` if the pivots cycle. */
  async solve(
    [pathPrice, ...loadPrices]: readonly number[],
    perturbation?: Perturbation,
  ): Promise<{ point: Point; prove(): DualBound } | undefined> {
    const { graph, curves, deadline } = this;
    if (pathPrice === 0) {
      curves.price(loadPrices, perturbation);
      const placement = curves.allocate();
      const point = { ...placement, path: longestPath(graph, durations(graph, placement.type)) };
      return { point, prove: () => dualBound(graph, loadPrices, perturbation) };
    }
    checkSize(graph, "flow", deadline);
    const simplex = (this.simplex ??= new Simplex(this.network(), curves));
    const total = loadPrices.reduce((a, b) => a + b, pathPrice);
    curves.price(loadPrices, perturbation, 2 * total);
    if (!(await simplex.optimise(pathPrice, 1e-14 * total, deadline))) return undefined;
    const point = { ...curves.allocate(simplex.durations(), simplex.timeNoise), path: simplex.span };
    const prove = (): DualBound =>
      dualBound(graph, loadPrices, perturbation, { network: simplex.network, through: simplex.flow(pathPrice) });
    return { point, prove };
  }
}
