import { fail, quoted, type Field, type Source } from "./format.js";
import { convert, durationParts, type Unit } from "./units.js";

export type Mark = "." | ",";

/** The ways to leave a cell blank. */
export const BLANK = /^(|[-–—]+|#?n\/?a|<na>|nan|none|null)$/i;
/** As a time, these and a blank mean "cannot run there". */
const NEVER = /^([-−]1([.,]0*)?|\+?inf(inity)?|∞)$/i;
/** How a number is written when the decimal mark is a point or a comma. Thousands may be grouped. */
const NUMBER: Record<Mark, RegExp> = {
  ".": /^[+-]?((\d+|[1-9]\d{0,2}([,'’\s]\d{3})+)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
  ",": /^[+-]?((\d+|[1-9]\d{0,2}([.'’\s]\d{3})+)(,\d+)?|,\d+)(e[+-]?\d+)?$/i,
};
const PLAIN: Record<Mark, RegExp> = { ".": /^\d{1,30}(\.\d+)?$/, ",": /^\d{1,30}$/ };

export interface TimeColumn extends Field {
  /** The unit that its name gives. */
  readonly unit?: Unit;
}

export interface Times {
  /** By row, then by column. `null` is "cannot run there". */
  readonly times: (number | null)[][];
  readonly unit?: Unit;
}

export function isGiven(cell: string | undefined): cell is string {
  return cell !== undefined && !BLANK.test(cell);
}

export function isTime(cell: string): boolean {
  return NUMBER["."].test(cell) || NUMBER[","].test(cell) || NEVER.test(cell) || durationParts(cell) !== undefined;
}

/** A plain number, or NaN. Unlike `Number`, it takes neither "" nor "0x10". */
export function numberOf(text: string | undefined): number {
  return text !== undefined && /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
}

/** A number with this decimal mark, whose thousands may be grouped, or NaN. */
export function numberWith(decimal: Mark, text: string): number {
  if (PLAIN[decimal].test(text)) return Number(text);
  if (!NUMBER[decimal].test(text)) return NaN;
  return Number(decimal === "." ? text.replace(/[,'’\s]/g, "") : text.replace(/[.'’\s]/g, "").replace(",", "."));
}

/**
 * Reads the times of a file. One decimal mark holds for the whole file, and the first number that can only be read one
 * way settles it. If none does, as with 1,234 alone, the `usual` mark of the format is accepted as the decimal mark, and
 * the other one is an error. One unit holds too: the first that the file names.
 */
export function readTimes(
  source: Source,
  columns: readonly TimeColumn[],
  rows: number,
  lineOf: (row: number) => number,
  usual: Mark = ".",
): Times {
  const mark = source.decimal ?? evidentMark(columns, rows);
  const decimal = mark ?? usual;
  const other = decimal === "." ? "," : ".";
  const units = new Set(columns.flatMap(({ unit }) => unit ?? []));
  let unit: Unit | undefined = source.unit ?? [...units][0];
  let [row, bare, shortClock] = [0, -1, ""];

  const bad = ({ name, cells }: Field, cause: string): never => {
    const hint = name && ` ${quoted(name)} is read as times on a type of processor; --time-columns chooses others.`;
    return fail(source, lineOf(row), `the time ${quoted(cells[row]!)} ${cause || `is not a number.${hint}`}`);
  };
  const numberIn = (column: Field, text: string): number => {
    const value = numberWith(decimal, text);
    if (Number.isNaN(value)) {
      bad(column, NUMBER[other].test(text) ? `has the decimal mark "${other}", but the file's is "${decimal}".` : "");
    }
    if (!mark && text.includes(other)) {
      const advice = "Give the decimal mark with --decimal (decimal).";
      bad(column, `is ambiguous: "${other}" may mark decimals or thousands. ${advice}`);
    }
    return Number.isFinite(value) ? value + 0 : bad(column, "is too large.");
  };
  const timeIn = (column: TimeColumn): number | null => {
    const cell = column.cells[row] ?? "";
    const plain = PLAIN[decimal].test(cell);
    if (!plain && (BLANK.test(cell) || NEVER.test(cell))) return null;
    const parts = plain ? undefined : durationParts(cell, column.unit ?? source.unit);
    if (!parts) {
      const time = plain ? Number(cell) : numberIn(column, cell);
      if (!column.unit && bare === -1 && time !== 0) bare = row;
      return column.unit ? convert(time, column.unit, unit!) : time;
    }
    const finest = parts.at(-1)![1];
    if (/^\d+:\d+$/.test(cell) && !column.unit && !source.unit) shortClock ||= cell;
    units.add(finest);
    unit ??= finest;
    return parts.reduce((sum, [text, of]) => sum + convert(numberIn(column, text), of, unit!), 0);
  };
  const times: Times["times"] = [];
  for (; row < rows; row++) times.push(columns.map(timeIn));

  if (bare !== -1 && units.size > 1 && !source.unit) {
    fail(
      source,
      lineOf(bare),
      `a time has no unit, and others are in ${[...units].join(" and ")}. Give it with --unit.`,
    );
  }
  if (bare !== -1 && units.size > 0) source.remark(`times without a unit are taken as ${unit} (--unit)`);
  if (units.size > 1) source.remark(`times in ${[...units].join(" and ")} are all converted to ${unit} (--unit)`);
  if (shortClock) source.remark(`${shortClock} is read as minutes and seconds (--unit h for hours and minutes)`);
  return { times, unit };
}

export function evidentMark(columns: readonly Field[], rows: number): Mark | undefined {
  for (let row = 0; row < rows; row++) {
    for (const { cells } of columns) {
      const cell = cells[row] ?? "";
      if (!/[.,]/.test(cell)) continue;
      for (const [text] of durationParts(cell) ?? [[cell]]) {
        const point = NUMBER["."].test(text);
        if (point !== NUMBER[","].test(text)) return point ? "." : ",";
      }
    }
  }
  return undefined;
}
