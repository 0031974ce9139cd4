import type { Row } from "../support/csv.js";
import { InputError, noteUnknown, oneOf, wholeNumber } from "../core/support/errors.js";
import { rounded } from "../core/support/numbers.js";
import { fixed, significant } from "./numbers.js";
import { gridOf, LABELS, type Grid, type Labelled, type Table } from "./table.js";

const BOLD = ["row min", "row max", "column min", "column max"] as const;

export interface TableOptions {
  /** Significant digits, which every number keeps. Whole numbers keep all of theirs. The default is 4. */
  readonly digits?: number;
  /** Fixed decimals instead: for every column that holds fractions, or for columns by name. */
  readonly decimals?: number | Readonly<Record<string, number>>;
  /** Sets the best value of each row or column in bold, and any that print the same. */
  readonly bold?: (typeof BOLD)[number];
  /** The columns that `bold` looks at. The default is all that hold numbers, apart from the rows' labels. */
  readonly among?: readonly string[];
  /** With a caption or a label, LaTeX gets a whole `table`, or a `table*` if it needs two columns. */
  readonly caption?: string;
  readonly label?: string;
  /** Small print under the table. */
  readonly note?: string;
  /** Whether the caption and the note are LaTeX already, such as "$\\beta$, as in \\cite{heft}". Cells stay text. */
  readonly latex?: boolean;
  /** Whether a dataframe's row labels are printed. The default is yes, unless they look like row numbers. */
  readonly rowLabels?: boolean;
  /** The points that LaTeX may take across. The default is one column of a two-column page, or else both. */
  readonly width?: number;
}

const OPTIONS = ["digits", "decimals", "bold", "among", "caption", "label", "note", "latex", "rowLabels", "width"];

export interface Cell {
  readonly text: string;
  readonly number: boolean;
  readonly bold: boolean;
}

/** A table as text, and whether each column holds only numbers. */
export interface Cells {
  readonly head: readonly Cell[];
  readonly body: readonly (readonly Cell[])[];
  readonly numeric: readonly boolean[];
}

const isNumber = (value: unknown): value is number => typeof value === "number" && !Number.isNaN(value);

export function cellsOf(table: Table, options: TableOptions = {}): Cells {
  noteUnknown(options, OPTIONS, "a table");
  const { digits = 4, decimals = {}, bold } = options;
  const grid = gridOf(table, options.rowLabels);
  const { head, lines } = grid;
  if (lines.length > 0) for (const name of Object.keys(decimals)) oneOf("column", name, head);
  const numeric = head.map((_, c) => lines.every((line) => typeof (line[c] ?? 0) === "number"));
  const rows: Labelled[] = Array.isArray(table) ? table : [];
  const { down = [], across } = rows.find((row) => row[LABELS])?.[LABELS] ?? {};
  const labels = ["", ...down];
  const rivals = bold && lines.length > 0 ? rivalsOf(grid, labels, options) : [];
  const byRow = bold?.startsWith("row");

  const writers = head.map((name, c) => {
    // Numbers that are compared along a row are written alike.
    const alike = byRow && rivals.includes(c) ? rivals : [c];
    const values = lines.flatMap((line) => alike.map((k) => line[k])).filter((value) => Number.isFinite(value));
    const forAll = labels.includes(name) || values.every(Number.isInteger) ? undefined : decimals;
    const places = typeof decimals === "number" ? forAll : new Map(Object.entries(decimals)).get(name);
    if (places === undefined && labels.includes(name)) return (value: number) => String(rounded(value, 12));
    return places === undefined
      ? significant(values as number[], wholeNumber("digits", digits, 1, 17))
      : fixed(wholeNumber("decimals", places as number, 0, 20));
  });
  const body = lines.map((line) =>
    line.map((value, c) => ({ text: textOf(value, writers[c]), number: isNumber(value), bold: false })),
  );

  const contests = byRow
    ? lines.map((_, r) => rivals.map((c) => [r, c]))
    : rivals.map((c) => lines.map((_, r) => [r, c]));
  const sign = bold?.endsWith("max") ? -1 : 1;
  for (const contest of contests) {
    const entries = contest
      .flatMap(([r, c]) => (body[r][c].number ? { cell: body[r][c], value: sign * Number(lines[r][c]) } : []))
      .sort((a, b) => a.value - b.value);
    for (const { cell, value } of entries) cell.bold = value === entries[0].value || cell.text === entries[0].cell.text;
  }
  // Beside a pivot's "ccr 1", its 0.1 is "ccr 0.1".
  const named = across && head.some((text) => text.startsWith(`${across} `));
  const headings = head.map((text) => (named && /^-?\d[\d.e-]*$/.test(text) ? `${across} ${text}` : text));
  return { head: headings.map((text) => ({ text, number: false, bold: false })), body, numeric };
}

function textOf(value: Row[string], write: (value: number) => string): string {
  if (typeof value === "number")
    return Number.isFinite(value) ? write(value) : Number.isNaN(value) ? "" : value > 0 ? "∞" : "-∞";
  const text = String(value ?? "");
  return typeof value === "object" && text.includes("[object Object]") ? JSON.stringify(value) : text;
}

/** The columns in which the best is looked for. One that says "timeout" in some row still competes in the others. */
function rivalsOf({ head, lines }: Grid, labels: readonly string[], { bold, among }: TableOptions): number[] {
  oneOf("choice of bold", bold, BOLD);
  const numeric = head.map((_, c) => lines.some((line) => typeof line[c] === "number"));
  const names = head.filter((_, c) => numeric[c]);
  if (among) return among.map((name) => head.indexOf(oneOf("column of numbers", name, names)));
  if (numeric[0] && !labels.includes(head[0]) && bold!.startsWith("row"))
    throw new InputError(`"${head[0]}" may label the rows or compete in them. List the rival columns in \`among\`.`);
  return [...head.keys()].filter((c) => numeric[c] && !labels.includes(head[c]));
}
