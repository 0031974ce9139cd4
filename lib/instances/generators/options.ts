import type { TaskGraph } from "../../core/model/graph.js";
import { LIMITS } from "../../core/model/limits.js";
import { changed } from "../../core/model/links.js";
import { InputError, noteUnknown, wholeNumber } from "../../core/support/errors.js";
import { seeded, type Random } from "../../core/support/random.js";
import { withCcr } from "./ccr.js";

export interface GeneratorOptions {
  /** The number of types of processor. The default is 2. */
  readonly types?: number;
  /** The default is 1. Any other is added to the graph's name, as in `layered-5-20-seed7`. */
  readonly seed?: number;
  /** Puts data on the edges, for this ratio of communication to computation: see `withCcr`. */
  readonly ccr?: number;
}

interface Prepared {
  readonly types: number;
  readonly seed: number;
  readonly random: Random;
  /** Gives the graph its name, its family, its parameters and the data asked for. */
  finish(graph: TaskGraph, family: string, sizes: Record<string, number>): TaskGraph;
}

/** Checks what all generators share, before any memory is spent. Each name has a random stream of its own. */
export function prepare(name: string, tasks: number, options: GeneratorOptions): Prepared {
  const { seed = 1, ccr } = options;
  const types = wholeNumber("The number of types", options.types ?? 2, 1, LIMITS.types);
  if (tasks > LIMITS.tasks) throw new InputError(`${name} would have ${tasks} tasks; the limit is ${LIMITS.tasks}.`);
  const finish: Prepared["finish"] = (graph, family, sizes) => {
    noteUnknown(options, [...new Set([...Object.keys(sizes), "types", "seed", "ccr"])], `the generator of ${name}`);
    const parameters = { ...sizes, seed };
    const named = changed(graph, { name: seed === 1 ? name : `${name}-seed${seed}`, family, parameters });
    return ccr === undefined ? named : withCcr(named, ccr, { seed });
  };
  return { types, seed, random: seeded(seed, `${name}/${types}`), finish };
}

/** Returns `value` if it is a number from `min` to `max`; `what` names it in the error. */
export function numberIn(what: string, value: number, min: number, max: number): number {
  if (typeof value === "number" && value >= min && value <= max) return value;
  throw new InputError(`${what} must be a number from ${min} to ${max}, not ${String(value)}.`);
}
