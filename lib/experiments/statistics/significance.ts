import { sum } from "simple-statistics";
import { seeded } from "../../core/support/random.js";

const MOST_ENUMERATED = 16;
const DRAWS = 20_000;

/**
 * Fisher's paired randomisation test, two-sided. If neither side is better, each difference was as likely to have the
 * other sign, so p is the share of all choices of signs whose total is as far from 0 as the one seen. Up to 16
 * differences other than 0, every choice is counted; beyond that, they are sampled.
 *
 * @example
 * signFlipTest([1, 2, 3]); // 2 / 8
 */
export function signFlipTest(differences: readonly number[]): number {
  const sizes = differences.filter((difference) => difference !== 0).map(Math.abs);
  if (sizes.length === 0) return 1;
  // Totals that differ only by rounding are equal.
  const seen = Math.max(0, Math.abs(sum([...differences])) - 1e-12 * sum(sizes));
  const exact = sizes.length <= MOST_ENUMERATED;
  const trials = exact ? 2 ** sizes.length : DRAWS;
  const random = seeded(1, "signs");
  let asFar = 0;
  for (let trial = 0; trial < trials; trial++) {
    let [total, signs] = [0, trial];
    for (let k = 0; k < sizes.length; k++, signs >>= 1) {
      if (!exact && k % 30 === 0) signs = Math.floor(random() * 2 ** 30);
      total += (2 * (signs & 1) - 1) * sizes[k];
    }
    if (Math.abs(total) >= seen) asFar++;
  }
  if (exact) return asFar / trials;
  // Sampling cannot show a p below 1 / DRAWS. Hoeffding's inequality can, and never understates it.
  const bound = 2 * Math.exp(-(seen ** 2) / (2 * sum(sizes.map((size) => size ** 2))));
  return Math.min((asFar + 1) / (trials + 1), Math.max(bound, 1e-300));
}

/**
 * Holm's correction: if every p below 0.05 is then believed, the chance of any false finding is at most 5%.
 *
 * @example
 * holm([0.01, 0.04, 0.03]); // [0.03, 0.06, 0.06]
 */
export function holm(ps: readonly number[]): number[] {
  const corrected = [...ps];
  let highest = 0;
  for (const [rank, k] of [...ps.keys()].sort((a, b) => ps[a] - ps[b]).entries()) {
    corrected[k] = highest = Math.min(1, Math.max(highest, (ps.length - rank) * ps[k]));
  }
  return corrected;
}
