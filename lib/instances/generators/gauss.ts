import type { TaskGraph } from "../../core/model/graph.js";
import { wholeNumber } from "../../core/support/errors.js";
import { onUnrelated, type Node, type UnrelatedOptions } from "./unrelated.js";

/**
 * Gaussian elimination on a matrix of `size` columns, on unrelated processors. Each step has a pivot, and then an update
 * of every column to its right. A task also follows the last one on its column.
 *
 * @example
 * gaussianElimination({ size: 5 }).size; // 14, which is (m² + m − 2) / 2
 */
export function gaussianElimination(options: UnrelatedOptions & { readonly size: number }): TaskGraph {
  const size = wholeNumber("The size of the matrix", options.size, 2);
  const nodes = (): Node[] => {
    const list: Node[] = [];
    const last = Array.from({ length: size }, (): number[] => []);
    for (let step = 0; step < size - 1; step++) {
      const pivot = list.push({ kind: "pivot", predecessors: last[step] }) - 1;
      for (let column = step + 1; column < size; column++) {
        last[column] = [list.push({ kind: "update", predecessors: [pivot, ...last[column]] }) - 1];
      }
    }
    return list;
  };
  return onUnrelated({ family: "gauss", sizes: { size }, tasks: (size ** 2 + size - 2) / 2, nodes }, options);
}
