import type { TaskGraph } from "../model/graph.js";
import { linksOf } from "../model/links.js";
import { delay } from "../model/network.js";
import { bottomLevels, durations, fastestTypes, withoutNoise } from "../model/paths.js";
import type { Platform } from "../model/platform.js";
import { ratio, type Schedule } from "../model/schedule.js";
import { heft } from "./heft.js";

/**
 * HEFT with Weighted Means (McSweeney, Walton and Zounon). HEFT ranks as if a task were as likely to run on one processor
 * as on another. Here its chance is in proportion to its speed there, and the ranks use expected times and delays.
 */
export function heftWm(graph: TaskGraph, platform: Platform): Schedule {
  const least = durations(graph, fastestTypes(graph));
  const speed = graph.times.map((times) => times.map((time, j) => ratio(least[j], time)));
  const total = least.map((_, j) => platform.reduce((sum, count, q) => sum + count * speed[q][j], 0));
  /** Of task j on one processor of type q. */
  const chance = (j: number, q: number): number => speed[q][j] / total[j];

  const times = least.map((_, j) =>
    platform.reduce((sum, count, q) => (chance(j, q) > 0 ? sum + count * chance(j, q) * graph.times[q][j] : sum), 0),
  );
  const { offset, others } = linksOf(graph).before;
  const delays = graph.network && new Float64Array(others.length);
  for (let j = 0, edge = 0; delays && j < graph.size; j++) {
    for (; edge < offset[j + 1]; edge++) {
      for (let q = 0; q < platform.length; q++) {
        for (let r = 0; r < platform.length; r++) {
          const pairs = platform[q] * (q === r ? platform[r] - 1 : platform[r]);
          delays[edge] += pairs * chance(others[edge], q) * chance(j, r) * delay(graph, edge, q, r);
        }
      }
    }
  }
  return heft(graph, platform, { rank: withoutNoise(bottomLevels(graph, times, delays)) });
}
