// Adversarial search for bad cases. This file anneals a graph for the ratio of two makespans, and then shrinks the worst
// one, as a property-based tester would. mutations.ts draws, mutates and shrinks the graphs. wrong-estimates.ts is the
// folder's other test: it runs algorithms on times other than those that they were told.
import { algorithmFor, type Algorithm, type AlgorithmLike, type Conventions } from "../../core/algorithms.js";
import { branchAndBound, optimalSchedule } from "../../core/bounds/exact.js";
import { optimisticPath } from "../../core/bounds/lower-bound.js";
import type { TaskGraph } from "../../core/model/graph.js";
import { networkOf } from "../../core/model/network.js";
import { typesOf, type PlatformLike } from "../../core/model/platform.js";
import { ratio, type Plan } from "../../core/model/schedule.js";
import { arrivalFor, noteMixedArrivals } from "../../core/notes.js";
import { Problem } from "../../core/schedule.js";
import { InputError, noteUnknown, only, wholeNumber } from "../../core/support/errors.js";
import { SCHEDULE_OPTIONS } from "../../core/support/options.js";
import { withProgress } from "../../core/support/progress.js";
import { seeded } from "../../core/support/random.js";
import { graphOf, mutated, randomCandidate, shrunk, type Candidate, type SearchSpace } from "./mutations.js";

export interface BadCaseOptions extends Conventions {
  /** The size of the graphs tried. The result may have fewer tasks. */
  readonly tasks: number;
  /** How many graphs to try. The default is 60,000. */
  readonly budget?: number;
  /** The least and the largest time, and amount of data on a network. The default is 1 to 1000. */
  readonly range?: readonly [low: number, high: number];
  /** Only try graphs without edges. */
  readonly independent?: boolean;
}

export const BAD_CASE_OPTIONS = [...SCHEDULE_OPTIONS, "tasks", "range", "independent"];

export interface BadCase {
  readonly graph: TaskGraph;
  /** The algorithm's makespan over the rival's, or over LP*. */
  readonly ratio: number;
  readonly plan: Plan;
  /** The rival's schedule. LP* has none, so `best` stands in for it. */
  readonly rival: Plan;
}

const OPTIMUM: Algorithm = {
  name: "optimum",
  label: "Optimum",
  run: (graph, platform) => optimalSchedule(graph, platform),
};
/** A graph whose optimum takes more nodes than this is passed over. */
const NODES = 5000;
/** The search starts afresh after about this many graphs, and cools from the first temperature to the last each time. */
const RUN = 10_000;
const TEMPERATURE = { first: 0.005, last: 0.0007 };
/** Simplifying may cost this share of the ratio. */
const SLACK = 0.005;

/**
 * Searches for the graph on which an algorithm does worst against a rival: another algorithm, `"lp"` or `"optimum"`.
 * It anneals the times and edges of random graphs, and then makes the worst one as simple as it can.
 *
 * @example
 * const { graph, ratio } = await badCase("heft", "hlp-ols", "4+1", { tasks: 10 });
 */
export async function badCase(
  algorithm: AlgorithmLike,
  against: "lp" | "optimum" | AlgorithmLike,
  platform: PlatformLike,
  options: BadCaseOptions,
): Promise<BadCase> {
  noteUnknown(options, BAD_CASE_OPTIONS, "badCase");
  const { tasks, budget = 60_000, range = [1, 1000], independent = false, ...rest } = options;
  const conventions: Conventions = only(rest, SCHEDULE_OPTIONS);
  const types = typesOf(platform);
  const space: SearchSpace = { types, range, independent, sends: networkOf(types, conventions) !== undefined };
  const named = typeof against === "string" ? against.toLowerCase().replace("lp*", "lp") : against;
  const rival = named === "optimum" ? OPTIMUM : named === "lp" ? "best" : named;
  const [ours, theirs] = [algorithm, rival].map((given) => algorithmFor(given, types.length));
  noteMixedArrivals([ours, theirs].map((one) => [one.name, arrivalFor(one, conventions)]));
  wholeNumber("The number of tasks", tasks, 1, rival === OPTIMUM ? 16 : 1000);
  if (!(range[0] > 0 && range[0] <= range[1] && range[1] < Infinity)) {
    throw new InputError(`The range of times must go up from a number above zero, unlike ${range.join(" to ")}.`);
  }

  /** The ratio on a graph, or 0 if it is sure to be below `needed`. */
  const score = async (candidate: Candidate, needed: number): Promise<number> => {
    const problem = new Problem(graphOf(candidate, space), platform, conventions);
    const { makespan } = await problem.run(ours);
    if (named === "lp") return ratio(makespan, await problem.lpStar());
    if (makespan < needed * optimisticPath(problem.graph)) return 0;
    if (rival !== OPTIMUM) return ratio(makespan, (await problem.run(theirs)).makespan);
    const optimal = branchAndBound(problem.graph, problem.platform, 0, NODES, (1.000001 * makespan) / needed);
    return optimal ? ratio(makespan, optimal.makespan) : 0;
  };

  const shrink = async (candidate: Candidate, needed: number): Promise<Candidate> => {
    for (const simpler of shrunk(candidate, space)) {
      if ((await score(simpler, needed)) >= needed) return shrink(simpler, needed);
    }
    return candidate;
  };

  const random = seeded(conventions.seed ?? 1, "bad-case");
  const run = Math.ceil(wholeNumber("The budget", budget, 1) / Math.max(1, Math.round(budget / RUN)));
  let [worst, most, current, value]: [Candidate, number, Candidate, number] = [[], -1, [], 0];
  await withProgress(`A bad case for ${ours.name}`, async (report) => {
    for (let step = 0; step < budget; step++) {
      report(step / budget);
      const fresh = step % run === 0;
      const candidate = fresh ? randomCandidate(tasks, space, random) : mutated(current, space, random);
      const temperature = TEMPERATURE.first * (TEMPERATURE.last / TEMPERATURE.first) ** ((step % run) / run);
      // Metropolis's threshold, on the logarithm of the ratio, is drawn first so that `score` can give up early.
      const needed = fresh ? 0 : value * (1 - random()) ** temperature;
      const found = await score(candidate, needed);
      if (found >= needed) [current, value] = [candidate, found];
      if (found > most) [worst, most] = [candidate, found];
    }
    worst = await shrink(worst, most * (1 - SLACK));
  });

  const problem = new Problem(graphOf(worst, space), platform, conventions);
  const bounds = await problem.bounds();
  const plan = { ...(await problem.plan(algorithm)), ...bounds };
  const other = { ...(await problem.plan(rival)), ...bounds };
  const divisor = named === "lp" ? await problem.lpStar() : other.makespan;
  return { graph: problem.graph, ratio: ratio(plan.makespan, divisor), plan, rival: other };
}
