import { measure, type Measured } from "../core/lp/solution.js";
import { taskGraph, type Task, type TaskGraph } from "../core/model/graph.js";
import { CPU, GPU, type Platform } from "../core/model/platform.js";
import { ProcessorPool } from "../core/model/pool.js";
import { ScheduleBuilder, type Schedule } from "../core/model/schedule.js";
import { est } from "../core/offline/est.js";
import { wholeNumber } from "../core/support/errors.js";

/** An instance on which an algorithm does badly, with a schedule that shows how well one can do. */
export interface WorstCase {
  readonly graph: TaskGraph;
  readonly platform: Platform;
  readonly good: Schedule;
}

/** `count` alike tasks of the kind `set`. */
function tasksOfSet(set: string, count: number, times: Task["times"], predecessors: readonly Task[] = []): Task[] {
  const ids = predecessors.map(({ id }) => id);
  return Array.from({ length: count }, (_, i) => ({ id: `${set}.${i + 1}`, kind: set, times, predecessors: ids }));
}

function worstCase(name: string, tasks: Task[], platform: Platform, goodType: (kind: string) => number): WorstCase {
  const graph = taskGraph(tasks, { name: `${name}-${platform.join("-")}` });
  return { graph, platform, good: est(graph, platform, graph.kinds.map(goodType)) };
}

function checkCounts(m: number, k: number, most: number): void {
  wholeNumber("The number of GPUs, k,", k, 1, wholeNumber("The number of CPUs, m,", m, 1, most));
}

/**
 * Table 1, for Theorem 1. HEFT gives the GPUs to the A tasks, which gain nothing there, and takes exactly
 * (m/k)(1 − (m/(m+k))^m). Tasks are listed by decreasing rank, so online EFT does the same.
 */
export function heftWorstCase(m: number, k: number): WorstCase {
  checkCounts(m, k, 1000);
  const r = m / (m + k);
  const tasks = Array.from({ length: m }, (_, i) => [
    ...tasksOfSet(`A${i + 1}`, k, [r ** (i + 1), r ** (i + 1)]),
    ...tasksOfSet(`B${i + 1}`, m, [r ** (i + 1), (k / m ** 2) * r ** m]),
  ]).flat();
  const lettered = tasks.map((task) => ({ ...task, kind: task.kind![0] }));
  const graph = taskGraph(lettered, { name: `heft-worst-${m}-${k}` });

  // The paper's good schedule, of length km/(m+k): each set of A tasks on a CPU of its own, and the B tasks on the GPUs.
  const good = new ScheduleBuilder(graph, [m, k]);
  const gpus = new ProcessorPool(good, GPU);
  graph.kinds.forEach((kind, j) => {
    if (kind === "B") gpus.start(j, gpus.free);
    else good.place(j, CPU, Math.floor(j / (m + k)), j % (m + k) === 0 ? 0 : good.end[j - 1]);
  });
  return { graph, platform: [m, k], good };
}

/**
 * Table 2, for Theorem 2, on m CPUs and m GPUs. `fractional` is the optimum of Proposition 1, which rounds to the slow
 * type for every B task: any schedule then takes at least 6(2m − 1).
 */
export function hlpWorstCase(m: number): WorstCase & { readonly fractional: Measured } {
  wholeNumber("The number of CPUs, m,", m, 3, 1000);
  const b1 = tasksOfSet("B1", 2 * m + 1, [2 * m - 1, 1]);
  const b2 = tasksOfSet("B2", 2 * m + 1, [1, 2 * m - 1], b1);
  const tasks = [...tasksOfSet("A", 1, [(m * (2 * m + 1)) / (m - 1), null]), ...b1, ...b2];
  const worst = worstCase("hlp-worst", tasks, [m, m], (kind) => (kind === "B1" ? GPU : CPU));
  // The path row allows ε up to 3m / 2(m − 1)², and the GPU row up to m / (2m − 1)(m − 1).
  const epsilon = 1 / (4 * m);
  const x = Float64Array.from(worst.graph.kinds, (kind) => (kind === "A" ? 1 : kind === "B1" ? 0.5 : 0.5 - epsilon));
  return { ...worst, fractional: measure(worst.graph, [x, x.map((share) => 1 - share)]) };
}

/** Table 3, for Theorem 4. The A tasks take the GPUs, so ER-LS runs the chain of B tasks on CPUs: m√m against m√k. */
export function erLsWorstCase(m: number, k: number): WorstCase {
  checkCounts(m, k, 100_000);
  const chain = tasksOfSet("B", m, [Math.sqrt(m), Math.sqrt(k)]);
  const tasks = [
    ...tasksOfSet("A", k, [Math.sqrt(m), Math.sqrt(m)]),
    ...chain.map((task, i) => ({ ...task, predecessors: i === 0 ? [] : [chain[i - 1].id] })),
  ];
  return worstCase("er-ls-worst", tasks, [m, k], (kind) => (kind === "A" ? CPU : GPU));
}

/**
 * Breaks the bound of Theorem 3 when start times are fixed on arrival, on m CPUs and m GPUs. Each of m rounds is one
 * long task and m tiny successors. The tiny ones book every GPU until the long one ends, so the long tasks, which
 * could all run at once, run one after another.
 */
export function fixedStartWorstCase(m: number): WorstCase {
  checkCounts(m, m, 1000);
  const rounds = Array.from({ length: m }, (_, round) => {
    const long = tasksOfSet(`long${round + 1}`, 1, [1e4, 1 + round / 1000]);
    return [...long, ...tasksOfSet(`tiny${round + 1}`, m, [1e4, 1e-5], long)];
  });
  const tasks = rounds.flat().map((task) => ({ ...task, kind: task.kind!.slice(0, 4) }));
  return worstCase("fixed-start-worst", tasks, [m, m], () => GPU);
}
