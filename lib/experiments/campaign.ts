import { availableParallelism } from "node:os";
import { algorithmFor, ALGORITHMS, type Algorithm, type AlgorithmLike, type Conventions } from "../core/algorithms.js";
import type { TaskGraph } from "../core/model/graph.js";
import { platformName, type PlatformLike } from "../core/model/platform.js";
import { noteMixedArrivals, noteUnread } from "../core/notes.js";
import { InputError, noteUnknown, oneOf, wholeNumber } from "../core/support/errors.js";
import { activeSignal } from "../core/support/interrupt.js";
import { SCHEDULE_OPTIONS } from "../core/support/options.js";
import { benchmark, type BenchmarkOptions } from "../instances/benchmark.js";
import { CAMPAIGN_NAMES, CAMPAIGNS, RESERVED, type Campaign, type CampaignName } from "./campaigns.js";
import type { ColumnsOf } from "./columns.js";
import { compute } from "./compute.js";
import { benchmarkEntries, ownEntries, type Entries } from "./entries.js";
import { conventionsOf, expectedCost } from "./inputs.js";
import { METRICS, type Metrics } from "./metrics.js";
import { loadAlgorithms, originOf, preferring } from "./modules/load.js";
import { ModuleWorkers } from "./modules/workers.js";
import { networkFields, observed, versioned, type Results } from "./results.js";
import { arrivalsIn, rowsOf } from "./rows.js";
import { shardOf } from "./shards.js";
import type { Reference } from "./unit.js";
import { versions } from "./versions.js";

export interface CampaignOptions extends Conventions, BenchmarkOptions {
  /** Ours and those of `module` by name, and your own as functions. A function runs in this thread, and is not cached. */
  readonly algorithms?: readonly AlgorithmLike[];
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
  ...["traces", "only", "exclude", ...SCHEDULE_OPTIONS],
];

const SLOW_NOTE =
  "note: the time goes into LP*, which no chosen algorithm needs. To skip it, give --no-bound (bound: false), " +
  "or --metrics (metrics: true) for SLR and speed-up in its place.";

type Own<Graph> = CampaignOptions & { readonly graphs: readonly Graph[] };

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
  options: Own<Graph> & { metrics: true },
): Promise<Results<ColumnsOf<Graph> & Metrics>>;
export function campaign<Graph extends TaskGraph>(options: Own<Graph>): Promise<Results<ColumnsOf<Graph>>>;
export async function campaign(first: CampaignName | CampaignOptions, second: CampaignOptions = {}): Promise<Results> {
  const [name, options] =
    typeof first === "object" ? [undefined, first] : [oneOf("campaign", first, CAMPAIGN_NAMES), second];
  if (!name && !Array.isArray(options.graphs)) throw new InputError("A campaign needs a name, or a list of graphs.");
  noteUnknown(options, CAMPAIGN_OPTIONS, "campaign");
  const definition: Campaign = CAMPAIGNS[name ?? "offline-2"];
  const { graphs, shard, metrics, timing, timeLimit } = options;
  const signal = activeSignal(options.signal);
  const conventions = conventionsOf({ ...options, arrival: options.arrival ?? definition.arrival });
  const strongest = options.bound ?? definition.bound;
  const bounds: Reference[] = strongest ? ["lp", "bound"] : strongest === false || metrics ? [] : ["lp"];
  const measures = ["algorithm", "makespan", ...bounds, ...(metrics ? METRICS : []), ...(timing ? ["seconds"] : [])];

  const all = await (graphs
    ? ownEntries(graphs, measures, options)
    : benchmarkEntries(name!, definition.types, options));
  const { entries, parameters } = all;
  distinct("graph", entries.map(nameOf));
  const platforms = new Set(entries.flatMap((entry) => distinct("platform", entry.platforms.map(platformName))));
  const algorithms = await algorithmsOf(definition, options, all);
  const theirs = algorithms.filter((algorithm) => !ALGORITHMS.includes(algorithm));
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

/** Those asked for, or else the campaign's own and all of the module's, without any that refuse the delays. */
async function algorithmsOf(definition: Campaign, options: CampaignOptions, all: Entries): Promise<Algorithm[]> {
  const loaded = options.module === undefined ? [] : await loadAlgorithms(options.module);
  const chosen = options.algorithms ?? [...new Set([...definition.algorithms, ...loaded.map(nameOf)])];
  const typeCounts = [...new Set(all.entries.map(({ platforms }) => platforms[0].length))];
  const algorithms = preferring(loaded, chosen).map(
    (given) => typeCounts.map((types) => algorithmFor(given, types))[0],
  );
  const impostor = algorithms.find((one) => RESERVED.includes(one.name) && !ALGORITHMS.includes(one));
  if (impostor)
    throw new InputError(`The algorithm name "${impostor.name}" is taken by the paper: give yours another.`);
  const unfit = algorithms.filter((algorithm) => all.delays && algorithm.delays === false);
  for (const { name } of unfit) {
    if (options.algorithms) throw new InputError(`${name} does not handle delays: leave out it or the network.`);
    console.warn(`note: ${name} is left out, because it does not handle delays.`);
  }
  const kept = algorithms.filter((algorithm) => !unfit.includes(algorithm));
  distinct("algorithm", kept.map(nameOf));
  if (loaded.length > 0 && !loaded.some((algorithm) => kept.includes(algorithm)))
    console.warn(`note: no algorithm of ${options.module} is chosen. It has ${loaded.map(nameOf).join(", ")}.`);
  noteUnread(kept, options);
  return kept;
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
