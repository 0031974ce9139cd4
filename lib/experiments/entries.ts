import { defaultTypes, type TaskGraph } from "../core/model/graph.js";
import { hasDelays, networkOf, withNetwork, withoutNetwork, type NetworkOptions } from "../core/model/network.js";
import { countsOf, typesOf, type Platform, type PlatformLike } from "../core/model/platform.js";
import { noteFreeCommunication } from "../core/notes.js";
import { InputError, only } from "../core/support/errors.js";
import { benchmark, type Instance } from "../instances/benchmark.js";
import type { CampaignOptions } from "./campaign.js";
import { paperPlatforms } from "./campaigns.js";
import { describe, networkCells, type Cells, type Description } from "./columns.js";
import { inputHashes, networkOptionsOf } from "./inputs.js";
import { hasData } from "./load-instance.js";

/** One instance of a campaign, with all that it is run on. */
export interface Entry {
  /** In the rows. The graph keeps its own name, so that no result depends on the other graphs. */
  readonly name: string;
  readonly instance: Instance | TaskGraph;
  /** What its rows say of it, after its name. */
  readonly cells: { readonly application: string } & Cells;
  /** Of its input. */
  readonly hash: string;
  readonly network: NetworkOptions;
  readonly platforms: readonly Platform[];
}

export interface Entries {
  readonly entries: readonly Entry[];
  readonly parameters: Description["parameters"];
  /** Whether communication can cost anything on any of them. */
  readonly delays: boolean;
}

const BENCHMARK_OPTIONS = ["traces", "only", "exclude"] as const;

/** The benchmark for this many types. */
export async function benchmarkEntries(name: string, count: 2 | 3, options: CampaignOptions): Promise<Entries> {
  const instances = benchmark(count, only(options, [...BENCHMARK_OPTIONS, "seed"]));
  const types = defaultTypes(count);
  const given = networkOf(types, options);
  const network = networkOptionsOf(given, types);
  const platforms = (options.platforms ?? paperPlatforms(count)).map((platform) => countsOf({ name, types }, platform));
  const hashes = await inputHashes(instances, options.signal);
  const entries = instances.map((instance, k): Entry => {
    const { name, application } = instance;
    return { name, instance, cells: { application }, hash: hashes[k], network, platforms };
  });
  noteMissingData(entries);
  return { entries, parameters: {}, delays: given !== undefined };
}

/** A user's graphs. `measures` are the campaign's columns of results. */
export async function ownEntries(
  given: readonly TaskGraph[],
  measures: readonly string[],
  options: CampaignOptions,
): Promise<Entries> {
  if (given.length === 0) throw new InputError("A campaign needs at least one graph.");
  for (const option of BENCHMARK_OPTIONS.filter((one) => options[one] !== undefined))
    console.warn(`note: the option ${option} is for the benchmark, so it changes nothing for your own graphs.`);
  // What the options drop of a graph's own network is said for one graph, not for each.
  const first = given.find(({ network }) => network);
  const replaced = options.bandwidth !== undefined || options.latency !== undefined;
  const graphs = given.map((graph) =>
    withNetwork(replaced && graph !== first ? withoutNetwork(graph) : graph, options),
  );
  const free = graphs.find(({ network, parameters }) => !network && Number(parameters?.ccr) > 0);
  if (free) noteFreeCommunication(free);

  const networks = graphs.map(({ network, types }) => networkOptionsOf(network, types));
  const facts = graphs.map(({ name, parameters, types }, k) => {
    return { name, parameters, setting: { types: types.length, ...networkCells(networks[k]) } };
  });
  const { names, cells, parameters } = describe(facts, measures);
  const platforms = platformsOf(graphs, options.platforms);
  const hashes = await inputHashes(graphs, options.signal);
  const entries = graphs.map((graph, k): Entry => ({
    name: names[k],
    instance: graph,
    cells: { application: graph.family ?? graph.name, ...cells[k] },
    hash: hashes[k],
    network: networks[k],
    platforms: platforms[k],
  }));
  noteMissingData(entries);
  return { entries, parameters, delays: graphs.some(hasDelays) };
}

/** The platforms of each graph: those with a `*`, and those that have its number of types. */
function platformsOf(graphs: readonly TaskGraph[], given?: readonly PlatformLike[]): Platform[][] {
  const sizes = new Set(graphs.map(({ types }) => types.length));
  const size = graphs[0].types.length;
  const platforms = given ?? (sizes.size === 1 && size <= 3 ? paperPlatforms(size) : ["*=1"]);
  const fixed = platforms.filter((one) => !(typeof one === "string" ? one.includes("*") : Object.hasOwn(one, "*")));
  // A platform that suits no graph is kept for all, and a graph that no platform suits gets all: `countsOf` says why.
  const suits = (platform: PlatformLike, { types }: TaskGraph): boolean =>
    !fixed.includes(platform) || typesOf(platform).length === types.length || !sizes.has(typesOf(platform).length);
  return graphs.map((graph) => {
    const peer = graphs.find(({ types }) => types.length === graph.types.length)!;
    if (fixed.length > 0 && peer.types.join() !== graph.types.join())
      throw new InputError(`${graph.name} has the types ${graph.types.join(", ")}, unlike ${peer.name}.`);
    const suited = platforms.filter((platform) => suits(platform, graph));
    return (suited.length > 0 ? suited : platforms).map((platform) => countsOf(graph, platform));
  });
}

function noteMissingData(entries: readonly Entry[]): void {
  const bare = entries.filter(({ instance, network }) => network.bandwidth !== undefined && !hasData(instance));
  if (bare.length === 0) return;
  const which = `${bare.length} graph(s) without data on their edges, such as ${bare[0].name}`;
  console.warn(`note: the bandwidth changes nothing for ${which}.`);
}
