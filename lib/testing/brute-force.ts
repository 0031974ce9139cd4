import type { TaskGraph } from "../core/model/graph.js";

/** A processor: its type, and its number within the type. */
export type Place = readonly [q: number, p: number];

/** The delay of the edge from i to j, straight from its definition. */
export function naiveDelay(
  { network, data, predecessors }: TaskGraph,
  i: number,
  j: number,
  [q, p]: Place,
  [r, s]: Place,
) {
  if (!network || (q === r && (p === s || network.shared[q]))) return 0;
  let edge = predecessors[j].indexOf(i);
  for (let k = 0; k < j; k++) edge += predecessors[k].length;
  return network.latency[q][r] + (data?.[edge] ?? 0) / network.bandwidth[q][r];
}

/** The optimal makespan, by trying every task next on every processor. It shares no code with the library. */
export function bruteForce(graph: TaskGraph, platform: readonly number[]) {
  const free = platform.map((count) => Array<number>(Math.min(count, graph.size)).fill(0));
  const end = Array<number>(graph.size).fill(-1);
  const place: Place[] = [];
  const { predecessors } = graph;
  let best = Infinity;
  const extend = (placed: number, makespan: number) => {
    if (makespan >= best) return;
    if (placed === graph.size) best = makespan;
    for (let j = 0; j < graph.size; j++) {
      if (end[j] >= 0 || predecessors[j].some((i) => end[i] < 0)) continue;
      free.forEach((processors, q) =>
        processors.forEach((at, p) => {
          if (!graph.network && processors.indexOf(at) !== p) return;
          place[j] = [q, p];
          const arrivals = predecessors[j].map((i) => end[i] + naiveDelay(graph, i, j, place[i], place[j]));
          processors[p] = end[j] = Math.max(at, ...arrivals) + graph.times[q][j];
          extend(placed + 1, Math.max(makespan, end[j]));
          [processors[p], end[j]] = [at, -1];
        }),
      );
    }
  };
  extend(0, 0);
  return best;
}
