import { algorithmFor, type Algorithm, type Conventions } from "../core/algorithms.js";
import { LpLimitError } from "../core/lp/limits.js";
import type { LpSolution } from "../core/lp/solution.js";
import { LpSession } from "../core/lp/solve.js";
import type { TaskGraph } from "../core/model/graph.js";
import { withNetwork, withoutNetwork, type NetworkOptions } from "../core/model/network.js";
import { platformName, type Platform } from "../core/model/platform.js";
import { Problem } from "../core/schedule.js";
import { actualGraph, simulateOn } from "../core/simulate.js";
import { messageOf } from "../core/support/errors.js";
import { rounded } from "../core/support/numbers.js";
import type { Instance } from "../instances/benchmark.js";
import { unflatten, type FlatGraph } from "./flat-graph.js";
import { loadInstance } from "./load-instance.js";
import { baselinesOf, type Baselines } from "./metrics.js";
import type { Origin } from "./modules/load.js";
import type { Provenance } from "./results.js";

/** What makespans are compared with. */
export type Reference = "lp" | "bound" | "baselines";

/** One instance on some platforms: a worker's piece of a campaign. */
export interface Unit {
  readonly instance: Instance | TaskGraph | FlatGraph;
  readonly platforms: readonly Platform[];
  /** Ours by name, and a module's by their origin. A user's function cannot be sent to a worker. */
  readonly algorithms: readonly (string | Origin | Algorithm)[];
  readonly references: readonly Reference[];
  readonly conventions: Conventions;
  readonly network: NetworkOptions;
  readonly simulation: Provenance["simulation"];
  /** In memory that the threads share: the number of platforms done, and 1 while a reference is being computed. */
  readonly progress: Int32Array;
}

/** What an algorithm or a reference comes to on one platform. */
export interface Measurement extends Partial<Baselines> {
  readonly makespan?: number;
  readonly arrival?: string;
  readonly bytesToGpus?: number;
  /** An algorithm that asks for the LP is charged for it. */
  readonly seconds?: number;
  readonly lp?: number;
  readonly bound?: number;
}

/** Measurements by the name of their platform. */
export type Series = Record<string, Measurement>;

/** Does some work with the algorithm that a module exports. */
export type WithModule = <T>(origin: Origin, work: (algorithm: Algorithm) => Promise<T>) => Promise<T>;

/** Computes a unit, in a worker or not. Returns a series for each algorithm, and then for each reference. */
export async function runUnit(unit: Unit, withModule?: WithModule): Promise<Series[]> {
  const { instance, platforms, algorithms, references, conventions, network, simulation, progress } = unit;
  const given = "offset" in instance ? unflatten(instance) : "times" in instance ? instance : loadInstance(instance);
  const graph = withNetwork(given, network);
  const options = { ...conventions, ...network };
  const session = new LpSession(graph, options);
  // Cached copies can beat the delays that the LP counts, so a simulated run is only bounded without them.
  const differs = simulation && (simulation.error || graph.network);
  const actual = differs ? withoutNetwork(actualGraph(graph, { ...conventions, ...simulation })) : undefined;
  const actualSession = actual && new LpSession(actual, conventions);

  const series = [...algorithms, ...references].map((): Series => ({}));
  for (const platform of platforms) {
    const where = platformName(platform);
    const problem = new TimedProblem(graph, platform, options, session);
    const measure = (algorithm: string | Algorithm): Promise<Measurement> =>
      problem.timed(() =>
        simulation
          ? simulateOn(problem, algorithm, { ...options, ...simulation })
          : problem.run(algorithmFor(algorithm, platform.length)),
      );
    const failed = (name: string, cause: unknown, advice: string = ""): never => {
      throw new Error(`${name} on ${where}: ${messageOf(cause)}${advice}`, { cause });
    };
    for (const [q, one] of algorithms.entries()) {
      const measured = typeof one === "string" || "run" in one ? measure(one) : withModule!(one, measure);
      series[q][where] = await measured.catch((cause) => failed(typeof one === "string" ? one : one.name, cause));
    }
    Atomics.store(progress, 1, 1);
    const bounded = actual ? new Problem(actual, platform, conventions, actualSession) : problem;
    for (const [q, name] of references.entries()) {
      series[algorithms.length + q][where] = await referenceOf(bounded, name).catch((cause) =>
        failed(name, cause, cause instanceof LpLimitError ? " To do without LP*, give --no-bound (bound: false)." : ""),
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

/** The LP is solved once, and each algorithm that asks for it is charged that time. */
class TimedProblem extends Problem {
  private lpMs?: number;
  /** What the running algorithm owes, if it found the LP solved. */
  private owedMs = 0;
  private paid = false;

  override async lp(): Promise<LpSolution> {
    const start = performance.now();
    const solution = await super.lp();
    if (!this.paid) [this.owedMs, this.paid] = [this.lpMs ?? 0, true];
    this.lpMs ??= performance.now() - start;
    return solution;
  }

  async timed(run: () => Promise<Measurement>): Promise<Measurement> {
    [this.owedMs, this.paid] = [0, false];
    const start = performance.now();
    const { makespan, arrival, bytesToGpus } = await run();
    return { makespan, arrival, bytesToGpus, seconds: rounded((performance.now() - start + this.owedMs) / 1000, 2) };
  }
}
