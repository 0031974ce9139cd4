import type { Edges } from "../../core/model/edges.js";
import { LIMITS } from "../../core/model/limits.js";
import type { Origin } from "../edge-data.js";
import { checkCount, quoted, type Source } from "../format.js";

/** The edges that one part of a file states, between positions of tasks. */
export class EdgeSet implements Edges {
  readonly tails: number[] = [];
  readonly heads: number[] = [];
  data?: number[];

  constructor(
    private readonly source: Source,
    private readonly lineOf: (row: number) => number,
    public origin: Origin = {},
  ) {}

  add(row: number, tail: number, head: number, amount?: number): void {
    if (amount !== undefined) this.data ??= this.tails.map(() => 0);
    this.data?.push(amount ?? 0);
    this.tails.push(tail);
    if (this.heads.push(head) > LIMITS.edges) checkCount(this.source, this.lineOf(row), this.heads.length, "edges");
  }

  /** The data between each pair of tasks, by `head × size + tail`. */
  sums(size: number): Map<number, number> {
    const sums = new Map<number, number>();
    this.heads.forEach((head, k) => {
      const pair = head * size + this.tails[k];
      sums.set(pair, (sums.get(pair) ?? 0) + (this.data?.[k] ?? 0));
    });
    return sums;
  }
}

/** All the edges. Two sets may state the same one, as predecessors and successors do. Its data then count once. */
export function merged(source: Source, ids: readonly string[], sets: readonly EdgeSet[]): EdgeSet {
  if (sets.length === 1) return sets[0];
  const withData = sets.filter(({ data }) => data);
  const all = new EdgeSet(source, () => 1, (withData[0] ?? sets[0])?.origin);
  const stated = new Map<number, number>();
  let warned = false;
  for (const set of sets) {
    if (!set.data || withData.length === 1) {
      set.heads.forEach((head, k) => all.add(0, set.tails[k], head, set.data?.[k]));
      continue;
    }
    for (const [pair, amount] of set.sums(ids.length)) {
      const [tail, head, earlier] = [pair % ids.length, Math.floor(pair / ids.length), stated.get(pair)];
      all.add(0, tail, head, earlier ? 0 : amount);
      stated.set(pair, earlier || amount);
      if (warned || !earlier || !amount || earlier === amount) continue;
      const edge = `the edge from ${quoted(ids[tail])} to ${quoted(ids[head])}`;
      source.warn(`${edge} is given ${earlier} and also ${amount} as its data. Wherever that is so, the first counts.`);
      warned = true;
    }
  }
  return all;
}
