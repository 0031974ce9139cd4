import { sum } from "simple-statistics";
import type { Row } from "../../support/csv.js";
import { InputError, oneOf } from "../../core/support/errors.js";
import { estimate, meanName, unitsOf, valuesOf, type MeanOptions } from "../../tables/estimate.js";
import { groupsOf, keyOf, rowsOf, rowsWith, type Table } from "../../tables/table.js";
import type { Results } from "../results.js";
import { labelIn } from "./ratios.js";
import { holm, signFlipTest } from "./significance.js";

export interface PairOptions extends MeanOptions {
  /** The numerators. The default is every algorithm. */
  readonly of?: string | readonly string[];
  /** The denominator. Without one, every pair is compared once. */
  readonly over?: string;
  /** Columns, such as "application", for each of whose values the comparison is made. */
  readonly by?: string | readonly string[];
  /** What is compared; less is better. The default is `makespan`, or else `ratio`. */
  readonly column?: string;
}

/** One algorithm over another. The columns of `by` come first. */
export type Comparison<Mean extends string = "mean"> = Row &
  Readonly<Record<Mean, number>> & {
    readonly algorithm: string;
    readonly over: string;
    readonly instances: number;
    readonly "95% low": number | null;
    readonly "95% high": number | null;
    /** The runs in which `algorithm` is shorter than `over`, within 1e-9 of it, and longer. */
    readonly wins: number;
    readonly ties: number;
    readonly losses: number;
    /** Two-sided, and corrected for the number of rows. */
    readonly p: number;
    /** The algorithm that the geometric mean favours, if p < 0.05, or else "unclear". */
    readonly better: string;
  };

const TIE = 1e-9;
const LEVEL = 0.05;
export const UNCLEAR = "unclear";

/**
 * Compares algorithms in pairs, run by run on the same instance and platform. The instance is the unit of evidence:
 * the interval resamples instances, and the test flips the sign of each instance's total log ratio.
 *
 * @example
 * comparePairs(results, { of: "heft", over: "hlp-ols", by: "application" });
 */
export function comparePairs(runs: Results | Table, options?: PairOptions & { mean?: "arithmetic" }): Comparison[];
export function comparePairs(
  runs: Results | Table,
  options: PairOptions & { mean: "geometric" },
): Comparison<"geometric mean">[];
export function comparePairs(runs: Results | Table, options?: PairOptions): Comparison<never>[];
export function comparePairs(runs: Results | Table, options: PairOptions = {}): Row[] {
  const all = rowsOf("record" in runs ? runs.rows : runs);
  const label = (name: string): string => ("record" in runs ? labelIn(runs.record, name) : name);
  const { column = all.some((row) => "makespan" in row) ? "makespan" : "ratio", unit } = options;
  const by = [options.by ?? []].flat();
  const rows = rowsWith(all, ["algorithm", unit ?? "instance", column, ...by]);
  const pairs = pairsOf([...new Set(rows.map(({ algorithm }) => String(algorithm)))], options);
  const sameCase = ["source", "over", "instance", "platform", ...(unit ? [unit] : [])];

  const found = groupsOf(rows, by).flatMap(({ key, rows: group }) =>
    pairs.flatMap(([of, over]) => {
      const paired = pairedRatios(group, of, over, column, sameCase);
      if (paired.length === 0) return [];
      const { mean, low, high, units } = estimate(paired, "ratio", options);
      const signs = logRatios(paired).map(Math.sign);
      const [wins, ties, losses] = [-1, 0, 1].map((sign) => signs.filter((own) => own === sign).length);
      const totals = unitsOf(paired, options).map((own) => sum(logRatios(own)));
      const names = { ...key, algorithm: label(of), over: label(over), instances: units };
      const row = { ...names, [meanName(options)]: mean, "95% low": low, "95% high": high, wins, ties, losses };
      return { row, p: signFlipTest(totals), ahead: label(sum(totals) < 0 ? of : over) };
    }),
  );
  return holm(found.map(({ p }) => p)).map((p, k) => ({
    ...found[k].row,
    p,
    better: p < LEVEL ? found[k].ahead : UNCLEAR,
  }));
}

function logRatios(paired: readonly Row[]): number[] {
  return valuesOf(paired, "ratio").map((value) => (Math.abs(Math.log(value)) <= TIE ? 0 : Math.log(value)));
}

function pairsOf(names: string[], { of, over }: PairOptions): [string, string][] {
  const known = (name: string): string => oneOf("algorithm in these results", name, names);
  const firsts = [...new Set([of ?? names].flat().map(known))];
  const seconds = over === undefined ? names : [known(over)];
  const pairs = firsts.flatMap((first, k) =>
    seconds
      .filter((second) => second !== first && (over !== undefined || !firsts.slice(0, k).includes(second)))
      .map((second): [string, string] => [first, second]),
  );
  if (pairs.length > 0) return pairs;
  throw new InputError(`A comparison needs two algorithms, and has ${firsts.join(", ") || "none"}.`);
}

/** The runs of one algorithm, each with its `ratio` to the other's on the same case. None may be left over. */
function pairedRatios(rows: readonly Row[], of: string, over: string, column: string, sameCase: string[]): Row[] {
  const place = (row: Row): string =>
    `${row.instance ?? row[sameCase.at(-1)!]}${row.platform ? ` on ${row.platform}` : ""}`;
  const [above, below] = [of, over].map((name) => {
    const cases = new Map<string, Row>();
    for (const row of rows.filter(({ algorithm }) => String(algorithm) === name)) {
      const key = keyOf(row, sameCase);
      if (cases.has(key))
        throw new InputError(
          `${name} has several runs of ${place(row)}. Name the column that tells them apart in \`by\`.`,
        );
      cases.set(key, row);
    }
    return cases;
  });
  return [...new Map([...below, ...above])].map(([key, row]) => {
    if (!above.has(key) || !below.has(key))
      throw new InputError(
        `${above.has(key) ? over : of} has no run of ${place(row)} to pair with ${row.algorithm}'s.`,
      );
    const [a, b] = valuesOf([row, below.get(key)!], column);
    if (a === b || (Math.min(a, b) > 0 && Math.max(a, b) < Infinity)) return { ...row, ratio: a === b ? 1 : a / b };
    throw new InputError(`${of} / ${over} is ${a} / ${b} for ${place(row)}, which is not a positive ratio.`);
  });
}
