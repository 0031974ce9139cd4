import { algorithmFor, ALGORITHMS, usualNames } from "./algorithms.js";
import type { Algorithm, AlgorithmLike, Conventions } from "./algorithms.js";
import { checkBound, lowerBound } from "./bounds/lower-bound.js";
import { LpLimitError } from "./lp/limits.js";
import type { LpSolution, LpValue } from "./lp/solution.js";
import { LpSession, solveLp } from "./lp/solve.js";
import { check } from "./model/check.js";
import type { TaskGraph } from "./model/graph.js";
import { hasDelays, withNetwork } from "./model/network.js";
import { fit, platformName, type Platform, type PlatformLike } from "./model/platform.js";
import { ratio, utilisation, type Plan, type Schedule } from "./model/schedule.js";
import { noteFreeCommunication, noteMixedArrivals, noteUnread } from "./notes.js";
import { InputError, noteUnknown, only } from "./support/errors.js";
import { pause } from "./support/interrupt.js";
import { rounded } from "./support/numbers.js";
import { SCHEDULE_OPTIONS } from "./support/options.js";

export interface ScheduleOptions extends Conventions {
  /** If false, LP* and the lower bound are not computed. */
  readonly bound?: boolean;
}

type Bounds = Pick<Plan, "lp" | "bound">;

/** Work that ends sooner than this is no wait. */
const PATIENCE_MS = 1000;

/** One graph on one platform. Every algorithm that runs on it shares one LP solution, and is checked. */
export class Problem {
  readonly graph: TaskGraph;
  readonly platform: Platform;
  private solution?: Promise<LpSolution>;
  private session?: LpSession;
  /** The makespan of each algorithm that has run, and the largest lower bound so far. */
  private readonly makespans: [name: string, makespan: number][] = [];
  private largestBound = 0;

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
    return (this.solution ??= this.lpSession().solve(this.platform));
  }

  /** Only the LP's value, which with transfers is much quicker to find than the allocation of least work. */
  private value(): Promise<LpValue> {
    return this.solution ?? this.lpSession().value(this.platform);
  }

  private lpSession(): LpSession {
    return (this.session ??= new LpSession(this.graph, this.options));
  }

  /** LP*. The integer version's optimum can be larger, and must not be reported under that name. */
  async lpStar(): Promise<number> {
    const { lp } = await this.value();
    return this.checked(this.options.optimum === "integer" ? (await solveLp(this.graph, this.platform)).lp : lp);
  }

  async bound(): Promise<number> {
    return this.checked(await lowerBound(await this.value(), this.options));
  }

  /** LP* and the lower bound, unless the options turn them off. Past the LP's limits, only the best bound so far. */
  async bounds(): Promise<Bounds> {
    if (this.options.bound === false) return {};
    try {
      const both = async (): Promise<Bounds> => ({ lp: await this.lpStar(), bound: await this.bound() });
      const comesNext = this.solution
        ? "The lower bound comes next"
        : "No chosen algorithm needs the LP that comes next";
      return await this.awaiting(both, `${comesNext}. To skip it, give --no-bound (bound: false).`);
    } catch (error) {
      if (!(error instanceof LpLimitError)) throw error;
      console.warn(`note: the lower bound is the best found so far, and is not LP*. ${error.message}`);
      return { bound: this.checked(error.bound) };
    }
  }

  /** If `work` takes long, shows the makespans so far and says what it is, so that nobody waits to learn them. */
  async awaiting<T>(work: () => Promise<T>, what: string): Promise<T> {
    const known = this.makespans.map(([name, makespan]) => `${name} ${rounded(makespan, 9)}`).join(", ");
    const timer = setTimeout(() => known && console.warn(`note: makespan of ${known}. ${what}`), PATIENCE_MS);
    return work().finally(() => clearTimeout(timer));
  }

  /** Returns a lower bound, once sure that no schedule so far is shorter than it or an earlier one. */
  private checked(bound: number): number {
    this.largestBound = Math.max(this.largestBound, bound);
    for (const [name, makespan] of this.makespans) {
      checkBound(this.largestBound, makespan, `${name} on ${this.graph.name} and ${platformName(this.platform)}`);
    }
    return bound;
  }

  async run({ name, run, delays }: Algorithm): Promise<Schedule> {
    const { graph, platform, options } = this;
    if (delays === false && hasDelays(graph)) {
      throw new InputError(`${name} is not defined with communication delays. Leave it out, or give no network.`);
    }
    await pause(options.signal);
    const made = await run(graph, platform, { options, lp: () => this.lp() });
    if (!made?.start) throw new InputError(`The algorithm ${name} did not return a schedule.`);
    // Checked against our graph and platform, not against those that the algorithm says it used.
    const { type, processor, start, end, makespan, abandoned = [], arrival } = made;
    const result = { graph, platform, type, processor, start, end, makespan, abandoned, ...(arrival && { arrival }) };
    check(result);
    this.makespans.push([name, makespan]);
    if (this.largestBound > makespan) this.checked(this.largestBound);
    return result;
  }

  /** A plan without its bounds. */
  async plan(given: AlgorithmLike): Promise<Plan> {
    const algorithm = algorithmFor(given, this.platform.length);
    const { name, label } = algorithm;
    return { ...(await this.run(algorithm)), algorithm: name, label: label ?? name };
  }
}

/** A problem for a user, who is told of any option that can have no effect on it with these algorithms. */
export function problemFor(
  graph: TaskGraph,
  platform: PlatformLike,
  algorithms: readonly AlgorithmLike[],
  options: ScheduleOptions,
): Problem {
  const chosen = algorithms.map((given) => algorithmFor(given, graph.types.length));
  // A user's own algorithm may read options that we do not know.
  const allOurs = chosen.every((algorithm) => ALGORITHMS.includes(algorithm));
  const problem = new Problem(graph, platform, allOurs ? only(options, SCHEDULE_OPTIONS) : options);
  noteFreeCommunication(problem.graph);
  if (chosen.length > 0) noteUnread(chosen, options);
  return problem;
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
  noteUnknown(options, SCHEDULE_OPTIONS, "schedule");
  const problem = problemFor(graph, platform, [algorithm], options);
  return { ...(await problem.plan(algorithm)), ...(await problem.bounds()) };
}

export interface CompareOptions extends ScheduleOptions {
  /** The default is every algorithm that applies. */
  readonly algorithms?: readonly AlgorithmLike[];
}

/** A plan in a few numbers. Each type adds a column, such as `gpu utilisation`. */
export type PlanSummary = {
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
): Promise<PlanSummary[]> {
  noteUnknown(options, [...SCHEDULE_OPTIONS, "algorithms"], "compare");
  const networked = withNetwork(graph, options);
  const { algorithms: chosen = usualNames(networked), ...shared } = options;
  const algorithms = chosen.map((given) => algorithmFor(given, graph.types.length));
  const problem = problemFor(networked, platform, algorithms, shared);
  const outcomes = new Array<PlanSummary | undefined>(algorithms.length);
  const arrivals: [string, string | undefined][] = [];
  const run = async (needsLp: boolean): Promise<void> => {
    for (const [k, algorithm] of algorithms.entries()) {
      if (needsLp !== (algorithm.needsLp ?? false)) continue;
      try {
        const plan = await problem.plan(algorithm);
        outcomes[k] = outcomeOf(plan);
        arrivals.push([algorithm.name, plan.arrival]);
      } catch (error) {
        if (!(error instanceof LpLimitError) || (options.algorithms && !outcomes.some(Boolean))) throw error;
        console.warn(`note: ${algorithm.name} is left out, because its LP could not be solved.`);
      }
    }
  };
  await run(false);
  await problem.awaiting(() => run(true), "The algorithms that need the LP come next.");
  noteMixedArrivals(arrivals);
  const bounds = await problem.bounds();
  return outcomes
    .filter((outcome) => outcome !== undefined)
    .map((outcome) => withRatios(outcome, bounds))
    .sort((a, b) => a.makespan - b.makespan);
}

export function summaryOf(plan: Plan): PlanSummary {
  return withRatios(outcomeOf(plan), plan);
}

function outcomeOf(plan: Plan): PlanSummary {
  const shares = utilisation(plan).map((share, q) => [`${plan.graph.types[q]} utilisation`, share]);
  return { algorithm: plan.algorithm, makespan: plan.makespan, ...Object.fromEntries(shares) };
}

function withRatios({ algorithm, makespan, ...shares }: PlanSummary, { lp, bound }: Bounds): PlanSummary {
  const excess = ratio(makespan, bound ?? NaN) - 1;
  return {
    algorithm,
    makespan,
    ...(lp === undefined ? {} : { ratio: ratio(makespan, lp) }),
    ...(bound === undefined ? {} : { "within %": excess < 1e-9 ? 0 : 100 * excess }),
    ...shares,
  };
}
