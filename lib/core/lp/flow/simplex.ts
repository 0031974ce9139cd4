import { sortedBy } from "../../support/sort.js";
import type { Deadline } from "../limits.js";
import { EDGE_STOP, type Costs } from "./costs.js";
import type { Network } from "./network.js";
import { Search } from "./search.js";
import { NONE, Tree } from "./tree.js";

/** The pivots between two chances to stop. */
const BATCH = 512;
/** Times that differ by less than this share of the span count as equal. */
const TIME_NOISE = 1e-13;

/**
 * A network simplex for the dual of the time–cost trade-off, which sends a flow from the origin to the end. The more
 * flow a task carries, the more its time matters, and the faster the stop that it takes.
 *
 * Each arc of a spanning tree sits at a stop, which fixes the time of every event. Each other arc carries the rate of a
 * stop, which fixes the flow on the tree, and should last from that stop to the next. One that does not closes a cycle,
 * and flow goes round it until some arc meets a rate. New rates start from the last tree, so a small change is cheap.
 */
export class Simplex {
  private readonly tree: Tree;
  private readonly inTree: Uint8Array;
  private readonly search: Search;
  private readonly time: Float64Array;
  /** Each arc's stop. */
  private readonly at: Int32Array;
  /** How much more flow can go up from each node to its parent, and down, before the arc between them meets a rate. */
  private readonly roomUp: Float64Array;
  private readonly roomDown: Float64Array;
  private readonly excess: Float64Array;
  private readonly carried: Float64Array;
  private readonly allowed: Float64Array;

  /** Starts with every task on its fastest type, as early as possible. */
  constructor(
    readonly network: Network,
    private readonly costs: Costs,
  ) {
    const { nodes, tasks, tail, head } = network;
    [this.time, this.roomUp, this.roomDown, this.excess] = [0, 0, 0, 0].map(() => new Float64Array(nodes));
    [this.carried, this.allowed] = [new Float64Array(tail.length), new Float64Array(tasks)];
    this.at = tail.map((_, arc) => (arc < tasks ? costs.first(arc) : EDGE_STOP));
    const latest = new Int32Array(nodes).fill(NONE);
    const arcs = tail.map((_, arc) => arc);
    for (const arc of sortedBy(Float64Array.from(head), arcs)) {
      const finish = this.time[tail[arc]] + costs.stop[this.at[arc]];
      if (latest[head[arc]] !== NONE && finish <= this.time[head[arc]]) continue;
      latest[head[arc]] = arc;
      this.time[head[arc]] = finish;
    }
    this.tree = new Tree(
      latest.map((arc) => tail[arc] ?? NONE),
      latest,
    );
    this.inTree = Uint8Array.from(arcs, (arc) => Number(latest[head[arc]] === arc));
    this.search = new Search(
      network,
      arcs.filter((arc) => !this.inTree[arc]),
    );
  }

  /** The time from the origin to the end. */
  get span(): number {
    return this.time[this.time.length - 1] - this.time[0];
  }

  /** Finds the best way to send `supply` at the present rates. Returns false if the pivots go round in circles. */
  async optimise(supply: number, flowNoise: number, deadline: Deadline): Promise<boolean> {
    const { span } = this;
    let batches = (200 * this.at.length) / BATCH;
    // New rates can make the flow on a tree arc negative. Such an arc is stretched, so that pivots gain by emptying it.
    // A short stretch upsets the fewest other arcs, so it grows only if it has to.
    for (let stretch = span / 256; stretch < span / TIME_NOISE; stretch *= 4) {
      this.setRates();
      this.setStops(this.flow(supply), flowNoise);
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
    const { allowed } = this;
    for (let j = 0; j < allowed.length; j++) allowed[j] = this.inTree[j] ? this.costs.stop[this.at[j]] : this.length(j);
    return allowed;
  }

  /** The flow on each arc: a rate outside the tree, and on the tree whatever balances each node. The array is reused. */
  flow(supply: number): Float64Array {
    const { nodes, tasks, tail, head } = this.network;
    const { parent, previous, arc } = this.tree;
    const [flow, excess] = [this.carried.fill(0), this.excess.fill(0)];
    excess[nodes - 1] = -supply;
    for (let j = 0; j < tasks; j++) {
      if (this.inTree[j]) continue;
      flow[j] = this.costs.rate[this.at[j]];
      excess[head[j]] += flow[j];
      excess[tail[j]] -= flow[j];
    }
    for (let node = previous[0]; node !== 0; node = previous[node]) {
      flow[arc[node]] = parent[node] < node ? -excess[node] : excess[node];
      excess[parent[node]] += excess[node];
    }
    return flow;
  }

  private length(arc: number): number {
    return this.time[this.network.head[arc]] - this.time[this.network.tail[arc]];
  }

  /** Gives each task outside the tree the rate that suits its length. */
  private setRates(): void {
    const { at } = this;
    const { stop } = this.costs;
    const slack = 2 * TIME_NOISE * this.span;
    for (let j = 0; j < this.network.tasks; j++) {
      if (this.inTree[j]) continue;
      let s = at[j];
      while (stop[s + 1] < this.length(j) - slack) s++;
      this.release(j, s);
    }
  }

  /** Gives each arc of the tree the stop that suits its flow. */
  private setStops(flow: Float64Array, noise: number): void {
    const { at } = this;
    const { parent, arc } = this.tree;
    const { stop, rate } = this.costs;
    for (let node = 1; node < arc.length; node++) {
      const a = arc[node];
      let s = at[a];
      while (rate[s] > flow[a] + noise) s++;
      while (rate[s - 1] < flow[a] - noise || (stop[s] === Infinity && flow[a] >= -noise)) s--;
      at[a] = s;
      this.roomDown[node] = parent[node] < node ? rate[s - 1] - flow[a] : flow[a] - rate[s];
      this.roomUp[node] = parent[node] < node ? flow[a] - rate[s] : rate[s - 1] - flow[a];
    }
  }

  /** Computes every time from the tree, so that rounding errors do not build up. Returns whether an arc is stretched. */
  private setTimes(stretch: number): boolean {
    const { time, at } = this;
    const { parent, next, arc } = this.tree;
    const { stop } = this.costs;
    let stretched = false;
    time[0] = 0;
    for (let node = next[0]; node !== 0; node = next[node]) {
      const s = at[arc[node]];
      const length = stop[s] < Infinity ? stop[s] : stop[s - 1] + stretch;
      stretched ||= stop[s] === Infinity;
      time[node] = time[parent[node]] + (parent[node] < node ? length : -length);
    }
    return stretched;
  }

  /** Lets an arc outside the tree carry the rate of stop `s`, and take any length at which that rate holds. */
  private release(arc: number, s: number): void {
    const { stop, rate } = this.costs;
    while (rate[s - 1] === rate[s]) s--;
    this.at[arc] = s;
    this.search.allow(arc, stop[s], stop[this.nextRate(s)]);
  }

  private nextRate(s: number): number {
    const { rate } = this.costs;
    while (rate[s + 1] === rate[s]) s++;
    return s + 1;
  }

  /** Returns whether there may be more to do. */
  private pivotBatch(noise: number): boolean {
    for (let k = 0; k < BATCH; k++) {
      const arc = this.search.next(this.time, noise);
      if (arc === NONE) return false;
      this.pivot(arc);
    }
    return true;
  }

  private pivot(entering: number): void {
    const { tail, head } = this.network;
    const { tree, at, roomUp, roomDown } = this;
    const { parent, size, arc } = tree;
    const { stop, rate } = this.costs;
    const length = this.length(entering);
    const tooShort = length < stop[at[entering]];
    const s = tooShort ? at[entering] : this.nextRate(at[entering]);

    // Flow goes down the tree to `from`, across the entering arc to `to`, and up again. Of the arcs with the least
    // room, the first on that way leaves the tree, which keeps pivots that move no flow from repeating.
    const from = tooShort ? tail[entering] : head[entering];
    const to = tooShort ? head[entering] : tail[entering];
    const width = rate[s - 1] - rate[s];
    let room = width;
    let top = NONE;
    let inside = NONE;
    let down = from;
    let up = to;
    while (down !== up) {
      if (size[down] < size[up]) {
        if (roomDown[down] <= room) {
          room = roomDown[down];
          top = down;
          inside = from;
        }
        down = parent[down];
      } else {
        if (roomUp[up] < room) {
          room = roomUp[up];
          top = up;
          inside = to;
        }
        up = parent[up];
      }
    }
    const join = up;
    if (room > 0) {
      this.sendUp(from, join, -room);
      this.sendUp(to, join, room);
    } else room = 0;
    if (top === NONE) return this.release(entering, tooShort ? s - 1 : s);

    const filled = parent[top] < top === (inside === from);
    this.search.swap(entering, arc[top]);
    this.release(arc[top], filled ? at[arc[top]] - 1 : at[arc[top]]);
    at[entering] = s;
    this.inTree[entering] = 1;
    this.inTree[arc[top]] = 0;
    this.slide(top, inside === head[entering] ? stop[s] - length : length - stop[s]);

    // The way from `inside` up to `top` turns over, so each arc on it passes to the next node, with its rooms swapped.
    let upward = inside === from ? width - room : room;
    let downward = inside === from ? room : width - room;
    for (let node = inside, end = parent[top]; node !== end; node = parent[node]) {
      const oldUp = roomUp[node];
      const oldDown = roomDown[node];
      roomUp[node] = upward;
      roomDown[node] = downward;
      upward = oldDown;
      downward = oldUp;
    }
    tree.rehang(top, inside, from + to - inside, entering, join);
  }

  private sendUp(from: number, ancestor: number, amount: number): void {
    const { roomUp, roomDown } = this;
    const { parent } = this.tree;
    for (let node = from; node !== ancestor; node = parent[node]) {
      roomUp[node] -= amount;
      roomDown[node] += amount;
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
