import { lpName } from "../../core/model/network.js";
import { ratio } from "../../core/model/schedule.js";
import { InputError, noteUnknown } from "../../core/support/errors.js";
import type { Row } from "../../support/csv.js";
import { frame, type Frame } from "../../tables/frame.js";
import { algorithmIn, algorithmsIn } from "../../tables/names.js";
import { networkIn, type RunRow } from "../../tables/runs.js";
import { rowsOf, type Columns } from "../../tables/table.js";
import { noteTerms, termsIn, type TermsOptions } from "../../tables/terms.js";
import type { Results } from "../results.js";
import { casesOf, matchingOf, partnerOf, placeOf } from "./partners.js";

/** Any other columns of the results, such as a graph's parameters, but not the makespan, stay with these. */
export type RatioRow = RunRow & Columns & { readonly over: string; readonly ratio: number };

export interface RatioOptions extends TermsOptions {
  /** Names or labels. The default is all of the campaign's algorithms, apart from `over`. */
  readonly of?: string | readonly string[];
  /** "lp" (the default), "bound", an algorithm, or "shortest": the shortest of the algorithms in `of` on each case. */
  readonly over?: string;
}

/** The column of each bound, by its name and by its labels. */
const BOUNDS = new Map([
  ...["lp", lpName(false), lpName(true)].map((name) => [name, "lp"] as const),
  ...["bound", "lower bound"].map((name) => [name, "bound"] as const),
]);

/** A caller that wants many ratios of the same results can make their `rows` once. */
export function ratioRows(
  results: Results,
  options: RatioOptions = {},
  rows: readonly Row[] = rowsOf(results),
): RatioRow[] {
  const [{ record }, { over = "lp" }] = [results, options];
  const all = algorithmsIn(rows);
  const bound = all.includes(over) ? undefined : BOUNDS.get(over);
  const rival = bound || (over === "shortest" && !all.includes(over)) ? undefined : algorithmIn(rows, over);
  const given = [options.of ?? all.filter((name) => name !== rival)].flat();
  const of = [...new Set(given.map((name) => algorithmIn(rows, name)))];

  const matching = matchingOf(results);
  const rivals = rival ? [rival] : of;
  const compared = rows.filter(({ algorithm }) => algorithm === rival || of.includes(String(algorithm)));
  if (!bound) noteTerms(termsIn(compared), options);
  const below = (row: Row, runs: readonly Row[]): number => {
    if (!bound) return Math.min(...rivals.map((name) => Number(partnerOf(row, runs, name, matching).makespan)));
    if (typeof row[bound] === "number") return row[bound];
    const cure = 'Run the campaign with bound: true, or divide by an algorithm or by "shortest".';
    throw new InputError(`These results have no "${bound}" for ${placeOf(row, matching)}. ${cure}`);
  };
  // On a network the LP has more rows, so a ratio to it can fall when delays are added. The simulator's LP has none.
  const lpLabel = ({ instance }: Row): string => lpName(!record.simulation && !!networkIn(record, String(instance)));
  const label = bound ? "lower bound" : (rival ?? over);

  const found = new Map(of.map((name): [string, RatioRow[]] => [name, []]));
  for (const runs of bound ? [compared] : casesOf(compared, matching)) {
    for (const row of runs.filter(({ algorithm }) => found.has(String(algorithm)))) {
      const value = ratio(Number(row.makespan), below(row, runs));
      found.get(String(row.algorithm))!.push(withRatio(row, bound === "lp" ? lpLabel(row) : label, value));
    }
  }
  return [...found.values()].flat();
}

/** The ratio takes the makespan's place among the columns. */
function withRatio(row: Row, over: string, value: number): RatioRow {
  const run: Record<string, Row[string]> = {};
  for (const column in row) {
    if (column === "makespan") Object.assign(run, { over, ratio: value });
    else if (column !== "over" && column !== "ratio") run[column] = row[column];
  }
  return run as RatioRow;
}

/**
 * Each makespan divided by LP*, or by another algorithm's on the same instance and platform, as a dataframe.
 *
 * @example
 * ratios(results, { of: "heft", over: "hlp-ols" }).column("ratio").mean();
 */
export function ratios(results: Results, options?: RatioOptions): Frame<RatioRow> {
  noteUnknown(options, ["of", "over", "mixed"], "ratios");
  return frame(ratioRows(results, options));
}
