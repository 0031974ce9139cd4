import type { TaskGraph } from "../model/graph.js";
import { linksOf } from "../model/links.js";
import { transitiveReduction } from "../model/reduction.js";

/** Beyond this many tasks × edges, finding the transitive edges takes more than about half a second. */
const MOST_PAIRS = 2e10;

/** The graph without the edges that others imply, if they are quick to find. The LP's optima are the same. */
export function withoutImpliedEdges(graph: TaskGraph): TaskGraph {
  return graph.size * linksOf(graph).before.others.length <= MOST_PAIRS ? transitiveReduction(graph) : graph;
}
