/** A sum that carries its rounding error along (Kahan). A plain sum of a million equal times loses five digits. */
export class Sum {
  value = 0;
  private lost = 0;

  add(amount: number): void {
    const owed = amount + this.lost;
    const total = this.value + owed;
    this.lost = owed - (total - this.value);
    this.value = total;
  }
}
