import { InputError } from "../support/errors.js";
import { sortedBy } from "../support/sort.js";
import { topologicalOrder, type TaskGraph } from "./graph.js";
import { largestAmong, linksOf } from "./links.js";
import type { Allocation } from "./schedule.js";

/**
 * For each task, the longest path that starts with it, its own duration included: the paper's rank. `delays`, if given,
 * has a length for each edge.
 */
export function bottomLevels(graph: TaskGraph, duration: ArrayLike<number>, delays?: ArrayLike<number>): Float64Array {
  const level = new Float64Array(graph.size);
  const { before, after } = linksOf(graph);
  for (let j = graph.size - 1; j >= 0; j--) {
    level[j] = duration[j] + (delays ? level[j] : largestAmong(after, j, level));
    // Edges are numbered by the task that they enter, so with delays each task hands its level back to its predecessors.
    for (let edge = before.offset[j]; delays && edge < before.offset[j + 1]; edge++) {
      level[before.others[edge]] = Math.max(level[before.others[edge]], delays[edge] + level[j]);
    }
  }
  return level;
}

/** For each task, the longest path that leads to it, its own duration left out: its earliest start. */
export function topLevels(graph: TaskGraph, duration: ArrayLike<number>, delays?: ArrayLike<number>): Float64Array {
  const level = new Float64Array(graph.size);
  const { offset, others } = linksOf(graph).before;
  for (let j = 0; j < graph.size; j++) {
    for (let edge = offset[j]; edge < offset[j + 1]; edge++) {
      const path = level[others[edge]] + duration[others[edge]] + (delays ? delays[edge] : 0);
      if (path > level[j]) level[j] = path;
    }
  }
  return level;
}

/**
 * `[q][j]` is the longest path that follows task j if that runs on type q, and each later task takes the type that
 * makes the path shortest. A change from type q to r costs `delayOf(edge, q, r)`. It is `Infinity` where j cannot run.
 */
export function optimisticCosts(
  graph: TaskGraph,
  delayOf: (edge: number, q: number, r: number) => number,
): Float64Array[] {
  const { times } = graph;
  const { offset, others } = linksOf(graph).before;
  const cost = times.map((column) => column.map((time) => (time === Infinity ? Infinity : 0)));
  for (let j = graph.size - 1; j >= 0; j--) {
    for (let edge = offset[j]; edge < offset[j + 1]; edge++) {
      for (let q = 0; q < times.length; q++) {
        let least = Infinity;
        for (let r = 0; r < times.length; r++) {
          least = Math.min(least, cost[r][j] + times[r][j] + (q === r ? 0 : delayOf(edge, q, r)));
        }
        if (least > cost[q][others[edge]]) cost[q][others[edge]] = least;
      }
    }
  }
  return cost;
}

/** For each task, the longest path that follows it, from the bottom levels. */
export function tails(graph: TaskGraph, bottomLevel: Float64Array): Float64Array {
  const { after } = linksOf(graph);
  return bottomLevel.map((_, j) => largestAmong(after, j, bottomLevel));
}

/** The length of the longest path. */
export function longestPath(graph: TaskGraph, duration: ArrayLike<number>): number {
  return bottomLevels(graph, duration).reduce((a, b) => Math.max(a, b), 0);
}

/** The tasks of one longest path, first to last. */
export function criticalPath(graph: TaskGraph, duration: ArrayLike<number>, delays?: ArrayLike<number>): number[] {
  const level = bottomLevels(graph, duration, delays);
  const { offset } = linksOf(graph).before;
  const path: number[] = [];
  const length = (j: number): number =>
    level[j] + (delays && path.length > 0 ? delays[offset[j] + graph.predecessors[j].indexOf(path.at(-1)!)] : 0);
  for (let next: readonly number[] = [...level.keys()]; next.length > 0; next = graph.successors[path.at(-1)!]) {
    path.push(next.reduce((a, b) => (length(b) > length(a) ? b : a)));
  }
  return path;
}

/** Each task's time on the type allocated to it. */
export function durations(graph: TaskGraph, allocation: Allocation): Float64Array {
  const duration = new Float64Array(graph.size);
  for (let j = 0; j < graph.size; j++) duration[j] = graph.times[allocation[j]][j];
  return duration;
}

/** Every task on the type that runs it fastest, ties to the first type. */
export function fastestTypes(graph: TaskGraph): Int32Array {
  const { times } = graph;
  const type = new Int32Array(graph.size);
  for (let q = 1; q < times.length; q++) {
    for (let j = 0; j < graph.size; j++) if (times[q][j] < times[type[j]][j]) type[j] = q;
  }
  return type;
}

/** The tasks by decreasing rank, ties in file order. With bottom levels as ranks, this order is topological. */
export function byDecreasing(rank: ArrayLike<number>): number[] {
  const [keys, tasks] = [new Float64Array(rank.length), new Int32Array(rank.length)];
  for (let j = 0; j < rank.length; j++) {
    keys[j] = -rank[j];
    tasks[j] = j;
  }
  const sorted = sortedBy(keys, tasks);
  const order = new Array<number>(rank.length);
  for (let k = 0; k < rank.length; k++) order[k] = sorted[k];
  return order;
}

/** Again and again, the task of highest rank among those whose predecessors have gone, ties in file order. */
export function byPriority(graph: TaskGraph, rank: ArrayLike<number>): number[] {
  if (rank?.length !== graph.size || Array.from(rank).some((value) => typeof value !== "number" || isNaN(value))) {
    throw new InputError(`A rank needs one number for each of the ${graph.size} tasks of ${graph.name}.`);
  }
  const position = new Int32Array(graph.size);
  byDecreasing(rank).forEach((task, k) => (position[task] = k));
  return topologicalOrder(graph, (task) => position[task]);
}

/** Ranks to 12 digits of the largest, so that two that are equal on paper tie, in whatever order they were summed. */
export function withoutNoise(rank: Float64Array): Float64Array {
  const step = 2 ** Math.ceil(Math.log2(rank.reduce((a, b) => Math.max(a, b), 1e-280)) - 40);
  return rank.map((value) => Math.round(value / step) * step);
}
