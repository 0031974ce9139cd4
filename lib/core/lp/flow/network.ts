import type { TaskGraph } from "../../model/graph.js";
import { sortedBy } from "../../support/sort.js";

/**
 * A task graph as an activity-on-arc network. Arc j is task j. The other arcs are precedences. Nodes are events,
 * numbered so that every arc goes from a lower number to a higher one: 0 is the origin, and the last node is the end.
 */
export interface Network {
  readonly nodes: number;
  readonly tasks: number;
  readonly tail: Int32Array;
  readonly head: Int32Array;
  /** The arcs in the order of their heads, which is topological. */
  readonly byHead: Int32Array;
}

/** A precedence that is the only way into a task, or the only way out, needs no arc: the two tasks share an event. */
export function networkOf({ size, predecessors, successors }: TaskGraph): Network {
  const tail = new Array<number>(size).fill(0);
  const head = new Array<number>(size).fill(0);
  let nodes = 1;
  for (let j = 0; j < size; j++) {
    const before = predecessors[j];
    if (before.length === 1 && successors[before[0]].length > 1) tail[j] = head[before[0]];
    else if (before.length > 0) tail[j] = nodes++;
    for (const i of before) {
      if (successors[i].length === 1) head[i] = tail[j];
      if (head[i] === tail[j]) continue;
      tail.push(head[i]);
      head.push(tail[j]);
    }
    if (successors[j].length > 1) head[j] = nodes++;
  }
  for (let j = 0; j < size; j++) if (successors[j].length === 0) head[j] = nodes;
  const byHead = sortedBy(Float64Array.from(head), Int32Array.from(head.keys()));
  return { nodes: nodes + 1, tasks: size, tail: new Int32Array(tail), head: new Int32Array(head), byHead };
}
