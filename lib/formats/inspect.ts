import type { TaskGraph } from "../core/model/graph.js";
import { largestAmong, linksOf } from "../core/model/links.js";
import { durations, fastestTypes, longestPath } from "../core/model/paths.js";

/** A graph's shape and times in a few numbers. */
export interface GraphFacts {
  readonly tasks: number;
  readonly edges: number;
  /** The tasks with no predecessor, and those with no successor. */
  readonly sources: number;
  readonly sinks: number;
  /** The most tasks on one path. */
  readonly depth: number;
  /** The most tasks at one depth. At least so many can run at once. */
  readonly width: number;
  /** The sum of the times and the longest path, with each task on its fastest type. */
  readonly work: number;
  readonly criticalPath: number;
  /** The sum over all edges. */
  readonly data?: number;
  /**
   * For each type: the tasks that can run there, their work, and their acceleration, which is a task's time on the first
   * type over its time on this one.
   */
  readonly types: readonly Record<string, string | number | undefined>[];
  /** For each kind, the commonest first: its tasks, and their mean time on each type. */
  readonly kinds: readonly Record<string, string | number | undefined>[];
}

/**
 * @example
 * inspectGraph(tiled("potrf", { blocks: 5, blockSize: 960 })).depth; // 13
 */
export function inspectGraph(graph: TaskGraph): GraphFacts {
  const { size, times } = graph;
  const { before, after } = linksOf(graph);
  const [depths, atDepth] = [new Float64Array(size), new Float64Array(size + 1)];
  const byKind = new Map<string, number[]>();
  graph.kinds.forEach((kind, j) => {
    atDepth[(depths[j] = 1 + largestAmong(before, j, depths))]++;
    (byKind.get(kind) ?? byKind.set(kind, []).get(kind)!).push(j);
  });
  const fastest = durations(graph, fastestTypes(graph));

  const types = graph.types.map((type, q) => {
    const able = times[q].filter(Number.isFinite);
    const ratios = times[q]
      .map((time, j) => (q === 0 || time === Infinity ? NaN : times[0][j] / time))
      .filter(Number.isFinite)
      .sort();
    const median = ratios.length > 0 ? (ratios[(ratios.length - 1) >> 1] + ratios[ratios.length >> 1]) / 2 : undefined;
    return {
      type,
      tasks: able.length,
      work: sum(able),
      "least acceleration": ratios.at(0),
      median,
      most: ratios.at(-1),
    };
  });
  const kinds = [...byKind]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([kind, tasks]) => {
      const means = graph.types.map((type, q) => {
        const able = Float64Array.from(tasks, (j) => times[q][j]).filter(Number.isFinite);
        return [`mean on ${type}`, able.length > 0 ? sum(able) / able.length : undefined];
      });
      return { kind, tasks: tasks.length, ...Object.fromEntries(means) };
    });
  return {
    tasks: size,
    edges: before.others.length,
    sources: atDepth[1],
    sinks: depths.filter((_, j) => after.offset[j] === after.offset[j + 1]).length,
    depth: atDepth.findLastIndex(Boolean),
    width: atDepth.reduce((a, b) => Math.max(a, b)),
    work: sum(fastest),
    criticalPath: longestPath(graph, fastest),
    data: graph.data && sum(graph.data),
    types,
    kinds,
  };
}

function sum(values: Float64Array): number {
  return values.reduce((a, b) => a + b, 0);
}
