import { counted } from "../../support/counted.js";
import { fixed } from "../../tables/numbers.js";
import { groupsOf, rowsWith } from "../../tables/table.js";
import { UNCLEAR, type Comparison } from "./pairs.js";

const three = fixed(3);

/**
 * A row of `comparePairs` as prose.
 *
 * @example
 * describePair(row);
 * // HEFT / HLP-OLS has a mean of 1.032 (95% interval 1.019 to 1.047) over 105 instances. HEFT wins 409 runs, ties 706
 * // and loses 565. HLP-OLS is better (p < 0.001).
 */
export function describePair(row: Comparison<never>): string {
  const { algorithm, over, instances, "95% low": low, "95% high": high, wins, ties, losses, p, better } = row;
  const kind = "geometric mean" in row ? "geometric mean" : "mean";
  const interval = low === null || high === null ? "" : ` (95% interval ${three(low)} to ${three(high)})`;
  const verdict = better === UNCLEAR ? "Neither is shown to be better" : `${better} is better`;
  return [
    `${algorithm} / ${over} has a ${kind} of ${three(Number(row[kind]))}${interval} over ${counted(instances, "instance")}.`,
    `${algorithm} wins ${counted(wins, "run")}, ties ${ties} and loses ${losses}.`,
    `${verdict} (p ${p < 0.001 ? "< 0.001" : `= ${three(p)}`}).`,
    ...(row.caveat ? [row.caveat] : []),
  ].join(" ");
}

/**
 * Who is better where, for rows of `comparePairs` with a column `by`.
 *
 * @example
 * describeWinners(rows, "application"); // ER-LS is better than Greedy on fork-join. Neither Greedy nor ER-LS is shown…
 */
export function describeWinners(rows: readonly Comparison<never>[], by: string): string {
  const unclearLast = rowsWith(rows, [by]).toSorted(
    (a, b) => Number(a.better === UNCLEAR) - Number(b.better === UNCLEAR),
  );
  return groupsOf(unclearLast, ["algorithm", "over", "better", "caveat"])
    .map(({ key: { algorithm, over, better, caveat }, rows: alike }) => {
      const names = new Intl.ListFormat("en-GB").format(alike.map((row) => String(row[by])));
      const where = typeof alike[0][by] === "number" ? `at ${by} = ${names}` : `on ${names}`;
      const verdict =
        better === UNCLEAR
          ? `Neither ${algorithm} nor ${over} is shown to be better ${where}.`
          : `${better} is better than ${better === over ? algorithm : over} ${where}.`;
      return caveat ? `${verdict} ${caveat}` : verdict;
    })
    .join(" ");
}
