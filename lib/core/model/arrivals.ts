import { InputError } from "../support/errors.js";
import { linksOf, type Links } from "./links.js";
import { delay } from "./network.js";
import type { ScheduleBuilder } from "./schedule.js";

/** Stands for no processor. */
export const NO_PROCESSOR = -1;

/**
 * When one task's data reach each processor, in two numbers a type. Only the processor that ran the predecessor whose
 * data come last can have them all early: that is the task's enabling processor. So no scheduler has to try every one.
 */
export class Arrivals {
  /** When the last predecessor ends. */
  ready = NaN;
  /** For each type, when the data can be at any of its processors. Without a network, that is `ready`. */
  readonly anywhere: Float64Array;
  /** For each type, the processor that has them sooner, or `NO_PROCESSOR`, and when it has them. */
  readonly enabling: Int32Array;
  readonly atEnabling: Float64Array;
  private readonly before: Links;
  private readonly delayed: boolean;

  constructor(private readonly schedule: ScheduleBuilder) {
    const types = schedule.platform.length;
    this.anywhere = new Float64Array(types);
    this.enabling = new Int32Array(types).fill(NO_PROCESSOR);
    this.atEnabling = new Float64Array(types);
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
    const { schedule, anywhere, enabling, atEnabling } = this;
    const { graph, type, processor, end } = schedule;
    const { offset, others } = this.before;
    enabling[q] = NO_PROCESSOR;
    for (let edge = offset[task]; edge < offset[task + 1]; edge++) {
      const i = others[edge];
      if (type[i] === -1) throw new InputError(`Task "${graph.ids[i]}" must be placed before "${graph.ids[task]}".`);
      const arrival = end[i] + delay(graph, edge, type[i], q);
      if (arrival <= anywhere[q]) continue;
      anywhere[q] = arrival;
      enabling[q] = type[i] === q ? processor[i] : NO_PROCESSOR;
    }
    if (enabling[q] === NO_PROCESSOR) return;
    atEnabling[q] = schedule.arrivalTime(task, q, enabling[q]);
    if (atEnabling[q] >= anywhere[q]) enabling[q] = NO_PROCESSOR;
  }
}
