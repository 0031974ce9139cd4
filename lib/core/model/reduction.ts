import type { TaskGraph } from "./graph.js";
import { linksOf, withLinks } from "./links.js";
import { delay } from "./network.js";

/** Ancestors are tracked this many tasks at a time, which bounds the memory used. */
const BLOCK = 4096;

/**
 * The same graph without its transitive edges: those that a longer path implies. Schedules and LP* do not change.
 * On a network, an edge that can have a delay is implied by nothing, and stays.
 * It takes time of the order of tasks × edges / 32, so it suits graphs of up to some 100,000 tasks.
 */
export function transitiveReduction(graph: TaskGraph): TaskGraph {
  const words = Math.ceil(Math.min(BLOCK, graph.size) / 32);
  const ancestors = new Int32Array(graph.size * words);
  const { predecessors: given, types, data } = graph;
  const { offset } = linksOf(graph).before;
  const needed = new Uint8Array(offset[graph.size]);
  for (let first = 0; first < graph.size; first += BLOCK) {
    ancestors.fill(0);
    for (let j = first; j < graph.size; j++) {
      // Latest first: a predecessor can only be implied by a later one.
      for (let k = given[j].length - 1; k >= 0; k--) {
        const i = given[j][k];
        if (i < first) break;
        if (i < first + BLOCK) {
          const word = j * words + ((i - first) >> 5);
          if (ancestors[word] & (1 << (i & 31))) continue;
          ancestors[word] |= 1 << (i & 31);
          needed[offset[j] + k] = 1;
        }
        for (let w = 0; w < words; w++) ancestors[j * words + w] |= ancestors[i * words + w];
      }
    }
  }
  const costly = (edge: number): boolean => types.some((_, q) => types.some((_, r) => delay(graph, edge, q, r) > 0));
  if (graph.network) for (let edge = 0; edge < needed.length; edge++) needed[edge] ||= Number(costly(edge));
  const predecessors = given.map((list, j) => list.filter((_, k) => needed[offset[j] + k]));
  return withLinks({ ...graph, ...(data && { data: data.filter((_, edge) => needed[edge]) }) }, predecessors);
}
