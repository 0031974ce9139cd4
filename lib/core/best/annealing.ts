import type { BoundedPart } from "../bounds/lower-bound.js";
import { largestAmong, linksOf } from "../model/links.js";
import type { Platform } from "../model/platform.js";
import { appendInOrder } from "../model/pool.js";
import type { Schedule } from "../model/schedule.js";
import { accepts, type Random } from "../support/random.js";
import { sortedBy } from "../support/sort.js";
import { ForwardBackward, type Pass, type Timetable } from "./forward-backward.js";
import { Perturbations, type Reassignment } from "./perturbations.js";

/** The share of the steps that go to justification. */
const JUSTIFIED_SHARE = 0.6;
/** The share of the steps that go to trying each family of starts. */
const TRIAL_SHARE = 0.12;

export interface Effort {
  readonly budget: number;
  /** However narrow its gap, a schedule gets this many steps. */
  readonly least: number;
  /** A schedule this far above its bound gets the whole budget, and a nearer one gets less in proportion. */
  readonly wideGap: number;
  readonly random: Random;
  /** Is told what share of the search is done. It is where the search may be interrupted. */
  progress(done: number): Promise<void>;
}

/** How many steps are worth taking in all. That falls as the gap closes. */
export function stepsAllowed({ budget, least, wideGap }: Effort, makespan: number, bound: number): number {
  const gap = makespan / bound - 1;
  return gap > 1e-9 ? Math.max(least, budget * Math.min(1, gap / wideGap)) : 0;
}

/** The efforts of two searches in a row, the first of which gets this share. */
export function split(effort: Effort, share: number): Effort[] {
  return [share, 1 - share].map((length, k) => ({
    ...effort,
    budget: length * effort.budget,
    least: length * effort.least,
    progress: (done) => effort.progress(k * share + length * done),
  }));
}

export function shorter<T extends { readonly makespan: number }>(a: T, b: T): T {
  return b.makespan < a.makespan ? b : a;
}

/**
 * Simulated annealing over whole passes. A neighbour comes either from a perturbed serial pass, which can change the
 * shape of a schedule, or from justifying it to and fro, which trades types between tasks and keeps its shape.
 */
export class Annealing {
  private readonly passes: ForwardBackward;
  private readonly perturbations: Perturbations;
  private best: Timetable;
  private steps = 0;
  private justifiedSteps = 0;

  constructor(
    private readonly part: BoundedPart,
    private readonly platform: Platform,
    private readonly families: readonly (readonly Timetable[])[],
    private readonly effort: Effort,
  ) {
    this.best = families.flat().reduce(shorter);
    this.passes = new ForwardBackward(part.graph, platform, 2 * this.best.makespan, effort.random);
    this.perturbations = new Perturbations(part.graph, platform, effort.random);
  }

  async run(): Promise<Schedule> {
    const tooLong = 1.8 * this.best.makespan;
    // The shortest start often leads nowhere, so the best of each family gets a trial, and the winner gets the rest.
    const tried: Pass[] = [];
    for (const family of this.families) {
      const improved: Pass[] = [];
      for (const start of family) {
        if (start.makespan < tooLong && this.done < 1) improved.push(await this.improve(await this.improve(start)));
      }
      if (improved.length === 0) continue;
      tried.push(await this.anneal(improved.reduce(shorter), Math.min(1, this.done + TRIAL_SHARE), 0));
    }
    if (tried.length > 0) await this.anneal(tried.reduce(shorter), 1, this.setback);
    return this.schedule();
  }

  private get done(): number {
    const allowed = stepsAllowed(this.effort, this.best.makespan, this.part.bound);
    return this.steps < allowed ? this.steps / allowed : 1;
  }

  /** The rise in makespan that is worth risking, as a fraction. One pass changes much of a large graph, which gains less. */
  private get setback(): number {
    return 0.01 * Math.min(3, (660 / this.part.graph.size) ** 1.5);
  }

  /** Cools to zero, from a temperature relative to the makespan, until that share of the search is done. */
  private async anneal(current: Pass, until: number, firstTemperature: number): Promise<Pass> {
    // A large graph needs more passes to settle.
    const passes = Math.round(Math.min(20, 3 + Math.sqrt(this.part.graph.size) / 8));
    while (this.done < until) {
      const next = await (this.justifiedSteps < JUSTIFIED_SHARE * this.steps
        ? this.justify(current, this.perturbations.reassignments(passes, 2 * this.setback))
        : this.perturb(current));
      const temperature = current.makespan * firstTemperature * Math.max(0, 1 - this.done / until);
      if (accepts(this.effort.random, next.makespan - current.makespan, temperature)) current = next;
    }
    return current;
  }

  /** A perturbed pass, whose result is improved for as long as it looks promising. */
  private async perturb(current: Pass): Promise<Pass> {
    const { passes, perturbations, effort } = this;
    const perturbation = perturbations.draw();
    let next = await this.record(passes.serial(current, perturbation));
    if (effort.random() < 0.4) next = await this.record(passes.serial(next, { ...perturbation, noise: 0, alpha: 0 }));
    if (next.makespan < 1.1 * current.makespan) next = await this.improve(next);
    if (next.makespan < 1.03 * current.makespan) next = await this.justify(next, perturbations.reassignments(4, 0));
    if (next.makespan < current.makespan) perturbations.reward(perturbation);
    return next;
  }

  private async justify(pass: Pass, reassignments: readonly Reassignment[]): Promise<Pass> {
    for (const reassignment of reassignments) {
      if (this.done === 1) break;
      pass = await this.record(this.passes.justify(pass, reassignment));
      this.justifiedSteps += pass.end.length;
    }
    return pass;
  }

  private improve(timetable: Timetable): Promise<Pass> {
    return this.record(this.passes.serial(timetable));
  }

  private async record(made: Pass): Promise<Pass> {
    this.steps += made.end.length;
    this.best = shorter(this.best, made);
    await this.effort.progress(this.done);
    return made;
  }

  /** The best timetable with its processors, dealt in order of start. Rounding must not put a task before a predecessor. */
  private schedule(): Schedule {
    const { type, end } = this.best.backward ? this.passes.serial(this.best) : this.best;
    const { graph } = this.part;
    const { before } = linksOf(graph);
    const start = end.map((finish, j) => finish - this.passes.times[type[j]][j]);
    for (const j of start.keys()) start[j] = Math.max(start[j], largestAmong(before, j, start));
    return appendInOrder(graph, this.platform, type, sortedBy(start, Int32Array.from(start.keys())));
  }
}
