import { benchmark, type BenchmarkOptions, type Instance } from "../instances/benchmark.js";
import { defaultTypes, type TaskGraph } from "../core/model/graph.js";
import { hasDelays, networkOf, withNetwork, type NetworkOptions } from "../core/model/network.js";
import { InputError } from "../core/support/errors.js";
import type { Interruptible } from "../core/support/interrupt.js";
import { inputHashes, networkOptionsOf } from "./inputs.js";
import { hasData } from "./load-instance.js";
import { describeGraphs, type OwnGraphs } from "./own-graphs.js";

/** One instance of a campaign. */
export interface Subject {
  readonly instance: Instance | TaskGraph;
  /** What its rows say of it, after its name. */
  readonly cells: { readonly application: string } & OwnGraphs["cells"][number];
  /** Of its input. */
  readonly hash: string;
  readonly network: NetworkOptions;
}

export interface Subjects {
  readonly all: readonly Subject[];
  readonly types: readonly string[];
  readonly parameters: OwnGraphs["parameters"];
  /** Whether communication can cost anything on any of them. */
  readonly delays: boolean;
}

type Options = BenchmarkOptions & NetworkOptions & Interruptible & { readonly graphs?: readonly TaskGraph[] };

/** What a campaign runs on: the user's graphs, or else the benchmark for this many types. */
export async function subjectsOf(count: 2 | 3, options: Options): Promise<Subjects> {
  const { graphs, signal } = options;
  const own = graphs && describeGraphs(graphs.map((graph) => withNetwork(graph, options)));
  const instances = own?.graphs ?? benchmark(count, options);
  const types = own ? commonTypes(own.graphs) : defaultTypes(count);
  const given = networkOf(types, options);
  const hashes = await inputHashes(instances, signal);
  const all = instances.map((instance, k): Subject => {
    const [application, network] =
      "times" in instance ? [instance.family ?? graphs![k].name, instance.network] : [instance.application, given];
    const cells = { application, ...own?.cells[k] };
    return { instance, cells, hash: hashes[k], network: networkOptionsOf(network, types) };
  });
  const bare = all.filter(({ instance, network }) => network.bandwidth !== undefined && !hasData(instance));
  if (bare.length > 0) {
    const which = `${bare.length} graph(s) without data on their edges, such as ${bare[0].instance.name}`;
    console.warn(`note: the bandwidth changes nothing for ${which}.`);
  }
  return { all, types, parameters: own?.parameters ?? {}, delays: own?.graphs.some(hasDelays) ?? given !== undefined };
}

function commonTypes([first, ...others]: readonly TaskGraph[]): readonly string[] {
  if (!first) throw new InputError("A campaign needs at least one graph.");
  const odd = others.find(({ types }) => types.join() !== first.types.join());
  if (odd) throw new InputError(`${odd.name} has the types ${odd.types.join(", ")}, unlike ${first.name}.`);
  return first.types;
}
