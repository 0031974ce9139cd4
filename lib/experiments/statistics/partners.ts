import { InputError } from "../../core/support/errors.js";
import type { Row } from "../../support/csv.js";
import { groupsOf } from "../../tables/table.js";
import type { Results } from "../results.js";

/** How the runs of two algorithms are matched. */
export interface Matching {
  /** The columns that name a case. */
  readonly sameCase: readonly string[];
  /** The columns in which two runs of one case must then agree, if both have them. */
  readonly alike: readonly string[];
}

/** In a campaign, a case is an instance on a platform. Rows that were joined by hand may only share its name. */
export function matchingOf({ record }: Results): Matching {
  const parameters = Object.keys(record.parameters ?? {}).filter((name) => name !== "arrival");
  return { sameCase: ["instance", "platform"], alike: ["source", "lp", ...parameters] };
}

export function placeOf(row: Row, { sameCase }: Matching): string {
  const name = row.instance ?? row[sameCase.at(-1)!];
  return `${name}${row.platform ? ` on ${row.platform}` : ""}${row.over ? ` over ${row.over}` : ""}`;
}

/** Whether two runs disagree in a column that both have. Two solvers' values of one LP may differ in their last digits. */
function differIn(column: string, { [column]: a }: Row, { [column]: b }: Row): boolean {
  if ((a ?? null) === null || (b ?? null) === null) return false;
  return column === "lp" ? Math.abs(Number(a) - Number(b)) > 1e-6 * Number(a) : a !== b;
}

/** The runs of each case. */
export function casesOf(rows: readonly Row[], { sameCase }: Matching): Row[][] {
  return groupsOf(rows, sameCase).map((group) => group.rows);
}

const CURE = "Join campaigns with joinResults, or compare `by` the column that tells them apart.";

/** Among the runs of a row's case, the only one of this algorithm. */
export function partnerOf(row: Row, runs: readonly Row[], algorithm: string, matching: Matching): Row {
  const [partner, another] = runs.filter((run) => String(run.algorithm) === algorithm);
  if (another) throw new InputError(`${algorithm} has several runs of ${placeOf(row, matching)}. ${CURE}`);
  if (!partner)
    throw new InputError(`${algorithm} has no run of ${placeOf(row, matching)} to pair with ${row.algorithm}'s.`);
  const column = matching.alike.find((name) => differIn(name, row, partner));
  if (column === undefined) return partner;
  const both = `The runs of ${row.algorithm} and ${algorithm} on ${placeOf(row, matching)}`;
  throw new InputError(`${both} are of different cases: ${column} is ${row[column]} and ${partner[column]}. ${CURE}`);
}
