import type { TaskGraph } from "../../model/graph.js";
import type { Network } from "./network.js";
import type { Perturbation } from "./perturbation.js";
import { Sum } from "./sum.js";

/** Every fractional allocation satisfies  prices[0] × (longest path) + Σ prices[q + 1] × (load of q) ≥ cost. */
export interface DualBound {
  readonly prices: readonly number[];
  readonly cost: number;
}

/**
 * The bound that a flow proves, by weak duality. It trusts nothing about the flow, so a fault in the solver can only
 * make the bound weaker.
 *
 * A non-negative flow splits into paths, which start wherever more leaves a node than enters it. Weigh each path by its
 * flow and add the priced loads: task j then contributes p × (its flow + the price of its type), which is least on one
 * of the types.
 */
export function dualBound(
  { size, times }: TaskGraph,
  loadPrices: readonly number[],
  perturbation?: Perturbation,
  flow?: { readonly network: Network; readonly through: Float64Array },
): DualBound {
  const cost = new Sum();
  for (let j = 0; j < size; j++) {
    const carried = flow ? Math.max(0, flow.through[j]) : 0;
    let least = Infinity;
    for (let q = 0; q < times.length; q++) {
      const price = perturbation ? loadPrices[q] + perturbation.price(j, q) : loadPrices[q];
      // A forbidden type at a price of zero costs NaN, which is never less.
      const onType = times[q][j] * (carried + price);
      if (onType < least) least = onType;
    }
    cost.add(least);
  }
  return { prices: [flow ? supplyOf(flow.network, flow.through) : 0, ...loadPrices], cost: cost.value };
}

function supplyOf({ nodes, tail, head }: Network, flow: Float64Array): number {
  const excess = new Float64Array(nodes);
  for (let arc = 0; arc < flow.length; arc++) {
    if (flow[arc] <= 0) continue;
    excess[tail[arc]] += flow[arc];
    excess[head[arc]] -= flow[arc];
  }
  let supply = 0;
  for (let node = 0; node < nodes; node++) supply += Math.max(0, excess[node]);
  return supply;
}
