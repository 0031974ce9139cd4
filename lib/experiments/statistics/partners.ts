import { InputError } from "../../core/support/errors.js";
import type { Row } from "../../support/csv.js";
import { keyOf } from "../../tables/table.js";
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

/** Gives a function that finds, for any run, the one run of this algorithm on the same case. */
export function partnersIn(rows: readonly Row[], algorithm: string, matching: Matching): (row: Row) => Row {
  const cases = new Map<string, Row>();
  const cure = "Join campaigns with joinResults, or compare `by` the column that tells them apart.";
  for (const row of rows.filter((one) => String(one.algorithm) === algorithm)) {
    const key = keyOf(row, matching.sameCase);
    if (cases.has(key)) throw new InputError(`${algorithm} has several runs of ${placeOf(row, matching)}. ${cure}`);
    cases.set(key, row);
  }
  return (row) => {
    const partner = cases.get(keyOf(row, matching.sameCase));
    if (!partner)
      throw new InputError(`${algorithm} has no run of ${placeOf(row, matching)} to pair with ${row.algorithm}'s.`);
    const column = matching.alike.find((name) => differIn(name, row, partner));
    if (column === undefined) return partner;
    const runs = `The runs of ${row.algorithm} and ${algorithm} on ${placeOf(row, matching)}`;
    throw new InputError(`${runs} are of different cases: ${column} is ${row[column]} and ${partner[column]}. ${cure}`);
  };
}
