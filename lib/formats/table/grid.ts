import Papa from "papaparse";
import { unguard } from "../../support/csv.js";
import { checkCount, fail, type Field, type Source } from "../format.js";
import { FILE_LIMITS } from "../limits.js";
import { meaningOf, suggestsTimes } from "../names.js";
import { BLANK } from "../numbers.js";
import { dataLines, lineAt, openingLines } from "../text.js";
import { unitNamed } from "../units.js";
import { columnFor, endsOf } from "./columns.js";

const DELIMITERS = ["\t", ";", ",", "|"];

export interface Header {
  readonly start: number;
  readonly delimiter: string;
}

/** Rows of cells under their headings. */
export interface Grid {
  readonly names: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** Row -1 is the header. */
  readonly lineOf: (row: number) => number;
  /** The file has no ids, so the rows were given numbers. */
  readonly numbered?: boolean;
}

/** The header is the one of the opening lines that names the most of what a table needs. Anything above is a title. */
export function findHeader({ text, idColumn }: Pick<Source, "text" | "idColumn">): Header | undefined {
  const declared = /^"?sep=(.)"?[ \t,;]*\n/i.exec(text)?.[1];
  let [best, most, start]: [Header | undefined, number, number] = [undefined, 1, 0];
  const lines = text.slice(0, 100_000).split("\n", 100);
  for (const [k, line] of lines.entries()) {
    for (const delimiter of declared ? [declared] : DELIMITERS) {
      if (!line.includes(delimiter) || !/\p{L}{2}/u.test(line)) continue;
      const names = cellsOf(line, delimiter).slice(0, FILE_LIMITS.fields);
      const id =
        columnFor(names, "id") !== undefined || names.some((name) => name.toLowerCase() === idColumn?.toLowerCase());
      const linked = (columnFor(names, "predecessors") ?? columnFor(names, "successors")) !== undefined;
      if (!id && !linked) continue;
      const timed = names.some((name) => suggestsTimes(name) || meaningOf(name).about === "amount");
      const score = 2 * Number(id) + 2 * Number(linked) + 2.5 * Number(timed);
      if (score > most) [best, most] = [{ start, delimiter }, score];
      // What follows the first row of times is no header of tasks, though it may be one of edges.
      const filled = cellsOf(lines[k + 1] ?? "", delimiter).some((cell, c) => c > 0 && /^\d/.test(cell));
      if (id && filled && (timed || linked) && !line.startsWith("#")) return best;
    }
    start += line.length + 1;
  }
  return best;
}

function cellsOf(line: string, delimiter: string): string[] {
  return (Papa.parse<string[]>(line, { delimiter }).data[0] ?? []).map(clean);
}

/** The rows that are not empty. */
export function readGrid(source: Source, header: Header): Grid {
  const rows: string[][] = [];
  const starts: number[] = [];
  const { text } = source;
  let start = header.start;
  const line = (): number => lineAt(text, start);
  const add = (cells: string[], end: number): void => {
    // A cell that repeats the one above shares its string, which spares the garbage collector.
    const above = rows.at(-1) ?? [];
    for (let c = 0; c < cells.length; c++)
      cells[c] = cells[c] === above[c] && cells[c][0] !== "'" ? above[c] : clean(cells[c]);
    const markdownRule = rows.length === 1 && cells.every((cell) => /^(:?--+:?)?$/.test(cell));
    if (!markdownRule && cells.some(Boolean)) {
      starts.push(start);
      checkCount(source, line, rows.push(cells) - 1, "rows", FILE_LIMITS.records);
    }
    start = end;
  };
  if (text.includes('"')) {
    Papa.parse<string[]>(text.slice(header.start), {
      delimiter: header.delimiter,
      newline: "\n",
      step: ({ data, errors, meta }) =>
        errors.length > 0
          ? fail(source, line(), "a quoted cell is not closed properly.")
          : add(data, header.start + meta.cursor),
    });
  } else {
    // Papa would keep all the lines of such a text in memory at once.
    while (start < text.length) {
      const found = text.indexOf("\n", start);
      const end = found === -1 ? text.length : found;
      add(text.slice(start, end).split(header.delimiter), end + 1);
    }
  }
  let names = rows.shift() ?? [];
  // A row of units under the header belongs to it.
  const units = rows[0]?.map((cell) => cell.replace(/^[([]|[)\]]$/g, "")) ?? [];
  if (
    units.some(unitNamed) &&
    !units.some((cell) => /\d/.test(cell)) &&
    BLANK.test(units[columnFor(names, "id") ?? 0] ?? "")
  ) {
    names = names.map((name, c) => (unitNamed(units[c] ?? "") ? `${name} (${units[c]})` : name));
    rows.shift();
    starts.splice(1, 1);
  }
  const lineOf = linesAt(text, starts);
  checkCount(source, () => lineOf(-1), names.findLastIndex(Boolean), "columns", FILE_LIMITS.fields);
  return { names: names.slice(0, FILE_LIMITS.fields + 1), rows, lineOf };
}

/** A function of its own, so that what it returns does not keep the cells in memory. */
function linesAt(text: string, starts: readonly number[]): Grid["lineOf"] {
  return (row) => lineAt(text, starts[row + 1]);
}

/** The lines of a file that may have no header, as rows of cells. */
export function looseRows(source: Pick<Source, "file" | "text">): Pick<Grid, "rows" | "lineOf"> {
  const cut = cutter(source.text);
  const [rows, lines]: [string[][], number[]] = [[], []];
  for (const { line, content } of dataLines(source.text)) {
    const cells = cut(content);
    if (!cells.some(Boolean)) continue;
    rows.push(cells);
    checkCount(source, line, lines.push(line), "rows", FILE_LIMITS.records);
  }
  return { rows, lineOf: (row) => lines[row] ?? 1 };
}

/** Cuts lines as the first few of them suggest. */
export function cutter(text: string): (line: string) => string[] {
  const plain = (line: string): string => line.replace(/\{(?:['"]\w+['"]: ?([^{},]*))?\}$/, "$1");
  const opening = openingLines(text, 5).map(({ content }) => plain(content));
  if (opening.some((line) => line.includes("->"))) {
    return (line) => {
      const [from, rest = ""] = line.replace(/;$/, "").split(/->([^]*)/);
      // In "task 1 -> task 2", the 2 is no data.
      const mark = /\S\s+\S/.test(from) ? /[,:](?= ?\d[\d.e]*$)/ : /(?:[,:] ?|\s)(?=\d[\d.e]*$)/;
      return [from, ...rest.trim().split(mark)].map((cell) => cell.trim());
    };
  }
  const delimiter = DELIMITERS.find((mark) => opening.at(-1)?.includes(mark));
  if (!delimiter) return (line) => plain(line).trim().split(/\s+/);
  return (line) =>
    /["']/.test(line)
      ? cellsOf(plain(line), delimiter)
      : plain(line)
          .split(delimiter)
          .map((cell) => cell.trim());
}

/** The columns that have a name, but for those that are `taken`. */
export function fieldsOf(
  source: Source,
  { names, rows, lineOf }: Grid,
  taken: readonly (number | undefined)[],
): Field[] {
  const columns = [...names.keys()].filter((c) => names[c] !== "" && !taken.includes(c));
  checkCount(source, () => lineOf(-1), columns.length * rows.length, "cells", FILE_LIMITS.values);
  return columns.map((c) => ({ name: names[c], cells: rows.map((cells) => cells[c]) }));
}

/** A sheet may hold its edges in a second table: to the right, past an empty column, or below. */
export function splitSheet(grid: Grid): { tasks: Grid; edges?: Grid } {
  const { names, rows, lineOf } = grid;
  const part = (from: number, to?: number): Grid => {
    const kept = [...rows.keys()].filter((row) => rows[row].slice(from, to).some(Boolean));
    return {
      names: names.slice(from, to),
      rows: kept.map((row) => rows[row].slice(from, to)),
      lineOf: (row) => lineOf(kept[row] ?? -1),
    };
  };
  const gap = names.findLastIndex((name, c) => c > 1 && name === "" && Boolean(names[c + 1]));
  if (gap !== -1 && endsOf(names.slice(gap + 1))) return { tasks: part(0, gap), edges: part(gap + 1) };
  const hasNumber = (cells: readonly string[] = []): boolean => cells.some((cell) => /^\d/.test(cell));
  // Without times, the row "sink,source" of a task and its predecessor would pass for a header.
  const linked = (columnFor(names, "predecessors") ?? columnFor(names, "successors")) !== undefined;
  const at = linked && !hasNumber(rows[0]) ? -1 : rows.findIndex((cells) => !hasNumber(cells) && endsOf(cells));
  if (at === -1) return { tasks: grid };
  const titled = at > 0 && /^\W*(edges|dependencies|links|precedences)\W*$/i.test(rows[at - 1].join(""));
  return {
    tasks: { ...grid, rows: rows.slice(0, at - Number(titled)) },
    edges: { names: rows[at], rows: rows.slice(at + 1), lineOf: (row) => lineOf(at + 1 + row) },
  };
}

function clean(cell: string): string {
  return unguard(cell.trim());
}
