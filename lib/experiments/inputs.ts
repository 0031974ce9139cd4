import { readFileSync } from "node:fs";
import { DEFAULTS, type Conventions } from "../core/algorithms.js";
import { tracePath, type Instance } from "../instances/benchmark.js";
import { KERNEL_TABLE } from "../instances/generators/kernel-times.js";
import { publishedSums } from "../instances/traces.js";
import { OPTIMA, SOLVERS } from "../core/lp/solve.js";
import type { TaskGraph } from "../core/model/graph.js";
import { RANKS } from "../core/offline/heft.js";
import { ARRIVALS } from "../core/online/simulate.js";
import type { Network, NetworkOptions } from "../core/model/network.js";
import { oneOf, wholeNumber } from "../core/support/errors.js";
import { sha256 } from "../support/hash.js";
import { pause } from "../core/support/interrupt.js";
import { graphHash } from "./flat-graph.js";

/** Every choice that can change a result, with the defaults written out. */
export function conventionsOf(given: Conventions): Required<Pick<Conventions, keyof typeof DEFAULTS>> {
  return {
    solver: oneOf("solver", given.solver ?? DEFAULTS.solver, SOLVERS),
    optimum: oneOf("optimum", given.optimum ?? DEFAULTS.optimum, OPTIMA),
    rank: oneOf("rank", given.rank ?? DEFAULTS.rank, RANKS),
    insertion: given.insertion ?? DEFAULTS.insertion,
    arrival: oneOf("arrival", given.arrival ?? DEFAULTS.arrival, ARRIVALS),
    seed: wholeNumber("The seed", given.seed ?? DEFAULTS.seed, 0),
    budget: wholeNumber("The budget", given.budget ?? DEFAULTS.budget, 0),
  };
}

/** A network as the options that give it, each written in its shortest way. */
export function networkOptionsOf(network: Network | undefined, types: readonly string[]): NetworkOptions {
  if (!network) return {};
  const [bandwidth, latency] = [network.bandwidth, network.latency].map((rows) =>
    new Set(rows.flat()).size === 1 ? rows[0][0] : rows,
  );
  const sharedMemory = types.filter((_, q) => network.shared[q]);
  return { ...(bandwidth !== Infinity && { bandwidth }), latency, sharedMemory, edgeRank: network.edgeRank };
}

/** The SHA-256 of what each instance is made from. It warns of traces that are not the published ones. */
export async function inputHashes(
  instances: readonly (Instance | TaskGraph)[],
  signal?: AbortSignal,
): Promise<string[]> {
  const kernels = sha256(readFileSync(KERNEL_TABLE));
  const published = publishedSums();
  const changed: string[] = [];
  const hashOf = (instance: Instance | TaskGraph): string => {
    if ("times" in instance) return graphHash(instance);
    if (!instance.path) return sha256(JSON.stringify([instance.name, instance.types, instance.seed, kernels]));
    const sum = sha256(readFileSync(instance.path));
    if (sum !== published.get(tracePath(instance.name, instance.types))) changed.push(instance.path);
    return sum;
  };
  const hashes: string[] = [];
  for (const instance of instances) {
    await pause(signal);
    hashes.push(hashOf(instance));
  }
  if (changed.length > 0)
    console.warn(`note: ${changed.length} trace(s) differ from the published ones, such as ${changed[0]}.`);
  return hashes;
}

/**
 * Roughly how long an instance takes, for balancing workers and shards. Schedulers are linear. The LP grows faster, and
 * is only hard where large tiles overload the GPUs.
 */
export function expectedCost(instance: Instance | TaskGraph): number {
  if ("times" in instance) return instance.size;
  const hard = instance.application !== "fork-join" && instance.blockSize >= 320;
  return instance.tasks * (1 + (hard ? (instance.tasks / 2000) ** 2 : 0));
}
