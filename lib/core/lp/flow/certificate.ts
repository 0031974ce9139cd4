import type { TaskGraph } from "../../model/graph.js";
import type { Network } from "./network.js";
import { Sum } from "./sum.js";

/** Every fractional allocation satisfies  pathPrice × (longest path) + Σ prices[q] × (load of q) ≥ value. */
export interface DualBound {
  readonly pathPrice: number;
  readonly value: number;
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
  prices: readonly number[],
  flow?: { readonly network: Network; readonly through: Float64Array },
): DualBound {
  const cost = new Sum();
  for (let j = 0; j < size; j++) {
    const carried = flow ? Math.max(0, flow.through[j]) : 0;
    let least = Infinity;
    for (let q = 0; q < prices.length; q++) {
      if (times[q][j] < Infinity) least = Math.min(least, times[q][j] * (carried + prices[q]));
    }
    cost.add(least);
  }
  return { pathPrice: flow ? supplyOf(flow.network, flow.through) : 0, value: cost.value };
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
