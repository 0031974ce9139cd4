import { createHash } from "node:crypto";
import type { TaskGraph } from "../core/model/graph.js";
import { linksOf, neighboursOf, withLinks, type Links } from "../core/model/links.js";

/** A graph without its lists of lists, which are slow to hash and to send to a worker. */
export type FlatGraph = Omit<TaskGraph, "predecessors" | "successors"> & Links;

export function flatten(graph: TaskGraph): FlatGraph {
  const keys = Object.keys(graph).filter((key) => key !== "predecessors" && key !== "successors");
  const fields = Object.fromEntries(keys.sort().map((key) => [key, graph[key as keyof TaskGraph]]));
  return { ...fields, ...linksOf(graph).before } as FlatGraph;
}

export function unflatten({ offset, others, ...fields }: FlatGraph): TaskGraph {
  return withLinks(
    fields,
    fields.ids.map((_, j) => neighboursOf({ offset, others }, j)),
  );
}

/** The SHA-256 of all that a graph holds, apart from its network, which a record states in full. */
export function graphHash(graph: TaskGraph): string {
  const hash = createHash("sha256");
  const text = JSON.stringify({ ...flatten(graph), network: undefined }, (_, value) => {
    if (!ArrayBuffer.isView(value)) return value;
    hash.update(value as Uint8Array);
    return value.byteLength;
  });
  return hash.update(text).digest("hex");
}
