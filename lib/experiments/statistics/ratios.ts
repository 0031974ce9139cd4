import type { DataFrame } from "danfojs";
import { labelOf } from "../../core/algorithms.js";
import { ratio } from "../../core/model/schedule.js";
import type { Row } from "../../support/csv.js";
import { oneOf } from "../../core/support/errors.js";
import { frame } from "../../tables/frame.js";
import type { Provenance, ResultRow, Results } from "../results.js";

/** What was run. Any other columns that describe it, such as a graph's family and parameters, stay with these. */
type Case = Row & Pick<ResultRow, "source" | "instance" | "application" | "platform">;
const MEASURED = new Set(["algorithm", "makespan", "lp", "bound", "seconds"]);

export type RatioRow = Case & {
  readonly algorithm: string;
  readonly over: string;
  readonly ratio: number;
};

export interface RatioOptions {
  /** The default is all of the campaign's, apart from `over`. */
  readonly of?: string | readonly string[];
  /** "lp" (the default), "bound", or an algorithm. */
  readonly over?: string;
}

/** An algorithm's name as figures and tables print it. One of the user's keeps its own, even if we use it too. */
export function labelIn({ platforms, own = {} }: Provenance, name: string): string {
  return Object.hasOwn(own, name) ? name : labelOf(name, platforms[0].split("+").length);
}

export function ratioRows({ rows, record }: Results, { of, over = "lp" }: RatioOptions = {}): RatioRow[] {
  oneOf("denominator", over, [
    ...["lp", "bound"].filter((name) => record.columns.includes(name)),
    ...record.algorithms,
  ]);
  const caseOf = (row: ResultRow): string => `${row.platform} ${row.instance}`;
  const others = new Map(rows.filter((row) => row.algorithm === over).map((row) => [caseOf(row), row.makespan]));
  const below = (row: ResultRow): number => (over === "lp" || over === "bound" ? row[over] : others.get(caseOf(row)))!;
  const source = record.subset || record.shard ? `${record.source}, a subset` : record.source;
  const overLabel = over === "lp" ? "LP*" : over === "bound" ? "lower bound" : labelIn(record, over);
  return [of ?? record.algorithms.filter((name) => name !== over)].flat().flatMap((name) => {
    const algorithm = labelIn(record, oneOf("algorithm in these results", name, record.algorithms));
    return rows
      .filter((row) => row.algorithm === name)
      .map((row) => {
        const described: Record<string, unknown> = {};
        for (const column in row) if (!MEASURED.has(column)) described[column] = row[column];
        return Object.assign(described as Case, {
          source,
          algorithm,
          over: overLabel,
          ratio: ratio(row.makespan, below(row)),
        });
      });
  });
}

/**
 * Each makespan divided by LP*, or by another algorithm's on the same instance and platform, as a dataframe.
 *
 * @example
 * ratios(results, { of: "heft", over: "hlp-ols" }).column("ratio").mean();
 */
export function ratios(results: Results, options?: RatioOptions): DataFrame {
  return frame(ratioRows(results, options));
}
