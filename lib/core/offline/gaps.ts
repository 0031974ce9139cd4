/** Node 0 stands for "no gap". */
export const NO_GAP = 0;
const FIRST_CAPACITY = 64;

/**
 * The idle intervals of all the processors of one type, for insertion-based scheduling. Each processor's last gap ends
 * at infinity. They sit in one treap, ordered by start and then by processor. Every node sums up its subtree, so a
 * search skips what cannot help and its cost grows with the logarithm of the number of gaps.
 */
export class Gaps {
  start: Float64Array = new Float64Array(FIRST_CAPACITY);
  processor: Int32Array = new Int32Array(FIRST_CAPACITY);
  private end: Float64Array = new Float64Array(FIRST_CAPACITY);
  private left: Int32Array = new Int32Array(FIRST_CAPACITY);
  private right: Int32Array = new Int32Array(FIRST_CAPACITY);
  private latestEnd: Float64Array = new Float64Array(FIRST_CAPACITY);
  private longest: Float64Array = new Float64Array(FIRST_CAPACITY);
  private lowestProcessor: Int32Array = new Int32Array(FIRST_CAPACITY);
  private used = 0;
  private opened = 0;
  private readonly unused: number[] = [];

  /** No task is shorter than `shortest`, so smaller gaps are forgotten. */
  constructor(
    private readonly processors: number,
    private readonly shortest: number,
  ) {
    this.latestEnd[NO_GAP] = this.longest[NO_GAP] = -Infinity;
    this.processor[NO_GAP] = this.lowestProcessor[NO_GAP] = processors;
    this.open();
  }

  /** The root hangs to the left of `NO_GAP`, so that every node has a parent. */
  private get root(): number {
    return this.left[NO_GAP];
  }

  /** The gap in which a task that is ready at `ready` can start first. Ties go to the lowest processor. */
  earliest(ready: number, duration: number): number {
    return this.covering(this.root, ready, ready + duration, NO_GAP) || this.firstAfter(this.root, ready, duration);
  }

  /** The first gap of one processor in which such a task can start before `limit`, if there is one. */
  earliestOn(processor: number, ready: number, duration: number, limit: number, node: number = this.root): number {
    const { start, end, left, right } = this;
    for (; this.latestEnd[node] >= ready + duration && this.longest[node] >= duration; node = right[node]) {
      const earlier = this.earliestOn(processor, ready, duration, limit, left[node]);
      if (earlier !== NO_GAP || start[node] >= limit) return earlier;
      if (this.processor[node] === processor && larger(ready, start[node]) + duration <= end[node]) return node;
    }
    return NO_GAP;
  }

  /** Takes the interval from `from` to `to` out of a gap. */
  occupy(gap: number, from: number, to: number): void {
    const processor = this.processor[gap];
    const start = this.start[gap];
    const end = this.end[gap];
    if (start + this.shortest <= from) {
      this.end[gap] = from;
      this.refresh(this.root, gap);
    } else {
      this.remove(NO_GAP, this.left, gap);
      this.unused.push(gap);
    }
    this.add(processor, to, end);
    if (processor === this.opened - 1) this.open();
  }

  /** A processor is only used once all those before it are, so the tree needs just one that is still empty. */
  private open(): void {
    if (this.opened < this.processors) this.add(this.opened++, 0, Infinity);
  }

  /** Brings the summaries above a gap up to date, as far up as they change. */
  private refresh(node: number, gap: number): boolean {
    if (node !== gap && !this.refresh(this.precedes(gap, node) ? this.left[node] : this.right[node], gap)) return false;
    return this.summarise(node);
  }

  /** Of the gaps that hold all of `from` to `to`, the one on the lowest processor, if that beats `best`. */
  private covering(node: number, from: number, to: number, best: number): number {
    while (this.latestEnd[node] >= to && this.lowestProcessor[node] < this.processor[best]) {
      if (this.start[node] <= from) {
        if (this.end[node] >= to && this.processor[node] < this.processor[best]) best = node;
        if (this.latestEnd[this.right[node]] >= to) best = this.covering(this.right[node], from, to, best);
      }
      node = this.left[node];
    }
    return best;
  }

  /** The first gap that starts after `ready` and is long enough. */
  private firstAfter(node: number, ready: number, duration: number): number {
    for (; this.longest[node] >= duration; node = this.right[node]) {
      if (this.start[node] <= ready) continue;
      const earlier = this.firstAfter(this.left[node], ready, duration);
      if (earlier !== NO_GAP) return earlier;
      if (this.start[node] + duration <= this.end[node]) return node;
    }
    return NO_GAP;
  }

  private add(processor: number, start: number, end: number): void {
    if (start + this.shortest > end) return;
    const gap = this.unused.pop() ?? ++this.used;
    if (gap === this.start.length) this.grow();
    this.processor[gap] = processor;
    this.start[gap] = start;
    this.end[gap] = end;
    this.insert(this.link(gap, NO_GAP, NO_GAP));
  }

  private grow(): void {
    for (const column of ["start", "end", "latestEnd", "longest"] as const) this[column] = enlarged(this[column]);
    for (const column of ["processor", "left", "right", "lowestProcessor"] as const)
      this[column] = enlarged(this[column]);
  }

  private precedes(a: number, b: number): boolean {
    if (this.start[a] !== this.start[b]) return this.start[a] < this.start[b];
    return this.processor[a] !== this.processor[b] ? this.processor[a] < this.processor[b] : a < b;
  }

  /** Adds a gap that is linked to no other. It only widens the summaries on its way down to where its priority puts it. */
  private insert(gap: number): void {
    const { left, right, latestEnd, longest, lowestProcessor } = this;
    let parent = NO_GAP;
    let side = left;
    for (let node = this.root; node !== NO_GAP && priority(node) > priority(gap); node = side[(parent = node)]) {
      if (latestEnd[gap] > latestEnd[node]) latestEnd[node] = latestEnd[gap];
      if (longest[gap] > longest[node]) longest[node] = longest[gap];
      if (lowestProcessor[gap] < lowestProcessor[node]) lowestProcessor[node] = lowestProcessor[gap];
      side = this.precedes(gap, node) ? left : right;
    }
    if (side[parent] !== NO_GAP) {
      this.split(side[parent], gap);
      this.summarise(gap);
    }
    side[parent] = gap;
  }

  /** Deals a subtree out to the two sides of a gap. */
  private split(node: number, gap: number): void {
    if (node === NO_GAP) return;
    const leftwards = this.precedes(node, gap);
    const inner = leftwards ? this.right : this.left;
    const outer = leftwards ? this.left : this.right;
    this.split(inner[node], gap);
    inner[node] = outer[gap];
    outer[gap] = node;
    this.summarise(node);
  }

  /** Takes a gap out of the subtree on one side of `parent`. Returns whether the summaries further up may change. */
  private remove(parent: number, side: Int32Array, gap: number): boolean {
    const { left, right } = this;
    const node = side[parent];
    if (node === gap) side[parent] = this.join(left[gap], right[gap]);
    return node === gap || (this.remove(node, this.precedes(gap, node) ? left : right, gap) && this.summarise(node));
  }

  private join(a: number, b: number): number {
    if (a === NO_GAP || b === NO_GAP) return a + b;
    if (priority(a) > priority(b)) return this.link(a, this.left[a], this.join(this.right[a], b));
    return this.link(b, this.join(a, this.left[b]), this.right[b]);
  }

  private link(node: number, left: number, right: number): number {
    this.left[node] = left;
    this.right[node] = right;
    this.summarise(node);
    return node;
  }

  /** Brings a node's summary up to date, and returns whether it has changed. */
  private summarise(node: number): boolean {
    const { latestEnd, longest, lowestProcessor } = this;
    const left = this.left[node];
    const right = this.right[node];
    // Rounded up, so that a task for which start + duration <= end is never skipped.
    const length = this.end[node] * (1 + 2 * Number.EPSILON) - this.start[node];
    const end = larger(this.end[node], larger(latestEnd[left], latestEnd[right]));
    const most = larger(length, larger(longest[left], longest[right]));
    const lowest = Math.min(this.processor[node], lowestProcessor[left], lowestProcessor[right]);
    if (end === latestEnd[node] && most === longest[node] && lowest === lowestProcessor[node]) return false;
    latestEnd[node] = end;
    longest[node] = most;
    lowestProcessor[node] = lowest;
    return true;
  }
}

function enlarged<T extends Float64Array | Int32Array>(old: T): T {
  const copy = new (old.constructor as new (length: number) => T)(4 * old.length);
  copy.set(old);
  return copy;
}

/** Faster than `Math.max`, which has to look for NaN and −0. */
function larger(a: number, b: number): number {
  return a > b ? a : b;
}

/** A hash of the node's number, which keeps the treap balanced as random priorities would. */
function priority(node: number): number {
  const mixed = Math.imul(node, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
}
