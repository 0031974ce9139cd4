/** A number rounded to this many significant digits. Those past the twelfth are the noise of summing in floating point. */
export function rounded(value: number, digits: number = 12): number {
  return Number(value.toPrecision(digits));
}
