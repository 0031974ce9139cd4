/** A bound is lowered by this share before it is rounded up, since a solver's 7.0000001 may stand for 7. */
const TOLERANCE = 1e-6;

/**
 * Rounds a lower bound up to a multiple of the greatest common divisor of the times, which may be a decimal.
 *
 * In some optimal schedule every task starts at 0 or when another ends, so the optimum is a sum of times, and a multiple
 * of whatever divides them all. With times of 0.5 and 1.25, a bound of 3.1 becomes 3.25.
 */
export function roundedUp(times: Iterable<Float64Array>, bound: number): number {
  // In this unit the bound has ten digits. A finer divisor would gain less than the tolerance.
  const scale = 10 ** (9 - Math.floor(Math.log10(bound)));
  if (scale === Infinity) return bound;
  let divisor = 0;
  for (const column of times) {
    for (const time of column) {
      if (time === Infinity) continue;
      let whole = Math.round(time * scale);
      if (!(Math.abs(whole - time * scale) <= 1e-15 * whole)) return bound;
      while (whole > 0) [divisor, whole] = [whole, divisor % whole];
    }
  }
  return Math.max(bound, (Math.ceil((bound * scale * (1 - TOLERANCE)) / divisor) * divisor) / scale);
}
