import { InputError } from "../support/errors.js";
import { linksOf, type Links } from "./links.js";
import { delay } from "./network.js";
import type { ScheduleBuilder } from "./schedule.js";

/** Stands for no processor. */
export const NO_HOME = -1;

/**
 * When one task's data reach each processor, in two numbers a type. Only the processor that ran the predecessor whose
 * data come last can have them all early: that is the task's home. So no scheduler has to try every processor.
 */
export class Arrivals {
  /** When the last predecessor ends. */
  ready = NaN;
  /** For each type, when the data can be at any of its processors. Without a network, that is `ready`. */
  readonly anywhere: Float64Array;
  /** For each type, the processor that has them sooner, or `NO_HOME`, and when it has them. */
  readonly home: Int32Array;
  readonly atHome: Float64Array;
  private readonly before: Links;
  private readonly delayed: boolean;

  constructor(private readonly schedule: ScheduleBuilder) {
    const types = schedule.platform.length;
    this.anywhere = new Float64Array(types);
    this.home = new Int32Array(types).fill(NO_HOME);
    this.atHome = new Float64Array(types);
    this.before = linksOf(schedule.graph).before;
    this.delayed = schedule.graph.network !== undefined;
  }

  /** Turns to a task whose predecessors are all placed. */
  of(task: number): this {
    const { schedule, anywhere } = this;
    const ready = (this.ready = schedule.readyTime(task));
    for (let q = 0; q < anywhere.length; q++) anywhere[q] = ready;
    if (this.delayed) for (let q = 0; q < anywhere.length; q++) this.addDelays(task, q);
    return this;
  }

  private addDelays(task: number, q: number): void {
    const { schedule, anywhere, home, atHome } = this;
    const { graph, type, processor, end } = schedule;
    const { offset, others } = this.before;
    home[q] = NO_HOME;
    for (let edge = offset[task]; edge < offset[task + 1]; edge++) {
      const i = others[edge];
      if (type[i] === -1) throw new InputError(`Task "${graph.ids[i]}" must be placed before "${graph.ids[task]}".`);
      const arrival = end[i] + delay(graph, edge, type[i], q);
      if (arrival <= anywhere[q]) continue;
      anywhere[q] = arrival;
      home[q] = type[i] === q ? processor[i] : NO_HOME;
    }
    if (home[q] === NO_HOME) return;
    atHome[q] = schedule.arrivalTime(task, q, home[q]);
    if (atHome[q] >= anywhere[q]) home[q] = NO_HOME;
  }
}
