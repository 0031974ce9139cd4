import { linksOf, type Links } from "../../model/links.js";
import { delay } from "../../model/network.js";
import { optimisticCosts } from "../../model/paths.js";
import type { Schedule } from "../../model/schedule.js";
import { retime, startOrder } from "../../offline/retime.js";
import type { Random } from "../../support/random.js";

/** Beside the makespan, the mean end counts this much. It guides the search where the makespan is flat. */
const MEAN_END_WEIGHT = 0.1;

/** A schedule as an order of the tasks and a processor for each. Processors are numbered across all types. */
interface State {
  readonly order: Int32Array;
  readonly assignment: Int32Array;
  readonly end: Float64Array;
  makespan: number;
  cost: number;
}

/** Small changes to the order of the tasks and to their processors. */
export class LocalSearch {
  /** The number of tasks placed so far. */
  steps = 0;
  private current: State;
  private trial: State;
  readonly best: State;
  private readonly position: Int32Array;
  private readonly typeOf: Int32Array;
  private readonly firstOf: number[];
  private readonly free: Float64Array;
  private readonly tail: Float64Array[];
  /** `delays[(edge × Q + q) × Q + r]`, for Q types. */
  private readonly delays: Float64Array;
  private readonly before: Links;
  private readonly after: Links;

  constructor(
    private readonly start: Schedule,
    private readonly random: Random,
  ) {
    const { graph, platform, type, processor } = start;
    const Q = platform.length;
    const counts = platform.map((count) => Math.min(count, graph.size));
    this.firstOf = counts.map((_, q) => counts.slice(0, q).reduce((a, b) => a + b, 0));
    this.typeOf = Int32Array.from(counts.flatMap((count, q) => new Array<number>(count).fill(q)));
    this.free = new Float64Array(this.typeOf.length);
    this.position = new Int32Array(graph.size);
    ({ before: this.before, after: this.after } = linksOf(graph));
    this.delays = new Float64Array(this.before.others.length * Q * Q).map((_, k) =>
      delay(graph, Math.floor(k / Q / Q), Math.floor(k / Q) % Q, k % Q),
    );
    this.tail = optimisticCosts(graph, (edge, q, r) => delay(graph, edge, q, r));
    // A scheduler may have used any of a type's processors, however few of them.
    const used = platform.map(() => new Map<number, number>());
    const assignment = type.map((q, j) => {
      if (!used[q].has(processor[j])) used[q].set(processor[j], this.firstOf[q] + used[q].size);
      return used[q].get(processor[j])!;
    });
    const first = {
      order: Int32Array.from(startOrder(start)),
      assignment,
      end: start.end.slice(),
      makespan: 0,
      cost: 0,
    };
    this.evaluate(first, 0, Infinity);
    [this.current, this.trial, this.best] = [first, structuredClone(first), structuredClone(first)];
    first.order.forEach((task, k) => (this.position[task] = k));
  }

  schedule(): Schedule {
    const { assignment, order } = this.best;
    const type = assignment.map((p) => this.typeOf[p]);
    const processor = assignment.map((p, j) => p - this.firstOf[type[j]]);
    return retime(this.start.graph, { platform: this.start.platform, type, processor }, order);
  }

  /** One move of simulated annealing. The temperature is relative to the cost. */
  move(temperature: number): void {
    const { current, trial, best, position } = this;
    copy(current, trial);
    const from = this.change(trial);
    // Metropolis's threshold is drawn first, so that a move that will fail it need not be timed to the end.
    if (!this.evaluate(trial, from, current.cost * (1 - temperature * Math.log(1 - this.random())))) return;
    this.current = trial;
    this.trial = current;
    for (let k = from; k < position.length; k++) position[trial.order[k]] = k;
    if (trial.makespan < best.makespan) copy(trial, best);
  }

  /** Makes one random change, and returns the first position that it touches. */
  private change({ order, assignment }: State): number {
    const { position } = this;
    const kind = this.random();
    const task = this.below(order.length);
    const [own, at] = [assignment[task], position[task]];
    const other = this.random() < 0.5 ? this.relative(task) : this.below(order.length);
    const theirs = this.random() < 0.2 ? this.below(this.typeOf.length) : assignment[other];
    if (kind < 0.1) {
      // Two processors trade all their later work.
      for (let k = at; k < order.length; k++) {
        const j = order[k];
        assignment[j] = assignment[j] === own ? theirs : assignment[j] === theirs ? own : assignment[j];
      }
      return at;
    }
    if (kind < 0.4) {
      // Two tasks trade processors, and places in the order if they can.
      [assignment[task], assignment[other]] = [assignment[other], own];
      const to = position[other];
      if (this.allows(task, to) && this.allows(other, at)) [order[at], order[to]] = [other, task];
      return Math.min(at, to);
    }
    if (kind < 0.5) {
      // A task takes a neighbour along.
      const companion = this.relative(task);
      assignment[task] = assignment[companion] = theirs;
      return Math.min(at, position[companion]);
    }
    if (kind < 0.85) assignment[task] = theirs;
    const [first, last] = this.range(task);
    const to = first + this.below(last - first + 1);
    if (to < at) order.copyWithin(to + 1, to, at);
    else order.copyWithin(at, at + 1, to + 1);
    order[to] = task;
    return Math.min(at, to);
  }

  /** Times the tasks from one position on. It gives up as soon as the cost must exceed `limit`. */
  private evaluate(state: State, from: number, limit: number): boolean {
    const { order, assignment, end } = state;
    const { free, typeOf, delays, tail } = this;
    const { offset, others } = this.before;
    const { times } = this.start.graph;
    const Q = times.length;
    const weight = MEAN_END_WEIGHT / order.length;
    let makespan = 0;
    let sum = 0;
    free.fill(0);
    for (let k = 0; k < order.length; k++) {
      const j = order[k];
      const p = assignment[j];
      if (k >= from) {
        const q = typeOf[p];
        let start = free[p];
        for (let edge = offset[j]; edge < offset[j + 1]; edge++) {
          const i = others[edge];
          const arrival = assignment[i] === p ? 0 : end[i] + delays[(edge * Q + typeOf[assignment[i]]) * Q + q];
          if (arrival > start) start = arrival;
        }
        end[j] = start + times[q][j];
        if (!(end[j] + tail[q][j] + weight * sum <= limit)) {
          this.steps += k + 1;
          return false;
        }
      }
      free[p] = end[j];
      sum += end[j];
      if (end[j] > makespan) makespan = end[j];
    }
    this.steps += order.length;
    state.makespan = makespan;
    state.cost = makespan + weight * sum;
    return state.cost <= limit;
  }

  private allows(task: number, position: number): boolean {
    const [first, last] = this.range(task);
    return first <= position && position <= last;
  }

  /** The first and last positions that a task can take, between its predecessors and its successors. */
  private range(task: number): [first: number, last: number] {
    const { before, after, position } = this;
    let first = 0;
    let last = position.length - 1;
    for (let k = before.offset[task]; k < before.offset[task + 1]; k++)
      first = Math.max(first, position[before.others[k]] + 1);
    for (let k = after.offset[task]; k < after.offset[task + 1]; k++)
      last = Math.min(last, position[after.others[k]] - 1);
    return [first, last];
  }

  /** A predecessor or successor, or any task if the side drawn has none. */
  private relative(task: number): number {
    const { offset, others } = this.random() < 0.5 ? this.before : this.after;
    const count = offset[task + 1] - offset[task];
    return count > 0 ? others[offset[task] + this.below(count)] : this.below(this.position.length);
  }

  private below(limit: number): number {
    return Math.floor(this.random() * limit);
  }
}

function copy(from: State, to: State): void {
  to.order.set(from.order);
  to.assignment.set(from.assignment);
  to.end.set(from.end);
  to.makespan = from.makespan;
  to.cost = from.cost;
}
