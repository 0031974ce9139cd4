import { availableParallelism } from "node:os";
import { algorithmFor, ALGORITHMS, type Algorithm, type AlgorithmLike, type Conventions } from "../core/algorithms.js";
import { benchmark, type BenchmarkOptions } from "../instances/benchmark.js";
import type { TaskGraph } from "../core/model/graph.js";
import { countsOf, platformName, type PlatformLike } from "../core/model/platform.js";
import { arrivalFor } from "../core/notes.js";
import { InputError, oneOf, wholeNumber } from "../core/support/errors.js";
import { CAMPAIGN_NAMES, CAMPAIGNS, paperPlatforms, RESERVED, type Campaign, type CampaignName } from "./campaigns.js";
import { compute } from "./compute.js";
import { conventionsOf, expectedCost } from "./inputs.js";
import { loadAlgorithms, pin, preferring } from "./modules/load.js";
import { versioned, type Provenance, type ResultRow, type Results } from "./results.js";
import { shardOf } from "./shards.js";
import { subjectsOf, type Subject } from "./subjects.js";
import type { Series } from "./unit.js";
import { versions } from "./versions.js";

export interface CampaignOptions extends Conventions, BenchmarkOptions {
  /** Ours and those of `module` by name, and your own as functions. A function runs in this thread, and is not cached. */
  readonly algorithms?: readonly AlgorithmLike[];
  /** A file that exports algorithms of your own: see `loadAlgorithms`. They all run, unless `algorithms` chooses. */
  readonly module?: string;
  readonly platforms?: readonly PlatformLike[];
  /** Your own graphs, in place of the benchmark. Their families and parameters reach the rows. */
  readonly graphs?: readonly TaskGraph[];
  /** If true, rows hold the strongest lower bound beside LP*. If false, they hold neither. */
  readonly bound?: boolean;
  /** The number of worker threads. The default is one a core. */
  readonly jobs?: number;
  readonly cache?: boolean;
  /** Runs only part `index` of `count`, counting from 1. */
  readonly shard?: readonly [index: number, count: number];
  /** Adds a column of running times, which is the only one that differs between runs. */
  readonly timing?: boolean;
}

const nameOf = ({ name }: { readonly name: string }): string => name;

/**
 * Runs every algorithm on every instance and platform: those of a named campaign, or your own. Each schedule passes
 * through the checker.
 *
 * @example
 * await campaign("offline-2", { only: "spotrf-*" });
 * await campaign({ graphs, platforms: ["4+1", "16+2"], algorithms: ["heft", "hlp-ols"] });
 */
export function campaign(name: CampaignName, options?: CampaignOptions): Promise<Results>;
export function campaign(options: CampaignOptions & { readonly graphs: readonly TaskGraph[] }): Promise<Results>;
export async function campaign(first: CampaignName | CampaignOptions, second: CampaignOptions = {}): Promise<Results> {
  const [name, options] =
    typeof first === "object" ? [undefined, first] : [oneOf("campaign", first, CAMPAIGN_NAMES), second];
  if (!name && !Array.isArray(options.graphs)) throw new InputError("A campaign needs a name, or a list of graphs.");
  const definition: Campaign = CAMPAIGNS[name ?? "offline-2"];
  const { graphs, shard, timing, timeLimit, signal } = options;

  const { all, types, parameters, delays } = await subjectsOf(definition.types, options);
  const names = distinct(
    "graph",
    all.map(({ instance }) => instance.name),
  );
  const given = options.platforms ?? paperPlatforms(Math.min(types.length, 3));
  const platforms = given.map((platform) => countsOf({ name: name ?? names[0], types }, platform));
  const oneNetwork = new Set(all.map(({ network }) => JSON.stringify(network))).size === 1;
  const algorithms = await algorithmsOf(definition, options, types.length, delays);
  const pinned = pin(algorithms);
  const theirs = algorithms.filter((algorithm) => !ALGORITHMS.includes(algorithm));
  const strongest = options.bound ?? definition.bound;
  const bounds = strongest === false ? [] : strongest ? (["lp", "bound"] as const) : (["lp"] as const);
  const described = ["source", "instance", "application", ...Object.keys(parameters)];
  const conventions = conventionsOf({ ...options, arrival: options.arrival ?? definition.arrival });
  const arrivals = algorithms.map((one) => [one.name, arrivalFor(one, conventions)]).filter(([, arrival]) => arrival);
  const record = versioned({
    campaign: name ?? "custom",
    source: graphs ? "custom" : options.traces === undefined ? "builtin" : "traces",
    subset: !graphs && all.length < benchmark(definition.types).length,
    platforms: distinct("platform", platforms.map(platformName)),
    algorithms: distinct("algorithm", algorithms.map(nameOf)),
    columns: [...described, "platform", "algorithm", "makespan", ...bounds, ...(timing ? ["seconds"] : [])],
    ...(Object.keys(parameters).length > 0 && { parameters }),
    ...(theirs.length > 0 && {
      own: Object.fromEntries(theirs.map((one) => [one.name, pinned.get(one)?.hash ?? "function"])),
    }),
    ...(arrivals.length > 0 && { arrivals: Object.fromEntries(arrivals) }),
    ...(all.some(({ network }) => Object.keys(network).length > 0) && { network: true }),
    conventions: { ...conventions, ...(oneNetwork && all[0].network) },
    ...(!oneNetwork && { networks: Object.fromEntries(all.map(({ instance, network }) => [instance.name, network])) }),
    versions: versions(),
    inputs: all.map(({ instance, hash }) => [instance.name, hash] as const),
    ...(shard && { shard }),
  });

  const found = await compute({
    label: name ?? "Campaign",
    subjects: shard ? shardOf(all, ({ instance }) => expectedCost(instance), shard) : all,
    platforms,
    bounds,
    algorithms,
    pinned,
    conventions: { ...conventions, timeLimit },
    jobs: wholeNumber("The number of jobs", options.jobs ?? availableParallelism(), 1),
    cache: options.cache ?? true,
    signal,
  });
  return { rows: [...found].flatMap(([subject, series]) => rowsOf(subject, series, record)), record };
}

function rowsOf({ instance, cells }: Subject, series: ReadonlyMap<string, Series>, record: Provenance): ResultRow[] {
  const { source, platforms, algorithms, columns } = record;
  const [lp, bound, timing] = [series.get("lp"), series.get("bound"), columns.includes("seconds")];
  return platforms.flatMap((platform, k) => {
    const bounds = { ...(lp && { lp: rounded(lp.values[k]) }), ...(bound && { bound: rounded(bound.values[k]) }) };
    return algorithms.map((algorithm) => {
      const { values, seconds } = series.get(algorithm)!;
      const row = {
        source,
        instance: instance.name,
        ...cells,
        platform,
        algorithm,
        makespan: rounded(values[k]),
        ...bounds,
      };
      return (timing ? { ...row, seconds: seconds[k] } : row) as ResultRow;
    });
  });
}

/** Those asked for, or else the campaign's own and all of the module's, without any that refuse the delays. */
async function algorithmsOf(
  definition: Campaign,
  options: CampaignOptions,
  types: number,
  delays: boolean,
): Promise<Algorithm[]> {
  const loaded = options.module === undefined ? [] : await loadAlgorithms(options.module);
  const chosen = options.algorithms ?? [...new Set([...definition.algorithms, ...loaded.map(nameOf)])];
  const algorithms = preferring(loaded, chosen).map((given) => algorithmFor(given, types));
  const impostor = algorithms.find((one) => RESERVED.includes(one.name) && !ALGORITHMS.includes(one));
  if (impostor)
    throw new InputError(`The algorithm name "${impostor.name}" is taken by the paper: give yours another.`);
  const unfit = algorithms.filter((algorithm) => delays && algorithm.delays === false);
  for (const { name } of unfit) {
    if (options.algorithms) throw new InputError(`${name} does not handle delays: leave out it or the network.`);
    console.warn(`note: ${name} is left out, because it does not handle delays.`);
  }
  return algorithms.filter((algorithm) => !unfit.includes(algorithm));
}

/** Digits past the twelfth are the noise of summing in floating point. */
function rounded(value: number): number {
  return Number(value.toPrecision(12));
}

function distinct(what: string, names: string[]): string[] {
  if (names.length === 0) throw new InputError(`A campaign needs at least one ${what}.`);
  const seen = new Set<string>();
  const repeated = names.find((name) => seen.size === seen.add(name).size);
  if (repeated !== undefined) throw new InputError(`The ${what} name "${repeated}" is taken: each needs its own.`);
  return names;
}
