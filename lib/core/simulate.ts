import { algorithmFor, ALGORITHMS, DEFAULTS, nameOf, type AlgorithmLike, type Conventions } from "./algorithms.js";
import { check } from "./model/check.js";
import type { TaskGraph } from "./model/graph.js";
import { edgeHandles } from "./model/handles.js";
import { changed } from "./model/links.js";
import { machineOf, type Simulation } from "./model/machine.js";
import { withNetwork, withoutNetwork } from "./model/network.js";
import { CPU, platformName, type PlatformLike } from "./model/platform.js";
import type { Plan, Schedule } from "./model/schedule.js";
import { noteFreeCommunication, noteUnread } from "./notes.js";
import { heteroPrio, heteroPrioPolicy } from "./offline/heteroprio.js";
import type { OnlineRule } from "./online/rule.js";
import type { WatchedGraph } from "./online/simulate.js";
import { actualGraph, type ActualOptions } from "./runtime/actual.js";
import { POLICIES } from "./runtime/dm.js";
import { isPolicy, type Policy } from "./runtime/policy.js";
import { asRecorded, recordsFor, type Recording } from "./runtime/recording.js";
import { replaying } from "./runtime/replay.js";
import { following } from "./runtime/rules.js";
import { runPolicy } from "./runtime/simulator.js";
import { Problem } from "./schedule.js";
import { InputError, noteUnknown, oneOf, only } from "./support/errors.js";
import { pause } from "./support/interrupt.js";
import { SCHEDULE_OPTIONS } from "./support/options.js";

export { actualGraph, isPolicy, POLICIES };

export interface SimulateOptions extends Conventions, ActualOptions {
  /** The bandwidth that all transfers under way share. The default is a recorded machine's, or else no limit. */
  readonly bus?: number;
  /** A run that `readGraphFile` found. It supplies the machine, unless a network is given. */
  readonly recorded?: Recording;
}

export const SIMULATE_OPTIONS = [
  ...SCHEDULE_OPTIONS.filter((name) => name !== "bound"),
  "bus",
  "error",
  "actual",
  "recorded",
];

/**
 * Runs an algorithm inside a simulated runtime system, and checks the run. Policies, online rules and HeteroPrio decide
 * as it goes. Any other algorithm plans first, and its processors and orders are kept. "recorded" replays a real run.
 *
 * @example
 * const cholesky = tiled("potrf", { blocks: 10, blockSize: 960 });
 * const run = await simulate(cholesky, "20+4", "dmdas", { bandwidth: 1e7, sharedMemory: "cpu", bus: 1e7 });
 */
export async function simulate(
  graph: TaskGraph,
  platform: PlatformLike,
  algorithm: AlgorithmLike | Policy,
  options: SimulateOptions = {},
): Promise<Simulation> {
  noteUnknown(options, SIMULATE_OPTIONS, "simulate");
  const { recorded } = options;
  const given = graph.network || options.bandwidth !== undefined || options.latency !== undefined;
  // Planners know the recorded machine by its mean link. The run has each link, if it is on the same workers.
  const networked = given ? graph : withNetwork(graph, recorded?.network ?? {});
  const problem = new Problem(networked, platform, only(options, SCHEDULE_OPTIONS));
  const bus = options.bus ?? (given ? undefined : recorded?.machine?.bus);
  const machine = given ? undefined : recorded?.machine;

  if (!graph.handles) noteFreeCommunication(problem.graph);
  else if (recorded && !problem.graph.network && graph.types.length > 1) {
    console.warn("note: the recorded run names no links, so no data move. Give --bandwidth (bandwidth) for them to.");
  } else if (problem.graph.network?.shared[CPU] === false && problem.platform[CPU] > 1) {
    const cure = `For one main memory, give --shared-memory ${graph.types[CPU]} (sharedMemory).`;
    console.warn(`note: each ${graph.types[CPU]} has a memory of its own, and the data start in the first. ${cure}`);
  }
  noteUnreadInSimulator([algorithm], options);
  return simulateOn(problem, algorithm, { ...options, bus, recorded: recorded && { ...recorded, machine } });
}

/** The same on a problem that is on its network already, and whose LP other algorithms may share. */
export async function simulateOn(
  problem: Problem,
  given: AlgorithmLike | Policy,
  options: SimulateOptions,
): Promise<Simulation> {
  const { graph, platform } = problem;
  const { recorded, bus = Infinity } = options;
  if (!(bus > 0)) throw new InputError(`The bandwidth of the bus must be above zero, not ${bus}.`);
  if (bus < Infinity && !graph.network) throw new InputError("A bus needs a network: give a bandwidth too.");
  const sameWorkers = String(recorded?.platform) === String(platform);
  const machine = sameWorkers && recorded?.machine ? { ...recorded.machine, bus } : machineOf(graph, platform, bus);
  const records = sameWorkers && recorded?.tasks ? recordsFor(graph, recorded.tasks) : undefined;

  const replay = typeof given === "string" && given.toLowerCase() === "recorded";
  if (replay && !records) {
    throw new InputError(
      recorded?.tasks
        ? `The recorded run can only be replayed on its own platform, ${platformName(recorded.platform!)}.`
        : `"recorded" replays a StarPU run on one node, and there is none for ${graph.name}. (In code, give the option recorded.)`,
    );
  }
  const measured = replay ? asRecorded(graph, records!) : undefined;
  const { algorithm, label, plan, policy } = measured
    ? { algorithm: "recorded", label: "recorded", plan: undefined, policy: async () => replaying(measured) }
    : await contenderFor(problem, given);

  let actual = withoutNetwork(actualGraph(measured?.graph ?? graph, options));
  if (machine && !actual.handles) {
    const latent = machine.latency.flat().some((latency) => latency > 0);
    actual = changed(actual, { handles: edgeHandles(actual, latent) });
  }
  await pause(options.signal);
  const run = runPolicy(
    { name: algorithm, policy: await policy() },
    {
      // A plan knows which data it needs first.
      graph: plan ? changed(graph, { priorities: plan.start.map((start) => -start) }) : graph,
      ...{ platform, actual, machine },
      factor: records && !replay ? (task, { type, processor }) => records[task].factors[type][processor] : undefined,
    },
  );
  check(run);
  return { ...run, algorithm, label, arrival: plan || replay ? undefined : "ready" };
}

/** An algorithm that is ready for the simulator. */
export interface Contender extends Pick<Plan, "algorithm" | "label"> {
  /** Set if it decides everything beforehand. Its policy then keeps to this. */
  readonly plan?: Plan;
  /** Good for one run, as an online rule may keep state. */
  readonly policy: () => Promise<Policy["policy"]>;
}

export async function contenderFor(problem: Problem, given: AlgorithmLike | Policy): Promise<Contender> {
  if (typeof given === "string" && !nameOf(given)) {
    const names = [...POLICIES, ...ALGORITHMS].map(({ name }) => name);
    given = POLICIES[names.indexOf(oneOf("algorithm", given.toLowerCase(), names))];
  }
  const chosen = isPolicy(given) ? given : algorithmFor(given, problem.platform.length);
  const { name = "custom", label = name } = chosen;
  const named = { algorithm: name, label };
  if (isPolicy(chosen)) return { ...named, policy: async () => chosen.policy };
  if (chosen.run === heteroPrio) return { ...named, policy: async () => heteroPrioPolicy };

  const watching = (onOnline: WatchedGraph["onOnline"]): Promise<Plan> =>
    problem.plan({
      ...chosen,
      run: (graph, platform, context) => chosen.run(changed<WatchedGraph>(graph, { onOnline }), platform, context),
    });
  const made: Schedule[] = [];
  const plan = await (chosen.setting === "offline"
    ? problem.plan(chosen)
    : watching((_, run) => made[made.push(run()) - 1]));
  // An algorithm that compares several online runs, or improves on one, has seen the future. It is a planner.
  if (made.length !== 1 || !isSame(made[0], plan)) return { ...named, plan, policy: async () => replaying(plan) };
  const policy = async (): Promise<Policy["policy"]> => {
    let unused!: OnlineRule;
    await watching((rule) => ((unused = rule), made[0]));
    return following(unused);
  };
  return { ...named, policy };
}

function isSame(a: Schedule, b: Schedule): boolean {
  const columns = ["platform", "type", "processor", "start"] as const;
  return (
    a.graph.times === b.graph.times && columns.every((column) => a[column].every((value, k) => value === b[column][k]))
  );
}

/** Names the conventions that were given, but reach none of these algorithms. */
export function noteUnreadInSimulator(algorithms: readonly (AlgorithmLike | Policy)[], options: Conventions): void {
  if ((options.arrival ?? "ready") !== "ready") {
    console.warn(
      `note: the arrival "${options.arrival}" is ignored. In the simulator, tasks arrive when they are ready.`,
    );
  }
  if (algorithms.some((given) => typeof given !== "string" && !isPolicy(given))) return;
  const ours = ALGORITHMS.filter(({ name }) => algorithms.some((given) => name === nameOf(String(given))));
  if (ours.length > 0) return noteUnread(ours, { ...options, arrival: undefined });
  for (const name of ["rank", "insertion", "budget", "optimum"] as const) {
    if ((options[name] ?? DEFAULTS[name]) !== DEFAULTS[name]) console.warn(`note: no policy reads the option ${name}.`);
  }
}
