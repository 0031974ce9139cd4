/**
 * The neighbours of task j are `others[k]`, for k from `offset[j]` to `offset[j + 1]`. Among the predecessors, k is the
 * number of the edge.
 */
export interface Links {
  readonly offset: Int32Array;
  readonly others: Int32Array;
}

type Lists = readonly (readonly number[])[];
interface Linked {
  readonly predecessors: Lists;
  readonly successors: Lists;
}

const remembered = new WeakMap<object, { before: Links; after: Links }>();
const lists = new WeakMap<Links, Lists>();

/** All graphs share these getters, and so one shape, which keeps reading their other fields fast. */
const LAZY_LISTS: Record<keyof Linked, PropertyDescriptor> = {
  predecessors: getter("before"),
  successors: getter("after"),
};

function getter(side: "before" | "after"): PropertyDescriptor {
  function get(this: Linked): Lists {
    const links = remembered.get(this)![side];
    return lists.get(links) ?? lists.set(links, listsOf(links)).get(links)!;
  }
  return { enumerable: true, get };
}

/** A graph's predecessors and successors, each in one array. Inner loops walk that much faster than lists of lists. */
export function linksOf(graph: Pick<Linked, "predecessors">): { before: Links; after: Links } {
  if (!remembered.has(graph)) remembered.set(graph, bothWays(graph.predecessors));
  return remembered.get(graph)!;
}

/**
 * Adds `predecessors` and `successors` to an object. The lists are only made when first read: millions of small arrays
 * slow down every garbage collection, and the schedulers do without them.
 */
export function withLinks<T extends object>(fields: T, predecessors: Lists): T & Linked {
  remembered.set(fields, bothWays(predecessors));
  return Object.defineProperties(fields, LAZY_LISTS) as T & Linked;
}

/** A copy of a graph with other values in some fields. Unlike a spread, it shares the links and builds no lists. */
export function changed<T extends Linked>(graph: T, changes: Partial<Omit<T, keyof Linked>>): T {
  const kept = Object.keys(graph).filter((key) => !(key in LAZY_LISTS));
  const fields = { ...Object.fromEntries(kept.map((key) => [key, graph[key as keyof T]])), ...changes };
  remembered.set(fields, linksOf(graph));
  return Object.defineProperties(fields, LAZY_LISTS) as unknown as T;
}

/** The largest value among a task's neighbours, or 0. */
export function largestAmong({ offset, others }: Links, task: number, values: Float64Array): number {
  let largest = 0;
  for (let k = offset[task]; k < offset[task + 1]; k++) if (values[others[k]] > largest) largest = values[others[k]];
  return largest;
}

export function predecessorCounts(graph: Pick<Linked, "predecessors">): Int32Array {
  const { offset } = linksOf(graph).before;
  const counts = offset.slice(1);
  for (let j = 0; j < counts.length; j++) counts[j] -= offset[j];
  return counts;
}

export function neighboursOf({ offset, others }: Links, task: number): number[] {
  const list = new Array<number>(offset[task + 1] - offset[task]);
  for (let k = 0; k < list.length; k++) list[k] = others[offset[task] + k];
  return list;
}

function listsOf(links: Links): Lists {
  return Array.from({ length: links.offset.length - 1 }, (_, task) => neighboursOf(links, task));
}

/** Successors come out in increasing order. */
function bothWays(predecessors: Lists): { before: Links; after: Links } {
  const size = predecessors.length;
  const edges = predecessors.reduce((sum, list) => sum + list.length, 0);
  const [before, after] = [0, 0].map(() => ({ offset: new Int32Array(size + 1), others: new Int32Array(edges) }));
  for (let j = 0, k = 0; j < size; before.offset[++j] = k) {
    for (const i of predecessors[j]) {
      before.others[k++] = i;
      after.offset[i]++;
    }
  }
  for (let j = 1; j <= size; j++) after.offset[j] += after.offset[j - 1];
  for (let j = size - 1; j >= 0; j--) for (const i of predecessors[j]) after.others[--after.offset[i]] = j;
  return { before, after };
}
