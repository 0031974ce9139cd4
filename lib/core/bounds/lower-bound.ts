// Lower bounds past LP*. The optimum is the sum of those of the graph's parts in series, and each part gets the largest
// bound that we can prove for it. A method may be heuristic in what it tries, but never in what it reports.
//
// - series.ts finds the parts, and each gets an LP of its own.
// - energetic.ts raises that by refuting deadlines. It measures loads with the dual feasible functions of
//   dual-feasible.ts, and weighs the types against each other with the Lagrangian multipliers of prices.ts.
// - divisor.ts rounds a bound up to a multiple of the greatest common divisor of the times.
// - exact.ts solves a small part by branch and bound, with the rules of dominance.ts.
import { LpLimitError } from "../lp/limits.js";
import type { LpValue } from "../lp/solution.js";
import { solveLp, type LpOptions } from "../lp/solve.js";
import type { TaskGraph } from "../model/graph.js";
import { linksOf } from "../model/links.js";
import { delay, hasDelays, withoutNetwork } from "../model/network.js";
import { fastestTypes, optimisticCosts } from "../model/paths.js";
import type { Platform } from "../model/platform.js";
import { appendInOrder } from "../model/pool.js";
import type { Schedule } from "../model/schedule.js";
import { heft } from "../offline/heft.js";
import { pause, type Interruptible } from "../support/interrupt.js";
import { withProgress } from "../support/progress.js";
import { roundedUp } from "./divisor.js";
import { EnergeticBound } from "./energetic.js";
import { branchAndBound } from "./exact.js";
import { seriesParts, type Part } from "./series.js";

/** Parts of up to this many tasks are solved exactly, within the nodes that the whole graph is allowed. */
const EXACT = { tasks: 16, nodes: 300_000 };
const EXACT_WITH_DELAYS = { tasks: 12, nodes: 500_000 };
/** Parts of up to this many tasks get an LP of their own. On larger ones it adds little to the whole graph's. */
const LP_TASKS = 10_000;
/** Larger graphs only get LP*. */
const MOST_TASKS = 200_000;
/** The LP solvers are accurate to about a tenth of this. */
const TOLERANCE = 1e-6;

export interface BoundedPart extends Part {
  readonly bound: number;
  /** An optimal schedule, if the part is a chain or small enough for one to be known. */
  readonly optimal?: Schedule;
}

/** `solver` and `timeLimit` are for the LPs of the parts. */
export type BoundOptions = Pick<LpOptions, "solver" | "timeLimit"> & Interruptible;

/** `best` and the bound that is reported beside it need the same parts. This only saves time. */
const cache = new WeakMap<LpValue, { settings: string; parts: BoundedPart[] }>();

/** No schedule is shorter than a lower bound. If one is, then the bound is wrong, and must not be reported. */
export function checkBound(bound: number, makespan: number, where: string): void {
  if (bound <= makespan * (1 + TOLERANCE)) return;
  throw new Error(
    `${where}: the lower bound ${bound} is above the makespan ${makespan} of a valid schedule. This is a fault in ` +
      "hetsched. Try another --solver, or give --no-bound (bound: false).",
  );
}

/** The strongest lower bound that we know on any schedule: LP*, or the sum of the bounds of the parts in series. */
export async function lowerBound(value: LpValue, options: BoundOptions = {}): Promise<number> {
  const sum = (await boundedParts(value, options)).reduce((total, { bound }) => total + bound, 0);
  return hasDelays(value.graph) ? sum : roundedUp(value.graph.times, Math.max(value.lp, sum));
}

/** With delays, parts in series interact, so the whole graph is one part. */
export async function boundedParts(
  value: LpValue,
  { solver, timeLimit, signal }: BoundOptions,
): Promise<BoundedPart[]> {
  const settings = `${solver}/${timeLimit}`;
  if (cache.get(value)?.settings !== settings) {
    const options = { solver, timeLimit, signal };
    const parts = hasDelays(value.graph) ? [await withDelays(value, options)] : await withoutDelays(value, options);
    cache.set(value, { settings, parts });
  }
  return cache.get(value)!.parts;
}

async function withoutDelays({ graph: whole, platform, lp }: LpValue, options: BoundOptions): Promise<BoundedPart[]> {
  if (whole.size > MOST_TASKS) return [{ first: 0, graph: whole, bound: lp }];
  const parts = seriesParts(whole, true);
  const small = parts.filter(({ graph }) => graph.size <= EXACT.tasks && !isChain(graph)).length;
  return withProgress("Lower bound", async (report) => {
    const bounded: BoundedPart[] = [];
    for (const { first, graph } of parts) {
      await pause(options.signal);
      report(first / whole.size);
      if (isChain(graph)) {
        const optimal = appendInOrder(graph, platform, fastestTypes(graph), graph.ids.keys());
        bounded.push({ first, graph, bound: optimal.makespan, optimal });
        continue;
      }
      const known = parts.length === 1 ? lp : graph.size <= LP_TASKS ? await lpBound(graph, platform, options) : 0;
      const bound = roundedUp(graph.times, await new EnergeticBound(graph, platform, options.signal).raise(known));
      bounded.push(solvedIfSmall({ first, graph, bound }, platform, { ...EXACT, nodes: EXACT.nodes / small }));
    }
    return bounded;
  });
}

/**
 * Delays only ever lengthen a schedule, so any bound without them holds. So do the LP with its rows for transfers, and
 * the longest path when each task takes the type best for it.
 */
async function withDelays({ graph, platform, lp }: LpValue, options: BoundOptions): Promise<BoundedPart> {
  const free = withoutNetwork(graph);
  const bounds = [lp, optimisticPath(graph)];
  // No bound without delays exceeds a schedule without them, so one quick schedule often saves looking for it.
  if (heft(free, platform).makespan > Math.max(...bounds)) {
    bounds.push(await lowerBound({ graph: free, platform, lp: await lpBound(free, platform, options) }, options));
  }
  const bound = roundedUp(timesAndDelays(graph), Math.max(...bounds));
  return solvedIfSmall({ first: 0, graph, bound }, platform, EXACT_WITH_DELAYS);
}

function solvedIfSmall(part: BoundedPart, platform: Platform, { tasks, nodes }: typeof EXACT): BoundedPart {
  const optimal = part.graph.size <= tasks && branchAndBound(part.graph, platform, part.bound, nodes);
  if (!optimal) return part;
  // The search stops when it reaches the bound, so a wrong bound would come back as an optimum.
  checkBound(part.bound, optimal.makespan, `Branch and bound on ${part.graph.name}`);
  return { ...part, bound: optimal.makespan, optimal };
}

/** LP*, or past the LP's limits what it had proven by then. */
async function lpBound(graph: TaskGraph, platform: Platform, options: BoundOptions): Promise<number> {
  try {
    return (await solveLp(graph, platform, options)).lp;
  } catch (error) {
    if (!(error instanceof LpLimitError)) throw error;
    console.warn(`note: the lower bound may be weaker than usual, as it needs a further LP. ${error.message}`);
    return error.bound;
  }
}

/** No schedule is shorter than a task and the optimistic cost that follows it, on the best type for the two. */
export function optimisticPath(graph: TaskGraph): number {
  const costs = optimisticCosts(graph, (edge, q, r) => delay(graph, edge, q, r));
  let longest = 0;
  for (let j = 0; j < graph.size; j++) {
    longest = Math.max(longest, Math.min(...costs.map((cost, q) => cost[j] + graph.times[q][j])));
  }
  return longest;
}

function* timesAndDelays(graph: TaskGraph): Generator<Float64Array> {
  yield* graph.times;
  const edges = new Float64Array(linksOf(graph).before.others.length);
  for (const q of graph.types.keys()) {
    for (const r of graph.types.keys()) yield edges.map((_, edge) => delay(graph, edge, q, r));
  }
}

function isChain({ predecessors }: TaskGraph): boolean {
  return predecessors.every((before, j) => j === 0 || before.includes(j - 1));
}
