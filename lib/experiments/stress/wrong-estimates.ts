import type { AlgorithmLike, Conventions, Scheduler } from "../../core/algorithms.js";
import type { TaskGraph } from "../../core/model/graph.js";
import { platformName, type PlatformLike } from "../../core/model/platform.js";
import { ratio, type Plan, type Schedule } from "../../core/model/schedule.js";
import { noteFreeCommunication } from "../../core/notes.js";
import { listSchedule } from "../../core/offline/list.js";
import { actualGraph, type ActualOptions } from "../../core/runtime/actual.js";
import type { Policy } from "../../core/runtime/policy.js";
import { startOrder } from "../../core/runtime/replay.js";
import { runPolicy } from "../../core/runtime/simulator.js";
import { Problem } from "../../core/schedule.js";
import { contenderFor, noteUnreadInSimulator } from "../../core/simulate.js";
import { InputError, noteUnknown } from "../../core/support/errors.js";
import { SCHEDULE_OPTIONS } from "../../core/support/options.js";

export interface EstimateOptions extends Conventions, ActualOptions {}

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
 * Lets algorithms decide on a graph's times, and runs them on other times. A plan is replayed with its processors and
 * orders fixed, and again with only its types fixed and its order of starts as priorities. Online rules, HeteroPrio and
 * policies decide during the run: each task reaches them when it is ready, and they learn of an end when it comes.
 * A network is that of `schedule`, where transfers do not compete. `plans[k]` is the checked schedule of `rows[k]`.
 *
 * @example
 * const { rows } = await wrongEstimates(graph, "16+2", ["heft", "hlp-ols", "eft"], { error: 0.3 });
 */
export async function wrongEstimates(
  graph: TaskGraph,
  processors: PlatformLike,
  algorithms: AlgorithmLike | Policy | readonly (AlgorithmLike | Policy)[],
  options: EstimateOptions,
): Promise<{ rows: Outcome[]; plans: Plan[] }> {
  noteUnknown(options, [...SCHEDULE_OPTIONS, "error", "actual"], "wrongEstimates");
  if (options?.error === undefined && !options?.actual)
    throw new InputError("Give either an error or the actual times.");
  const conventions = { ...options, error: undefined, actual: undefined };
  const estimated = new Problem(graph, processors, conventions);
  const real = new Problem(actualGraph(graph, options), processors, conventions);
  const { platform } = estimated;
  noteFreeCommunication(estimated.graph);
  noteUnreadInSimulator([algorithms].flat(), options);
  const bounds = await real.bounds();
  const rows: Outcome[] = [];
  const plans: Plan[] = [];
  for (const given of [algorithms].flat()) {
    const { algorithm: name, label, plan, policy } = await contenderFor(estimated, given);
    const runOn = async (actual: TaskGraph): Promise<Schedule> =>
      runPolicy({ name, policy: await policy() }, { graph: estimated.graph, platform, actual });
    const planned = (plan ?? (await runOn(estimated.graph))).makespan;
    const replays: [Outcome["replay"], Scheduler][] = [[plan ? "fixed orders" : "online", runOn]];
    if (plan) replays.push(["fixed types", (actual) => listSchedule(actual, platform, plan.type, startOrder(plan))]);
    for (const [replay, run] of replays) {
      const made = await real.run({ name, run });
      const [{ makespan }, bound] = [made, bounds.bound!];
      const which = { instance: graph.name, platform: platformName(platform), algorithm: label, replay };
      rows.push({ ...which, planned, makespan, bound, ratio: ratio(makespan, bound) });
      plans.push({ ...made, ...bounds, algorithm: name, label, arrival: plan ? undefined : "ready" });
    }
  }
  return { rows, plans };
}
