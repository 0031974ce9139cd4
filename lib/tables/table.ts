import { columnsOf, type Row } from "../support/csv.js";
import { InputError } from "../core/support/errors.js";
import { toldApart } from "./names.js";
import { runsOf, type ResultsLike, type RunRow } from "./runs.js";

/** What a Danfo dataframe or Series looks like from outside. */
interface FrameLike {
  readonly columns: readonly string[];
  readonly values: unknown;
}

/** A column named "values" hides that property, so the data are read from behind it. */
interface FrameInside extends FrameLike {
  readonly $data: unknown[];
  readonly $index: readonly (string | number)[];
  readonly $isSeries: boolean;
}

/** A Danfo dataframe or Series, plain rows, or a campaign's results. */
export type Table = FrameLike | readonly object[] | ResultsLike;

/** Columns that are only known when the program runs, such as a graph's parameters. They are read without a cast. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Columns = Readonly<Record<string, any>>;

/** What is known of a table's rows. Danfo's own methods return a dataframe of which nothing is. */
export type RowOf<T> = Columns &
  (T extends readonly (infer R)[]
    ? R
    : T extends ResultsLike
      ? RunRow & T["rows"][number]
      : T extends { readonly rowType?: infer R }
        ? R
        : unknown);

/** A table as headings and lines of values. Unlike an object's keys, headings such as "5" keep their place. */
export interface Grid {
  readonly head: readonly string[];
  readonly lines: readonly (readonly Row[string][])[];
}

export function isFrame(value: unknown): value is FrameLike {
  return Array.isArray((value as FrameInside | undefined)?.$data);
}

export function isResults(value: unknown): value is ResultsLike {
  return Array.isArray((value as ResultsLike | undefined)?.rows) && "record" in (value as object);
}

function dataOf(table: Table): Grid {
  if (isResults(table)) return dataOf(rowsOf(table));
  if (Array.isArray(table) && table.every((row) => typeof row === "object" && row !== null)) {
    const head = columnsOf(table);
    return { head, lines: table.map((row) => head.map((name) => (Object.hasOwn(row, name) ? row[name] : undefined))) };
  }
  if (!isFrame(table))
    throw new InputError(
      "A table is a dataframe, a Series, a campaign's results, or an array with an object for each row.",
    );
  const { columns, $data, $isSeries } = table as FrameInside;
  // Danfo calls a Series without a name "0".
  const head = $isSeries && columns[0] === "0" ? ["value"] : columns;
  return { head, lines: ($isSeries ? $data.map((value) => [value]) : $data) as Grid["lines"] };
}

/** This is several times quicker than `Object.fromEntries`. */
function rowOf(columns: readonly string[], valueOf: (column: string, c: number) => Row[string]): Row {
  const row: Record<string, Row[string]> = {};
  columns.forEach((column, c) => (row[column] = valueOf(column, c)));
  return row;
}

/** A table as plain rows, without a dataframe's row labels. A campaign's get labels, processor counts and terms. */
export function rowsOf<T extends Table>(table: T): RowOf<T>[] {
  const named = ({ head, lines }: Grid): Row[] => lines.map((cells) => rowOf(head, (_, c) => cells[c]));
  const rows = Array.isArray(table) ? table : isResults(table) ? runsOf(table) : named(dataOf(table));
  return toldApart(rows) as RowOf<T>[];
}

/** The rows of a table that must have each of these columns that is named. */
export function rowsWith(table: Table, columns: readonly (string | undefined)[]): Row[] {
  const rows: Row[] = rowsOf(table);
  const unknown = columns.find((column) => column && rows.length > 0 && !rows.some((row) => column in row));
  if (unknown !== undefined)
    throw new InputError(`There is no column "${unknown}", only ${columnsOf(rows).join(", ")}.`);
  return rows;
}

/**
 * A table as it is printed: row labels come first, under an empty heading. Sorting and filtering leave old row numbers
 * as labels, so whole numbers are left out if they only number the rows, or if a column of text names them.
 */
export function gridOf(table: Table, rowLabels?: boolean): Grid {
  const { head, lines } = dataOf(table);
  if (!isFrame(table)) return { head, lines };
  const { $index, $isSeries } = table as FrameInside;
  const named = lines[0]?.some((value) => typeof value === "string");
  const numbered = $index.every((label) => Number.isInteger(label) && (named || Number(label) < lines.length));
  if (!(rowLabels ?? ($isSeries || !numbered))) return { head, lines };
  return { head: ["", ...head], lines: lines.map((cells, r) => [$index[r], ...cells]) };
}

/** The distinct values of a column, in order of appearance. A missing value is null. */
export function levels(rows: readonly Row[], column: string | undefined): Row[string][] {
  return column === undefined ? [null] : [...new Set(rows.map((row) => row[column] ?? null))];
}

/** A node of a tree that has a level for each column, and a group's rows at each leaf. */
interface Branch<T> {
  next?: Map<unknown, Branch<T>>;
  rows?: T[];
}

/** Rows with equal values in some columns, in order of appearance. Danfo's `groupby` would merge names that hold "-". */
export function groupsOf<T extends Row>(rows: readonly T[], columns: readonly string[]): { key: Row; rows: T[] }[] {
  const root: Branch<T> = {};
  const groups: T[][] = [];
  for (const row of rows) {
    let branch = root;
    for (const column of columns) {
      const cell = row[column] ?? null;
      const value = cell && typeof cell === "object" ? JSON.stringify(cell) : cell;
      branch.next ??= new Map();
      if (!branch.next.has(value)) branch.next.set(value, {});
      branch = branch.next.get(value)!;
    }
    if (branch.rows) branch.rows.push(row);
    else groups.push((branch.rows = [row]));
  }
  return groups.map((own) => ({ key: rowOf(columns, (column) => own[0][column]), rows: own }));
}

/** A group's row has this field if numbers label it. It names their columns, which a table neither rounds nor ranks. */
export const LABELS = Symbol("labels");
export type Labelled = { readonly [LABELS]?: { readonly down: readonly string[]; readonly across?: string } };

/** A group's key and then its statistics, as one row. `across` is the column from which their headings come, if any. */
export function labelled<T extends object>(key: Row, statistics: T, across?: string): Row & T {
  const down = Object.keys(key);
  const clash = down.find((column) => Object.hasOwn(statistics, column));
  if (clash) throw new InputError(`Cannot group by "${clash}", since the result has a column of that name. Rename it.`);
  const numbered = down.some((column) => typeof key[column] === "number") || Object.keys(statistics).some(Number);
  return { ...key, ...statistics, ...(numbered && { [LABELS]: { down, across } }) };
}
