import { max, mean, min } from "simple-statistics";
import { InputError } from "../../core/support/errors.js";
import { estimate, RESAMPLES } from "../../tables/estimate.js";
import { groupsOf, rowsOf } from "../../tables/table.js";
import type { Row } from "../../support/csv.js";
import type { PAPER_CAMPAIGNS } from "../campaigns.js";
import type { Results } from "../results.js";
import { CLAIMS, TOLERANCES, type Claim } from "./claim-list.js";
import { ratioRows, type RatioRow } from "./ratios.js";

export type PaperResults = Readonly<Record<(typeof PAPER_CAMPAIGNS)[number], Results>>;

export type Verdict = {
  readonly claim: string;
  readonly where: string;
  readonly paper: string;
  readonly ours: number;
  readonly "95% interval": string;
  readonly tolerance: string;
  readonly verdict: Judged["verdict"];
  /** The value and the verdict in the literal setting, if its results were given. */
  readonly literal?: number;
  readonly "literal verdict"?: Judged["verdict"];
  readonly cause: string;
};

interface Judged {
  readonly value: number;
  /** If the value is a mean, the rows that it is the mean of. */
  readonly meanOf?: RatioRow[];
  readonly tolerance: string;
  /** A claim about an extreme stays "open" if the cases that were not run could decide it. */
  readonly verdict: "reproduced" | "differs" | "open";
}

/**
 * Each quantitative claim of the paper, beside what these results give. `literal` adds a second value and verdict, for
 * results with GLPK's vertex of the paper's literal rows and with ready arrivals.
 */
export function claims(results: PaperResults, literal?: PaperResults): Verdict[] {
  const campaigns = [results, literal ?? {}].flatMap(Object.values<Results>);
  const runs = new Map(campaigns.map((one) => [one, rowsOf(one)]));
  const judged = (claim: Claim, one: Results): Judged => judge(claim, one, runs.get(one)!);
  return CLAIMS.map((claim) => {
    const { source, subset } = results[claim.campaign].record;
    const { value, meanOf, tolerance, verdict } = judged(claim, results[claim.campaign]);
    const second = literal && judged(claim, literal[claim.campaign]);
    const other =
      source !== "traces" ? "These are not the authors' times." : subset ? "This is a subset." : "Not found.";
    return {
      claim: claim.text,
      where: claim.where,
      paper: `${claim.limit ?? ""} ${claim.paper.toFixed(2)}`.trim(),
      ours: value,
      "95% interval": meanOf ? intervalOf(meanOf) : "",
      tolerance,
      verdict,
      ...(second && { literal: second.value, "literal verdict": second.verdict }),
      cause: verdict === "differs" ? (claim.cause ?? other) : "",
    };
  });
}

function judge(claim: Claim, results: Results, runs: readonly Row[]): Judged {
  const { paper, limit, statistic, applications = /./ } = claim;
  if (results.record.network)
    throw new InputError(`The paper's claims leave out communication, and these ${claim.campaign} results count it.`);
  const rows = ratioRows(results, { of: claim.of, over: claim.over }, runs);
  const measured = measure(
    claim,
    rows.filter(({ application }) => applications.test(application)),
  );
  const extreme = statistic === "min" || statistic === "max";
  const { text, allowed } = TOLERANCES[limit ? "limit" : extreme ? "extreme" : "mean"];
  const { value } = measured;
  const distance = limit === "≤" ? value - paper : limit === "≥" ? paper - value : Math.abs(value - paper);
  const holds = distance <= allowed(paper);
  // More cases can only push an extreme outwards: past a limit that holds, or up to a value not yet reached.
  const fallsShort = statistic === "max" ? value < paper : value > paper;
  const open = extreme && isSample(results) && (limit ? holds : !holds && fallsShort);
  return { ...measured, tolerance: text, verdict: open ? "open" : holds ? "reproduced" : "differs" };
}

/** Whether each instance ran on only some of the platforms. */
function isSample({ rows, record }: Results): boolean {
  return rows.length < groupsOf(rows, ["instance"]).length * record.platforms.length * record.algorithms.length;
}

/** The sentence that goes under the table. */
export function toleranceNote(): string {
  const reasons = Object.entries(TOLERANCES).map(([kind, { text, reason }]) => `${kind}: ${text} (${reason})`);
  return `Tolerances. ${reasons.join("; ")}. Intervals resample instances, ${RESAMPLES} times.`;
}

const ratiosOf = (rows: readonly RatioRow[]): number[] => rows.map(({ ratio }) => ratio);
const grouped = (rows: readonly RatioRow[], ...columns: string[]): RatioRow[][] =>
  groupsOf(rows, columns).map((group) => group.rows);

function measure({ statistic }: Claim, rows: RatioRow[]): Pick<Judged, "value" | "meanOf"> {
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
    const balance = row.cpus / row.gpus;
    return { ...row, balance, ratio: row.ratio / Math.sqrt(balance) };
  });
  return grouped(divided, "application", "balance");
}

function intervalOf(rows: readonly RatioRow[]): string {
  const { low, high } = estimate(rows, "ratio");
  return low === null || high === null ? "" : `${low.toFixed(3)} to ${high.toFixed(3)}`;
}
