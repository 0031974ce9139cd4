// `best` is simulated annealing from other offline algorithms' schedules, on each of the graph's parts in series.
// Its neighbourhood is forward–backward improvement, from resource-constrained project scheduling.
//
// - annealing.ts is the outer loop: which pass comes next, whether its result is accepted, and when to stop.
// - forward-backward.ts makes the passes, with random settings from perturbations.ts, on profile.ts's resource profiles.
// - assignment.ts goes on with a part that has no edges, where only loads matter, among the types of candidates.ts.
// - delays/ is the search on a network, where parts interact and it matters which processor of a type runs a task.
import { boundedParts, checkBound, type BoundedPart, type BoundOptions } from "../bounds/lower-bound.js";
import type { LpSolution } from "../lp/solution.js";
import { linksOf } from "../model/links.js";
import { hasDelays } from "../model/network.js";
import type { Platform } from "../model/platform.js";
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
import { Annealing, shorter, split, type Effort } from "./annealing.js";
import { annealAssignment } from "./assignment.js";
import { annealWithDelays } from "./delays/annealing.js";
import type { Timetable } from "./forward-backward.js";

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
 * The shortest schedule that we can find within a budget of steps. It is never worse than the algorithms that it starts
 * from. Each part is improved until it meets its lower bound or has used its share of the budget.
 */
export async function best(solution: LpSolution, options: BestOptions = {}): Promise<Schedule> {
  const { graph, platform } = solution;
  const budget = wholeNumber("The budget", options.budget ?? DEFAULT_BUDGET, 0);
  const random = seeded(options.seed ?? 1, "best");
  const parts = await boundedParts(solution, options);
  const open = parts.reduce((tasks, part) => tasks + (part.optimal ? 0 : part.graph.size), 0);
  const wideGap = WIDE_GAP * Math.max(1, Math.sqrt(MANY_TASKS / open));

  return withProgress("best", async (report) => {
    const starts = await startingSchedules(solution, options);
    const joined = new ScheduleBuilder(graph, platform);
    for (const part of parts) {
      const { size } = part.graph;
      const progress = (done: number): Promise<void> => {
        report((part.first + done * size) / graph.size);
        return pause(options.signal);
      };
      await progress(0);
      const least = (Math.min(budget, LEAST_STEPS) * size) / open;
      const effort = { budget: (budget * size) / open, least, wideGap, random, progress };
      if (hasDelays(graph)) return part.optimal ?? annealWithDelays(starts.flat(), part.bound, effort);
      const found = part.optimal ?? (await annealPart(part, platform, starts, effort));
      // In the sum over the parts, one's gap could hide another's wrong bound.
      checkBound(part.bound, found.makespan, `best on a part of ${graph.name}`);
      const offset = joined.makespan;
      found.type.forEach((q, j) => joined.place(part.first + j, q, found.processor[j], offset + found.start[j]));
    }
    return [...starts.flat(), joined].reduce(shorter);
  });
}

/**
 * The schedules of other offline algorithms, in two families. The first follows the LP, and so uses the types well
 * even where it is long. HeteroPrio's schedule is as good without the runs that it abandons.
 */
async function startingSchedules(
  solution: LpSolution,
  { rank, insertion, signal }: BestOptions,
): Promise<Schedule[][]> {
  const { graph, platform } = solution;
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
  return [schedules.slice(0, 2), schedules.slice(2)];
}

async function annealPart(
  part: BoundedPart,
  platform: Platform,
  starts: Schedule[][],
  effort: Effort,
): Promise<Schedule> {
  const families = starts.map((family) => family.map((start) => timetableOf(start, part)));
  if (linksOf(part.graph).before.others.length > 0) return new Annealing(part, platform, families, effort).run();
  const [first, second] = split(effort, 0.3);
  return annealAssignment(await new Annealing(part, platform, families, first).run(), part.bound, second);
}

/** What a schedule of the whole graph does with one part. */
function timetableOf({ type, start, end }: Schedule, { first, graph }: BoundedPart): Timetable {
  const last = first + graph.size;
  const offset = start.subarray(first, last).reduce((a, b) => Math.min(a, b));
  const ends = end.slice(first, last).map((time) => time - offset);
  return { backward: false, type: type.slice(first, last), end: ends, makespan: ends.reduce((a, b) => Math.max(a, b)) };
}
