import { boundedParts, type BoundedPart, type BoundOptions } from "../bounds/lower-bound.js";
import type { LpSolution } from "../lp/solution.js";
import { hasDelays } from "../model/network.js";
import { ScheduleBuilder, type Schedule } from "../model/schedule.js";
import { cpop } from "../offline/cpop.js";
import { est } from "../offline/est.js";
import { heft, type HeftOptions } from "../offline/heft.js";
import { heteroPrio } from "../offline/heteroprio.js";
import { roundB } from "../offline/hlp-b.js";
import { ols } from "../offline/ols.js";
import { peft } from "../offline/peft.js";
import { round } from "../offline/rounding.js";
import { wholeNumber } from "../support/errors.js";
import { pause } from "../support/interrupt.js";
import { withProgress } from "../support/progress.js";
import { seeded } from "../support/random.js";
import type { Outline } from "./passes.js";
import { Search, shorter } from "./search.js";

export const DEFAULT_BUDGET = 10_000_000;
/** Up to this many steps are spent on any gap at all. */
const LEAST_STEPS = 3_000_000;
/** With this many tasks to search, this gap is worth the whole budget. Fewer tasks need fewer steps for the same gap. */
const WIDE_GAP = 0.1;
const MANY_TASKS = 1000;

export interface BestOptions extends HeftOptions, BoundOptions {
  /** The most steps that the search may take. A step places one task once. */
  readonly budget?: number;
  readonly seed?: number;
}

/**
 * The shortest schedule that we can find within a budget of steps. It starts from the other offline algorithms, so it
 * is never worse than they are. Parts in series are improved one by one, each until it meets its lower bound or has
 * used its share of the budget.
 */
export async function best(solution: LpSolution, options: BestOptions = {}): Promise<Schedule> {
  const { graph, platform } = solution;
  const budget = wholeNumber("The budget", options.budget ?? DEFAULT_BUDGET, 0);
  const random = seeded(options.seed ?? 1, "best");
  const parts = await boundedParts(solution, options);
  const open = parts.reduce((tasks, part) => tasks + (part.optimal ? 0 : part.graph.size), 0);
  const wideGap = WIDE_GAP * Math.max(1, Math.sqrt(MANY_TASKS / open));

  return withProgress("best", async (report) => {
    const known = await startingSchedules(solution, options);
    const families = [known.slice(0, 2), known.slice(2)];
    const joined = new ScheduleBuilder(graph, platform);
    for (const part of parts) {
      const { size } = part.graph;
      const rest = (done: number): Promise<void> => {
        report((part.first + done * size) / graph.size);
        return pause(options.signal);
      };
      await rest(0);
      const rivals = (): Outline[][] => families.map((family) => family.map((start) => outlineOf(start, part)));
      const effort = {
        budget: (budget * size) / open,
        least: (Math.min(budget, LEAST_STEPS) * size) / open,
        wideGap,
        rest,
      };
      const found = part.optimal ?? (await new Search(part, platform, rivals(), effort, random).run());
      const offset = joined.makespan;
      found.type.forEach((q, j) => joined.place(part.first + j, q, found.processor[j], offset + found.start[j]));
    }
    return [...known, joined].reduce(shorter);
  });
}

/**
 * The schedules of the other offline algorithms. The first two follow the LP, and so use the types well even where they
 * are long. HeteroPrio's is as good without the runs that it abandons.
 */
export async function startingSchedules(solution: LpSolution, options: BestOptions): Promise<Schedule[]> {
  const { graph, platform } = solution;
  const { rank, insertion, signal } = options;
  const forTwoTypes = [
    () => ols(graph, platform, roundB(solution)),
    ...(hasDelays(graph) ? [] : [() => ({ ...heteroPrio(graph, platform), abandoned: [] })]),
  ];
  const schedules: Schedule[] = [];
  for (const make of [
    () => ols(graph, platform, round(solution)),
    () => est(graph, platform, round(solution)),
    () => heft(graph, platform, { rank, insertion }),
    () => peft(graph, platform),
    () => cpop(graph, platform),
    ...(platform.length === 2 ? forTwoTypes : []),
  ]) {
    await pause(signal);
    schedules.push(make());
  }
  return schedules;
}

/** What a schedule of the whole graph does with one part. */
function outlineOf({ type, start, end }: Schedule, { first, graph }: BoundedPart): Outline {
  const last = first + graph.size;
  const offset = start.subarray(first, last).reduce((a, b) => Math.min(a, b));
  const ends = end.slice(first, last).map((time) => time - offset);
  return { backward: false, type: type.slice(first, last), end: ends, makespan: ends.reduce((a, b) => Math.max(a, b)) };
}
