import type { Fractional } from "../lp/solution.js";

/** Shares this close count as equal: solvers return ½ with some noise. */
export const SHARE_NOISE = 1e-9;

/**
 * The paper's rounding. With two types, a task goes to the CPU if at least half of it is there (Section 3). With more,
 * it goes to the type with its largest share, ties to the shortest time (Section 5).
 */
export function round({ graph, shares }: Fractional): Int32Array {
  const { size, times } = graph;
  const type = new Int32Array(size);
  for (let j = 0; j < size; j++) {
    if (shares.length === 2) {
      type[j] = shares[0][j] >= 0.5 - SHARE_NOISE ? 0 : 1;
      continue;
    }
    for (let q = 1; q < shares.length; q++) {
      const lead = shares[q][j] - shares[type[j]][j];
      if (lead > SHARE_NOISE || (lead >= -SHARE_NOISE && times[q][j] < times[type[j]][j])) type[j] = q;
    }
  }
  return type;
}
