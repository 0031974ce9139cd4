import { sum } from "simple-statistics";
import type { TaskGraph } from "../core/model/graph.js";
import { durations, fastestTypes, longestPath } from "../core/model/paths.js";
import { processorCount, type Platform } from "../core/model/platform.js";
import { ratio } from "../core/model/schedule.js";

/** The measures of the list-scheduling literature (Topcuoglu, Hariri and Wu). */
export interface Metrics {
  /** The schedule length ratio: the makespan over the longest path of least times, without delays. */
  readonly slr: number;
  /** The least total time on one processor, over the makespan. It is NaN if no processor can run every task. */
  readonly speedup: number;
  /** The speed-up over the number of processors. */
  readonly efficiency: number;
}

export const METRICS = ["slr", "speedup", "efficiency"] as const;

/** What the metrics compare a makespan with. */
export interface Baselines {
  readonly path: number;
  readonly sequential?: number;
}

/** The graph must have been fitted to its platform, so that types without processors do not count. */
export function baselinesOf(graph: TaskGraph): Baselines {
  const totals = graph.times.filter((times) => times.every(Number.isFinite)).map((times) => sum(Array.from(times)));
  const path = longestPath(graph, durations(graph, fastestTypes(graph)));
  return totals.length > 0 ? { path, sequential: Math.min(...totals) } : { path };
}

export function metricsOf(makespan: number, { path, sequential = NaN }: Baselines, platform: Platform): Metrics {
  const speedup = ratio(sequential, makespan);
  return { slr: ratio(makespan, path), speedup, efficiency: speedup / processorCount(platform) };
}
