export const NONE = -1;

/** A spanning tree rooted at node 0, with thread indices, so that a subtree can be cut off and hung elsewhere. */
export class Tree {
  /** The number of nodes in each subtree. */
  readonly size: Int32Array;
  /** The thread: the next node in a depth-first walk, which takes each subtree in one stretch and ends at the root. */
  readonly next: Int32Array;
  readonly previous: Int32Array;
  /** The last node of each subtree in that walk. */
  readonly last: Int32Array;

  /** `arc` joins each node to its `parent`, which at first must have a lower number. */
  constructor(
    readonly parent: Int32Array,
    readonly arc: Int32Array,
  ) {
    const nodes = parent.length;
    this.size = new Int32Array(nodes).fill(1);
    this.next = new Int32Array(nodes);
    this.previous = new Int32Array(nodes);
    this.last = new Int32Array(nodes);
    for (let node = 1; node < nodes; node++) {
      this.link(node, this.next[parent[node]]);
      this.link(parent[node], node);
      this.last[node] = node;
    }
    for (let node = nodes - 1; node > 0; node--) {
      this.size[parent[node]] += this.size[node];
      // Each child went in front of its elder siblings, so the eldest, which comes here last, ends the stretch.
      this.last[parent[node]] = this.last[node];
    }
  }

  /**
   * Cuts off the subtree of `top`, and hangs it by its node `inside` from the node `outside`, through `arc`.
   * `join` is the lowest common ancestor of those two.
   */
  rehang(top: number, inside: number, outside: number, arc: number, join: number): void {
    const { parent, size } = this;
    const moved = size[top];
    for (let node = parent[top]; node !== join; node = parent[node]) size[node] -= moved;
    for (let node = outside; node !== join; node = parent[node]) size[node] += moved;

    // Take the subtree's stretch out of the thread.
    const { next, previous, last } = this;
    const before = previous[top];
    const oldLast = last[top];
    this.link(before, next[oldLast]);
    for (let node = parent[top]; node !== NONE && last[node] === oldLast; node = parent[node]) last[node] = before;

    // Thread it again from `inside`, and put it after `outside`.
    const after = next[outside];
    let end = last[inside];
    let rest = next[end];
    let front = previous[inside];
    for (let child = inside; child !== top; child = parent[child]) {
      // Append what the parent holds before this child's stretch, then what it holds after.
      const node = parent[child];
      const nextFront = previous[node];
      this.link(end, node);
      end = front;
      if (last[node] !== last[child]) {
        const nextRest = next[last[node]];
        this.link(end, rest);
        end = last[node];
        rest = nextRest;
      }
      front = nextFront;
    }
    this.link(outside, inside);
    this.link(end, after);
    for (let node = outside; node !== NONE && last[node] === outside; node = parent[node]) last[node] = end;

    // Parents and children swap places on the way from `inside` up to `top`.
    let newSize = moved;
    for (let node = inside, above = outside; above !== top;) {
      const oldParent = parent[node];
      const oldArc = this.arc[node];
      const oldSize = size[node];
      parent[node] = above;
      this.arc[node] = arc;
      size[node] = newSize;
      last[node] = end;
      above = node;
      node = oldParent;
      arc = oldArc;
      newSize = moved - oldSize;
    }
  }

  private link(node: number, next: number): void {
    this.next[node] = next;
    this.previous[next] = node;
  }
}
