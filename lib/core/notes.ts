// What a user is told before a run, where the numbers would otherwise not mean what they seem to.
import { ALGORITHMS, DEFAULTS, type Algorithm, type Conventions } from "./algorithms.js";
import type { TaskGraph } from "./model/graph.js";
import { hasDelays } from "./model/network.js";

/** How tasks reach one of our algorithms under these options. An offline algorithm has no arrivals. */
export function arrivalFor({ setting, arrival }: Algorithm, options: Conventions): Conventions["arrival"] {
  return setting === "online" ? (arrival ?? options.arrival ?? DEFAULTS.arrival) : undefined;
}

/** The order of arrival can matter more than the rule, so online algorithms that got different ones cannot be ranked. */
export function noteMixedArrivals(arrivals: Iterable<readonly [name: string, arrival: string | undefined]>): void {
  const names = new Map<string, string[]>();
  for (const [name, arrival] of arrivals) if (arrival) names.set(arrival, [...(names.get(arrival) ?? []), name]);
  if (names.size < 2) return;
  const groups = [...names].map(([arrival, group]) => `${arrival} for ${group.join(", ")}`);
  console.warn(
    `note: the online algorithms get different arrivals, so they cannot be ranked: ${groups.join("; ")}. ` +
      'Give --arrival ready (arrival: "ready") for equal terms.',
  );
}

/** Which of our algorithms each convention reaches. */
const READERS = {
  rank: ({ name }) => name === "heft" || name === "best",
  insertion: ({ name }) => name === "heft" || name === "best",
  arrival: ({ setting, arrival }, options) => setting === "online" && (!arrival || arrival === options.arrival),
  budget: ({ name }) => name === "best",
  optimum: ({ needsLp }) => needsLp === true,
} satisfies Record<string, (algorithm: Algorithm, options: Conventions) => boolean>;

/** Names the conventions that were changed, but reach none of these algorithms. A user's own may read any. */
export function noteUnread(algorithms: readonly Algorithm[], options: Conventions & { bound?: boolean }): void {
  if (algorithms.some((algorithm) => !ALGORITHMS.includes(algorithm))) return;
  for (const name of Object.keys(READERS) as (keyof typeof READERS)[]) {
    const reads = (algorithm: Algorithm): boolean => READERS[name](algorithm, options);
    const [value, usual] = [options[name], DEFAULTS[name]];
    // The default is no default for an algorithm that has its own arrivals.
    const overruled = name === "arrival" && algorithms.some(({ arrival }) => arrival);
    const changesBound = value === "integer" && options.bound !== false;
    if (value === undefined || (value === usual && !overruled) || changesBound || algorithms.some(reads)) continue;
    const namesOf = (list: readonly Algorithm[]): string => list.map((algorithm) => algorithm.name).join(", ");
    console.warn(
      `note: the option ${name} changes nothing for ${namesOf(algorithms)}. It is for ${namesOf(ALGORITHMS.filter(reads))}.`,
    );
  }
}

/** Says so if a graph has only half of what delays need: data on its edges, and a network. */
export function noteFreeCommunication(graph: TaskGraph): void {
  if (graph.network && !graph.data && !hasDelays(graph)) {
    console.warn(`note: the edges of ${graph.name} carry no data, so the network costs nothing.`);
  } else if (!graph.network && graph.data && Number(graph.parameters?.ccr) > 0) {
    const cure = "Give --bandwidth 1 (bandwidth: 1) for it to count.";
    console.warn(`note: ${graph.name} was made with a CCR, but without a network communication is free. ${cure}`);
  }
}
