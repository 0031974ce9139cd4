import type { Algorithm, Conventions } from "../core/algorithms.js";
import { platformName, type Platform } from "../core/model/platform.js";
import { InputError, messageOf } from "../core/support/errors.js";
import { withProgress } from "../core/support/progress.js";
import { eachAtOnce } from "../support/parallel.js";
import { Pool } from "../support/pool.js";
import { Cache } from "./cache.js";
import { isOurs } from "./choose.js";
import type { Entry } from "./entries.js";
import { flatten } from "./flat-graph.js";
import { expectedCost } from "./inputs.js";
import type { Inputs } from "./modules/inputs.js";
import { originOf } from "./modules/load.js";
import type { ModuleWorkers } from "./modules/workers.js";
import { runUnit, type Reference, type Series, type Unit } from "./unit.js";
import { versions } from "./versions.js";

export interface Work {
  readonly label: string;
  readonly entries: readonly Entry[];
  readonly algorithms: readonly Algorithm[];
  readonly references: readonly Reference[];
  /** Where those of the algorithms that come from a module run. */
  readonly modules?: ModuleWorkers;
  readonly conventions: Conventions;
  readonly simulation: Unit["simulation"];
  readonly jobs: number;
  readonly cache: boolean;
  /** If set, every algorithm runs now, whatever the cache holds. */
  readonly timing?: boolean;
  /** What to say if the references take long. */
  readonly slowNote?: string;
  readonly signal: AbortSignal;
}

type Quantity = Algorithm | Reference;

/** The series of one instance. */
export type Found = Map<Quantity, Series>;

/** What is left to compute for one instance, in a worker or `here`. */
interface Job {
  readonly entry: Entry;
  readonly platforms: readonly Platform[];
  readonly algorithms: readonly Algorithm[];
  readonly references: readonly Reference[];
  readonly here: boolean;
}

/** No other convention reaches these, so they stay cached while the others, or the time limit, are varied. */
const FROM_LP_ALONE = ["lp", "hlp-est", "hlp-ols"];
/** How often progress is looked at, and for how long the references may be under way before `slowNote`. */
const TICK_MS = 250;
const PATIENCE_MS = 1000;

const workers = new Pool<Unit, Series[]>("experiments/worker.js");

const fromModule = (one: Quantity): boolean => typeof one !== "string" && originOf(one) !== undefined;
const isFunction = (one: Quantity): boolean => typeof one !== "string" && !isOurs(one) && !fromModule(one);

/** The series of each algorithm and reference, for each instance. Only what the cache lacks is computed. */
export async function compute(work: Work): Promise<Map<Entry, Found>> {
  const found = new Map(work.entries.map((entry): [Entry, Found] => [entry, new Map()]));
  const cache = new Cache(work.cache);
  const common = versions();
  const keyOf = ({ instance, hash, network }: Entry, quantity: Quantity): unknown => {
    return [common, instance.name, hash, network, work.simulation, quantityKey(quantity, work)];
  };
  /** Takes what the cache has, and returns the platforms that are left. */
  const recall = (entry: Entry, quantity: Quantity): Platform[] => {
    const anew = isFunction(quantity) || (work.timing && typeof quantity !== "string");
    const { series = {}, inputs } = (!anew && cache.get(keyOf(entry, quantity))) || {};
    found.get(entry)!.set(quantity, series);
    if (inputs) Object.assign(work.modules!.inputs, inputs);
    return entry.platforms.filter((platform) => !series[platformName(platform)]);
  };
  const jobFor = (entry: Entry, here: boolean): Job => {
    const quantities = [...work.algorithms, ...work.references].filter((one) => isFunction(one) === here);
    const left = new Map(quantities.map((one) => [one, recall(entry, one)]));
    const isLeft = (one: Quantity): boolean => Boolean(left.get(one)?.length);
    const platforms = [...new Set([...left.values()].flat())];
    return {
      entry,
      platforms,
      algorithms: work.algorithms.filter(isLeft),
      references: work.references.filter(isLeft),
      here,
    };
  };

  const costliestFirst = work.entries.toSorted((a, b) => expectedCost(b.instance) - expectedCost(a.instance));
  const jobs = costliestFirst
    .flatMap((entry) => [jobFor(entry, false), jobFor(entry, true)])
    .filter(({ platforms }) => platforms.length > 0);
  await runJobs(work, jobs, (entry, quantity, series, inputs) => {
    Object.assign(found.get(entry)!.get(quantity)!, series);
    if (isFunction(quantity) || (fromModule(quantity) && !inputs)) return;
    cache.add(keyOf(entry, quantity), fromModule(quantity) ? { series, inputs } : { series });
  });
  return found;
}

function quantityKey(quantity: Quantity, { conventions, simulation, modules }: Work): unknown {
  if (fromModule(quantity)) return [originOf(quantity as Algorithm), conventions, modules!.key];
  const name = typeof quantity === "string" ? quantity : quantity.name;
  return [name, FROM_LP_ALONE.includes(name) && !simulation ? [conventions.solver, conventions.optimum] : conventions];
}

/** Runs the jobs in the order given, and reports each series as its job ends. The first failure stops the rest. */
async function runJobs(
  work: Work,
  jobs: readonly Job[],
  done: (entry: Entry, quantity: Quantity, series: Series, inputs?: Inputs) => void,
): Promise<void> {
  const { label, signal } = work;
  const shared = new Int32Array(new SharedArrayBuffer(8 * jobs.length));
  const costs = jobs.map(({ entry }) => expectedCost(entry.instance));
  const total = jobs.reduce((sum, { platforms }, k) => sum + costs[k] * platforms.length, 0);
  const run = async (k: number): Promise<void> => {
    const { entry, algorithms, references } = jobs[k];
    signal.throwIfAborted();
    const { series, inputs } = await runJob(jobs[k], work, shared.subarray(2 * k, 2 * k + 2)).catch((cause) => {
      signal.throwIfAborted();
      throw new InputError(`${label} failed on ${entry.name}: ${messageOf(cause)}`, { cause });
    });
    [...algorithms, ...references].forEach((quantity, q) => done(entry, quantity, series[q], inputs));
  };
  const where = (here: boolean): number[] => [...jobs.keys()].filter((k) => jobs[k].here === here);

  await withProgress(label, async (report) => {
    let waitedMs = 0;
    const tick = (): void => {
      report(costs.reduce((sum, cost, k) => sum + cost * Atomics.load(shared, 2 * k), 0) / total);
      if (!work.slowNote || !jobs.some((_, k) => Atomics.load(shared, 2 * k + 1) === 1)) return;
      waitedMs += TICK_MS;
      if (waitedMs === PATIENCE_MS) console.warn(work.slowNote);
    };
    const timer = setInterval(tick, TICK_MS).unref();
    try {
      await eachAtOnce(where(false), work.jobs, run);
      await eachAtOnce(where(true), 1, run);
    } finally {
      clearInterval(timer);
    }
  });
}

async function runJob(job: Job, work: Work, progress: Int32Array): Promise<{ series: Series[]; inputs?: Inputs }> {
  const { instance, network } = job.entry;
  const { conventions, simulation, modules, signal } = work;
  const { platforms, algorithms, references, here } = job;
  const unit: Unit = { instance, platforms, algorithms, references, conventions, network, simulation, progress };
  if (here) return { series: await runUnit({ ...unit, conventions: { ...conventions, signal } }) };
  const sent: Unit = {
    ...unit,
    instance: "times" in instance ? flatten(instance) : instance,
    algorithms: algorithms.map((algorithm) => originOf(algorithm) ?? algorithm.name),
  };
  return algorithms.some(fromModule) ? modules!.run(sent, signal) : { series: await workers.run(sent, signal) };
}
