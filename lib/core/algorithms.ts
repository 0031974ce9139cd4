import { shorter } from "./best/annealing.js";
import { best, DEFAULT_BUDGET } from "./best/best.js";
import type { LpSolution } from "./lp/solution.js";
import type { LpOptions } from "./lp/solve.js";
import type { TaskGraph } from "./model/graph.js";
import { hasDelays, type NetworkOptions } from "./model/network.js";
import type { Platform } from "./model/platform.js";
import type { Schedule } from "./model/schedule.js";
import { cpop } from "./offline/cpop.js";
import { dls } from "./offline/dls.js";
import { est } from "./offline/est.js";
import { heft, type HeftOptions } from "./offline/heft.js";
import { heftWm } from "./offline/heft-wm.js";
import { heteroPrio } from "./offline/heteroprio.js";
import { roundB } from "./offline/hlp-b.js";
import { hoft } from "./offline/hoft.js";
import { maxMin, minMin } from "./offline/min-min.js";
import { ols } from "./offline/ols.js";
import { peft } from "./offline/peft.js";
import { round } from "./offline/rounding.js";
import { sufferage } from "./offline/sufferage.js";
import { eft } from "./online/eft.js";
import { erLs } from "./online/er-ls.js";
import { greedy } from "./online/greedy.js";
import { mixEftRule } from "./online/mix-eft.js";
import { randomRule } from "./online/random.js";
import type { OnlineRule } from "./online/rule.js";
import { r1, r2, r3 } from "./online/simple-rules.js";
import { online, type OnlineOptions } from "./online/simulate.js";
import { POLICIES } from "./runtime/dm.js";
import { InputError, oneOf } from "./support/errors.js";
import { seeded } from "./support/random.js";

/** The choices that the paper leaves open. Each algorithm reads those that concern it. */
export interface Conventions extends LpOptions, HeftOptions, OnlineOptions, NetworkOptions {
  /** How many steps `best` may take. A step places one task once. */
  readonly budget?: number;
}

/** Every convention that can change a result, with its default. */
export const DEFAULTS = {
  solver: "flow",
  optimum: "least-work",
  rank: "processors",
  insertion: true,
  arrival: "file",
  seed: 1,
  budget: DEFAULT_BUDGET,
} as const satisfies Conventions;

/** What an algorithm may ask for. The LP is solved once, however many algorithms ask. */
export interface Context {
  readonly options: Conventions;
  lp(): Promise<LpSolution>;
}

export type Scheduler = (graph: TaskGraph, platform: Platform, context: Context) => Schedule | Promise<Schedule>;

/** A proven limit on the makespan: at most `ratio` times LP* or the optimum. */
export interface Guarantee {
  readonly text: string;
  readonly of: "lp" | "optimum";
  readonly ratio: (platform: Platform) => number;
}

export interface Algorithm {
  readonly name: string;
  /** For figures. The default is the name. */
  readonly label?: string;
  readonly setting?: "offline" | "online";
  /** Set if the algorithm is only defined for two types. */
  readonly types?: 2;
  /** Set if the algorithm is only defined where communication is free. */
  readonly delays?: false;
  /** Set if the algorithm asks for the LP. `compare` runs the others first. */
  readonly needsLp?: boolean;
  /** Set if an online algorithm is only defined for tasks that arrive when they are ready. */
  readonly arrival?: "ready";
  /** On a larger graph the algorithm is slow, so `compare` runs it only if it is asked for. */
  readonly maxTasks?: number;
  /** No guarantee holds with delays. The online ones are for m ≥ k, with tasks that arrive when they are ready. */
  readonly guarantee?: Guarantee;
  readonly run: Scheduler;
}

/** The name of one of ours, or your own: a named function or a row like those of the table. */
export type AlgorithmLike = AlgorithmName | (string & {}) | Scheduler | Algorithm;

/** Spelt out by the table, so that editors complete them. */
export type AlgorithmName = (typeof TABLE)[number]["name"];

const byRule =
  (rule: OnlineRule): Scheduler =>
  (graph, platform, { options }) =>
    online(graph, platform, rule, options);
const hlpBound: Guarantee = { text: "Q(Q+1)", of: "lp", ratio: ({ length }) => length * (length + 1) };
const inRoot = (text: string, factor: number, plus: number): Guarantee => {
  return { text, of: "optimum", ratio: ([m, k]) => factor * Math.sqrt(m / k) + plus };
};

/** The search does not start from these, but a schedule called best must not lose to one. */
const RIVALS = ["heft-wm", "hoft", "minmin", "maxmin", "sufferage", "dls"];

async function bestOfAll(graph: TaskGraph, platform: Platform, context: Context): Promise<Schedule> {
  const solution = await context.lp();
  let shortest = await best(solution, context.options);
  for (const { name, maxTasks = Infinity, run } of ALGORITHMS) {
    if (!RIVALS.includes(name) || graph.size > maxTasks || shortest.makespan <= solution.lp) continue;
    shortest = shorter(shortest, await run(graph, platform, context));
  }
  return shortest;
}

/** Keeps the names as literal types. */
function table<Name extends string>(rows: (Algorithm & { name: Name })[]): (Algorithm & { name: Name })[] {
  return rows;
}

// prettier-ignore
const TABLE = table([
  { name: "hlp-est", label: "HLP-EST", setting: "offline", needsLp: true, guarantee: hlpBound,
    run: async (graph, platform, { lp }) => est(graph, platform, round(await lp())) },
  { name: "hlp-ols", label: "HLP-OLS", setting: "offline", needsLp: true, guarantee: hlpBound,
    run: async (graph, platform, { lp }) => ols(graph, platform, round(await lp())) },
  { name: "heft", label: "HEFT", setting: "offline",
    run: (graph, platform, { options }) => heft(graph, platform, options) },
  { name: "hlp-b", label: "HLP-b", setting: "offline", types: 2, needsLp: true,
    guarantee: { text: "3 + 2√2; 3 if m = k", of: "lp", ratio: ([m, k]) => (m === k ? 3 : 3 + 2 * Math.SQRT2) },
    run: async (graph, platform, { lp }) => ols(graph, platform, roundB(await lp())) },
  { name: "heteroprio", label: "HeteroPrio", setting: "offline", types: 2, delays: false, run: heteroPrio },
  { name: "peft", label: "PEFT", setting: "offline", run: peft },
  { name: "cpop", label: "CPOP", setting: "offline", run: cpop },
  { name: "heft-wm", label: "HEFT-WM", setting: "offline", run: heftWm },
  { name: "hoft", label: "HOFT", setting: "offline", run: hoft },
  { name: "minmin", label: "Min-Min", setting: "offline", maxTasks: 2000,
    run: (graph, platform, { options }) => minMin(graph, platform, options) },
  { name: "maxmin", label: "Max-Min", setting: "offline", maxTasks: 2000,
    run: (graph, platform, { options }) => maxMin(graph, platform, options) },
  { name: "sufferage", label: "Sufferage", setting: "offline", maxTasks: 2000,
    run: (graph, platform, { options }) => sufferage(graph, platform, options) },
  { name: "dls", label: "DLS", setting: "offline", maxTasks: 2000,
    run: (graph, platform, { options }) => dls(graph, platform, options) },
  { name: "best", label: "best", setting: "offline", needsLp: true, guarantee: hlpBound,
    run: bestOfAll },
  { name: "er-ls", label: "ER-LS", setting: "online", types: 2, guarantee: inRoot("4√(m/k)", 4, 0), run: byRule(erLs) },
  { name: "eft", label: "EFT", setting: "online", run: byRule(eft) },
  { name: "greedy", label: "Greedy", setting: "online", run: byRule(greedy) },
  { name: "random", label: "Random", setting: "online",
    run: (graph, platform, { options }) =>
      online(graph, platform, randomRule(seeded(options.seed ?? 1, `${graph.size}/${platform}`)), options) },
  { name: "r1", label: "R1", setting: "online", types: 2, run: byRule(r1) },
  { name: "r2", label: "R2", setting: "online", types: 2, run: byRule(r2) },
  { name: "r3", label: "R3", setting: "online", types: 2, run: byRule(r3) },
  { name: "qa", label: "QA", setting: "online", types: 2, arrival: "ready", guarantee: inRoot("2√(m/k) + 1", 2, 1),
    run: (graph, platform) => online(graph, platform, r2, { arrival: "ready" }) },
  { name: "mixeft", label: "MixEFT", setting: "online", types: 2, arrival: "ready", guarantee: inRoot("6√(m/k) + 3", 6, 3),
    run: (graph, platform) => online(graph, platform, mixEftRule(graph), { arrival: "ready" }) },
]);

/** Every algorithm. The command line, campaigns, figures and property tests all read this table. */
export const ALGORITHMS: readonly Algorithm[] = TABLE;

/** The names of all our algorithms that suit this many types, with or without delays. */
export function namesFor(types: number, delays: boolean = false): string[] {
  const suited = ALGORITHMS.filter(
    (algorithm) => appliesTo(algorithm, types) && !(delays && algorithm.delays === false),
  );
  return suited.map(({ name }) => name);
}

/** The names of those that `compare` runs by default. */
export function usualNames(graph: TaskGraph): string[] {
  const names = namesFor(graph.types.length, hasDelays(graph));
  const slow = names.filter((name) => graph.size > (algorithmFor(name, graph.types.length).maxTasks ?? Infinity));
  if (slow.length > 0) {
    console.warn(`note: left out, as slow on ${graph.size} tasks: ${slow.join(", ")}. Name them to run them.`);
  }
  return names.filter((name) => !slow.includes(name));
}

function appliesTo(algorithm: Algorithm, types: number): boolean {
  return (algorithm.types ?? types) === types;
}

/** Finds an algorithm, and makes sure that it suits this many types. */
export function algorithmFor(given: AlgorithmLike, types: number): Algorithm {
  if (POLICIES.some(({ name }) => name === given)) {
    throw new InputError(`${given} is a policy of a runtime system, so it runs only in the simulator: use simulate.`);
  }
  const names = ALGORITHMS.map(({ name }) => name);
  const algorithm =
    typeof given === "string"
      ? ALGORITHMS[names.indexOf(oneOf("algorithm", nameOf(given) ?? given, names))]
      : typeof given === "function"
        ? { name: given.name || "custom", run: given }
        : given;
  if (!algorithm?.name || typeof algorithm.run !== "function") {
    throw new InputError("An algorithm is a name, a function, or an object with a name and a run function.");
  }
  if (!appliesTo(algorithm, types)) throw new InputError(`${algorithm.name} is defined for 2 types, not ${types}.`);
  return algorithm;
}

/** The label for a name. Only the paper's campaigns give their `types`: past two, it puts a Q in front of its own. */
export function labelOf(name: string, types: number = 2): string {
  const label = ALGORITHMS.find((algorithm) => algorithm.name === name)?.label ?? name;
  return types > 2 && ["hlp-est", "hlp-ols", "heft"].includes(name) ? `Q${label}` : label;
}

/** Each of our names and labels in lower case, with the name that it stands for. */
const SPELLINGS = new Map(
  ALGORITHMS.flatMap(({ name }) => [name, labelOf(name), labelOf(name, 3)].map((one) => [one.toLowerCase(), name])),
);

/** The name of our algorithm that has this name or label, in any case: "heft" for "HEFT" and for "QHEFT". */
export function nameOf(text: string): string | undefined {
  return SPELLINGS.get(text.toLowerCase());
}
