import { sum } from "simple-statistics";
import { InputError, noteUnknown } from "../../core/support/errors.js";
import type { Row } from "../../support/csv.js";
import {
  estimate,
  meanName,
  unitsOf,
  valuesOf,
  type Mean,
  type MeanKind,
  type MeanOptions,
} from "../../tables/estimate.js";
import { algorithmIn, algorithmsIn } from "../../tables/names.js";
import { groupsOf, isResults, labelled, rowsOf, rowsWith, type Columns, type Table } from "../../tables/table.js";
import { areStrangers, noteTerms, termsIn, type TermsOptions } from "../../tables/terms.js";
import type { Results } from "../results.js";
import { casesOf, matchingOf, partnerOf, placeOf, type Matching } from "./partners.js";
import { holm, signFlipTest } from "./significance.js";

export interface PairOptions extends MeanOptions, TermsOptions {
  /** The numerators, by name or label. The default is every algorithm. */
  readonly of?: string | readonly string[];
  /** The denominator. Without one, every pair is compared once. */
  readonly over?: string;
  /** Columns, such as "application", for each of whose values the comparison is made. */
  readonly by?: string | readonly string[];
  /** What is compared: `makespan`, or else `ratio`. Less is better, but for `speedup` and `efficiency`. */
  readonly column?: string;
}

/** One algorithm over another. The columns of `by` come first. */
export type Comparison<Heading extends string = "mean"> = Columns &
  Readonly<Record<Heading, number>> & {
    readonly algorithm: string;
    readonly over: string;
    readonly instances: number;
    readonly "95% low": number | null;
    readonly "95% high": number | null;
    /** The runs in which `algorithm` is better than `over`, within 1e-9 of it, and worse. */
    readonly wins: number;
    readonly ties: number;
    readonly losses: number;
    /** Two-sided, and corrected for the number of rows. */
    readonly p: number;
    /** The algorithm that the geometric mean favours, if p < 0.05, or else "unclear". */
    readonly better: string;
    /** Only if the two got different arrivals, networks or information. */
    readonly caveat?: string;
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
export function comparePairs<Kind extends MeanKind = "arithmetic">(
  runs: Results | Table,
  options: PairOptions & { readonly mean?: Kind } = {},
): (Comparison<never> & Mean<Kind>)[] {
  noteUnknown(options, ["of", "over", "by", "column", "mean", "unit", "mixed"], "comparePairs");
  const found = contestsIn(runs, options).map(({ key, of, over, paired, outcomes, caveat }) => {
    const { mean, low, high, units } = estimate(paired, "ratio", options);
    const totals = unitsOf(paired, options).map((own) => sum(valuesOf(own, "loss")));
    const centre = { [meanName(options)]: mean, "95% low": low, "95% high": high };
    const row = { algorithm: of, over, instances: units, ...centre, ...outcomes };
    return { key, row, p: signFlipTest(totals), ahead: sum(totals) < 0 ? of : over, caveat };
  });
  return holm(found.map(({ p }) => p)).map((p, k) => {
    const { key, row, ahead, caveat } = found[k];
    return labelled(key, { ...row, p, better: p < LEVEL ? ahead : UNCLEAR, ...(caveat && { caveat }) });
  }) as (Comparison<never> & Mean<Kind>)[];
}

/** Two algorithms on the cases of one group. Each paired run has its `ratio`, and a `loss`: its logarithm, if worse. */
interface Contest {
  readonly key: Row;
  readonly of: string;
  readonly over: string;
  readonly paired: readonly Row[];
  readonly outcomes: Pick<Comparison, "wins" | "ties" | "losses">;
  readonly caveat?: string;
}

/** The pairs that the options ask for, in each group. If `among` is set, `of` also lists the denominators. */
export function contestsIn(runs: Results | Table, options: PairOptions, among: boolean = false): Contest[] {
  const all = rowsOf(runs);
  const { column = all.some((row) => "makespan" in row) ? "makespan" : "ratio", unit } = options;
  const by = [options.by ?? []].flat();
  const rows = rowsWith(all, ["algorithm", unit ?? "instance", column, ...by]);
  const pairs = pairsOf(rows, options, among);
  // One ratio over another is a ratio of makespans only if they share their denominator.
  const alike = isResults(runs) ? matchingOf(runs as Results).alike : column === "ratio" ? ["lp", "network"] : [];
  const matching = { sameCase: ["source", "over", "instance", "platform", ...(unit ? [unit] : [])], alike };

  const contests = groupsOf(rows, by).flatMap(({ key, rows: group }) => {
    const cases = casesOf(group, matching);
    return pairs.map(([of, over]) => ({ key, ...contestOf(cases, of, over, column, matching) }));
  });
  noteTerms(contests.find(({ caveat }) => caveat)?.caveat, options);
  return contests.filter(({ paired }) => paired.length > 0);
}

function pairsOf(rows: readonly Row[], { of, over }: PairOptions, among: boolean): [string, string][] {
  const names = algorithmsIn(rows);
  const firsts = [...new Set([of ?? names].flat().map((name) => algorithmIn(rows, name)))];
  const seconds = over !== undefined ? [algorithmIn(rows, over)] : among ? firsts : names;
  const pairs = firsts.flatMap((first, k) =>
    seconds
      .filter((second) => second !== first && (over !== undefined || !firsts.slice(0, k).includes(second)))
      .map((second): [string, string] => [first, second]),
  );
  if (pairs.length > 0) return pairs;
  throw new InputError(`A comparison needs two algorithms, and has ${firsts.join(", ") || "none"}.`);
}

/** Every run of either algorithm must have a partner. */
function contestOf(
  cases: readonly Row[][],
  of: string,
  over: string,
  column: string,
  matching: Matching,
): Omit<Contest, "key"> {
  const pairs = cases.flatMap((runs) => {
    const first = runs.find(({ algorithm }) => [of, over].includes(String(algorithm)));
    return first ? [[of, over].map((name) => partnerOf(first, runs, name, matching))] : [];
  });
  const sign = ["speedup", "efficiency"].includes(column) ? -1 : 1;
  const paired = pairs.map((pair) => {
    const [a, b] = valuesOf(pair, column);
    if (a !== b && !(Math.min(a, b) > 0 && Math.max(a, b) < Infinity))
      throw new InputError(
        `${of} / ${over} is ${a} / ${b} for ${placeOf(pair[0], matching)}, which is not a positive ratio.`,
      );
    const ratio = a === b ? 1 : a / b;
    return Object.assign({}, pair[0], { ratio, loss: Math.abs(Math.log(ratio)) <= TIE ? 0 : sign * Math.log(ratio) });
  });
  const [wins, ties, losses] = [-1, 0, 1].map((side) => paired.filter(({ loss }) => Math.sign(loss) === side).length);
  const odd = pairs.find(([a, b]) => areStrangers(a, b));
  const strangers = odd && `${of} and ${over} ran on different graphs or networks called "${odd[0].instance}".`;
  return { of, over, paired, outcomes: { wins, ties, losses }, caveat: termsIn(pairs.flat()) ?? strangers };
}
