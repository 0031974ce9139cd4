import { sum } from "simple-statistics";
import { noteUnknown } from "../../core/support/errors.js";
import { groupsOf, labelled, type Columns, type Table } from "../../tables/table.js";
import { contestsIn, type PairOptions } from "./pairs.js";

/** Every other column is a rival, or is "all others", and holds a percentage. The columns of `by` come first. */
export type PairwiseRow = Columns & {
  readonly algorithm: string;
  readonly outcome: "% better" | "% equal" | "% worse";
};

/**
 * The usual matrix of a scheduling paper: in what percentage of the cases each row's algorithm is better than, equal to
 * and worse than each column's. The last column takes all its rivals together.
 *
 * @example
 * saveTable(pairwise(results, { of: ["peft", "heft", "cpop"] }), "pairwise.tex", { decimals: 1 });
 */
export function pairwise(
  runs: Table,
  options: Pick<PairOptions, "of" | "by" | "column" | "mixed"> = {},
): PairwiseRow[] {
  noteUnknown(options, ["of", "by", "column", "mixed"], "pairwise");
  const sides = contestsIn(runs, { ...options, over: undefined }, true).flatMap(({ key, of, over, outcomes }) => [
    labelled(key, { algorithm: of, rival: over, ...outcomes }),
    labelled(key, { algorithm: over, rival: of, ...outcomes, wins: outcomes.losses, losses: outcomes.wins }),
  ]);
  const names = [...new Set(sides.map(({ algorithm }) => algorithm))];
  return groupsOf(sides, [options.by ?? [], "algorithm"].flat()).flatMap(({ key, rows }) =>
    Object.entries({ "% better": "wins", "% equal": "ties", "% worse": "losses" } as const).map(([outcome, count]) => {
      const percent = (some: typeof rows): number | null =>
        some.length === 0
          ? null
          : (100 * sum(some.map((side) => side[count]))) / sum(some.map((side) => side.wins + side.ties + side.losses));
      const cells = names.map((name) => [name, percent(rows.filter(({ rival }) => rival === name))]);
      return labelled(key, { outcome, ...Object.fromEntries(cells), "all others": percent(rows) });
    }),
  );
}
