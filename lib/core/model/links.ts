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

/** A graph's predecessors and successors, each in one array. Inner loops walk that much faster than lists of lists. */
interface Adjacency {
  readonly before: Links;
  readonly after: Links;
}

/** Our graphs hold their links in a field that a spread does not copy, so a copy may be given other predecessors. */
type Holder = { readonly adjacency?: Adjacency };

// Both caches only save time: the links of graphs that were written by hand, and the lists that have been read.
const derived = new WeakMap<Lists, Adjacency>();
const lists = new WeakMap<Links, Lists>();

/** All graphs share these getters, and so one shape, which keeps reading their other fields fast. */
const LAZY_LISTS: Record<keyof Linked, PropertyDescriptor> = {
  predecessors: getter("before"),
  successors: getter("after"),
};

function getter(side: keyof Adjacency): PropertyDescriptor {
  function get(this: Holder): Lists {
    const links = this.adjacency![side];
    if (!lists.has(links)) lists.set(links, listsOf(links));
    return lists.get(links)!;
  }
  return { enumerable: true, get };
}

export function linksOf(graph: Pick<Linked, "predecessors">): Adjacency {
  const { adjacency } = graph as Holder;
  if (adjacency) return adjacency;
  if (!derived.has(graph.predecessors)) derived.set(graph.predecessors, bothWays(flattened(graph.predecessors)));
  return derived.get(graph.predecessors)!;
}

/**
 * Adds `predecessors` and `successors` to an object. The lists are only made when first read: millions of small arrays
 * slow down every garbage collection, and the schedulers do without them.
 */
export function withLinks<T extends object>(fields: T, predecessors: Lists | Links): T & Linked {
  return holding(fields, bothWays("offset" in predecessors ? predecessors : flattened(predecessors)));
}

/** A copy of a graph with other values in some fields. Unlike a spread, it shares the links and builds no lists. */
export function changed<T extends Linked>(graph: T, changes: Partial<Omit<T, keyof Linked>>): T {
  const kept = Object.keys(graph).filter((key) => !(key in LAZY_LISTS));
  const fields = { ...Object.fromEntries(kept.map((key) => [key, graph[key as keyof T]])), ...changes };
  return holding(fields, linksOf(graph)) as unknown as T;
}

function holding<T extends object>(fields: T, adjacency: Adjacency): T & Linked {
  // Configurable, because a proxy that wraps what it returns may not wrap a field that is fixed.
  return Object.defineProperties(fields, {
    adjacency: { value: adjacency, configurable: true },
    ...LAZY_LISTS,
  }) as T & Linked;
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

export function flattened(lists: Lists): Links {
  const offset = new Int32Array(lists.length + 1);
  for (let j = 0; j < lists.length; j++) offset[j + 1] = offset[j] + lists[j].length;
  const others = new Int32Array(offset[lists.length]);
  for (let j = 0, k = 0; j < lists.length; j++) for (const i of lists[j]) others[k++] = i;
  return { offset, others };
}

/** Successors come out in increasing order. */
function bothWays(before: Links): Adjacency {
  const size = before.offset.length - 1;
  const after = { offset: new Int32Array(size + 1), others: new Int32Array(before.others.length) };
  for (let k = 0; k < before.others.length; k++) after.offset[before.others[k]]++;
  for (let j = 1; j <= size; j++) after.offset[j] += after.offset[j - 1];
  for (let j = size - 1; j >= 0; j--) {
    for (let k = before.offset[j]; k < before.offset[j + 1]; k++) after.others[--after.offset[before.others[k]]] = j;
  }
  return { before, after };
}
