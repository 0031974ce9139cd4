import { defaultTypes, type TaskGraph } from "../model/graph.js";
import { meanDelays, withNetwork, type NetworkOptions } from "../model/network.js";
import { bottomLevels, byDecreasing, byPriority, withoutNoise } from "../model/paths.js";
import { countsOf, fit, type Platform, type PlatformLike } from "../model/platform.js";
import type { Schedule } from "../model/schedule.js";
import { InputError, noteUnknown, oneOf } from "../support/errors.js";
import { SCHEDULE_OPTIONS } from "../support/options.js";
import { InsertionSchedule } from "./insertion.js";

export const RANKS = ["processors", "types"] as const;

export interface HeftOptions {
  /** Whether a task's weight is its mean time over the processors (the default) or over the types that can run it. */
  readonly rank?: (typeof RANKS)[number];
  /** Whether a task may fill an idle interval between tasks already placed. The default is true. */
  readonly insertion?: boolean;
}

/** In place of a convention, `rank` can be a number of your own for each task. */
export type OwnRank = Omit<HeftOptions, "rank"> & { readonly rank: ArrayLike<number> };

/**
 * Heterogeneous Earliest Finish Time (Section 3). Rank each task by the longest path of mean times and delays that
 * starts with it. Then take the tasks by decreasing rank, and put each where it finishes first.
 *
 * @example
 * heft(graph, "16+2", { rank: bottomLevels(graph, graph.times[0]) }); // ranked by CPU times
 */
export function heft(
  tasks: TaskGraph,
  processors: PlatformLike,
  options: (HeftOptions | OwnRank) & NetworkOptions = {},
): Schedule {
  noteUnknown(options, SCHEDULE_OPTIONS, "heft");
  const { graph, platform } = fit(withNetwork(tasks, options), processors);
  const { rank = "processors", insertion } = options;
  const order = typeof rank === "string" ? byDecreasing(upwardRanks(graph, platform, rank)) : byPriority(graph, rank);
  const partial = new InsertionSchedule(graph, platform, { insertion });
  for (const task of order) partial.placeEarliestFinish(task);
  return partial.schedule;
}

function upwardRanks(graph: TaskGraph, platform: Platform, over: string): Float64Array {
  const weights = oneOf("rank", over, RANKS) === "types" ? platform.map(() => 1) : platform;
  const delays = meanDelays(graph, platform);
  const rank = bottomLevels(graph, weightedMeans(graph.times, weights), delays);
  return delays ? withoutNoise(rank) : rank;
}

/** Each task's mean time over the processors that can run it. */
export function meanTimes(
  graph: Pick<TaskGraph, "size" | "times"> & Partial<TaskGraph>,
  platform: PlatformLike,
): Float64Array {
  const { name = "graph", times, types = defaultTypes(times.length) } = graph;
  const mean = weightedMeans(times, countsOf({ name, types }, platform));
  const stranded = mean.findIndex(Number.isNaN);
  if (stranded === -1) return mean;
  throw new InputError(
    `${name}: task "${graph.ids?.[stranded] ?? stranded}" cannot run on any processor of the platform.`,
  );
}

function weightedMeans(times: TaskGraph["times"], platform: Platform): Float64Array {
  const mean = new Float64Array(times[0].length);
  for (let j = 0; j < mean.length; j++) {
    let total = 0;
    let count = 0;
    for (let q = 0; q < times.length; q++) {
      if (times[q][j] === Infinity) continue;
      total += platform[q] * times[q][j];
      count += platform[q];
    }
    mean[j] = total / count;
  }
  return mean;
}
