import { algorithmFor, type AlgorithmLike, type Conventions, type Scheduler } from "../../core/algorithms.js";
import { taskGraph, tasksOf, type TaskGraph } from "../../core/model/graph.js";
import { changed } from "../../core/model/links.js";
import { platformName, type PlatformLike } from "../../core/model/platform.js";
import { ratio, type Plan } from "../../core/model/schedule.js";
import { listSchedule } from "../../core/offline/list.js";
import { retime, startOrder } from "../../core/offline/retime.js";
import { isOnline } from "../../core/online/simulate.js";
import { posed, Problem } from "../../core/schedule.js";
import { InputError } from "../../core/support/errors.js";
import { seeded } from "../../core/support/random.js";

export interface EstimateOptions extends Conventions {
  /** The standard deviation of an actual time, as a share of its estimate. Times are log-normal, drawn from `seed`. */
  readonly error?: number;
  /** In place of `error`: the same tasks and edges with the times that they really take. */
  readonly actual?: TaskGraph;
}

/** What one algorithm's decisions come to on the actual times. */
export type Outcome = {
  readonly instance: string;
  readonly platform: string;
  readonly algorithm: string;
  readonly replay: "fixed orders" | "fixed types" | "online";
  /** The makespan if the estimates were right. */
  readonly planned: number;
  readonly makespan: number;
  /** The lower bound for the actual times, and the makespan over it. */
  readonly bound: number;
  readonly ratio: number;
};

/**
 * Lets algorithms decide on a graph's times, and then runs their decisions on other times. A plan is replayed with its
 * processors and orders fixed, and again with only its types fixed and its order of starts as priorities. An online
 * rule runs again: it still sees estimates, but learns the true ends. `plans[k]` is the checked schedule of `rows[k]`.
 *
 * @example
 * const { rows } = await wrongEstimates(graph, "16+2", ["heft", "hlp-ols", "eft"], { error: 0.3 });
 */
export async function wrongEstimates(
  graph: TaskGraph,
  platform: PlatformLike,
  algorithms: AlgorithmLike | readonly AlgorithmLike[],
  options: EstimateOptions,
): Promise<{ rows: Outcome[]; plans: Plan[] }> {
  const { error, actual, seed = 1 } = options;
  if ((error === undefined) === (actual === undefined))
    throw new InputError("Give either an error or the actual times.");
  const estimated = posed(graph, platform, options);
  const real = new Problem(actual ? aligned(graph, actual) : drawn(graph, error!, seed), platform, options);
  const bounds = await real.bounds();
  const rows: Outcome[] = [];
  const plans: Plan[] = [];
  for (const given of [algorithms].flat()) {
    const algorithm = algorithmFor(given, graph.types.length);
    const plan = await estimated.plan(given);
    const replays: Partial<Record<Outcome["replay"], Scheduler>> =
      isOnline(plan) && algorithm.setting !== "offline"
        ? { online: (actual, counts, context) => algorithm.run(changed(plan.graph, { actual }), counts, context) }
        : {
            "fixed orders": (actual) => retime(actual, plan, startOrder(plan)),
            "fixed types": (actual, counts) => listSchedule(actual, counts, plan.type, startOrder(plan)),
          };
    for (const [replay, run] of Object.entries(replays) as [Outcome["replay"], Scheduler][]) {
      const made = await real.run({ name: algorithm.name, run }, () => estimated.lp());
      const [{ makespan }, bound] = [made, bounds.bound!];
      const which = { instance: graph.name, platform: platformName(plan.platform), algorithm: plan.label, replay };
      rows.push({ ...which, planned: plan.makespan, makespan, bound, ratio: ratio(makespan, bound) });
      plans.push({ ...plan, ...made, ...bounds });
    }
  }
  return { rows, plans };
}

/** Each time on each type gets a log-normal factor of its own, with mean 1. */
function drawn(graph: TaskGraph, error: number, seed: number): TaskGraph {
  if (!(error >= 0 && error <= 100))
    throw new InputError(`The error must be from 0 to 100, such as 0.3, not ${error}.`);
  const random = seeded(seed, `error/${graph.name}`);
  const sigma = Math.sqrt(Math.log1p(error ** 2));
  const normal = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const times = graph.times.map((column) => column.map((time) => time * Math.exp(sigma * normal() - sigma ** 2 / 2)));
  return changed(graph, { times });
}

/** The actual graph with its tasks and types in the order of the estimated one, and on its network. */
function aligned(graph: TaskGraph, actual: TaskGraph): TaskGraph {
  const fail = (cause: string): never => {
    throw new InputError(`The actual times in ${actual.name} do not match ${graph.name}: ${cause}.`);
  };
  const column = graph.types.map((type) =>
    actual.types.findIndex((other) => other.toLowerCase() === type.toLowerCase()),
  );
  if (column.includes(-1)) fail(`the types are ${actual.types.join(", ")}, not ${graph.types.join(", ")}`);
  if (actual.size !== graph.size) fail(`there are ${actual.size} tasks, not ${graph.size}`);
  const byId = new Map(tasksOf(actual).map((task) => [task.id, task]));
  const tasks = tasksOf(graph).map(({ id, times, predecessors = [], data, kind }) => {
    const real = byId.get(id) ?? fail(`task "${id}" is missing`);
    const before = new Set(real.predecessors);
    if (before.size !== predecessors.length || !predecessors.every((other) => before.has(other))) {
      fail(`task "${id}" has other predecessors`);
    }
    const lost = times.findIndex((time, q) => time !== null && real.times[column[q]] === null);
    if (lost !== -1) fail(`task "${id}" has no time on ${graph.types[lost]}`);
    return { id, times: column.map((q) => real.times[q]), predecessors, data: real.data ?? data, kind };
  });
  return changed(taskGraph(tasks, graph), { network: graph.network });
}
