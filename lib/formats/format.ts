import type { Edges } from "../core/model/edges.js";
import type { GraphOptions, Task } from "../core/model/graph.js";
import { LIMITS } from "../core/model/limits.js";
import type { Recording } from "../core/runtime/recording.js";
import { InputError } from "../core/support/errors.js";
import type { Unit } from "./units.js";

export const FILE_EDGES = ["missing", "all", "none"] as const;

/** What a reader would otherwise guess. A "column" is also an attribute in DOT or JSON. */
export interface Choices {
  /** Only needed where the numbers leave it open. */
  readonly decimal?: "." | ",";
  /** The unit that times are converted to. A number without a unit is taken to be in it. */
  readonly unit?: Unit;
  /** The columns of times, in the order of the platform. `"gpu=t2"` also names the type, and `["none"]` takes none. */
  readonly timeColumns?: readonly string[];
  readonly idColumn?: string;
  readonly kindColumn?: string;
  /** In a table with one row for each task and type, the column that names the type. */
  readonly typeColumn?: string;
  /** For a table of tasks or a matrix of times: the path of a table, list or matrix of edges, or `"none"`. */
  readonly edges?: string;
  /** The column with the data on each edge, or `"none"`. */
  readonly edgeData?: string;
  /** In DOT, channels, data and tags are tasks too. */
  readonly allNodes?: boolean;
  /** Which tasks of a workflow wait for the writers of the files that they read. By default, those with no parents. */
  readonly fileEdges?: (typeof FILE_EDGES)[number];
  /** The path of StarPU's platform.rec, if it is not beside tasks.rec. */
  readonly platformFile?: string;
}

/** A file's text, with what a reader needs to interpret it and to talk about it. */
export interface Source extends Choices {
  readonly file: string;
  /** Lines end in \n. */
  readonly text: string;
  /** How many types the platform has, if that is known and the file is to give them all. */
  readonly typeCount?: number;
  /** Adds to the report something that was left out or assumed. */
  readonly remark: (clause: string) => void;
  /** Warns that the graph may not be the one that was meant. */
  readonly warn: (sentence: string) => void;
  /** The first of these names that a file in the same folder has, as a path. */
  readonly beside: (names: readonly string[]) => string | undefined;
  readonly open: (path: string) => Source;
}

/** The real run that a file records, in the unit of the graph's times. */
export interface RecordedRun extends Recording {
  /** From the first task's start to the last one's end. */
  readonly makespan: number;
}

/** How a file was read. */
export interface Understood {
  /** In words, such as "WfFormat 1.5". */
  readonly format: string;
  /** For each type, the column or field that gave its times. */
  readonly timesFrom?: readonly string[];
  readonly unit?: Unit;
  /** The same for the data on the edges. */
  readonly dataFrom?: string;
  readonly recorded?: RecordedRun;
}

/** A task while a reader is still adding to it. */
export interface Listed {
  readonly id: string;
  kind?: string;
  /** One more name that a rule of `--time` or `--speedup` may match. */
  readonly alias?: string;
  times: (number | null)[];
  predecessors: string[];
  data?: Record<string, number>;
}

/** Tasks as a file lists them. Nothing is known yet about ids, cycles or the range of times. */
export interface Listing extends Understood, Omit<GraphOptions, "locate"> {
  /** Where the format has no times, each task's list of them is empty. */
  readonly tasks: readonly (Task & Pick<Listed, "alias">)[];
  /** From a reader that has checked the ids itself. The tasks then list no predecessors. */
  readonly edges?: Edges;
  readonly lineOf: (position: number) => number;
  /** The fields of numbers that were left out: those that could be times, and those that could be data on edges. */
  readonly spareTimes?: readonly string[];
  readonly spareData?: readonly string[];
  /** The unit of the data on edges, if they are times. */
  readonly dataUnit?: Unit;
  /** What to try if the graph turns out to have no edges. */
  readonly withoutEdges?: string;
}

/** A column of a table, or one attribute of every node or edge. */
export interface Field {
  readonly name: string;
  readonly cells: readonly (string | undefined)[];
  /** In a table: whether it stands to the right of the predecessors, and whether it has an amount for each of them. */
  readonly afterLinks?: boolean;
  readonly fitsEdges?: boolean;
}

export function fail({ file }: Pick<Source, "file">, line: number, cause: string): never {
  throw new InputError(`${file}, line ${line}: ${cause}`);
}

/** Stops a reader as soon as a file has too many of something. The line is only looked for then. */
export function checkCount(
  source: Pick<Source, "file">,
  line: number | (() => number),
  count: number,
  what: string = "tasks",
  limit: number = what === "edges" ? LIMITS.edges : LIMITS.tasks,
): void {
  if (count <= limit) return;
  fail(source, typeof line === "number" ? line : line(), `there are more than ${limit} ${what}, which is the limit.`);
}

/** The field that the user named. */
export function fieldNamed<T extends Pick<Field, "name">>(source: Source, fields: readonly T[], name: string): T {
  const found = fields.find((field) => field.name.toLowerCase() === name.trim().toLowerCase());
  if (found) return found;
  const others = fields.length > 0 ? ` Choose from ${namesOf(fields, 30)}.` : "";
  throw new InputError(`${source.file}: there is no column or attribute ${quoted(name)}.${others}`);
}

/** A user's text for a message: in quotes, and not too long. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

export function listed(names: readonly string[], most: number = 8): string {
  return names.slice(0, most).map(quoted).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");
}

export function namesOf(fields: readonly Pick<Field, "name">[], most?: number): string {
  const names = fields.map(({ name }) => name);
  return listed(names, most);
}

/** A flag with some fields as its value, ready to paste into a shell. */
export function flag(name: string, fields: readonly Pick<Field, "name">[]): string {
  const value = fields.map((field) => field.name.replace(/\p{Cc}/gu, "·")).join();
  return `--${name} ${/^[\p{L}\d_,.:+-]+$/u.test(value) ? value : `'${value.replaceAll("'", "'\\''")}'`}`;
}

/** Reports the fields that were not used. Returns the names of those that hold numbers. */
export function leaveOut(source: Source, fields: readonly Field[], flags: string): string[] {
  if (fields.length > 0) source.remark(`left out ${namesOf(fields)} (${flags})`);
  return fields.filter(holdsNumbers).map(({ name }) => name);
}

export function holdsNumbers({ cells }: Field): boolean {
  return (
    cells.some((cell) => cell && /\d/.test(cell)) &&
    !cells.some((cell) => cell && /^(?!nan|null|none)\p{L}{2}/iu.test(cell))
  );
}

export function printNote(message: string): void {
  console.warn(`note: ${message}`);
}
