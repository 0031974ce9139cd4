import type { Row } from "../support/csv.js";
import { groupsOf, levels } from "./table.js";

export interface TermsOptions {
  /** Says that algorithms on different terms are meant to be compared, such as online with offline, so no note is printed. */
  readonly mixed?: boolean;
}

/** The columns that can favour an algorithm, and their values in words. A user's algorithm has no known arrivals. */
const TERMS: Record<string, (value: Row[string]) => Row[string]> = {
  arrival: (arrival) => arrival && (arrival === "offline" ? "the whole graph" : `${arrival} arrivals`),
  network: (network) => network ?? "free communication",
  simulation: (simulation) => (simulation ? `a simulation with ${simulation}` : "no simulation"),
  over: (over) => over && `ratios to ${over}`,
};

/**
 * Says how the algorithms' terms or cases differ, if a table or a figure grouped by these columns would rank them.
 *
 * @example
 * unequalTerms(runs, ["application", "algorithm"]); // Unequal terms: file arrivals for EFT; ready arrivals for QA.
 */
export function unequalTerms(rows: readonly Row[], columns: readonly (string | undefined)[]): string | undefined {
  if (!columns.includes("algorithm")) return undefined;
  const others = columns.filter((column): column is string => column !== undefined && column !== "algorithm");
  return groupsOf(rows, others)
    .map((group) => termsIn(group.rows) ?? casesIn(group.rows))
    .find(Boolean);
}

/** The sentence for rows in which the algorithms got different arrivals, information, networks or denominators. */
export function termsIn(rows: readonly Row[]): string | undefined {
  const algorithms = groupsOf(rows, ["algorithm"]);
  for (const [column, words] of Object.entries(TERMS)) {
    const got = algorithms.map(({ key, rows: own }) => ({
      ...key,
      terms: levels(own, column).map(words).filter(Boolean).sort().join(" and "),
    }));
    const kinds = groupsOf<Row>(got, ["terms"]).filter(({ key }) => key.terms);
    const parts = kinds.map(({ key, rows: own }) => `${key.terms} for ${own.map((one) => one.algorithm).join(", ")}`);
    if (parts.length > 1) return `Unequal terms: ${parts.join("; ")}.`;
  }
  return undefined;
}

/** An algorithm for two types, say, may have run on only the easier cases. */
function casesIn(rows: readonly Row[]): string | undefined {
  const count = (some: readonly Row[]): number => new Set(some.map((row) => `${row.platform} ${row.instance}`)).size;
  const all = count(rows);
  const short = groupsOf(rows, ["algorithm"]).find((own) => count(own.rows) < all);
  return short && `Unequal terms: ${short.key.algorithm} has only ${count(short.rows)} of the ${all} cases.`;
}

/** Whether two runs of one case are seen to be of different graphs: LP* or the critical path differs. */
export function areStrangers(a: Row, b: Row): boolean {
  const lp = (row: Row): number => Number(row.lp ?? NaN);
  const path = (row: Row): number => Number(row.makespan ?? NaN) / Number(row.slr ?? NaN);
  // Two solvers' values of one LP may differ in their last digits.
  return [lp, path].some((of) => Math.abs(of(a) / of(b) - 1) > 1e-6);
}

/** An instance's name that is seen to stand for different graphs. */
export function namesakeIn(rows: readonly Row[]): Row[string] {
  const cases = groupsOf(rows, ["source", "network", "simulation", "instance", "platform"]);
  return cases.find(({ rows: runs }) => runs.some((run) => areStrangers(run, runs[0])))?.key.instance;
}

/** Prints a sentence about terms, unless the user has said that the difference is the subject. */
export function noteTerms(sentence: string | undefined, { mixed }: TermsOptions): void {
  if (sentence && !mixed) console.warn(`note: ${sentence} If that is the subject, give mixed: true.`);
}
