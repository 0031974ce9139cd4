import type { Deadline } from "../limits.js";
import { EDGE_BREAKPOINT, type CostCurves } from "./curves.js";
import type { Network } from "./network.js";
import { Pricing } from "./pricing.js";
import { NONE, Tree } from "./tree.js";

/** The pivots between two chances to stop. */
const BATCH = 512;
/** Times that differ by less than this share of the span count as equal. */
const TIME_NOISE = 1e-13;

/**
 * A network simplex for the dual of the time–cost trade-off: a flow from the origin to the end, with convex piecewise
 * linear costs. The more flow a task carries, the more its time matters, and the earlier the breakpoint that it takes.
 *
 * The basis is a spanning tree. Each of its arcs lasts as long as a breakpoint, which fixes the node potentials: the
 * times of the events. Each other arc carries the slope after a breakpoint, which fixes the flow on the tree, and
 * should last from that breakpoint to the next. One that does not enters the basis: it closes a cycle, and flow goes
 * round until some arc's flow meets a slope. New slopes start from the last basis, so a small change is cheap.
 */
export class Simplex {
  private readonly tree: Tree;
  private readonly inTree: Uint8Array;
  private readonly pricing: Pricing;
  private readonly time: Float64Array;
  /** Each arc's breakpoint. */
  private readonly at: Int32Array;
  /** The residual capacity from each node up to its parent, and down: the flow that can go before it meets a slope. */
  private readonly residualUp: Float64Array;
  private readonly residualDown: Float64Array;
  /** Buffers for `flow` and `durations`. */
  private readonly excess: Float64Array;
  private readonly carried: Float64Array;
  private readonly allowed: Float64Array;

  /** Starts with every task on its fastest type, as early as possible: the tree of longest paths. */
  constructor(
    readonly network: Network,
    private readonly curves: CostCurves,
  ) {
    const { nodes, tasks, tail, head } = network;
    this.time = new Float64Array(nodes);
    this.residualUp = new Float64Array(nodes);
    this.residualDown = new Float64Array(nodes);
    this.excess = new Float64Array(nodes);
    this.carried = new Float64Array(tail.length);
    this.allowed = new Float64Array(tasks);
    this.at = new Int32Array(tail.length).fill(EDGE_BREAKPOINT);
    for (let j = 0; j < tasks; j++) this.at[j] = curves.first(j);
    const parent = new Int32Array(nodes).fill(NONE);
    const latest = new Int32Array(nodes).fill(NONE);
    for (const arc of network.byHead) {
      const finish = this.time[tail[arc]] + curves.breakpoint[this.at[arc]];
      if (latest[head[arc]] !== NONE && finish <= this.time[head[arc]]) continue;
      parent[head[arc]] = tail[arc];
      latest[head[arc]] = arc;
      this.time[head[arc]] = finish;
    }
    this.tree = new Tree(parent, latest);
    this.inTree = new Uint8Array(tail.length);
    for (let node = 1; node < nodes; node++) this.inTree[latest[node]] = 1;
    this.pricing = new Pricing(network, this.inTree);
  }

  /** The time from the origin to the end. */
  get span(): number {
    return this.time[this.time.length - 1] - this.time[0];
  }

  /** How far the length of an arc may be out of its range at an optimum. */
  get timeNoise(): number {
    return 2 * TIME_NOISE * this.span;
  }

  /** Finds the best way to send `supply` at the present slopes. Returns false if the pivots go round in circles. */
  async optimise(supply: number, flowNoise: number, deadline: Deadline): Promise<boolean> {
    const { span } = this;
    let batches = (200 * this.at.length) / BATCH;
    // New slopes can make the flow on a tree arc negative. Such an arc is stretched past its last breakpoint, as in
    // the big-M method, so that pivots gain by emptying it.
    // A short stretch upsets the fewest other arcs, so it grows only if it has to.
    for (let stretch = span / 64; stretch < span / TIME_NOISE; stretch *= 4) {
      this.setSlopes();
      this.setBreakpoints(this.flow(supply), flowNoise);
      this.setTimes(stretch);
      while (this.pivotBatch(TIME_NOISE * Math.max(span, stretch))) {
        if (batches-- < 0) return false;
        await deadline.pause();
      }
      if (!this.setTimes(stretch)) return true;
    }
    return false;
  }

  /** The time that each task is allowed. The array is reused. */
  durations(): Float64Array {
    const { allowed, inTree, at, curves } = this;
    for (let j = 0; j < allowed.length; j++) allowed[j] = inTree[j] ? curves.breakpoint[at[j]] : this.length(j);
    return allowed;
  }

  /** The flow on each arc: a slope outside the tree, and on it whatever balances each node. The array is reused. */
  flow(supply: number): Float64Array {
    const { nodes, tasks, tail, head } = this.network;
    const { parent, previous, arc } = this.tree;
    const [flow, excess] = [this.carried.fill(0), this.excess.fill(0)];
    excess[nodes - 1] = -supply;
    for (let j = 0; j < tasks; j++) {
      if (this.inTree[j]) continue;
      flow[j] = this.curves.slope[this.at[j]];
      excess[head[j]] += flow[j];
      excess[tail[j]] -= flow[j];
    }
    for (let node = previous[0]; node !== 0; node = previous[node]) {
      flow[arc[node]] = this.pointsDown(node) ? -excess[node] : excess[node];
      excess[parent[node]] += excess[node];
    }
    return flow;
  }

  /** Whether the arc between a node and its parent goes from the parent. Every arc goes to a higher number. */
  private pointsDown(node: number): boolean {
    return this.tree.parent[node] < node;
  }

  private length(arc: number): number {
    return this.time[this.network.head[arc]] - this.time[this.network.tail[arc]];
  }

  /** Gives each task outside the tree the slope that suits its length. */
  private setSlopes(): void {
    const { at } = this;
    const { breakpoint } = this.curves;
    const slack = this.timeNoise;
    for (let j = 0; j < this.network.tasks; j++) {
      if (this.inTree[j]) continue;
      let s = at[j];
      while (breakpoint[s + 1] < this.length(j) - slack) s++;
      this.release(j, s);
    }
  }

  /** Gives each arc of the tree the breakpoint that suits its flow. */
  private setBreakpoints(flow: Float64Array, noise: number): void {
    const { at } = this;
    const { arc } = this.tree;
    const { breakpoint, slope } = this.curves;
    for (let node = 1; node < arc.length; node++) {
      const a = arc[node];
      let s = at[a];
      while (slope[s] > flow[a] + noise) s++;
      while (slope[s - 1] < flow[a] - noise || (breakpoint[s] === Infinity && flow[a] >= -noise)) s--;
      at[a] = s;
      const forward = slope[s - 1] - flow[a];
      const backward = flow[a] - slope[s];
      this.residualDown[node] = this.pointsDown(node) ? forward : backward;
      this.residualUp[node] = this.pointsDown(node) ? backward : forward;
    }
  }

  /** Computes every time afresh, so that rounding errors do not build up. Returns whether an arc is stretched. */
  private setTimes(stretch: number): boolean {
    const { time, at } = this;
    const { parent, next, arc } = this.tree;
    const { breakpoint } = this.curves;
    let stretched = false;
    time[0] = 0;
    for (let node = next[0]; node !== 0; node = next[node]) {
      const s = at[arc[node]];
      const length = breakpoint[s] < Infinity ? breakpoint[s] : breakpoint[s - 1] + stretch;
      stretched ||= breakpoint[s] === Infinity;
      time[node] = time[parent[node]] + (this.pointsDown(node) ? length : -length);
    }
    return stretched;
  }

  /** Lets an arc outside the tree carry the slope of breakpoint `s`, and take any length at which that slope holds. */
  private release(arc: number, s: number): void {
    const { breakpoint, slope } = this.curves;
    while (slope[s - 1] === slope[s]) s--;
    this.at[arc] = s;
    this.pricing.allow(arc, breakpoint[s], breakpoint[this.nextSlope(s)]);
  }

  /** The first breakpoint after `s` at which the slope changes. */
  private nextSlope(s: number): number {
    const { slope } = this.curves;
    while (slope[s + 1] === slope[s]) s++;
    return s + 1;
  }

  /** Returns whether there may be more to do. */
  private pivotBatch(noise: number): boolean {
    for (let k = 0; k < BATCH; k++) {
      const arc = this.pricing.next(this.time, noise);
      if (arc === NONE) return false;
      this.pivot(arc);
    }
    return true;
  }

  private pivot(entering: number): void {
    const { tail, head } = this.network;
    const { tree, at, residualUp, residualDown } = this;
    const { parent, size, arc } = tree;
    const { breakpoint, slope } = this.curves;
    const length = this.length(entering);
    const tooShort = length < breakpoint[at[entering]];
    const s = tooShort ? at[entering] : this.nextSlope(at[entering]);

    // Flow goes down the tree to `from`, across the entering arc to `to`, and up again. Of the arcs with the least
    // residual capacity, the first on that way leaves the tree, which keeps degenerate pivots from cycling. It is the
    // one above the node `top`, and `inside` is the end of the entering arc that lies under that node.
    const from = tooShort ? tail[entering] : head[entering];
    const to = tooShort ? head[entering] : tail[entering];
    const width = slope[s - 1] - slope[s];
    let amount = width;
    let top = NONE;
    let inside = NONE;
    let down = from;
    let up = to;
    while (down !== up) {
      if (size[down] < size[up]) {
        if (residualDown[down] <= amount) {
          amount = residualDown[down];
          top = down;
          inside = from;
        }
        down = parent[down];
      } else {
        if (residualUp[up] < amount) {
          amount = residualUp[up];
          top = up;
          inside = to;
        }
        up = parent[up];
      }
    }
    const join = up;
    // Rounding can leave a residual capacity just below zero.
    if (amount < 0) amount = 0;
    if (amount > 0) {
      this.sendUp(from, join, -amount);
      this.sendUp(to, join, amount);
    }
    // The entering arc may itself meet its next slope first. The tree then stays as it is.
    if (top === NONE) return this.release(entering, tooShort ? s - 1 : s);

    const flowWentDown = inside === from;
    const saturated = flowWentDown ? this.pointsDown(top) : !this.pointsDown(top);
    this.pricing.swap(entering, arc[top]);
    this.release(arc[top], saturated ? at[arc[top]] - 1 : at[arc[top]]);
    at[entering] = s;
    this.inTree[entering] = 1;
    this.inTree[arc[top]] = 0;
    this.slide(top, inside === head[entering] ? breakpoint[s] - length : length - breakpoint[s]);

    // The way from `inside` up to `top` turns over, so each arc on it passes to the next node, with up and down
    // swapped.
    let upward = flowWentDown ? width - amount : amount;
    let downward = flowWentDown ? amount : width - amount;
    for (let node = inside, end = parent[top]; node !== end; node = parent[node]) {
      const oldUp = residualUp[node];
      const oldDown = residualDown[node];
      residualUp[node] = upward;
      residualDown[node] = downward;
      upward = oldDown;
      downward = oldUp;
    }
    tree.rehang(top, inside, flowWentDown ? to : from, entering, join);
  }

  private sendUp(from: number, ancestor: number, amount: number): void {
    const { residualUp, residualDown } = this;
    const { parent } = this.tree;
    for (let node = from; node !== ancestor; node = parent[node]) {
      residualUp[node] -= amount;
      residualDown[node] += amount;
    }
  }

  /** Delays a subtree, or brings everything else forward if that is less work. Two walks at once take half the time. */
  private slide(top: number, delay: number): void {
    const { time } = this;
    const { size, next, previous, last } = this.tree;
    const small = 2 * size[top] < time.length;
    const shift = small ? delay : -delay;
    let front = small ? top : next[last[top]];
    let back = small ? last[top] : previous[top];
    let left = small ? size[top] : time.length - size[top];
    for (; left > 1; left -= 2) {
      time[front] += shift;
      time[back] += shift;
      front = next[front];
      back = previous[back];
    }
    if (left === 1) time[front] += shift;
  }
}
