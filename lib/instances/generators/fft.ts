import type { TaskGraph } from "../../core/model/graph.js";
import { InputError, wholeNumber } from "../../core/support/errors.js";
import { onUnrelated, type Node, type UnrelatedOptions } from "./unrelated.js";

/**
 * The recursive fast Fourier transform of `size` points, on unrelated processors: a binary tree of calls with a leaf for
 * each point, and then log₂ size rows of butterflies.
 *
 * @example
 * fft({ size: 4 }).size; // 15, which is 2m − 1 + m log₂ m
 */
export function fft(options: UnrelatedOptions & { readonly size: number }): TaskGraph {
  const size = wholeNumber("The number of points", options.size, 2);
  if (!Number.isInteger(Math.log2(size))) throw new InputError(`An FFT takes a power of 2 of points, not ${size}.`);
  const nodes = (): Node[] => {
    const list: Node[] = [{ kind: "call", predecessors: [] }];
    for (let j = 1; j < 2 * size - 1; j++) list.push({ kind: "call", predecessors: [Math.floor((j - 1) / 2)] });
    for (let span = 1; span < size; span *= 2) {
      const above = list.length - size;
      for (let k = 0; k < size; k++) list.push({ kind: "butterfly", predecessors: [above + k, above + (k ^ span)] });
    }
    return list;
  };
  return onUnrelated({ family: "fft", sizes: { size }, tasks: 2 * size - 1 + size * Math.log2(size), nodes }, options);
}
