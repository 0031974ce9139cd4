import { runsOf, type Plan, type Run, type Schedule } from "../../core/model/schedule.js";
import { InputError } from "../../core/support/errors.js";
import { brief, plain } from "../figure.js";
import type { Rectangle } from "../shapes.js";
import type { Lanes } from "./lanes.js";
import { sampled } from "./sample.js";

/** A schedule, with a plan's label and bounds if it has them. */
export type Drawable = Schedule & Partial<Pick<Plan, "label" | "lp" | "bound">>;

/** By default, up to this many tasks get labels, and up to this many transfers arrows. */
export const FEW = 60;
/** Past this many, bars are sampled and arrows refused. */
export const MOST_DRAWN = 5000;

/** One schedule's part of a Gantt chart. */
export class Panel {
  /** The completed runs, in task order, and those of them that are in view. */
  readonly completed: readonly Run[];
  readonly runs: readonly Run[];

  constructor(
    readonly plan: Drawable,
    readonly lanes: Lanes,
    readonly window: readonly number[],
  ) {
    const [from, to] = window;
    if (!(from < to && Number.isFinite(to - from))) throw new InputError(`A window cannot go from ${from} to ${to}.`);
    this.completed = runsOf(plan);
    this.runs = this.inView(this.completed);
  }

  inView<T extends Run>(runs: readonly T[]): T[] {
    const [from, to] = this.window;
    return runs.filter(({ type, start, end }) => this.lanes.counts[type] > 0 && start <= to && end >= from);
  }

  barOf(run: Run): Rectangle {
    const [left, right] = [Math.max(this.window[0], run.start), Math.min(this.window[1], run.end)];
    return { left, right, top: this.lanes.at(run, 0.1), bottom: this.lanes.at(run, 0.9) };
  }

  /** The rectangles of each colour: one for each run in view, or a sample if those are too many. */
  barsOf(all: readonly Run[], colourOf: (run: Run) => number = () => 0): Rectangle[][] {
    const runs = this.inView(all);
    if (runs.length > MOST_DRAWN) return sampled(runs, colourOf, this.lanes, this.window);
    const found: Rectangle[][] = [[]];
    for (const run of runs) (found[colourOf(run)] ??= []).push(this.barOf(run));
    return found;
  }

  /** A trace that shows nothing until the pointer is over the middle of a bar, and then says `what` it is. */
  hover<T extends Run>(all: readonly T[], what: (run: T) => string): object {
    const runs = this.inView(all);
    const bars = runs.length > MOST_DRAWN ? [] : runs.map((run) => this.barOf(run));
    const [x, y] = [bars.map((bar) => (bar.left + bar.right) / 2), bars.map((bar) => (bar.top + bar.bottom) / 2)];
    return { x, y, mode: "none", text: bars.map((_, k) => during(what(runs[k]), runs[k])), hoverinfo: "text" };
  }
}

export function during(what: string, { start, end }: Pick<Run, "start" | "end">): string {
  return plain(`${what}: ${brief(start, 7)} to ${brief(end, 7)}`);
}
