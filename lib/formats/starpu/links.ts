import type { Machine } from "../../core/model/machine.js";
import type { NetworkOptions } from "../../core/model/network.js";
import { rounded } from "../../core/support/numbers.js";

/** The memory nodes in platform.rec, and the links between them, in bytes/µs and µs. */
export interface MeasuredLinks {
  readonly nodes: { id: string; type: string; workers: readonly number[] }[];
  readonly links: Link[];
}

interface Link {
  readonly from: string;
  readonly to: string;
  readonly bandwidth: number;
  readonly latency: number;
}

/** The links between the CPUs' memory and that of another type of worker. */
function hostLinks({ nodes, links }: MeasuredLinks, types: readonly string[]): Link[] {
  return links.filter(({ from, to }) => {
    const ends = [from, to].map((end) => nodes.find(({ id }) => id === end)?.type ?? "");
    return ends[0] !== ends[1] && ends.includes("cpu") && ends.every((end) => end === "cpu" || types.includes(end));
  });
}

/** One link for all, in ms: the mean of those to and from the host. */
export function meanNetwork(measured: MeasuredLinks, types: readonly string[]): NetworkOptions | undefined {
  const links = hostLinks(measured, types);
  if (links.length === 0) return undefined;
  return {
    bandwidth: rounded(1000 * mean(links.map(({ bandwidth }) => bandwidth)), 3),
    latency: rounded(mean(links.map(({ latency }) => latency)) / 1000, 3),
    sharedMemory: types.includes("cpu") ? "cpu" : undefined,
  };
}

/**
 * Every memory and link, where `workersOf[q]` lists the ids of the workers of type q, and a µs is `microsecond` units.
 * The file does not name the bus, so that is the best link to or from the host. Where a link was not measured, it is
 * the mean of those.
 */
export function measuredMachine(
  measured: MeasuredLinks,
  types: readonly string[],
  workersOf: readonly (readonly number[])[],
  microsecond: number,
): Machine | undefined {
  const host = hostLinks(measured, types);
  const nodes = measured.nodes.filter(({ workers }, k) => k === 0 || workers.length > 0);
  const memoryOf = workersOf.map((ids) => ids.map((id) => nodes.findIndex(({ workers }) => workers.includes(id))));
  if (host.length === 0 || memoryOf.flat().includes(-1)) return undefined;
  const links = new Map(measured.links.map((link) => [`${link.from} ${link.to}`, link]));
  const matrix = (field: "bandwidth" | "latency", scale: number): number[][] => {
    const usual = mean(host.map((link) => link[field]));
    return nodes.map((from) => nodes.map((to) => scale * (links.get(`${from.id} ${to.id}`)?.[field] ?? usual)));
  };
  const memories = nodes.map(({ type }, row) => {
    const q = types.indexOf(type);
    return { name: row === 0 ? "main memory" : `${type} ${memoryOf[q].indexOf(row)}`, type: q, row };
  });
  const bus = host.reduce((best, { bandwidth }) => Math.max(best, bandwidth), 0) * (1 / microsecond);
  return {
    memories,
    memoryOf,
    bandwidth: matrix("bandwidth", 1 / microsecond),
    latency: matrix("latency", microsecond),
    bus,
  };
}

/** Exact where all the values are equal. */
export function mean(values: readonly number[]): number {
  return values[0] + values.reduce((sum, value) => sum + (value - values[0]), 0) / values.length;
}
