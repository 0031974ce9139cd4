import { topologicalOrder } from "../core/model/graph.js";
import { checkCount, fail, quoted, type Listed, type Source } from "./format.js";

/** Where two tasks are joined twice, the amounts add up. */
export function addEdge(task: Listed, from: string, amount?: number): void {
  task.predecessors.push(from);
  if (amount !== undefined) addData(task, from, amount);
}

export function addData(task: Listed, from: string, amount: number): void {
  const data = (task.data ??= Object.create(null) as Record<string, number>);
  data[from] = (data[from] ?? 0) + amount;
}

/**
 * Takes out the nodes that are not tasks. A path through them becomes an edge, with the most data that any step of it
 * carries. Returns the positions of the tasks.
 */
export function bypass(
  source: Source,
  nodes: readonly Listed[],
  isTask: (position: number) => boolean,
  lineOf: (position: number) => number,
): number[] {
  const [tasks, others]: number[][] = [[], []];
  nodes.forEach((_, position) => (isTask(position) ? tasks : others).push(position));
  const index = new Map(others.map((position, k) => [nodes[position].id, k]));
  const predecessors = others.map((position) => nodes[position].predecessors.flatMap((id) => index.get(id) ?? []));
  const order = topologicalOrder({ predecessors });
  if (order.length < others.length) {
    const ordered = new Set(order);
    const stuck = others.find((_, k) => !ordered.has(k))!;
    fail(source, lineOf(stuck), `the precedences that lead to ${quoted(nodes[stuck].id)} form a cycle.`);
  }
  let edges = 0;
  for (const position of [...order.map((k) => others[k]), ...tasks]) {
    const node = nodes[position];
    if (!node.predecessors.some((id) => index.has(id))) continue;
    const reached = new Map<string, number>();
    for (const id of new Set(node.predecessors)) {
      const through = index.has(id) ? nodes[others[index.get(id)!]] : undefined;
      const ends = through?.predecessors ?? [id];
      checkCount(source, () => lineOf(position), (edges += ends.length), "edges");
      for (const end of ends)
        reached.set(end, Math.max(reached.get(end) ?? -1, node.data?.[id] ?? -1, through?.data?.[end] ?? -1));
    }
    [node.predecessors, node.data] = [[], undefined];
    for (const [id, amount] of reached) addEdge(node, id, amount < 0 ? undefined : amount);
  }
  return tasks;
}
