// Graphs whose nodes and edges have named attributes: DOT and node-link JSON.
import { LIMITS } from "../core/model/limits.js";
import { edgeData } from "./edge-data.js";
import { addEdge } from "./edges.js";
import {
  checkCount,
  fail,
  fieldNamed,
  holdsNumbers,
  leaveOut,
  quoted,
  type Field,
  type Listed,
  type Listing,
  type Source,
} from "./format.js";
import { FILE_LIMITS } from "./limits.js";
import { anyOf, meaningOf } from "./names.js";
import { readTimes } from "./numbers.js";
import { timeFields, type TimeField } from "./time-fields.js";

/** The attributes of all nodes, or of all edges, by name. The case of a name does not matter. */
export class Attributes {
  private readonly byName = new Map<string, { name: string; cells: (string | undefined)[] }>();
  private values = 0;

  constructor(
    private readonly source: Source,
    readonly lineOf: (position: number) => number,
  ) {}

  set(position: number, name: string, value: string): void {
    const key = name.toLowerCase();
    const field = this.byName.get(key) ?? this.byName.set(key, { name, cells: [] }).get(key)!;
    field.cells[position] = value;
    const line = (): number => this.lineOf(position);
    checkCount(this.source, line, this.byName.size, "names of attributes", FILE_LIMITS.fields);
    checkCount(this.source, line, ++this.values, "values of attributes", FILE_LIMITS.values);
  }

  cells(name: string): Field["cells"] {
    return this.byName.get(name)?.cells ?? [];
  }

  get fields(): Field[] {
    return [...this.byName.values()];
  }
}

export interface AttributedGraph {
  readonly ids: readonly string[];
  readonly nodes: Attributes;
  /** Edge k leads from node `tails[k]` to node `heads[k]`. */
  readonly tails: readonly number[];
  readonly heads: readonly number[];
  readonly edges: Attributes;
}

/** Leaving out what only says how to draw a graph is not worth a word. */
const DRAWING = anyOf(`
  x?label.* (head|tail).* l(head|tail|p) xlp .*color.* font.* shape style penwidth width height fixedsize margin pos rects
  peripheries sides regular orientation skew distortion image.* arrow.* dir constraint minlen len decorate same.* group
  .*tooltip .*url href target id class comment ordering nojustify gradientangle rank.* key _?[a-z]*draw_?`);

/** The nodes as tasks. One that has none of the times gets an empty list of them. */
export function readAttributes(
  source: Source,
  { ids, nodes, tails, heads, edges }: AttributedGraph,
  declared?: readonly string[],
): Omit<Listing, "format" | "tasks"> & { tasks: Listed[] } {
  const { fields, lineOf } = nodes;
  checkCount(source, 1, declared?.length ?? 0, "types", LIMITS.types);
  const kind = source.kindColumn
    ? fieldNamed(source, fields, source.kindColumn)
    : fields.find(({ name }) => /^(kind|kernel)$/i.test(name));
  const timed =
    declared && !source.timeColumns
      ? declared.map((type) => declaredField(nodes, ids, type))
      : timeFields(source, fields, "attributes");
  if (!declared && !source.timeColumns) timed.sort((a, b) => order(a).localeCompare(order(b), "en"));
  const used = new Set([...[kind, ...timed].map((field) => field?.name.toLowerCase()), ...(declared ?? [])]);
  const unused = fields.filter(
    (field) => !used.has(field.name.toLowerCase()) && (timed.length === 0 ? matters(field) : !isDrawing(field)),
  );
  const spareTimes = leaveOut(source, unused, "--time-columns");

  const columns = timed.map((field) => ({ ...field, cells: field.cells.map((cell) => cell?.trim()) }));
  const { times, unit } = readTimes(source, columns, ids.length, lineOf);
  const tasks = ids.map((id, j): Listed => {
    const given = timed.some(({ cells }) => cells[j] !== undefined);
    return { id, kind: kind?.cells[j], times: given ? times[j] : [], predecessors: [] };
  });
  const gap = tasks.findIndex((task, j) => task.times.length > 0 && timed.some(({ cells }) => cells[j] === undefined));
  if (gap !== -1) source.remark(`a task cannot run on a type that it has no time for, as on line ${lineOf(gap)}`);

  const { amounts, ...data } = edgeData(source, edges.fields, edges.lineOf, matters);
  heads.forEach((head, k) => addEdge(tasks[head], ids[tails[k]], amounts[k]));
  return {
    tasks,
    lineOf,
    types: timed.length > 0 ? timed.map(typeOf) : undefined,
    timesFrom: timed.map(({ name }) => quoted(name)),
    unit,
    spareTimes,
    ...data,
  };
}

function isDrawing({ name }: Field): boolean {
  return DRAWING.test(name.toLowerCase());
}

/** A label that is a number may be meant as a time, or as data. */
function matters(field: Field): boolean {
  return (
    !isDrawing(field) ||
    (field.name === "label" && holdsNumbers(field) && field.cells.every((cell) => !cell || /^[\d.]/.test(cell)))
  );
}

/** If the file has times, every task must have one. */
export function requireTimes<T extends Omit<Listing, "format">>(source: Source, listing: T): T {
  const { tasks, lineOf, timesFrom = [] } = listing;
  const bare = timesFrom.length > 0 ? tasks.findIndex(({ times }) => times.length === 0) : -1;
  if (bare === -1) return listing;
  return fail(
    source,
    lineOf(bare),
    `the node ${quoted(String(tasks[bare].id))} has no ${timesFrom.join(" or ")}, so its time is unknown.`,
  );
}

function declaredField(nodes: Attributes, ids: readonly string[], type: string): TimeField {
  const [long, short] = [nodes.cells(`time_${type}`), nodes.cells(type)];
  const typed = nodes.fields
    .map((field) => ({ ...field, ...meaningOf(field.name) }))
    .filter((field) => field.type === type);
  const named =
    typed.find(({ timed }) => timed) ?? (short.length === 0 ? typed.find(({ costed }) => costed) : undefined);
  if (named && long.length === 0) return { ...named, given: type };
  return { ...meaningOf("time"), name: `time_${type}`, given: type, cells: ids.map((_, j) => long[j] ?? short[j]) };
}

function typeOf({ given, name, type, about, unit }: TimeField): string {
  return (
    given ??
    (type === "" || about === "amount" ? "cpu" : /^time_/i.test(name) && !unit ? name.slice(5).toLowerCase() : type)
  );
}

/** Undeclared types go CPU first, then by name. */
function order(field: TimeField): string {
  const type = typeOf(field);
  return type === "cpu" ? "" : type.replace(/\d{1,9}$/, (number) => number.padStart(9, "0"));
}
