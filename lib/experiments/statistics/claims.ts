import { max, mean, min } from "simple-statistics";
import { InputError } from "../../core/support/errors.js";
import { estimate, RESAMPLES } from "../../tables/estimate.js";
import { groupsOf } from "../../tables/table.js";
import type { PAPER_CAMPAIGNS } from "../campaigns.js";
import type { Results } from "../results.js";
import { CLAIMS, TOLERANCES, type Claim } from "./claim-list.js";
import { ratioRows, type RatioRow } from "./ratios.js";

export type Verdict = {
  readonly claim: string;
  readonly where: string;
  readonly paper: string;
  readonly ours: number;
  readonly "95% interval": string;
  readonly tolerance: string;
  readonly verdict: "reproduced" | "differs";
  readonly cause: string;
};

/** Each quantitative claim of the paper, beside what these results give. */
export function claims(results: Readonly<Record<(typeof PAPER_CAMPAIGNS)[number], Results>>): Verdict[] {
  return CLAIMS.map((claim) => {
    const { text, where, paper, limit, statistic, applications = /./ } = claim;
    const { source, subset, conventions, networks } = results[claim.campaign].record;
    if (networks || conventions.latency !== undefined)
      throw new InputError(`The paper's claims leave out communication, and these ${claim.campaign} results count it.`);
    const rows = ratioRows(results[claim.campaign], claim).filter(({ application }) => applications.test(application));
    const { value, meanOf } = measure(claim, rows);
    const tolerance = TOLERANCES[limit ? "limit" : statistic === "min" || statistic === "max" ? "extreme" : "mean"];
    const distance = limit === "≤" ? value - paper : limit === "≥" ? paper - value : Math.abs(value - paper);
    const holds = distance <= tolerance.allowed(paper);
    const other =
      source !== "traces" ? "These are not the authors' times." : subset ? "This is a subset." : "Not found.";
    return {
      claim: text,
      where,
      paper: `${limit ?? ""} ${paper.toFixed(2)}`.trim(),
      ours: value,
      "95% interval": meanOf ? intervalOf(meanOf) : "",
      tolerance: tolerance.text,
      verdict: holds ? "reproduced" : "differs",
      cause: holds ? "" : (claim.cause ?? other),
    };
  });
}

/** The sentence that goes under the table. */
export function toleranceNote(): string {
  const reasons = Object.entries(TOLERANCES).map(([kind, { text, reason }]) => `${kind}: ${text} (${reason})`);
  return `Tolerances. ${reasons.join("; ")}. Intervals resample instances, ${RESAMPLES} times.`;
}

const ratiosOf = (rows: readonly RatioRow[]): number[] => rows.map(({ ratio }) => ratio);
const grouped = (rows: readonly RatioRow[], ...columns: string[]): RatioRow[][] =>
  groupsOf(rows, columns).map((group) => group.rows);

/** The claim's number, and if it is a mean, the rows that it is the mean of. */
function measure({ statistic }: Claim, rows: RatioRow[]): { value: number; meanOf?: RatioRow[] } {
  if (statistic === "min" || statistic === "max") return { value: { min, max }[statistic](ratiosOf(rows)) };
  const groups =
    statistic === "mean" ? [rows] : statistic === "over root" ? overRoot(rows) : grouped(rows, "application");
  const means = groups.map((group) => mean(ratiosOf(group)));
  const value = statistic === "lowest mean" ? min(means) : max(means);
  return { value, meanOf: groups[means.indexOf(value)] };
}

/** The points of Figure 6b, each divided by its √(m/k). */
function overRoot(rows: readonly RatioRow[]): RatioRow[][] {
  const divided = rows.map((row) => {
    const [m, k] = row.platform.split("+").map(Number);
    return { ...row, balance: m / k, ratio: row.ratio / Math.sqrt(m / k) };
  });
  return grouped(divided, "application", "balance");
}

function intervalOf(rows: readonly RatioRow[]): string {
  const { low, high } = estimate(rows, "ratio");
  return low === null || high === null ? "" : `${low.toFixed(3)} to ${high.toFixed(3)}`;
}
