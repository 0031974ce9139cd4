import { nameOf } from "../core/algorithms.js";
import { InputError, oneOf } from "../core/support/errors.js";
import type { Row } from "../support/csv.js";

/** What follows the label of one of ours in a table where a user's algorithm has that as its name. */
export const OURS_BESIDE_THEIRS = " (hetsched)";

/** A user's algorithm keeps its name. Where one of ours has that as its label, ours gives way: "HEFT (hetsched)". */
export function toldApart(rows: Row[]): Row[] {
  const theirs = new Set(rows.filter((row) => row?.own === true).map(({ algorithm }) => algorithm));
  if (theirs.size === 0) return rows;
  const clashes = ({ algorithm, own, arrival }: Row): boolean => theirs.has(algorithm) && !own && arrival !== undefined;
  return rows.map((row) => (clashes(row) ? { ...row, algorithm: row.algorithm + OURS_BESIDE_THEIRS } : row));
}

/** The algorithms of some rows, in order of appearance. */
export function algorithmsIn(rows: readonly Row[]): string[] {
  return [...new Set(rows.map(({ algorithm }) => String(algorithm)))];
}

/** What the rows call an algorithm: just that, or else one of ours by its name or its label, in any case. */
export function algorithmIn(rows: readonly Row[], given: string): string {
  const all = algorithmsIn(rows);
  const nameIn = (label: string): string | undefined => nameOf(label.replace(OURS_BESIDE_THEIRS, ""));
  const name = all.includes(given) ? undefined : nameIn(String(given));
  const found = name ? algorithmsIn(rows.filter(({ own }) => own !== true)).filter((one) => nameIn(one) === name) : [];
  if (found.length > 1) throw new InputError(`"${given}" could be ${found.join(" or ")}. Give one of those.`);
  return oneOf("algorithm in these results", found[0] ?? given, all);
}
