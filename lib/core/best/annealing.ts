import type { BoundedPart } from "../bounds/lower-bound.js";
import { largestAmong, linksOf } from "../model/links.js";
import type { Platform } from "../model/platform.js";
import { appendInOrder } from "../model/pool.js";
import type { Schedule } from "../model/schedule.js";
import { accepts, type Random } from "../support/random.js";
import { sortedBy } from "../support/sort.js";
import { Packing } from "./packing.js";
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
  private readonly independent: boolean;
  private best: Timetable;
  private steps = 0;
  private justifiedSteps = 0;

  constructor(
    private readonly part: BoundedPart,
    private readonly platform: Platform,
    private readonly families: readonly (readonly Timetable[])[],
    private readonly effort: Effort,
  ) {
    this.independent = linksOf(part.graph).before.others.length === 0;
    this.best = families.flat().reduce(shorter);
    this.passes = new ForwardBackward(part.graph, platform, 2 * this.best.makespan, effort.random);
    this.perturbations = new Perturbations(part.graph, platform, effort.random);
  }

  async run(): Promise<Schedule> {
    const last = this.independent ? 1 - JUSTIFIED_SHARE : 1;
    const tooLong = 1.8 * this.best.makespan;
    // The shortest start often leads nowhere, so the best of each family gets a trial, and the winner gets the rest.
    const tried: Pass[] = [];
    for (const family of this.families) {
      const improved: Pass[] = [];
      for (const start of family) {
        if (start.makespan < tooLong && this.done < 1) improved.push(await this.improve(await this.improve(start)));
      }
      if (improved.length === 0) continue;
      tried.push(await this.anneal(improved.reduce(shorter), Math.min(last, this.done + TRIAL_SHARE * last), 0));
    }
    if (tried.length > 0) await this.anneal(tried.reduce(shorter), last, this.setback);
    if (this.independent && this.done < 1) await this.pack();
    return this.schedule();
  }

  /** How many steps are worth taking in all. That falls as the gap closes. */
  private get allowed(): number {
    const { budget, least, wideGap } = this.effort;
    const gap = this.best.makespan / this.part.bound - 1;
    return gap > 1e-9 ? Math.max(least, budget * Math.min(1, gap / wideGap)) : 0;
  }

  private get done(): number {
    return this.steps < this.allowed ? this.steps / this.allowed : 1;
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
      const next = await (!this.independent && this.justifiedSteps < JUSTIFIED_SHARE * this.steps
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
    if (next.makespan < 1.03 * current.makespan && !this.independent)
      next = await this.justify(next, perturbations.reassignments(4, 0));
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

  private async pack(): Promise<void> {
    const packing = new Packing(this.schedule(), this.effort.random);
    const { size } = this.part.graph;
    const stride = Math.max(size, 2000);
    const rounds = Math.floor((this.allowed - this.steps) / stride);
    for (let round = 1; round <= rounds && this.allowed > 0; round++) {
      await this.record(packing.anneal(3 * stride, round / rounds), stride);
    }
  }

  private improve(timetable: Timetable): Promise<Pass> {
    return this.record(this.passes.serial(timetable));
  }

  private async record<T extends Timetable>(made: T, steps: number = made.end.length): Promise<T> {
    this.steps += steps;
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
