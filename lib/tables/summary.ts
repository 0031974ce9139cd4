import { max, median, min } from "simple-statistics";
import { InputError, noteUnknown } from "../core/support/errors.js";
import type { Row } from "../support/csv.js";
import { estimate, meanName, meanOf, valuesOf, type Mean, type MeanKind, type MeanOptions } from "./estimate.js";
import { groupsOf, labelled, rowsWith, type Columns, type RowOf, type Table } from "./table.js";
import { namesakeIn, noteTerms, unequalTerms, type TermsOptions } from "./terms.js";

/** A group's statistics. One instance says nothing of the spread, so the error and the interval are then null. */
export type Summary<Kind extends MeanKind = "arithmetic"> = Columns &
  Mean<Kind> & {
    readonly count: number;
    readonly "standard error": number | null;
    readonly "95% low": number | null;
    readonly "95% high": number | null;
    readonly min: number;
    readonly median: number;
    readonly max: number;
  };

/** A group's columns and its statistics. Rows of type `any`, which alone passes the first test, give rows as free. */
export type SummaryOf<R extends Columns, By extends string, Kind extends MeanKind> = 0 extends 1 & R
  ? Columns
  : Pick<R, By> & Summary<Kind>;

/**
 * The count, mean, standard error, 95% interval, minimum, median and maximum of a column, for each group. The error
 * and the interval allow for runs that share an instance.
 */
export function summarise<T extends Table, By extends string = never, Kind extends MeanKind = "arithmetic">(
  table: T,
  by: By | readonly By[],
  column: string = "ratio",
  options: MeanOptions & TermsOptions & { readonly mean?: Kind } = {},
): SummaryOf<RowOf<T>, By, Kind>[] {
  noteUnknown(options, ["mean", "unit", "mixed"], "summarise");
  const columns: string[] = [by as string].flat();
  const all = rowsWith(table, [...columns, column]);
  noteTerms(unequalTerms(all, columns), options);
  const groups = groupsOf(all, columns);
  // Intervals count instances by their names.
  const namesake = options.unit === undefined && groups.map(({ rows }) => namesakeIn(rows)).find(Boolean);
  if (namesake) console.warn(`note: different graphs are called "${namesake}", and count as one. Use joinResults.`);
  return groups.map(({ key, rows }) => {
    const values = valuesOf(rows, column);
    const { mean, error, low, high } = estimate(rows, column, options);
    const centre = { [meanName(options)]: mean, "standard error": error, "95% low": low, "95% high": high };
    return labelled(key, {
      count: values.length,
      ...centre,
      min: min(values),
      median: median(values),
      max: max(values),
    });
  }) as SummaryOf<RowOf<T>, By, Kind>[];
}

/**
 * A row for each value of `down` and a column for each value of `across`, holding the mean of `column`. Numbers are
 * sorted, and other values stay in order of appearance.
 */
export function pivot<T extends Table, Down extends string>(
  table: T,
  down: Down,
  across: string,
  column: string = "ratio",
  options: Pick<MeanOptions, "mean"> & TermsOptions = {},
): (Pick<RowOf<T>, Down> & Readonly<Record<string, number>>)[] {
  noteUnknown(options, ["mean", "mixed"], "pivot");
  const all = rowsWith(table, [down, across, column]);
  noteTerms(unequalTerms(all, [down, across]), options);
  // An object lists keys such as "5" first, so whole numbers get the name of their column in front.
  const heading = ({ [across]: value = null }: Row): string =>
    /^\d+$/.test(`${value}`) || value === down ? `${across} ${value}` : `${value}`;
  const headings = sortedGroups(all, across).map(({ key }) => heading(key));
  if (new Set(headings).size < headings.length)
    throw new InputError(`The column "${across}" holds values that differ but print alike, such as 1 and "1".`);
  return sortedGroups(all, down).map(({ key, rows }) => {
    const means = new Map(
      groupsOf(rows, [across]).map((cell) => [heading(cell.key), meanOf(cell.rows, column, options)]),
    );
    return labelled(key, Object.fromEntries(headings.map((name) => [name, means.get(name)])), across);
  }) as (Pick<RowOf<T>, Down> & Readonly<Record<string, number>>)[];
}

/** Groups by one column. Numbers come first, from the least. */
function sortedGroups(rows: readonly Row[], column: string): { key: Row; rows: Row[] }[] {
  const place = ({ key }: { key: Row }): number => (typeof key[column] === "number" ? key[column] : Infinity);
  return groupsOf(rows, [column]).sort((a, b) => place(a) - place(b) || 0);
}
