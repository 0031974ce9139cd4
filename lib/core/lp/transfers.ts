import type { TaskGraph } from "../model/graph.js";
import { linksOf } from "../model/links.js";
import { delay } from "../model/network.js";

const remembered = new WeakMap<TaskGraph, Float64Array[]>();

/**
 * `d[q][edge]` is the least delay of an edge from a task on type q to a task on any other type that can run it. The LP
 * knows types and not processors, so delays within a type are left out. If nothing else costs anything, `d` is empty.
 */
export function transferTimes(graph: TaskGraph): readonly Float64Array[] {
  if (!graph.network) return [];
  if (remembered.has(graph)) return remembered.get(graph)!;
  const { times } = graph;
  const { offset, others } = linksOf(graph).before;
  const d = times.map((_, q) => {
    const column = new Float64Array(others.length);
    for (let j = 0, edge = 0; j < graph.size; j++) {
      for (; edge < offset[j + 1]; edge++) {
        let least = Infinity;
        for (let r = 0; r < times.length; r++) {
          if (r !== q && times[r][j] < Infinity) least = Math.min(least, delay(graph, edge, q, r));
        }
        if (least < Infinity && times[q][others[edge]] < Infinity) column[edge] = least;
      }
    }
    return column;
  });
  remembered.set(graph, d.some((column) => column.some((time) => time > 0)) ? d : []);
  return remembered.get(graph)!;
}

export function longestTransfer(graph: TaskGraph): number {
  return Math.max(0, ...transferTimes(graph).map((column) => column.reduce((a, b) => Math.max(a, b))));
}
