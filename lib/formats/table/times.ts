import { LIMITS } from "../../core/model/limits.js";
import { checkCount, fail, listed, quoted, type Field, type Listing, type Source } from "../format.js";
import { meaningOf } from "../names.js";
import { readTimes, type Times } from "../numbers.js";
import { timeFields } from "../time-fields.js";
import { columnFor } from "./columns.js";
import type { Grid } from "./grid.js";

type Columns = Times & Pick<Listing, "types" | "timesFrom">;

/** The times of each row. A type is named by its header, unless that names a unit which no longer holds. */
export function readColumns(
  source: Source,
  { names, rows, lineOf }: Grid,
  fields: readonly Field[],
  id: number,
  usual: "." | ",",
): Columns & { used: string[] } {
  const isIndex = ({ name, cells }: Field): boolean =>
    names.indexOf(name) < id &&
    cells.length > 2 &&
    +cells[0]! <= 1 &&
    cells.every((cell, row) => cell === `${+cells[0]! + row}`) &&
    !/pu|time/i.test(name);
  const timed = timeFields(source, source.timeColumns ? fields : fields.filter((field) => !isIndex(field)), "table");
  const used = timed.map(({ name }) => name);
  for (const { name, cells } of timed) {
    if (fields.filter((field) => field.name.toLowerCase() === name.toLowerCase()).length > 1) {
      fail(source, lineOf(-1), `the column ${quoted(name)} is named twice.`);
    }
    const short = cells.indexOf(undefined);
    if (short !== -1) fail(source, lineOf(short), `the row ends before the column ${name}.`);
  }
  const unknown = timed.filter(({ role, explicit }) => /unknown|resource/.test(role) && !explicit);
  if (!source.timeColumns && unknown.length > 0 && unknown.length < timed.length) {
    source.remark(`took ${listed(unknown.map(({ name }) => name))} for times on a type of processor (--time-columns)`);
  }
  if (!source.timeColumns && timed[0]?.role === "amount") source.remark(`${quoted(used[0])} is read as a time`);

  const { times, unit } = readTimes(source, timed, rows.length, lineOf, usual);
  const converted = timed.some((field) => field.unit && field.unit !== unit);
  const types = timed.map(({ given, name, type }) => given ?? (converted ? type || "cpu" : name.toLowerCase()));
  return { times, unit, types: types.length > 0 ? types : undefined, timesFrom: used.map(quoted), used };
}

/** The column that names each row's type, if ids repeat, or if the rows name processors and the header does not. */
export function typeColumn({ names, rows }: Grid, repeats: boolean): number | undefined {
  const c = columnFor(names, "type");
  if (c === undefined || repeats) return c;
  const isDevice = (name: string = ""): boolean => meaningOf(name).role === "device";
  const values = [...new Set(rows.map((cells) => cells[c]))];
  return values.length > 1 && values.every(isDevice) && !names.some(isDevice) ? c : undefined;
}

/** The times of each task, from a table with one row for each task and type. */
export function byRows(
  source: Source,
  { names, rows, lineOf }: Grid,
  columns: Columns,
  id: number,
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

  const byId = new Map<string, (number | null | undefined)[]>();
  rows.forEach((cells, row) => {
    const times =
      byId.get(cells[id]) ??
      byId
        .set(
          cells[id],
          types.map(() => undefined),
        )
        .get(cells[id])!;
    const q = types.indexOf(typeAt(row));
    if (times[q] !== undefined)
      fail(source, lineOf(row), `the id ${quoted(cells[id])} is repeated for ${quoted(types[q])}.`);
    times[q] = columns.times[row][0];
  });
  // Here a second spelling of an id would become a task of its own.
  const alike = (text: string = ""): boolean => text !== text.normalize("NFKC") && byId.has(text.normalize("NFKC"));
  const twin = rows.findIndex((cells) => alike(cells[id]));
  if (twin !== -1) fail(source, lineOf(twin), `the id ${quoted(rows[twin][id])} is also typed in other characters.`);
  return {
    times: Array.from(byId.values(), (times) => times.map((time) => time ?? null)),
    types,
    unit,
    timesFrom: types.map(() => `${timesFrom[0]} by ${quoted(names[type])}`),
  };
}
