import type { TaskGraph } from "../model/graph.js";
import type { Hlp } from "./hlp.js";
import type { Program } from "./program.js";

/** With many types, few tasks use any but this many of their fastest. */
export const WORKING_TYPES = 6;

/**
 * The start of sifting: a compact program with each task's slower types shut off, and their rows of transfers too. It
 * is much quicker to solve. Its optimal basis is feasible for the whole program, and usually a few pivots from its end.
 */
export function onFastTypes({ times }: TaskGraph, { program, x }: Hlp): Program {
  const shut = new Set<number>();
  x.forEach((shares, j) => {
    const byTime = [...times.keys()].filter((q) => shares[q]).sort((q, r) => times[q][j] - times[r][j]);
    for (const q of byTime.slice(WORKING_TYPES)) for (const [variable] of shares[q]!.terms) shut.add(variable);
  });
  return {
    variables: program.variables.map((variable, v) => (shut.has(v) ? { ...variable, upper: 0 } : variable)),
    rows: program.rows.map((row) => {
      const sendsNothing = row.name.startsWith("transfer") && row.terms.some(([v, value]) => value > 0 && shut.has(v));
      return sendsNothing ? { ...row, bound: Infinity } : row;
    }),
  };
}
