import { algorithmFor, type Algorithm, type Context, type Conventions } from "../core/algorithms.js";
import { LpLimitError } from "../core/lp/limits.js";
import { LpSession } from "../core/lp/solve.js";
import type { TaskGraph } from "../core/model/graph.js";
import { withNetwork, type NetworkOptions } from "../core/model/network.js";
import { platformName, type Platform } from "../core/model/platform.js";
import { Problem } from "../core/schedule.js";
import { messageOf } from "../core/support/errors.js";
import { rounded } from "../core/support/numbers.js";
import type { Instance } from "../instances/benchmark.js";
import { unflatten, type FlatGraph } from "./flat-graph.js";
import { loadInstance } from "./load-instance.js";
import { baselinesOf, type Baselines } from "./metrics.js";
import type { Origin } from "./modules/load.js";

/** What makespans are compared with. */
export type Reference = "lp" | "bound" | "baselines";

/** One instance on all its platforms: a worker's piece of a campaign. */
export interface Unit {
  readonly instance: Instance | TaskGraph | FlatGraph;
  readonly platforms: readonly Platform[];
  /** Ours by name, and a module's by their origin. A user's function cannot be sent to a worker. */
  readonly algorithms: readonly (string | Origin | Algorithm)[];
  readonly references: readonly Reference[];
  readonly conventions: Conventions;
  readonly network: NetworkOptions;
  /** In memory that the threads share: the number of platforms done, and 1 while a reference is being computed. */
  readonly progress: Int32Array;
}

/** What an algorithm or a reference comes to on one platform. */
export interface Measurement extends Partial<Baselines> {
  readonly makespan?: number;
  readonly arrival?: string;
  /** An algorithm that asks for the LP is charged for it. */
  readonly seconds?: number;
  readonly lp?: number;
  readonly bound?: number;
}

/** One measurement for each platform. */
export type Series = Measurement[];

/** Computes a unit, in a worker or not. Returns a series for each algorithm, and then for each reference. */
export async function runUnit(unit: Unit, algorithmAt?: (origin: Origin) => Algorithm): Promise<Series[]> {
  const { instance, platforms, references, network, progress } = unit;
  const given = "offset" in instance ? unflatten(instance) : "times" in instance ? instance : loadInstance(instance);
  const graph = withNetwork(given, network);
  const options = { ...unit.conventions, ...network };
  const algorithms = unit.algorithms.map((one) =>
    algorithmFor(typeof one === "string" || "run" in one ? one : algorithmAt!(one), graph.types.length),
  );
  const session = new LpSession(graph, options);
  const series = [...algorithms, ...references].map((): Series => []);
  for (const k of platforms.keys()) {
    const problem = new Problem(graph, platforms[k], options, session);
    const failure = (name: string, cause: unknown, advice: string = ""): never => {
      throw new Error(`${name} on ${platformName(platforms[k])}: ${messageOf(cause)}${advice}`, { cause });
    };
    const timed = stopwatch(problem);
    for (const [q, algorithm] of algorithms.entries()) {
      series[q][k] = await timed((lp) => problem.run(algorithm, lp)).catch((cause) => failure(algorithm.name, cause));
    }
    Atomics.store(progress, 1, 1);
    for (const [q, name] of references.entries()) {
      series[algorithms.length + q][k] = await referenceOf(problem, name).catch((cause) =>
        failure(
          name,
          cause,
          cause instanceof LpLimitError ? " To do without LP*, give --no-bound (bound: false)." : "",
        ),
      );
    }
    Atomics.store(progress, 1, 0);
    Atomics.add(progress, 0, 1);
  }
  return series;
}

async function referenceOf(problem: Problem, name: Reference): Promise<Measurement> {
  if (name === "baselines") return baselinesOf(problem.graph);
  return name === "lp" ? { lp: await problem.lpStar() } : { bound: await problem.bound() };
}

/** Times the algorithms of one problem. The LP is solved once, and each algorithm that asks for it is charged that time. */
function stopwatch(problem: Problem): (run: (lp: Context["lp"]) => Promise<Measurement>) => Promise<Measurement> {
  let lpMs: number | undefined;
  return async (run) => {
    let start = performance.now();
    let charged = 0;
    const { makespan, arrival } = await run(async () => {
      const asked = performance.now();
      const solution = await problem.lp();
      charged = lpMs ??= performance.now() - asked;
      start += performance.now() - asked;
      return solution;
    });
    return { makespan, arrival, seconds: rounded((performance.now() - start + charged) / 1000, 2) };
  };
}
