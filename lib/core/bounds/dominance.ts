import type { TaskGraph } from "../model/graph.js";
import { linksOf } from "../model/links.js";

/** Which tasks of a small graph can stand in for each other, so that branch and bound tries only one of them. */
export interface Dominance {
  /** For each task, those with the same successors, to none of which they send more data: they could end in its place. */
  readonly exchangeable: readonly (readonly number[])[];
  /** For each task, its predecessors and, to break symmetry, the earlier tasks that nothing tells apart from it. */
  readonly placedFirst: readonly (readonly number[])[];
}

export function dominanceOf(graph: TaskGraph): Dominance {
  const { predecessors, successors, times } = graph;
  const { offset } = linksOf(graph).before;
  const data = (i: number, j: number): number =>
    (graph.network && graph.data?.[offset[j] + predecessors[j].indexOf(i)]) || 0;
  const sent = successors.map((after, i) => after.map((j) => data(i, j)));
  const received = predecessors.map((before, j) => before.map((i) => data(i, j)));
  const tasks = [...successors.keys()];
  const successorSets = successors.map(String);
  const signatures = tasks.map((j) =>
    [successorSets[j], sent[j], predecessors[j], received[j], times.map((column) => column[j])].join("/"),
  );
  return {
    exchangeable: tasks.map((j) =>
      tasks.filter(
        (i) => i !== j && successorSets[i] === successorSets[j] && sent[i].every((amount, k) => amount <= sent[j][k]),
      ),
    ),
    placedFirst: tasks.map((j) => [
      ...predecessors[j],
      ...tasks.filter((i) => i < j && signatures[i] === signatures[j]),
    ]),
  };
}
