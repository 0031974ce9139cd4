import { LpLimitError } from "../lp/limits.js";
import type { LpSolution } from "../lp/solution.js";
import { solveLp, type LpOptions } from "../lp/solve.js";
import type { TaskGraph } from "../model/graph.js";
import { fastestTypes } from "../model/paths.js";
import type { Platform } from "../model/platform.js";
import { appendInOrder } from "../model/pool.js";
import type { Schedule } from "../model/schedule.js";
import { pause, type Interruptible } from "../support/interrupt.js";
import { withProgress, type Report } from "../support/progress.js";
import { branchAndBound } from "./exact.js";
import { roundedUp } from "./grain.js";
import { seriesParts, type Part } from "./series.js";
import { WindowBound } from "./windows.js";

/** Parts of up to this many tasks are solved exactly, within the nodes that the whole graph is allowed. */
const EXACT_TASKS = 16;
const EXACT_NODES = 300_000;
/** Parts of up to this many tasks get an LP of their own. On larger ones it adds little to the whole graph's. */
const LP_TASKS = 10_000;
/** Larger graphs only get LP*. */
const MOST_TASKS = 200_000;

export interface BoundedPart extends Part {
  readonly bound: number;
  /** An optimal schedule, if the part is a chain or small enough for one to be known. */
  readonly optimal?: Schedule;
}

/** `solver` and `timeLimit` are for the LPs of the parts. */
export type BoundOptions = Pick<LpOptions, "solver" | "timeLimit"> & Interruptible;

const remembered = new WeakMap<LpSolution, { settings: string; parts: BoundedPart[] }>();

/** The strongest lower bound that we know on any schedule: LP*, or the sum of the bounds of the parts in series. */
export async function lowerBound(solution: LpSolution, options: BoundOptions = {}): Promise<number> {
  const sum = (await boundedParts(solution, options)).reduce((total, { bound }) => total + bound, 0);
  return roundedUp(solution.graph, Math.max(solution.lp, sum));
}

export async function boundedParts(solution: LpSolution, options: BoundOptions): Promise<BoundedPart[]> {
  const settings = `${options.solver}/${options.timeLimit}`;
  if (remembered.get(solution)?.settings !== settings) {
    const parts = await withProgress("Lower bound", (report) => boundParts(solution, options, report));
    remembered.set(solution, { settings, parts });
  }
  return remembered.get(solution)!.parts;
}

async function boundParts(solution: LpSolution, options: BoundOptions, report: Report): Promise<BoundedPart[]> {
  const { graph: whole, platform, lp } = solution;
  if (whole.size > MOST_TASKS) return [{ first: 0, graph: whole, bound: lp }];
  const parts = seriesParts(whole, true);
  const small = parts.filter(({ graph }) => graph.size <= EXACT_TASKS && !isChain(graph)).length;
  const bounded: BoundedPart[] = [];
  for (const part of parts) {
    const { first, graph } = part;
    await pause(options.signal);
    report(first / whole.size);
    if (isChain(graph)) {
      const optimal = appendInOrder(graph, platform, fastestTypes(graph), graph.ids.keys());
      bounded.push({ ...part, bound: optimal.makespan, optimal });
      continue;
    }
    const known = parts.length === 1 ? lp : await lpOfPart(graph, platform, options);
    const bound = roundedUp(graph, await new WindowBound(graph, platform, options.signal).raise(known));
    const optimal = graph.size <= EXACT_TASKS ? branchAndBound(graph, platform, bound, EXACT_NODES / small) : undefined;
    bounded.push({ ...part, bound: optimal?.makespan ?? bound, optimal });
  }
  return bounded;
}

function isChain({ predecessors }: TaskGraph): boolean {
  return predecessors.every((before, j) => j === 0 || before.includes(j - 1));
}

/** A part's LP*, or less if it is past the LP's limits. */
async function lpOfPart(graph: TaskGraph, platform: Platform, options: BoundOptions): Promise<number> {
  if (graph.size > LP_TASKS) return 0;
  try {
    return (await solveLp(graph, platform, { ...options, optimum: "least-work" })).lp;
  } catch (error) {
    if (error instanceof LpLimitError) return error.bound;
    throw error;
  }
}
