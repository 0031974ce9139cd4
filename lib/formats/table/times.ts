import { LIMITS } from "../../core/model/limits.js";
import { checkCount, fail, quoted, type Field, type Listing, type Source } from "../format.js";
import { meaningOf } from "../names.js";
import { readTimes, type Mark, type Times } from "../numbers.js";
import { timeFields, type TimeField } from "../time-fields.js";
import { columnFor } from "./columns.js";
import type { Grid } from "./grid.js";
import type { Owners } from "./owners.js";

/** A header such as `time:memory` names a type beyond doubt. */
export const DECLARED = "time:";

type Columns = Times & Pick<Listing, "types" | "timesFrom">;

/** The times of each row. A type is named by its header, unless that names a unit which no longer holds. */
export function readColumns(
  source: Source,
  { names, rows, lineOf }: Grid,
  fields: readonly Field[],
  id: number,
  usual: Mark,
): Columns & { used: string[] } {
  const isIndex = ({ name, cells }: Field): boolean =>
    names.indexOf(name) < id &&
    cells.length > 2 &&
    +cells[0]! <= 1 &&
    cells.every((cell, row) => cell === `${+cells[0]! + row}`) &&
    !/pu|time/i.test(name);
  const declared = fields
    .filter(({ name }) => name.startsWith(DECLARED) && /^\S/.test(name.slice(DECLARED.length)) && !source.timeColumns)
    .map((field): TimeField => ({ ...field, ...meaningOf("time"), given: field.name.slice(DECLARED.length) }));
  const offered = source.timeColumns ? fields : fields.filter((field) => !isIndex(field));
  const timed = declared.length > 0 ? declared : timeFields(source, offered, "table");
  const used = timed.map(({ name }) => name);
  for (const { name, cells } of timed) {
    if (fields.filter((field) => field.name.toLowerCase() === name.toLowerCase()).length > 1) {
      fail(source, lineOf(-1), `the column ${quoted(name)} is named twice.`);
    }
    const short = cells.indexOf(undefined);
    if (short !== -1) fail(source, lineOf(short), `the row ends before the column ${name}.`);
  }

  const { times, unit } = readTimes(source, timed, rows.length, lineOf, usual);
  const converted = timed.some((field) => field.unit && field.unit !== unit);
  const types = timed.map(
    ({ given, name, type, about }) => given ?? (converted ? (about !== "amount" && type) || "cpu" : name.toLowerCase()),
  );
  return { times, unit, types: types.length > 0 ? types : undefined, timesFrom: used.map(quoted), used };
}

/** The column that names each row's type: if it differs among a task's rows, or names processors and the header does not. */
export function typeColumn({ names, rows }: Grid, { owners, firstRows }: Owners): number | undefined {
  const c = columnFor(names, "type");
  if (c === undefined || rows.some((cells, row) => cells[c] !== rows[firstRows[owners[row]]][c])) return c;
  const isDevice = (name: string = ""): boolean => meaningOf(name).device !== undefined;
  const values = [...new Set(rows.map((cells) => cells[c]))];
  const several = values.length > 1 || firstRows.length < rows.length;
  return several && values.every(isDevice) && !names.some(isDevice) ? c : undefined;
}

/** The times of each task, from a table with one row for each task and type. */
export function byType(
  source: Source,
  { names, rows, lineOf }: Grid,
  columns: Columns,
  tasks: Owners,
  type: number,
): Columns {
  const { timesFrom = [], unit } = columns;
  if (timesFrom.length !== 1) {
    const cause = `with a row for each task and ${quoted(names[type])} there must be one column of times, not ${timesFrom.length}`;
    fail(source, lineOf(-1), `${cause}. --time-columns chooses it. Otherwise no id may be repeated.`);
  }
  const typeAt = (row: number): string =>
    rows[row][type]?.normalize("NFKC").toLowerCase().replace(/\.$/, "") ||
    fail(source, lineOf(row), `the row has no ${quoted(names[type])}.`);
  const found = [...new Set(rows.map((_, row) => typeAt(row)))];
  checkCount(source, () => lineOf(-1), found.length, "types", LIMITS.types);
  const cpu = found.find((name) => name === "cpu") ?? found.find((name) => name.includes("cpu")) ?? found[0];
  const types = [cpu, ...found.filter((name) => name !== cpu)];

  const times = tasks.ids.map(() => types.map((): number | null | undefined => undefined));
  tasks.owners.forEach((j, row) => {
    const [q, [time]] = [types.indexOf(typeAt(row)), columns.times[row]];
    if (times[j][q] !== undefined && times[j][q] !== time)
      fail(source, lineOf(row), `the id ${quoted(tasks.ids[j])} is repeated for ${quoted(types[q])}.`);
    times[j][q] = time;
  });
  return {
    times: times.map((row) => row.map((time) => time ?? null)),
    types,
    unit,
    timesFrom: types.map(() => `${timesFrom[0]} by ${quoted(names[type])}`),
  };
}
