import type { TaskGraph } from "../model/graph.js";
import { changed } from "../model/links.js";
import type { Machine } from "../model/machine.js";
import type { NetworkOptions } from "../model/network.js";
import type { Platform } from "../model/platform.js";
import type { Run } from "../model/schedule.js";
import { InputError } from "../support/errors.js";
import type { Timetable } from "./replay.js";

/** Where and when a task ran. */
export interface RecordedTask extends Omit<Run, "task"> {
  readonly id: string;
  /** `[type][processor]` is its estimated time on that processor, over its time on the type. */
  readonly factors: readonly (readonly number[])[];
}

/** A run of a real runtime system, in the unit of the graph's times. */
export interface Recording {
  /** The workers that it had. It is unknown for a run on several nodes. */
  readonly platform?: Platform;
  /** What the machine's measured links suggest. It is not on the graph: `withNetwork` puts it there. */
  readonly network?: NetworkOptions;
  /** Those links one by one. */
  readonly machine?: Machine;
  readonly tasks?: readonly RecordedTask[];
}

/** The record of each task of a graph. */
export function recordsFor(graph: TaskGraph, tasks: readonly RecordedTask[]): RecordedTask[] {
  const byId = new Map(tasks.map((task) => [task.id, task]));
  const missing = graph.ids.find((id) => !byId.has(id));
  if (missing !== undefined) throw new InputError(`The recorded run has no task "${missing}" of ${graph.name}.`);
  return graph.ids.map((id) => byId.get(id)!);
}

/** Where and when the tasks ran, on the graph with the times that they took there. */
export function asRecorded(graph: TaskGraph, records: readonly RecordedTask[]): Timetable {
  const times = graph.times.map((column) => column.slice());
  records.forEach(({ type, start, end }, j) => (times[type][j] = end - start));
  return {
    graph: changed(graph, { times }),
    type: Int32Array.from(records, ({ type }) => type),
    processor: Int32Array.from(records, ({ processor }) => processor),
    start: Float64Array.from(records, ({ start }) => start),
    end: Float64Array.from(records, ({ end }) => end),
  };
}
