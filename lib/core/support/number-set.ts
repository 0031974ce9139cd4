/** A set of whole numbers below a limit that gives up its least. It is a tree of bits, far smaller than a heap. */
export class NumberSet {
  /** A bit of the first level is a number. A bit of any other says that a word of the level before is not empty. */
  private readonly levels: Int32Array[] = [];

  constructor(limit: number) {
    do this.levels.push(new Int32Array((limit = Math.ceil(limit / 32))));
    while (limit > 1);
  }

  get empty(): boolean {
    return this.levels[this.levels.length - 1][0] === 0;
  }

  /** The set must not be empty. */
  get least(): number {
    let number = 0;
    for (let level = this.levels.length - 1; level >= 0; level--) {
      const word = this.levels[level][number];
      number = 32 * number + 31 - Math.clz32(word & -word);
    }
    return number;
  }

  add(number: number): void {
    for (let level = 0; level < this.levels.length; level++, number >>= 5)
      this.levels[level][number >> 5] |= 1 << (number & 31);
  }

  delete(number: number): void {
    for (let level = 0; level < this.levels.length; level++, number >>= 5) {
      if ((this.levels[level][number >> 5] &= ~(1 << (number & 31))) !== 0) return;
    }
  }
}
