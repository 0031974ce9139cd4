import type { TaskGraph } from "../model/graph.js";
import { linksOf } from "../model/links.js";

/** Which tasks of a small graph can stand in for each other, so that the exact search tries only one of them. */
export interface Likeness {
  /** For each task, those with the same successors, to none of which they send more data: they could end in its place. */
  readonly canFollow: readonly (readonly number[])[];
  /** For each task, its predecessors and the earlier tasks that nothing tells apart from it. */
  readonly placedFirst: readonly (readonly number[])[];
}

export function likenessOf(graph: TaskGraph): Likeness {
  const { predecessors, successors, times } = graph;
  const { offset } = linksOf(graph).before;
  const data = (i: number, j: number): number =>
    (graph.network && graph.data?.[offset[j] + predecessors[j].indexOf(i)]) || 0;
  const sent = successors.map((after, i) => after.map((j) => data(i, j)));
  const received = predecessors.map((before, j) => before.map((i) => data(i, j)));
  const tasks = [...successors.keys()];
  const followers = successors.map(String);
  const portraits = tasks.map((j) =>
    [followers[j], sent[j], predecessors[j], received[j], times.map((column) => column[j])].join("/"),
  );
  return {
    canFollow: tasks.map((j) =>
      tasks.filter(
        (i) => i !== j && followers[i] === followers[j] && sent[i].every((amount, k) => amount <= sent[j][k]),
      ),
    ),
    placedFirst: tasks.map((j) => [...predecessors[j], ...tasks.filter((i) => i < j && portraits[i] === portraits[j])]),
  };
}
