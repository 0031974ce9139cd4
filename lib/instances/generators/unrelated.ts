import { taskGraph, type TaskGraph } from "../../core/model/graph.js";
import { withNetwork } from "../../core/model/network.js";
import { rounded } from "../../core/support/numbers.js";
import { seeded, uniform, type Random } from "../../core/support/random.js";
import { numberIn, prepare, type GeneratorOptions } from "./options.js";

/** The types are unrelated processors, named P1, P2, …. With `ccr`, the graph comes on a network of bandwidth 1. */
export interface UnrelatedOptions extends GeneratorOptions {
  /** β, from 0 to 2: a task's times are uniform between 1 − β/2 and 1 + β/2 times its mean. The default is 1. */
  readonly heterogeneity?: number;
}

/** A task without its times. Predecessors are positions in the list. */
export interface Node {
  readonly kind?: string;
  readonly predecessors: readonly number[];
}

interface Structure {
  readonly family: string;
  /** The parameters that fix the tasks and edges. The first is in the graph's name. */
  readonly sizes: Record<string, number>;
  readonly tasks: number;
  nodes(random: Random): Node[];
}

const MEAN_TIME = 50;

/**
 * A graph with the times of Topcuoglu, Hariri and Wu: each task's mean is uniform from 0 to twice the graph's. The edges
 * and those means depend only on the sizes and the seed, so graphs that differ in types, heterogeneity or CCR are pairs.
 */
export function onUnrelated({ family, sizes, tasks, nodes }: Structure, options: UnrelatedOptions): TaskGraph {
  const { types, seed, finish } = prepare(`${family}-${Object.values(sizes)[0]}`, tasks, options);
  const heterogeneity = numberIn("The heterogeneity", options.heterogeneity ?? 1, 0, 2);
  const random = seeded(seed, family + JSON.stringify(sizes));
  const list = nodes(random);
  const means = list.map(() => 2 * MEAN_TIME * (1 - random()));
  const columns = Array.from({ length: types }, () =>
    means.map((mean) => rounded(mean * (1 + heterogeneity * uniform(random, -0.5, 0.5)), 7)),
  );
  const timed = list.map(({ kind, predecessors }, j) => ({
    id: j + 1,
    kind,
    times: columns.map((column) => column[j]),
    predecessors: predecessors.map((i) => i + 1),
  }));
  const graph = taskGraph(timed, { types: columns.map((_, q) => `P${q + 1}`) });
  const named = finish(graph, family, { ...sizes, types, heterogeneity });
  return options.ccr === undefined ? named : withNetwork(named, { bandwidth: 1 });
}
