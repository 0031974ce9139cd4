import { ALGORITHMS, type Algorithm, type Conventions } from "../core/algorithms.js";
import type { Platform } from "../core/model/platform.js";
import { InputError, messageOf } from "../core/support/errors.js";
import { activeSignal, type Interruptible } from "../core/support/interrupt.js";
import { eachAtOnce } from "../support/parallel.js";
import { withProgress } from "../core/support/progress.js";
import { Cache } from "./cache.js";
import { expectedCost } from "./inputs.js";
import type { Pinned } from "./modules/load.js";
import { runInWorker } from "./pool.js";
import type { Subject } from "./subjects.js";
import { runUnit, type Series } from "./unit.js";
import { versions } from "./versions.js";

export interface Work extends Interruptible {
  readonly label: string;
  readonly subjects: readonly Subject[];
  readonly platforms: readonly Platform[];
  readonly bounds: readonly ("lp" | "bound")[];
  readonly algorithms: readonly Algorithm[];
  /** Those of the algorithms that come from a module. */
  readonly pinned: ReadonlyMap<Algorithm, Pinned>;
  readonly conventions: Conventions;
  readonly jobs: number;
  readonly cache: boolean;
}

/** A bound or an algorithm. Ours are sent to a worker by name, but a user's function cannot be sent at all. */
interface Quantity {
  readonly name: string;
  readonly source: string | Pinned | Algorithm;
  /** What it adds to a key, if it may be cached. */
  readonly key?: unknown;
}

/** What is left to compute for one instance, in a worker or `here`. */
interface Job {
  readonly subject: Subject;
  readonly quantities: readonly Quantity[];
  readonly here: boolean;
}

/** No other convention reaches these, so they stay cached while the others, or the time limit, are varied. */
const FROM_LP_ALONE = ["lp", "hlp-est", "hlp-ols"];

/** The series of each bound and algorithm, by name, for each instance. Only what the cache lacks is computed. */
export async function compute(work: Work): Promise<Map<Subject, Map<string, Series>>> {
  const found = new Map(work.subjects.map((subject) => [subject, new Map<string, Series>()]));
  const cache = new Cache(work.cache);
  const common = JSON.stringify([versions(), work.platforms]);
  const keyOf = ({ instance, hash, network }: Subject, key: unknown): unknown => [
    common,
    instance.name,
    hash,
    network,
    key,
  ];
  const quantities = quantitiesOf(work);
  const costliestFirst = work.subjects.toSorted((a, b) => expectedCost(b.instance) - expectedCost(a.instance));

  const jobs = costliestFirst.flatMap((subject) => {
    const missing = quantities.filter(({ name, key }) => {
      const series = key ? cache.get(keyOf(subject, key)) : undefined;
      if (series) found.get(subject)!.set(name, series);
      return !series;
    });
    const where = (here: boolean): Quantity[] => missing.filter(({ source }) => isFunction(source) === here);
    return [false, true].map((here) => ({ subject, here, quantities: where(here) }));
  });
  await runJobs(
    work,
    jobs.filter(({ quantities }) => quantities.length > 0),
    (subject, { name, key }, series) => {
      found.get(subject)!.set(name, series);
      if (key) cache.set(keyOf(subject, key), series);
    },
  );
  return found;
}

function quantitiesOf({ bounds, algorithms, pinned, conventions }: Work): Quantity[] {
  const { solver, optimum } = conventions;
  const ours = (name: string): Quantity => {
    return { name, source: name, key: [name, FROM_LP_ALONE.includes(name) ? { solver, optimum } : conventions] };
  };
  const quantityOf = (algorithm: Algorithm): Quantity => {
    const [{ name }, source] = [algorithm, pinned.get(algorithm)];
    if (!source) return ALGORITHMS.includes(algorithm) ? ours(name) : { name, source: algorithm };
    return { name, source, key: source.mark === source.hash ? [source.name, conventions, source.hash] : undefined };
  };
  return [...bounds.map(ours), ...algorithms.map(quantityOf)];
}

function isFunction(source: Quantity["source"]): boolean {
  return typeof source === "object" && "run" in source;
}

/** Runs the jobs in the order given, and reports each series as its job ends. The first failure stops the rest. */
async function runJobs(
  work: Work,
  jobs: readonly Job[],
  done: (subject: Subject, quantity: Quantity, series: Series) => void,
): Promise<void> {
  const { label, platforms } = work;
  const signal = activeSignal(work.signal);
  const counts = new Int32Array(new SharedArrayBuffer(4 * jobs.length));
  const costs = jobs.map(({ subject }) => expectedCost(subject.instance));
  const total = platforms.length * costs.reduce((sum, cost) => sum + cost, 0);
  const fraction = (): number => costs.reduce((sum, cost, k) => sum + cost * Atomics.load(counts, k), 0) / total;

  const run = async (k: number): Promise<void> => {
    const { subject, quantities, here } = jobs[k];
    const { instance, network } = subject;
    const conventions = { ...work.conventions, ...network, ...(here && { signal }) };
    const sources = quantities.map(({ source }) => source);
    const unit = { instance, platforms, quantities: sources, conventions, progress: counts.subarray(k, k + 1) };
    signal.throwIfAborted();
    const series = await (here ? runUnit(unit) : runInWorker(unit, signal)).catch((cause: unknown) => {
      signal.throwIfAborted();
      throw new InputError(`${label} failed on ${instance.name}: ${messageOf(cause)}`, { cause });
    });
    quantities.forEach((quantity, q) => done(subject, quantity, series[q]));
  };
  const where = (here: boolean): number[] => [...jobs.keys()].filter((k) => jobs[k].here === here);

  await withProgress(label, async (report) => {
    const timer = setInterval(() => report(fraction()), 250).unref();
    try {
      await eachAtOnce(where(false), work.jobs, run);
      await eachAtOnce(where(true), 1, run);
    } finally {
      clearInterval(timer);
    }
  });
}
