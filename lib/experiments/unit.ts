import { algorithmFor, type AlgorithmLike, type Conventions } from "../core/algorithms.js";
import type { Instance } from "../instances/benchmark.js";
import { LpLimitError } from "../core/lp/limits.js";
import { LpSession } from "../core/lp/solve.js";
import type { TaskGraph } from "../core/model/graph.js";
import { withNetwork } from "../core/model/network.js";
import { platformName, type Platform } from "../core/model/platform.js";
import { Problem } from "../core/schedule.js";
import { messageOf } from "../core/support/errors.js";
import { unflatten, type FlatGraph } from "./flat-graph.js";
import { loadInstance } from "./load-instance.js";
import { isPinned, unpin, type Pinned } from "./modules/load.js";

/**
 * One instance on all the platforms. It is never split further: each LP starts from the one before, so the same order
 * on every machine is what makes results independent of jobs and shards.
 */
export interface Unit {
  readonly instance: Instance | TaskGraph | FlatGraph;
  readonly platforms: readonly Platform[];
  /** What to compute: "lp", "bound", and algorithms. */
  readonly quantities: readonly (AlgorithmLike | Pinned)[];
  readonly conventions: Conventions;
  /** Counts the platforms that are done, in memory that the threads share. */
  readonly progress?: Int32Array;
}

/** One quantity on each platform, and the time it took. An algorithm that asks for the LP is charged for it. */
export interface Series {
  readonly values: number[];
  readonly seconds: number[];
}

/** Computes a unit, in a worker or not. Returns a series for each quantity. */
export async function runUnit(unit: Unit): Promise<Series[]> {
  const { instance, platforms, conventions, progress } = unit;
  const given = "offset" in instance ? unflatten(instance) : "times" in instance ? instance : loadInstance(instance);
  const graph = withNetwork(given, conventions);
  const quantities = await Promise.all(
    unit.quantities.map((quantity) => (isPinned(quantity) ? unpin(quantity) : quantity)),
  );
  const session = new LpSession(graph, conventions);
  const series = quantities.map((): Series => ({ values: [], seconds: [] }));
  for (const k of largestFirst(platforms)) {
    const problem = new Problem(graph, platforms[k], conventions, session);
    let lpSeconds: number | undefined;
    for (const [q, quantity] of quantities.entries()) {
      let start = performance.now();
      let charged = 0;
      const lp: Problem["lp"] = async () => {
        const asked = performance.now();
        const solution = await problem.lp();
        charged = lpSeconds ??= (performance.now() - asked) / 1000;
        start += performance.now() - asked;
        return solution;
      };
      const algorithm =
        quantity === "lp" || quantity === "bound" ? undefined : algorithmFor(quantity, graph.types.length);
      try {
        if (algorithm) series[q].values[k] = (await problem.run(algorithm, lp)).makespan;
        else series[q].values[k] = await lp().then(() => (quantity === "lp" ? problem.lpStar() : problem.bound()));
      } catch (cause) {
        const place = `${algorithm?.name ?? quantity} on ${platformName(platforms[k])}`;
        const advice =
          !algorithm && cause instanceof LpLimitError ? " To do without LP*, give --no-bound (bound: false)." : "";
        throw new Error(`${place}: ${messageOf(cause)}${advice}`, { cause });
      }
      series[q].seconds[k] = Number(((performance.now() - start) / 1000 + charged).toPrecision(2));
    }
    if (progress) Atomics.add(progress, 0, 1);
  }
  return series;
}

function largestFirst(platforms: readonly Platform[]): number[] {
  const order = (a: Platform, b: Platform): number => a.map((count, q) => b[q] - count).find(Boolean) ?? 0;
  return [...platforms.keys()].sort((a, b) => order(platforms[a], platforms[b]));
}
