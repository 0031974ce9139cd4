import { availableParallelism } from "node:os";
import type { AlgorithmLike, Conventions } from "../core/algorithms.js";
import type { TaskGraph } from "../core/model/graph.js";
import { platformName, type PlatformLike } from "../core/model/platform.js";
import { noteMixedArrivals } from "../core/notes.js";
import type { Policy } from "../core/runtime/policy.js";
import { InputError, noteUnknown, oneOf, wholeNumber } from "../core/support/errors.js";
import { activeSignal } from "../core/support/interrupt.js";
import { SCHEDULE_OPTIONS } from "../core/support/options.js";
import { benchmark, type BenchmarkOptions } from "../instances/benchmark.js";
import { CAMPAIGN_NAMES, CAMPAIGNS, type Campaign, type CampaignName } from "./campaigns.js";
import { chooseAlgorithms, isOurs } from "./choose.js";
import type { ColumnsOf } from "./columns.js";
import { compute } from "./compute.js";
import { benchmarkEntries, ownEntries } from "./entries.js";
import { conventionsOf, expectedCost } from "./inputs.js";
import { METRICS, type Metrics } from "./metrics.js";
import { originOf } from "./modules/load.js";
import { ModuleWorkers } from "./modules/workers.js";
import { networkFields, observed, versioned, type Provenance, type Results } from "./results.js";
import { arrivalsIn, rowsOf } from "./rows.js";
import { shardOf } from "./shards.js";
import type { Reference } from "./unit.js";
import { versions } from "./versions.js";

export interface CampaignOptions extends Conventions, BenchmarkOptions {
  /** Ours and those of `module` by name, and your own as functions. A function runs in this thread, and is not cached. */
  readonly algorithms?: readonly (AlgorithmLike | Policy)[];
  /** A file that exports algorithms of your own: see `loadAlgorithms`. They all run, unless `algorithms` chooses. */
  readonly module?: string;
  /** "*=1" is one processor of each type. A graph runs on the platforms that have its number of types. */
  readonly platforms?: readonly PlatformLike[];
  /** Your own graphs, in place of the benchmark. Their families and parameters reach the rows. */
  readonly graphs?: readonly TaskGraph[];
  /** If true, rows hold the strongest lower bound beside LP*. If false, they hold neither. */
  readonly bound?: boolean;
  /** Adds the columns `slr`, `speedup` and `efficiency`. LP* is then left out, unless `bound` is true. */
  readonly metrics?: boolean;
  /** Runs each algorithm in the simulator, as `simulate` does, and adds the column `bytesToGpus`. */
  readonly simulate?: boolean;
  /** As for `simulate`. Giving either turns the simulator on. */
  readonly error?: number;
  readonly bus?: number;
  /** The number of worker threads. The default is one a core. */
  readonly jobs?: number;
  readonly cache?: boolean;
  /** Runs only part `index` of `count`, counting from 1. */
  readonly shard?: readonly [index: number, count: number];
  /** Adds a column of running times, which is the only one that differs between runs. They are never cached. */
  readonly timing?: boolean;
}

export const CAMPAIGN_OPTIONS = [
  ...["graphs", "platforms", "algorithms", "module", "metrics", "timing", "jobs", "cache", "shard"],
  ...["traces", "only", "exclude", "simulate", "error", "bus", ...SCHEDULE_OPTIONS],
];

const SLOW_NOTE =
  "note: the time goes into LP*, which no chosen algorithm needs. To skip it, give --no-bound (bound: false), " +
  "or --metrics (metrics: true) for SLR and speed-up in its place.";

const nameOf = ({ name }: { readonly name: string }): string => name;

/**
 * Runs every algorithm on every instance and platform: those of a named campaign, or your own. Each schedule passes
 * through the checker.
 *
 * @example
 * await campaign("offline-2", { only: "spotrf-*" });
 * await campaign({ graphs, platforms: ["4+1", "16+2"], algorithms: ["heft", "hlp-ols"] });
 */
export function campaign(name: CampaignName, options: CampaignOptions & { metrics: true }): Promise<Results<Metrics>>;
export function campaign(name: CampaignName, options?: CampaignOptions): Promise<Results>;
export function campaign<Graph extends TaskGraph>(
  options: CampaignOptions & { readonly graphs: readonly Graph[]; readonly metrics: true },
): Promise<Results<ColumnsOf<Graph> & Metrics>>;
export function campaign<Graph extends TaskGraph>(
  options: CampaignOptions & { readonly graphs: readonly Graph[] },
): Promise<Results<ColumnsOf<Graph>>>;
export async function campaign(first: CampaignName | CampaignOptions, second: CampaignOptions = {}): Promise<Results> {
  const [name, options] =
    typeof first === "object" ? [undefined, first] : [oneOf("campaign", first, CAMPAIGN_NAMES), second];
  if (!name && !Array.isArray(options.graphs)) throw new InputError("A campaign needs a name, or a list of graphs.");
  noteUnknown(options, CAMPAIGN_OPTIONS, "campaign");
  const definition: Campaign = CAMPAIGNS[name ?? "offline-2"];
  const { graphs, shard, metrics, timing, timeLimit } = options;
  const signal = activeSignal(options.signal);
  const simulation = simulationOf(options);
  const arrival = simulation ? "ready" : (options.arrival ?? definition.arrival);
  const conventions = conventionsOf({ ...options, arrival });
  const strongest = options.bound ?? definition.bound;
  const bounds: Reference[] = strongest ? ["lp", "bound"] : strongest === false || metrics ? [] : ["lp"];
  const measures = ["algorithm", "makespan", ...bounds, ...(metrics ? METRICS : [])];
  if (simulation) measures.push("bytesToGpus");
  if (timing) measures.push("seconds");

  const all = await (graphs
    ? ownEntries(graphs, measures, options)
    : benchmarkEntries(name!, definition.types, options));
  const { entries, parameters } = all;
  distinct("graph", entries.map(nameOf));
  const platforms = new Set(entries.flatMap((entry) => distinct("platform", entry.platforms.map(platformName))));
  const algorithms = await chooseAlgorithms(definition.algorithms, options, all, simulation !== undefined);
  distinct("algorithm", algorithms.map(nameOf));
  const theirs = algorithms.filter((algorithm) => !isOurs(algorithm));
  // The paper's own campaigns are about the ratio to LP*.
  const asPublished = !graphs && !options.algorithms && !all.delays;
  const lpUnasked = strongest === undefined && !metrics && !asPublished && !algorithms.some(({ needsLp }) => needsLp);

  const paths = [...new Set(theirs.flatMap((algorithm) => originOf(algorithm)?.path ?? []))];
  const modules = paths.length > 0 ? new ModuleWorkers(paths) : undefined;
  try {
    const hash = await modules?.start(signal);
    const own = Object.fromEntries(theirs.map((one) => [one.name, originOf(one) ? hash! : "function"]));
    const found = await compute({
      label: name ?? "Campaign",
      entries: shard ? shardOf(entries, ({ instance }) => expectedCost(instance), shard) : entries,
      algorithms,
      references: metrics ? [...bounds, "baselines"] : bounds,
      modules,
      conventions: { ...conventions, timeLimit },
      simulation,
      jobs: wholeNumber("The number of jobs", options.jobs ?? availableParallelism(), 1),
      cache: options.cache ?? true,
      timing,
      slowNote: lpUnasked ? SLOW_NOTE : undefined,
      signal,
    });
    const arrivals = arrivalsIn(found, algorithms);
    noteMixedArrivals(Object.entries(arrivals));
    const record = versioned({
      campaign: name ?? "custom",
      source: graphs ? "custom" : options.traces === undefined ? "builtin" : "traces",
      subset: !graphs && entries.length < benchmark(definition.types).length,
      platforms: [...platforms],
      algorithms: algorithms.map(nameOf),
      columns: ["source", "instance", "application", ...Object.keys(parameters), "platform", ...measures],
      ...(Object.keys(parameters).length > 0 && { parameters }),
      ...(theirs.length > 0 && { own }),
      ...(simulation && { simulation }),
      ...networkFields(conventions, entries),
      versions: versions(),
      inputs: entries.map((entry) => [entry.name, entry.hash] as const),
      ...(shard && { shard }),
      ...observed(arrivals, modules?.recorded()),
    });
    return { rows: rowsOf(found, algorithms, record), record };
  } finally {
    modules?.close();
  }
}

function simulationOf({ simulate, error, bus }: CampaignOptions): Provenance["simulation"] {
  const implied = error !== undefined || bus !== undefined;
  if (simulate === false && implied) throw new InputError("An error or a bus needs the simulator.");
  return simulate || implied ? { error: error ?? 0, ...(bus !== undefined && { bus }) } : undefined;
}

function distinct(what: string, names: string[]): string[] {
  if (names.length === 0) throw new InputError(`A campaign needs at least one ${what}.`);
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) throw new InputError(`The ${what} name "${name}" is taken: each needs its own.`);
    seen.add(name);
  }
  return names;
}
