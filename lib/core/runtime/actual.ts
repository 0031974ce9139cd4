import { taskGraph, tasksOf, type TaskGraph } from "../model/graph.js";
import { changed } from "../model/links.js";
import { InputError } from "../support/errors.js";
import { normal, seeded } from "../support/random.js";

/** How the times that tasks really take differ from a graph's, which are then only estimates. */
export interface ActualOptions {
  /** The standard deviation of an actual time, as a share of its estimate. Times are log-normal, drawn from `seed`. */
  readonly error?: number;
  /** In place of `error`: the same tasks and edges with the times that they really take. */
  readonly actual?: TaskGraph;
  readonly seed?: number;
}

/** The graph with the times that its tasks really take. They are the same for every algorithm and platform. */
export function actualGraph(graph: TaskGraph, { error, actual, seed = 1 }: ActualOptions): TaskGraph {
  if (actual && error !== undefined) throw new InputError("Give either an error or the actual times.");
  return actual ? aligned(graph, actual) : error === undefined ? graph : drawn(graph, error, seed);
}

/** Each time on each type gets a log-normal factor of its own, with mean 1. */
function drawn(graph: TaskGraph, error: number, seed: number): TaskGraph {
  if (!(error >= 0 && error <= 100))
    throw new InputError(`The error must be from 0 to 100, such as 0.3, not ${error}.`);
  const random = seeded(seed, `error/${graph.name}`);
  const sigma = Math.sqrt(Math.log1p(error ** 2));
  const times = graph.times.map((column) =>
    column.map((time) => time * Math.exp(sigma * normal(random) - sigma ** 2 / 2)),
  );
  return changed(graph, { times });
}

/** The actual graph with its tasks and types in the order of the estimated one, and on its network. */
function aligned(graph: TaskGraph, actual: TaskGraph): TaskGraph {
  const fail = (cause: string): never => {
    throw new InputError(`The actual times in ${actual.name} do not match ${graph.name}: ${cause}.`);
  };
  const column = graph.types.map((type) =>
    actual.types.findIndex((other) => other.toLowerCase() === type.toLowerCase()),
  );
  if (column.includes(-1)) fail(`the types are ${actual.types.join(", ")}, not ${graph.types.join(", ")}`);
  if (actual.size !== graph.size) fail(`there are ${actual.size} tasks, not ${graph.size}`);
  const byId = new Map(tasksOf(actual).map((task) => [task.id, task]));
  const tasks = tasksOf(graph).map((task) => {
    const { id, times, predecessors = [], data } = task;
    const real = byId.get(id) ?? fail(`task "${id}" is missing`);
    const before = new Set(real.predecessors);
    if (before.size !== predecessors.length || !predecessors.every((other) => before.has(other))) {
      fail(`task "${id}" has other predecessors`);
    }
    const lost = times.findIndex((time, q) => time !== null && real.times[column[q]] === null);
    if (lost !== -1) fail(`task "${id}" has no time on ${graph.types[lost]}`);
    return { ...task, times: column.map((q) => real.times[q]), data: real.data ?? data };
  });
  return changed(taskGraph(tasks, graph), { network: graph.network });
}
