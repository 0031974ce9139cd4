import type { TaskGraph } from "../model/graph.js";

/** The tasks from `first` on, as a graph of their own. */
export interface Part {
  readonly first: number;
  readonly graph: TaskGraph;
}

/**
 * Splits a graph into parts in series: every task of one part precedes every task of the next, as the phases of a
 * fork-join do. No schedule can overlap two parts, so the optimum is the sum of theirs.
 *
 * The first j tasks form such a front exactly when each of their sinks has an edge to each source of the rest.
 * With `wholeChains`, single tasks that follow each other stay in one part.
 */
export function seriesParts(graph: TaskGraph, wholeChains: boolean = false): Part[] {
  const { size, predecessors, successors } = graph;
  const waitingFor = Int32Array.from(predecessors, (list) => list.length);
  const isSink = new Uint8Array(size);
  let sinks = 0;
  let sources = waitingFor.filter((count) => count === 0).length;
  let links = 0;
  const cuts = [0];
  for (let j = 0; j < size - 1; j++) {
    for (const i of predecessors[j]) {
      if (!isSink[i]) continue;
      isSink[i] = 0;
      sinks--;
      for (const next of successors[i]) if (waitingFor[next] === 0) links--;
    }
    isSink[j] = 1;
    sinks++;
    sources--;
    for (const next of successors[j]) {
      if (--waitingFor[next] > 0) continue;
      sources++;
      for (const i of predecessors[next]) links += isSink[i];
    }
    if (links === sinks * sources) cuts.push(j + 1);
  }
  const kept = cuts.filter((cut, k) => !(wholeChains && cuts[k - 1] === cut - 1 && (cuts[k + 1] ?? size) === cut + 1));
  return kept.map((first, k) => ({
    first,
    graph: kept.length === 1 ? graph : slice(graph, first, kept[k + 1] ?? size),
  }));
}

function slice(graph: TaskGraph, first: number, end: number): TaskGraph {
  const inside = (lists: TaskGraph["successors"]): number[][] =>
    lists.slice(first, end).map((list) => list.filter((j) => j >= first && j < end).map((j) => j - first));
  return {
    name: graph.name,
    types: graph.types,
    size: end - first,
    ids: graph.ids.slice(first, end),
    kinds: graph.kinds.slice(first, end),
    times: graph.times.map((column) => column.subarray(first, end)),
    predecessors: inside(graph.predecessors),
    successors: inside(graph.successors),
  };
}
