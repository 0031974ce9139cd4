import { InputError, oneOf } from "../support/errors.js";
import { NETWORK_OPTIONS } from "../support/options.js";
import type { TaskGraph } from "./graph.js";
import { LIMITS } from "./limits.js";
import { changed, linksOf } from "./links.js";
import { countsOf, typeNamed, type PlatformLike } from "./platform.js";

export const EDGE_RANKS = ["distinct", "all-pairs"] as const;

/** One number, or `[q][r]` for a transfer from type q to type r. */
type PerPair = number | readonly (readonly number[])[];

/** A network as a person writes it. Without a bandwidth or a latency there is none, and communication is free. */
export interface NetworkOptions {
  /** Units of data per unit of time. On the diagonal, a type with one processor may have 0. */
  readonly bandwidth?: PerPair;
  /** The time that every transfer takes on top. */
  readonly latency?: PerPair;
  /** The types whose processors share one memory. Every other processor has its own. */
  readonly sharedMemory?: string | readonly string[];
  /**
   * A rank needs one delay for an edge: its mean over pairs of processors.
   * - `distinct` (the default, and Topcuoglu's): the pairs in different memories.
   * - `all-pairs`: all ordered pairs, those that cost nothing included.
   */
  readonly edgeRank?: (typeof EDGE_RANKS)[number];
}

/**
 * An edge costs nothing if both its tasks run in one memory, and otherwise latency + data / bandwidth. Transfers do not
 * compete, and overlap computation. Like the times, the network belongs to a machine, and lives on the graph.
 */
export interface Network {
  readonly bandwidth: readonly (readonly number[])[];
  readonly latency: readonly (readonly number[])[];
  /** For each type, whether its processors share one memory. */
  readonly shared: readonly boolean[];
  readonly edgeRank: (typeof EDGE_RANKS)[number];
}

/** The network that the options describe, checked against the types, or `undefined` if they describe none. */
export function networkOf(types: readonly string[], options: NetworkOptions): Network | undefined {
  const { bandwidth, latency, sharedMemory, edgeRank } = options;
  if (bandwidth === undefined && latency === undefined) {
    if (sharedMemory === undefined && edgeRank === undefined) return undefined;
    throw new InputError("A shared memory or an edge rank needs a network: give a bandwidth or a latency too.");
  }
  const perPair = (what: string, given: PerPair, range: string, valid: (value: number) => boolean): number[][] => {
    const rows = Array.isArray(given) ? given : types.map(() => types.map(() => given));
    if (rows.length !== types.length || rows.some((row) => row?.length !== types.length)) {
      throw new InputError(`The ${what} must be one number, or a row and a column for each of ${types.join(", ")}.`);
    }
    for (const [q, row] of rows.entries()) {
      for (const [r, value] of row.entries()) {
        const unusedDiagonal = q === r && value === 0 && typeof given !== "number";
        if (unusedDiagonal || (typeof value === "number" && valid(value))) continue;
        throw new InputError(`A ${what} must be ${range}, not ${value}.`);
      }
    }
    return rows.map((row) => [...row]);
  };
  const sharing = [sharedMemory ?? []]
    .flat()
    .map((name) => types[typeNamed(types, name)] ?? oneOf("type", name, types));
  return {
    bandwidth: perPair("bandwidth", bandwidth ?? Infinity, "above zero", (value) => value >= 1 / LIMITS.time),
    latency: perPair("latency", latency ?? 0, "a time of zero or more", (value) => value >= 0 && value <= LIMITS.time),
    shared: types.map((type) => sharing.includes(type)),
    edgeRank: oneOf("edge rank", edgeRank ?? "distinct", EDGE_RANKS),
  };
}

/**
 * The graph on a network. Every scheduler, bound and check then counts the delays. Options that describe no network
 * leave the graph as it is.
 *
 * @example
 * heft(withNetwork(graph, { bandwidth: 1e7, sharedMemory: "cpu" }), "16+2");
 */
export function withNetwork(graph: TaskGraph, options: NetworkOptions): TaskGraph {
  const network = networkOf(graph.types, options);
  if (network && graph.data && graph.data.length !== linksOf(graph).before.others.length) {
    throw new InputError(`${graph.name}: the data do not match the edges. Change edges through tasksOf and taskGraph.`);
  }
  if (network && graph.network) noteDropped(graph, graph.network, options);
  return network ? changed(graph, { network }) : graph;
}

/** Options replace a graph's own network whole, so what they leave out of it is lost. */
function noteDropped({ name }: TaskGraph, own: Network, options: NetworkOptions): void {
  const has: Record<keyof NetworkOptions, boolean> = {
    bandwidth: own.bandwidth.flat().some(Number.isFinite),
    latency: own.latency.flat().some((latency) => latency > 0),
    sharedMemory: own.shared.includes(true),
    edgeRank: own.edgeRank !== "distinct",
  };
  const dropped = NETWORK_OPTIONS.filter((option) => has[option] && options[option] === undefined).join(" and ");
  if (!dropped) return;
  const cure = `To keep it, give ${dropped} as well.`;
  console.warn(`note: the options replace the whole network of ${name}, so its own ${dropped} is dropped. ${cure}`);
}

/** Whether nothing is ever sent within a type: its processors share a memory, or it has no link as there is only one. */
function isOneMemory({ shared, bandwidth }: Network, q: number): boolean {
  return shared[q] || bandwidth[q][q] === 0;
}

/** The delay of an edge from a processor of type q to another processor, of type r. */
export function delay({ network, data }: TaskGraph, edge: number, q: number, r: number): number {
  if (!network || (q === r && isOneMemory(network, q))) return 0;
  return network.latency[q][r] + (data ? data[edge] : 0) / network.bandwidth[q][r];
}

/** Whether any edge can cost anything. If none can, the graph is one of the paper's. */
export function hasDelays(graph: TaskGraph): boolean {
  if (!graph.network || linksOf(graph).before.others.length === 0) return false;
  const { network } = graph;
  const { latency, bandwidth, shared } = network;
  const sends = graph.data?.some((amount) => amount > 0);
  const costly = (q: number, r: number): boolean => latency[q][r] > 0 || (sends === true && bandwidth[q][r] < Infinity);
  return shared.some((_, q) => shared.some((_, r) => !(q === r && isOneMemory(network, q)) && costly(q, r)));
}

/** Each edge's mean delay over pairs of processors, for ranks. It is `undefined` if nothing costs anything. */
export function meanDelays(graph: TaskGraph, processors: PlatformLike): Float64Array | undefined {
  if (!graph.network || !hasDelays(graph)) return undefined;
  const platform = countsOf(graph, processors);
  const { shared, edgeRank, latency, bandwidth } = graph.network;
  let [pairs, fixed, perUnit] = [0, 0, 0];
  platform.forEach((senders, q) =>
    platform.forEach((receivers, r) => {
      const distinct = q !== r ? senders * receivers : shared[q] ? 0 : senders * (senders - 1);
      pairs += edgeRank === "distinct" ? distinct : senders * receivers;
      fixed += distinct * latency[q][r];
      if (distinct > 0) perUnit += distinct / bandwidth[q][r];
    }),
  );
  [fixed, perUnit] = [fixed / (pairs || 1), perUnit / (pairs || 1)];
  return (graph.data ?? new Float64Array(linksOf(graph).before.others.length)).map((data) => fixed + perUnit * data);
}

/** Each edge's delay between the types allocated to its tasks, as if they ran on different processors. */
export function allocatedDelays(graph: TaskGraph, allocation: ArrayLike<number>): Float64Array | undefined {
  if (!graph.network) return undefined;
  const { offset, others } = linksOf(graph).before;
  const delays = new Float64Array(others.length);
  for (let j = 0, edge = 0; j < graph.size; j++) {
    for (; edge < offset[j + 1]; edge++) delays[edge] = delay(graph, edge, allocation[others[edge]], allocation[j]);
  }
  return delays;
}

/** The graph with free communication, as in the paper. */
export function withoutNetwork(graph: TaskGraph): TaskGraph {
  return graph.network ? changed(graph, { network: undefined }) : graph;
}

/** What the LP's optimum is called. With delays it is a different program from the paper's, with a larger optimum. */
export function lpName(delays: boolean): string {
  return delays ? "LP* with transfers" : "LP*";
}
