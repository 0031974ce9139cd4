import type { TaskGraph } from "../../core/model/graph.js";
import { LIMITS } from "../../core/model/limits.js";
import { InputError, wholeNumber } from "../../core/support/errors.js";
import { rounded } from "../../core/support/numbers.js";
import { uniform, type Random } from "../../core/support/random.js";
import { numberIn } from "./options.js";
import { onUnrelated, type Node, type UnrelatedOptions } from "./unrelated.js";

export interface RandomGraphOptions extends UnrelatedOptions {
  readonly tasks: number;
  /** DAGGEN's width, from 0 to 1: a level has about tasks^fat tasks. The default is 0.5. */
  readonly fat?: number;
  /** Topcuoglu's width, in place of `fat`: a level has about shape × √tasks. */
  readonly shape?: number;
  /** From 0 to 1: a level's size is within ±(1 − regularity) of the width. The default is 0.9. */
  readonly regularity?: number;
  /** From 0 to 1: a task's parents number up to this share of the level above. The default is 0.5. */
  readonly density?: number;
  /** A parent is up to this many levels above. The default is 1. */
  readonly jump?: number;
}

/**
 * A random graph in levels, by the rules of Suter and Hunold's DAGGEN, on unrelated processors.
 *
 * @example
 * randomGraph({ tasks: 100, shape: 2, types: 8, heterogeneity: 0.5, ccr: 1 }).size; // 100, in levels of about 20
 */
export function randomGraph(options: RandomGraphOptions): TaskGraph {
  const { fat = 0.5, shape } = options;
  if (options.fat !== undefined && shape !== undefined) throw new InputError("Give fat or shape, not both.");
  const tasks = wholeNumber("The number of tasks", options.tasks, 1);
  const regularity = numberIn("The regularity", options.regularity ?? 0.9, 0, 1);
  const density = numberIn("The density", options.density ?? 0.5, 0, 1);
  const jump = wholeNumber("The jump", options.jump ?? 1, 1);
  const width =
    shape === undefined
      ? Math.floor(rounded(tasks ** numberIn("Fat", fat, 0, 1)))
      : rounded(numberIn("The shape", shape, 0, LIMITS.tasks) * Math.sqrt(tasks));

  const nodes = (random: Random): Node[] => {
    const levels: Level[] = [];
    for (let first = 0; first < tasks; first += levels.at(-1)!.size) {
      const size = Math.floor(width * (1 + (1 - regularity) * uniform(random, -1, 1)));
      levels.push({ first, size: Math.min(Math.max(1, size), tasks - first) });
    }
    const counts = levels.map(({ size }, k) =>
      Array.from({ length: size }, () => (k === 0 ? 0 : 1 + Math.floor(density * levels[k - 1].size * random()))),
    );
    if (counts.flat().reduce((sum, count) => sum + count) > LIMITS.edges) {
      throw new InputError(`The graph would have over ${LIMITS.edges} edges, the limit. Lower the density.`);
    }
    return counts.flatMap((level, k) =>
      level.map((count) => {
        const parents = new Set<number>();
        for (let drawn = 0; drawn < count; drawn++) {
          addParent(parents, levels[Math.max(0, k - 1 - Math.floor(jump * random()))], random);
        }
        return { predecessors: [...parents] };
      }),
    );
  };
  const sizes = { tasks, ...(shape === undefined ? { fat } : { shape }), regularity, density, jump };
  return onUnrelated({ family: "random", sizes, tasks, nodes }, options);
}

interface Level {
  readonly first: number;
  readonly size: number;
}

/** A task of the level at random, or the next after it that is not a parent yet, if there is one. */
function addParent(parents: Set<number>, { first, size }: Level, random: Random): void {
  let k = Math.floor(size * random());
  for (let tried = 1; tried < size && parents.has(first + k); tried++) k = (k + 1) % size;
  parents.add(first + k);
}
