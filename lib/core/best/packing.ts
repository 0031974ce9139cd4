import type { Schedule } from "../model/schedule.js";
import type { Random } from "../support/random.js";
import type { Timetable } from "./forward-backward.js";

/**
 * Simulated annealing for tasks with no edges, where only the load of each processor matters. A move sends a task to
 * another processor, or swaps two. Few moves change the largest load, so it is softened to log Σ exp(load).
 */
export class Packing {
  private readonly times: readonly Float64Array[];
  /** The processors of all types are numbered in one row. */
  private readonly typeOf: Int32Array;
  private readonly home: Int32Array;
  private readonly load: Float64Array;

  constructor(
    { graph, platform, type, processor }: Schedule,
    private readonly random: Random,
  ) {
    this.times = graph.times;
    this.typeOf = Int32Array.from(platform.flatMap((count, q) => Array(count).fill(q)));
    const first = platform.map((_, q) => this.typeOf.indexOf(q));
    this.home = type.map((q, j) => first[q] + processor[j]);
    this.load = new Float64Array(this.typeOf.length);
  }

  /** Tries some moves. As `done` goes from 0 to 1, they cool, and the softened load nears the largest. */
  anneal(moves: number, done: number): Timetable {
    const { times, typeOf, home, load, random } = this;
    const { makespan } = this.outline();
    const sharpness = 15 * 150 ** done;
    const heat = (sharpness * 0.04 * 0.1 ** done) / home.length;
    const weigh = (amount: number): number => Math.exp(sharpness * (amount / makespan - 1));
    const tooMuch = makespan * (1 + 5 / sharpness);
    const weight = load.map(weigh);
    let total = weight.reduce((a, b) => a + b);
    for (let move = 0; move < moves; move++) {
      const j = Math.floor(random() * home.length);
      // A number past the last task stands for a processor, which takes j and gives nothing back.
      const other = Math.floor(random() * (home.length + load.length));
      const swap = other < home.length;
      const from = home[j];
      const to = swap ? home[other] : other - home.length;
      const here = times[typeOf[from]];
      const there = times[typeOf[to]];
      const left = load[from] - here[j] + (swap ? here[other] : 0);
      const right = load[to] + there[j] - (swap ? there[other] : 0);
      if (from === to || left > tooMuch || right > tooMuch) continue;
      const leftWeight = weigh(left);
      const rightWeight = weigh(right);
      const change = leftWeight + rightWeight - weight[from] - weight[to];
      if (change > 0 && change > -total * heat * Math.log(random())) continue;
      total += change;
      [load[from], weight[from], load[to], weight[to]] = [left, leftWeight, right, rightWeight];
      home[j] = to;
      if (swap) home[other] = from;
    }
    return this.outline();
  }

  /** Each processor runs its tasks one after another. Adding the loads up again clears their rounding errors. */
  private outline(): Timetable {
    const { times, typeOf, home, load } = this;
    const type = home.map((processor) => typeOf[processor]);
    load.fill(0);
    const end = new Float64Array(home.length).map((_, j) => (load[home[j]] += times[type[j]][j]));
    return { backward: false, type, end, makespan: load.reduce((a, b) => Math.max(a, b)) };
  }
}
