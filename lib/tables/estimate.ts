import { errorFunction, mean as arithmeticMean, quantile, sum } from "simple-statistics";
import type { Row } from "../support/csv.js";
import { InputError, oneOf } from "../core/support/errors.js";
import { seeded } from "../core/support/random.js";
import { groupsOf, rowsWith } from "./table.js";

export type MeanKind = "arithmetic" | "geometric";

/** The column that holds a mean of this kind. */
export type Mean<Kind> = Kind extends "geometric" ? { readonly "geometric mean": number } : { readonly mean: number };

export interface MeanOptions {
  /** The default is arithmetic. The geometric mean of A / B is the inverse of that of B / A. */
  readonly mean?: MeanKind;
  /**
   * The column that says which rows belong together, and so are not independent. The default is `instance`, if there
   * is one. With `null`, every row counts as independent.
   */
  readonly unit?: string | null;
}

/** A mean, its standard error and its 95% interval. One unit says nothing of the spread, which is then null. */
interface Estimate {
  readonly mean: number;
  readonly error: number | null;
  readonly low: number | null;
  readonly high: number | null;
  readonly units: number;
}

export const RESAMPLES = 2000;

/** Past this many units the resampled means are as good as normal, and drawing them is slow. */
const MOST_RESAMPLED = 2000;
const Z = 1.959964;

export function valuesOf(rows: readonly Row[], column: string): number[] {
  return rows.map(({ [column]: value }) => {
    if (typeof value === "number" && !Number.isNaN(value)) return value;
    throw new InputError(`Cannot summarise the column "${column}": it holds ${value}.`);
  });
}

/** The heading of a column of such means. */
export function meanName({ mean = "arithmetic" }: MeanOptions): "mean" | "geometric mean" {
  return oneOf("mean", mean, ["arithmetic", "geometric"]) === "geometric" ? "geometric mean" : "mean";
}

/** A geometric mean is an arithmetic mean of logarithms. This gives the terms, and the way back. */
function scaleOf(
  column: string,
  options: MeanOptions,
): { terms(rows: readonly Row[]): number[]; back(x: number): number } {
  if (meanName(options) === "mean") return { terms: (rows) => valuesOf(rows, column), back: (x) => x };
  const log = (value: number): number => {
    if (value > 0) return Math.log(value);
    throw new InputError(`A geometric mean needs positive numbers, and the column "${column}" holds ${value}.`);
  };
  return { terms: (rows) => valuesOf(rows, column).map(log), back: Math.exp };
}

/** simple-statistics compensates its sums, which turns an infinite one into NaN. */
const average = (terms: number[]): number =>
  terms.every(Number.isFinite) ? arithmeticMean(terms) : terms.reduce((a, b) => a + b);

export function meanOf(rows: readonly Row[], column: string, options: MeanOptions = {}): number {
  const { terms, back } = scaleOf(column, options);
  return back(average(terms(rows)));
}

/** The rows of each independent unit. A row that names none is a unit of its own. */
export function unitsOf(rows: readonly Row[], { unit }: MeanOptions): Row[][] {
  if (unit === null) return rows.map((row) => [row]);
  const column = unit ?? "instance";
  return groupsOf(unit ? rowsWith(rows, [unit]) : rows, [column]).flatMap((group) =>
    (group.key[column] ?? null) === null ? group.rows.map((row) => [row]) : [group.rows],
  );
}

/**
 * The mean of a column over all rows, and how sure it is. The runs of one instance are far from independent, so the
 * error comes from the instances' totals, and the interval from drawing whole instances with replacement.
 */
export function estimate(rows: readonly Row[], column: string, options: MeanOptions = {}): Estimate {
  const { terms, back } = scaleOf(column, options);
  const centre = average(terms(rows));
  const units = unitsOf(rows, options).map((own) => ({
    excess: sum(terms(own).map((term) => term - centre)),
    count: own.length,
  }));
  const [n, mean] = [units.length, back(centre)];
  if (n < 2 || !Number.isFinite(centre)) return { mean, error: null, low: null, high: null, units: n };

  const error = Math.sqrt((n / (n - 1)) * sum(units.map(({ excess }) => excess ** 2))) / rows.length;
  const shifts = n > MOST_RESAMPLED ? [-Z * error, Z * error] : resampledShifts(units);
  const [low, high] = shifts.map((shift) => back(centre + shift));
  return { mean, error: options.mean === "geometric" ? mean * error : error, low, high, units: n };
}

/** How far the mean moves, down and up, when the units are drawn again. The same units always give the same answer. */
function resampledShifts(units: readonly { excess: number; count: number }[]): number[] {
  const random = seeded(1, "bootstrap");
  const shifts = Array.from({ length: RESAMPLES }, () => {
    let [excess, count] = [0, 0];
    for (let k = 0; k < units.length; k++) {
      const drawn = units[Math.floor(random() * units.length)];
      excess += drawn.excess;
      count += drawn.count;
    }
    return excess / count;
  });
  const tail = tailFor(units.length);
  return quantile(shifts, [tail, 1 - tail]);
}

/**
 * The share of resampled means to cut from each end. Cutting 2.5% gives too short an interval from few units, so this
 * cuts what would make it Student's interval on normal data: 0.9% for 10 units, and 2.3% for 100.
 */
function tailFor(n: number): number {
  // Student's quantile as a series in 1 / (n − 1).
  const t = Z + 2.372 / (n - 1) + 2.823 / (n - 1) ** 2 + 2.556 / (n - 1) ** 3;
  return (1 - errorFunction((t * Math.sqrt(n / (n - 1))) / Math.SQRT2)) / 2;
}
