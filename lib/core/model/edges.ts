import type { Links } from "./links.js";

/** Edge k leads from the task at position `tails[k]` to the one at `heads[k]`, and carries `data[k]`. */
export interface Edges {
  readonly tails: readonly number[] | Int32Array;
  readonly heads: readonly number[] | Int32Array;
  readonly data?: readonly number[] | Float64Array;
}

/** Each task's predecessors, in increasing order. Edges that join the same tasks become one, and their data add up. */
export function predecessorsOf(size: number, { tails, heads, data }: Edges): Links & { data?: Float64Array } {
  const listed = new Int32Array(tails.length);
  let sorted = true;
  for (let k = 1; k < listed.length; k++) {
    listed[k] = k;
    sorted &&= heads[k - 1] < heads[k] || (heads[k - 1] === heads[k] && tails[k - 1] <= tails[k]);
  }
  const [offset, others] = [new Int32Array(size + 1), new Int32Array(tails.length)];
  const sums = data && new Float64Array(tails.length);
  let [count, previous] = [0, -1];
  for (const k of sorted ? listed : sortedBy(heads, size, sortedBy(tails, size, listed))) {
    if (previous === -1 || heads[k] !== heads[previous] || tails[k] !== tails[previous]) {
      others[count++] = tails[k];
      offset[heads[k] + 1]++;
    }
    if (sums) sums[count - 1] += data[k];
    previous = k;
  }
  for (let j = 0; j < size; j++) offset[j + 1] += offset[j];
  if (count === tails.length) return { offset, others, data: sums };
  return { offset, others: others.slice(0, count), data: sums?.slice(0, count) };
}

/** A stable counting sort, by keys below `size`. */
function sortedBy(keys: Edges["tails"], size: number, items: Int32Array): Int32Array {
  const [next, sorted] = [new Int32Array(size + 1), new Int32Array(items.length)];
  for (const key of keys) next[key + 1]++;
  for (let key = 0; key < size; key++) next[key + 1] += next[key];
  for (const item of items) sorted[next[keys[item]]++] = item;
  return sorted;
}
