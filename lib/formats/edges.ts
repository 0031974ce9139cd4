import { topologicalOrder } from "../core/model/graph.js";
import { LIMITS } from "../core/model/limits.js";
import { checkCount, fail, fieldNamed, quoted, type Field, type Listed, type Source } from "./format.js";
import { anyOf, phraseOf } from "./names.js";
import { BLANK, evidentMark, numberOf } from "./numbers.js";
import { leaveOut } from "./time-fields.js";

/** Where two tasks are joined twice, the amounts add up. */
export function addEdge(task: Listed, from: string, amount?: number): void {
  task.predecessors.push(from);
  if (amount !== undefined) addData(task, from, amount);
}

export function addData(task: Listed, from: string, amount: number): void {
  const data = (task.data ??= Object.create(null) as Record<string, number>);
  data[from] = (data[from] ?? 0) + amount;
}

/** The names of the data on an edge, the likeliest first. */
export const DATA = [
  anyOf(`(edge_)?data(_size|_volume)?(_(in_)?(bytes|[kmg]i?b))?`),
  anyOf(`(file_|message_|transfer_)?(size|bytes|volume)(_(in_)?(bytes|[kmg]i?b))?`),
  anyOf(`(comm|communication|transfer)(_cost|_time|_size)?`),
  anyOf(`weight cost`),
];

/** An amount of data, or NaN. `2 kB` and `2 KiB` are in bytes. */
export function amountOf(cell: string, decimal: string = "."): number {
  const [bytes = "", prefix = "", binary] = /(?:([kKMGT])(i)?)?B$/.exec(cell) ?? [];
  const text = cell.slice(0, cell.length - bytes.length);
  const number = decimal === "," && text.includes(".") ? NaN : numberOf(text.replace(decimal, "."));
  const amount = number * (binary ? 1024 : 1000) ** (prefix ? "KMGT".indexOf(prefix.toUpperCase()) + 1 : 0);
  return amount >= 0 && amount <= LIMITS.time ? amount : NaN;
}

/** The data on each edge, from the field that holds it. Of the other fields, those that `matter` are reported. */
export function edgeData(
  source: Source,
  fields: readonly Field[],
  lineOf: (edge: number) => number,
  matter: (field: Field) => boolean = () => true,
): { dataFrom?: string; amounts: readonly (number | undefined)[] } {
  if (source.edgeData === "none") return { amounts: [] };
  const field = source.edgeData
    ? fieldNamed(source, fields, source.edgeData)
    : DATA.flatMap((pattern) => fields.filter(({ name }) => pattern.test(phraseOf(name)))).at(0);
  leaveOut(
    source,
    fields.filter((other) => other !== field && matter(other)),
    "on edges; --edge-data",
  );
  if (!field) return { amounts: [] };
  const decimal = source.decimal ?? evidentMark([field], field.cells.length);
  const amounts = field.cells.map((cell) =>
    cell === undefined || BLANK.test(cell) ? undefined : amountOf(cell, decimal),
  );
  const bad = amounts.findIndex(Number.isNaN);
  if (bad === -1) return { dataFrom: quoted(field.name), amounts };
  const cause = `the ${quoted(field.name)} of an edge is ${quoted(field.cells[bad]!)}, which is no amount of data`;
  if (source.edgeData) fail(source, lineOf(bad), `${cause}.`);
  source.warn(`on line ${lineOf(bad)} ${cause}, so no edge has data.`);
  return { amounts: [] };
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
