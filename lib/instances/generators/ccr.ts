import { withData, type TaskGraph } from "../../core/model/graph.js";
import { changed, linksOf } from "../../core/model/links.js";
import { InputError, noteUnknown } from "../../core/support/errors.js";
import { seeded } from "../../core/support/random.js";

/**
 * The graph with data for a given ratio of communication to computation (CCR): at bandwidth 1, the mean edge takes
 * exactly `ccr` times as long as the mean task. A task's time is its mean over the types that can run it. Data that the
 * graph has keep their proportions. Otherwise the amounts are drawn uniformly, from 0 to about twice their mean.
 * The data cost nothing until the graph is on a network.
 *
 * @example
 * const pair = taskGraph([{ id: "a", times: [3, 1] }, { id: "b", times: [6, null], predecessors: ["a"] }]);
 * withCcr(pair, 0.5).data; // [2], as the mean task takes (2 + 6) / 2
 */
export function withCcr(graph: TaskGraph, ccr: number, options: { readonly seed?: number } = {}): TaskGraph {
  noteUnknown(options, ["seed"], "withCcr");
  if (!(Number.isFinite(ccr) && ccr >= 0))
    throw new InputError(`The CCR must be a number of zero or more, not ${ccr}.`);
  const random = seeded(options.seed ?? 1, "ccr");
  const edges = linksOf(graph).before.others.length;
  const weights = graph.data?.some(Boolean) ? graph.data : new Float64Array(edges).map(() => 1 - random());
  const scale = (ccr * meanTime(graph) * edges) / weights.reduce((sum, weight) => sum + weight, 0);
  let edge = 0;
  const scaled = withData(graph, () => scale * weights[edge++]);
  return changed(scaled, { parameters: { ...graph.parameters, ccr } });
}

function meanTime({ size, times }: TaskGraph): number {
  let total = 0;
  for (let j = 0; j < size; j++) {
    const possible = times.map((column) => column[j]).filter(Number.isFinite);
    total += possible.reduce((sum, time) => sum + time) / possible.length;
  }
  return total / size;
}
