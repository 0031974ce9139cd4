import { sample } from "simple-statistics";
import { taskGraph, type Task, type TaskGraph } from "../../core/model/graph.js";
import { wholeNumber } from "../../core/support/errors.js";
import { rounded } from "../../core/support/numbers.js";
import { normal, uniform, type Random } from "../../core/support/random.js";
import { prepare, type GeneratorOptions } from "./options.js";

export interface ForkJoinOptions extends GeneratorOptions {
  readonly phases: number;
  readonly width: number;
}

/**
 * The paper's fork-join (Section 6.1): one task, then in each phase `width` parallel tasks and their join. CPU times
 * are normal, with mean p and deviation p/4 for p phases. On each GPU type, 5% of a phase's parallel tasks have an
 * acceleration uniform in [0.1, 0.5], and all other tasks one in [0.5, 50].
 *
 * @example
 * forkJoin({ phases: 2, width: 100 }).size; // 203
 */
export function forkJoin(options: ForkJoinOptions): TaskGraph {
  const phases = wholeNumber("The number of phases", options.phases, 1);
  const width = wholeNumber("The width", options.width, 1);
  const name = `forkJoin-${phases}-${width}`;
  const { types, random, finish } = prepare(name, phases * (width + 1) + 1, options);
  const tasks: Task[] = [];
  const add = (kind: string, predecessors: number[], slowed: boolean[] = Array(types - 1).fill(false)): number => {
    const cpu = positiveNormal(random, phases, phases / 4);
    const gpus = slowed.map((slow) => cpu / (slow ? uniform(random, 0.1, 0.5) : uniform(random, 0.5, 50)));
    const times = [cpu, ...gpus].map((time) => rounded(time, 10));
    return tasks.push({ id: tasks.length + 1, kind, times, predecessors });
  };

  const positions = [...Array(width).keys()];
  let join = add("join", []);
  for (let phase = 0; phase < phases; phase++) {
    const slow = Array.from({ length: types - 1 }, () => new Set(sample(positions, Math.round(width / 20), random)));
    const parallel = positions.map((k) =>
      add(
        "parallel",
        [join],
        slow.map((chosen) => chosen.has(k)),
      ),
    );
    join = add("join", parallel);
  }
  return finish(taskGraph(tasks), "fork-join", { phases, width });
}

/** Drawn again in the rare case that the time is not positive. */
function positiveNormal(random: Random, mean: number, deviation: number): number {
  for (;;) {
    const value = mean + deviation * normal(random);
    if (value > 0) return value;
  }
}
