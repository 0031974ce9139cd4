import { InputError, wholeNumber } from "../support/errors.js";
import { defaultTypes, type TaskGraph } from "./graph.js";
import { LIMITS } from "./limits.js";
import { changed } from "./links.js";

/** How many processors there are of each type, in the order of the graph's types. */
export type Platform = readonly number[];

/** The two types of the paper's Sections 3 and 4. */
export const CPU = 0;
export const GPU = 1;

/**
 * A platform as a person writes it: `"16+2"`, `"cpu=16,gpu=2"`, `[16, 2]` or `{ cpu: 16, gpu: 2 }`.
 * The name `*` stands for each type that is not named, so `"*=1"` is one processor of each.
 */
export type PlatformLike = string | Platform | Readonly<Record<string, number>>;

export function platformName(platform: Platform): string {
  return platform.join("+");
}

export function processorCount(platform: Platform): number {
  return platform.reduce((sum, count) => sum + count, 0);
}

/** Reads `"16+2"` as `[16, 2]`. */
export function parsePlatform(text: string): Platform {
  if (/^\s*\d+(\s*\+\s*\d+)*\s*$/.test(text)) return text.split("+").map(Number);
  throw new InputError(
    `The platform "${text}" is not understood. Write one count for each type, such as 16+2 or cpu=16,gpu=2.`,
  );
}

/** Reads `"cpu=16,gpu=2"` or `"cpu=16+gpu=2"`. */
function parseNamed(text: string): Record<string, number> | undefined {
  const parts = text.split(/(?<==\s*\d+\s*)[,+]/).map((part) => /^([^=]+)=\s*(\d+)\s*$/.exec(part));
  const counts = Object.fromEntries(parts.flatMap((match) => (match ? [[match[1].trim(), Number(match[2])]] : [])));
  return Object.keys(counts).length === parts.length ? counts : undefined;
}

/** The types of a platform: the names that it is written with, or else the usual ones. */
export function typesOf(given: PlatformLike): string[] {
  const counts = parsed(given);
  if (!isList(counts) && "*" in counts)
    throw new InputError("With no graph to give the types, a platform cannot use *.");
  return isList(counts) ? defaultTypes(counts.length) : Object.keys(counts);
}

function parsed(given: PlatformLike): Exclude<PlatformLike, string> {
  return typeof given === "string" ? (parseNamed(given) ?? parsePlatform(given)) : given;
}

/** The counts of a platform, checked against the types of a graph. */
export function countsOf(graph: Pick<TaskGraph, "name" | "types">, given: PlatformLike): Platform {
  const counts = parsed(given);
  const platform = isList(counts) ? counts : byName(graph, counts);
  if (platform.length !== graph.types.length) {
    throw new InputError(
      `${graph.name}: the platform ${platformName(platform)} has ${platform.length} type(s), but the graph has ` +
        `times for ${graph.types.length}: ${graph.types.join(", ")}.` +
        (graph.types.length === 1 ? " Give --speedup (in code, speedups) for each further type." : ""),
    );
  }
  platform.forEach((count, q) => wholeNumber(`The number of ${graph.types[q]} processors`, count, 0));
  wholeNumber("The number of processors", processorCount(platform), 1, LIMITS.processors);
  return platform;
}

/**
 * Checks that a platform suits a graph, and returns both in the form that the algorithms take. A type may have no
 * processors: the graph returned then forbids that type to every task, so no algorithm needs a special case. A graph
 * that suits the platform already is returned itself.
 */
export function fit(graph: TaskGraph, given: PlatformLike): { graph: TaskGraph; platform: Platform } {
  const platform = countsOf(graph, given);
  const { network, types } = graph;
  const unlinked = types.find((_, q) => platform[q] > 1 && network?.bandwidth[q][q] === 0 && !network.shared[q]);
  if (unlinked !== undefined) {
    throw new InputError(
      `${graph.name}: the bandwidth from ${unlinked} to ${unlinked} is 0, which only suits one processor of that type. ` +
        `Give the bandwidth between two of them, or name ${unlinked} in --shared-memory (sharedMemory).`,
    );
  }
  const suits = (column: TaskGraph["times"][number], q: number): boolean =>
    platform[q] > 0 || column.every((time) => time === Infinity);
  if (graph.times.every(suits)) return { graph, platform };

  const times = graph.times.map((column, q) => (platform[q] > 0 ? column : column.map(() => Infinity)));
  const stranded = graph.ids.find((_, j) => times.every((column) => column[j] === Infinity));
  if (stranded !== undefined) {
    throw new InputError(`${graph.name}: task "${stranded}" cannot run on any processor of ${platformName(platform)}.`);
  }
  return { graph: changed(graph, { times }), platform };
}

/**
 * The number of the type of a name, or −1. Types may bear the headers of a table, so "cpu" also finds the one type that
 * has it as a word, such as "cpu_time", and the only type of a graph, such as "duration", unless that is a GPU.
 */
export function typeNamed(types: readonly string[], name: string): number {
  const [lower, wanted] = [types.map((type) => type.toLowerCase()), name.toLowerCase()];
  if (lower.includes(wanted)) return lower.indexOf(wanted);
  const having = [...lower.keys()].filter((q) => lower[q].split(/[^\p{L}\d]+/u).includes(wanted));
  if (having.length === 1) return having[0];
  return types.length === 1 && wanted === "cpu" && !lower[0].includes("gpu") ? 0 : -1;
}

function isList(platform: PlatformLike): platform is Platform {
  return Array.isArray(platform);
}

function byName(graph: Pick<TaskGraph, "name" | "types">, counts: Readonly<Record<string, number>>): Platform {
  const { "*": others, ...rest } = counts ?? {};
  const names = Object.keys(rest);
  const named = names.map((name) => typeNamed(graph.types, name));
  const found = graph.types.map((_, q) => names[named.indexOf(q)]);
  if (
    (others === undefined && names.length !== found.length) ||
    named.includes(-1) ||
    new Set(named).size < named.length
  ) {
    throw new InputError(
      `${graph.name}: the platform names the types ${names.join(", ")}, but the graph's are ${graph.types.join(", ")}.`,
    );
  }
  return found.map((name) => (name === undefined ? others : counts[name]));
}
