/**
 * The position of each id. It does what a `Map` would, but can look up a part of a text without making a string of it,
 * and takes a fraction of the memory. Looking up ids is the largest cost of reading a large table.
 */
export class Positions {
  readonly ids: string[] = [];
  /** Open addressing with linear probing. A slot holds a position plus 1, or 0 if it is free. */
  private readonly slots: Int32Array;

  /** It can hold up to `most` ids. */
  constructor(most: number) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * most + 1)));
  }

  get size(): number {
    return this.ids.length;
  }

  has(id: string): boolean {
    return this.get(id) !== undefined;
  }

  get(text: string, from: number = 0, to: number = text.length): number | undefined {
    const held = this.slots[this.slotOf(text, from, to)];
    return held === 0 ? undefined : held - 1;
  }

  /** The position of an id, which is the next one if the id is new. */
  add(id: string): number {
    const slot = this.slotOf(id, 0, id.length);
    return (this.slots[slot] ||= this.ids.push(id)) - 1;
  }

  private slotOf(text: string, from: number, to: number): number {
    const { ids, slots } = this;
    // The hash is FNV-1a, with its high bits folded in.
    let hash = 0x811c9dc5;
    for (let at = from; at < to; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
    for (let slot = hash ^ (hash >>> 16); ; slot++) {
      slot &= slots.length - 1;
      if (slots[slot] === 0) return slot;
      const id = ids[slots[slot] - 1];
      if (id.length === to - from && text.startsWith(id, from)) return slot;
    }
  }
}
