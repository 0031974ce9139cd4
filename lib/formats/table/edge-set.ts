import type { Edges } from "../../core/model/edges.js";
import type { Origin } from "../edge-data.js";
import { quoted, type Source } from "../format.js";

/** The edges that one part of a file states. */
export interface EdgeSet extends Edges {
  readonly origin: Origin;
}

/** The data between each pair of tasks, by `head × size + tail`. */
export function sumsOf({ tails, heads, data }: Edges, size: number): Map<number, number> {
  const sums = new Map<number, number>();
  heads.forEach((head, k) => {
    const pair = head * size + tails[k];
    sums.set(pair, (sums.get(pair) ?? 0) + (data?.[k] ?? 0));
  });
  return sums;
}

/** All the edges. Two sets may state the same one, as predecessors and successors do. Its data then count once. */
export function merged(source: Source, ids: readonly string[], sets: readonly EdgeSet[]): EdgeSet {
  if (sets.length === 1) return sets[0];
  const stated = new Map<number, number>();
  let conflict: string | undefined;
  for (const [pair, amount] of sets.flatMap((set) => [...sumsOf(set, ids.length)])) {
    const earlier = stated.get(pair);
    stated.set(pair, earlier || amount);
    if (!earlier || !amount || earlier === amount) continue;
    const [from, to] = [pair % ids.length, Math.floor(pair / ids.length)].map((j) => quoted(ids[j]));
    conflict ??= `the edge from ${from} to ${to} is given ${earlier} and also ${amount} as its data.`;
  }
  if (conflict) source.warn(`${conflict} Wherever that is so, the first counts.`);
  const [pairs, withData] = [[...stated.keys()], sets.find(({ data }) => data)];
  return {
    tails: pairs.map((pair) => pair % ids.length),
    heads: pairs.map((pair) => Math.floor(pair / ids.length)),
    data: withData && [...stated.values()],
    origin: (withData ?? sets[0])?.origin ?? {},
  };
}
