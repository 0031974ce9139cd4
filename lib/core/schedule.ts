import { algorithmFor, labelOf, namesFor } from "./algorithms.js";
import type { Algorithm, AlgorithmLike, Context, Conventions } from "./algorithms.js";
import { boundWithDelays } from "./bounds/delays.js";
import { lowerBound } from "./bounds/lower-bound.js";
import { LpLimitError } from "./lp/limits.js";
import type { LpSolution } from "./lp/solution.js";
import { LpSession, solveLp } from "./lp/solve.js";
import { check } from "./model/check.js";
import type { TaskGraph } from "./model/graph.js";
import { hasDelays, withNetwork } from "./model/network.js";
import { fit, type Platform, type PlatformLike } from "./model/platform.js";
import { ratio, utilisation, type Plan, type Schedule } from "./model/schedule.js";
import { InputError } from "./support/errors.js";
import { pause } from "./support/interrupt.js";

export interface ScheduleOptions extends Conventions {
  /** If false, LP* and the lower bound are not computed. */
  readonly bound?: boolean;
}

type Bounds = Pick<Plan, "lp" | "bound">;

const PATIENCE_MS = 3000;

/** One graph on one platform. Every algorithm that runs on it shares one LP solution, and is checked. */
export class Problem {
  readonly graph: TaskGraph;
  readonly platform: Platform;
  private solution?: Promise<LpSolution>;
  private session?: LpSession;

  /** A `session` for the same graph lets one platform's LP profit from another's. */
  constructor(
    graph: TaskGraph,
    platform: PlatformLike,
    private readonly options: ScheduleOptions,
    session?: LpSession,
  ) {
    ({ graph: this.graph, platform: this.platform } = fit(withNetwork(graph, options), platform));
    this.session = session;
  }

  lp(): Promise<LpSolution> {
    return (this.solution ??= (this.session ??= new LpSession(this.graph, this.options)).solve(this.platform));
  }

  /** LP*. The integer version's optimum can be larger, and must not be reported under that name. */
  async lpStar(): Promise<number> {
    const { lp } = await this.lp();
    return this.options.optimum === "integer" ? (await solveLp(this.graph, this.platform)).lp : lp;
  }

  async bound(): Promise<number> {
    const solution = await this.lp();
    return hasDelays(this.graph)
      ? (await boundWithDelays(solution, this.options)).bound
      : lowerBound(solution, this.options);
  }

  /** LP* and the lower bound, unless the options turn them off. Past the LP's limits, only the best bound so far. */
  async bounds(): Promise<Bounds> {
    if (this.options.bound === false) return {};
    try {
      return { lp: await this.lpStar(), bound: await this.bound() };
    } catch (error) {
      if (!(error instanceof LpLimitError)) throw error;
      console.warn(`note: the lower bound is the best found so far, and is not LP*. ${error.message}`);
      return { bound: error.bound };
    }
  }

  async run({ name, run, delays }: Algorithm, lp: Context["lp"] = () => this.lp()): Promise<Schedule> {
    const { graph, platform, options } = this;
    if (delays === false && hasDelays(graph)) {
      throw new InputError(`${name} is not defined with communication delays. Leave it out, or give no network.`);
    }
    await pause(options.signal);
    const made = await run(graph, platform, { options, lp });
    if (!made?.start) throw new InputError(`The algorithm ${name} did not return a schedule.`);
    // Checked against our graph and platform, not against those that the algorithm says it used.
    const { type, processor, start, end, makespan, abandoned = [] } = made;
    const result = { graph, platform, type, processor, start, end, makespan, abandoned };
    check(result);
    return result;
  }

  /** A plan without its bounds. */
  async plan(given: AlgorithmLike): Promise<Plan> {
    const algorithm = algorithmFor(given, this.platform.length);
    const { name } = algorithm;
    const label = typeof given === "string" ? labelOf(name, this.platform.length) : (algorithm.label ?? name);
    return { ...(await this.run(algorithm)), algorithm: name, label };
  }
}

/** A problem that a user has posed, who is told if the network can have no effect on it. */
export function posed(graph: TaskGraph, platform: PlatformLike, options: ScheduleOptions): Problem {
  const problem = new Problem(graph, platform, options);
  if (problem.graph.network && !problem.graph.data && !hasDelays(problem.graph)) {
    console.warn(`note: the edges of ${graph.name} carry no data, so the network costs nothing.`);
  }
  return problem;
}

/** Shows the makespans so far if what follows them takes long, so that nobody waits for a bound to learn them. */
export async function meanwhile<T>(
  plans: readonly Pick<Plan, "algorithm" | "makespan">[],
  work: Promise<T>,
): Promise<T> {
  const known = plans.map(({ algorithm, makespan }) => `${algorithm} ${Number(makespan.toPrecision(9))}`);
  const tell = (): void => console.warn(`note: makespan of ${known.join(", ")}. The LP and the bound come next.`);
  const timer = setTimeout(tell, PATIENCE_MS);
  return work.finally(() => clearTimeout(timer));
}

/**
 * Schedules a graph with one algorithm, checks the result, and adds LP* and the strongest lower bound. If the LP is
 * past its limits, the plan has a weaker bound and no `lp`.
 *
 * @example
 * const plan = await schedule(tiled("potrf", { blocks: 10, blockSize: 960 }), { cpu: 16, gpu: 2 }, "hlp-ols");
 */
export async function schedule(
  graph: TaskGraph,
  platform: PlatformLike,
  algorithm: AlgorithmLike,
  options: ScheduleOptions = {},
): Promise<Plan> {
  const problem = posed(graph, platform, options);
  const plan = await problem.plan(algorithm);
  return { ...plan, ...(await meanwhile([plan], problem.bounds())) };
}

export interface CompareOptions extends ScheduleOptions {
  /** The default is every algorithm that applies. */
  readonly algorithms?: readonly AlgorithmLike[];
}

/** A plan in a few numbers. Each type adds a column, such as `gpu utilisation`. */
export type Summary = {
  readonly algorithm: string;
  readonly makespan: number;
  /** makespan / LP*. */
  readonly ratio?: number;
  /** The makespan is at most this many percent above the optimum. */
  readonly "within %"?: number;
} & Readonly<Record<`${string} utilisation`, number>>;

/** Runs many algorithms on one graph, and returns a row for each, the shortest makespan first. */
export async function compare(
  graph: TaskGraph,
  platform: PlatformLike,
  options: CompareOptions = {},
): Promise<Summary[]> {
  const problem = posed(graph, platform, options);
  const algorithms = options.algorithms ?? namesFor(graph.types.length, hasDelays(problem.graph));
  const plans = new Array<Summary>(algorithms.length);
  const run = async (needsLp: boolean): Promise<void> => {
    for (const [k, given] of algorithms.entries()) {
      const { name, guarantee } = algorithmFor(given, graph.types.length);
      if (needsLp !== (guarantee?.of === "lp")) continue;
      try {
        plans[k] = outcomeOf(await problem.plan(given));
      } catch (error) {
        if (!(error instanceof LpLimitError) || (options.algorithms && plans.flat().length === 0)) throw error;
        console.warn(`note: ${name} is left out, because its LP could not be solved.`);
      }
    }
  };
  await run(false);
  const rest = run(true).then(() => problem.bounds());
  const bounds = await (plans.flat().length > 0 ? meanwhile(plans.flat(), rest) : rest);
  return plans
    .flat()
    .map((plan) => withRatios(plan, bounds))
    .sort((a, b) => a.makespan - b.makespan);
}

export function summaryOf(plan: Plan): Summary {
  return withRatios(outcomeOf(plan), plan);
}

function outcomeOf(plan: Plan): Summary {
  const shares = utilisation(plan).map((share, q) => [`${plan.graph.types[q]} utilisation`, share]);
  return { algorithm: plan.algorithm, makespan: plan.makespan, ...Object.fromEntries(shares) };
}

function withRatios({ algorithm, makespan, ...shares }: Summary, { lp, bound }: Bounds): Summary {
  const excess = ratio(makespan, bound ?? NaN) - 1;
  return {
    algorithm,
    makespan,
    ...(lp === undefined ? {} : { ratio: ratio(makespan, lp) }),
    ...(bound === undefined ? {} : { "within %": excess < 1e-9 ? 0 : 100 * excess }),
    ...shares,
  };
}
