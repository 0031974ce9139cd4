import type { BoundedPart } from "../bounds/lower-bound.js";
import { largestAmong, linksOf } from "../model/links.js";
import type { Platform } from "../model/platform.js";
import { appendInOrder } from "../model/pool.js";
import type { Schedule } from "../model/schedule.js";
import type { Random } from "../support/random.js";
import { sortedBy } from "../support/sort.js";
import { Moves, type Trade } from "./moves.js";
import { Packing } from "./packing.js";
import { Passes, type Draft, type Outline } from "./passes.js";

/** The share of the steps that go to sliding or, for tasks with no edges, to packing. */
const FINE_SHARE = 0.6;
/** The share of the steps that go to trying each family of starts. */
const TRIAL_SHARE = 0.12;
/** A move of packing is this much quicker than placing a task. */
const MOVES_A_STEP = 3;

export interface Effort {
  readonly budget: number;
  /** However narrow its gap, a schedule gets this many steps. */
  readonly least: number;
  /** A schedule this far above its bound gets the whole budget, and a nearer one gets less in proportion. */
  readonly wideGap: number;
  /** Is told what share of the search is done. It is where the search may be interrupted. */
  rest(done: number): Promise<void>;
}

export function shorter<T extends { readonly makespan: number }>(a: T, b: T): T {
  return b.makespan < a.makespan ? b : a;
}

/**
 * Simulated annealing over whole passes. A round either rebuilds the present draft with a random move, which can change
 * its shape, or slides it to and fro, which trades types between tasks and keeps its shape.
 */
export class Search {
  private readonly passes: Passes;
  private readonly moves: Moves;
  private readonly rivals: readonly (readonly Outline[])[];
  private readonly independent: boolean;
  private best: Outline;
  private steps = 0;
  private slid = 0;

  /** `rivals` are families of schedules to start from. */
  constructor(
    private readonly part: BoundedPart,
    private readonly platform: Platform,
    rivals: readonly (readonly Outline[])[],
    private readonly effort: Effort,
    private readonly random: Random,
  ) {
    this.independent = linksOf(part.graph).before.others.length === 0;
    this.best = rivals.flat().reduce(shorter);
    const horizon = 2 * this.best.makespan;
    this.rivals = rivals.map((starts) => starts.filter(({ makespan }) => makespan < 0.9 * horizon));
    this.passes = new Passes(part.graph, platform, horizon, random);
    this.moves = new Moves(part.graph, platform, random);
  }

  async run(): Promise<Schedule> {
    const last = this.independent ? 1 - FINE_SHARE : 1;
    // The shortest start often leads nowhere, so the best of each family gets a trial, and the winner gets the rest.
    const tried: Draft[] = [];
    for (const starts of this.rivals) {
      const tidied: Draft[] = [];
      for (const start of starts) if (this.done < 1) tidied.push(await this.tidy(await this.tidy(start)));
      if (tidied.length === 0) continue;
      const start = tidied.reduce(shorter);
      tried.push(await this.anneal(start, Math.min(last, this.done + TRIAL_SHARE * last), 0));
    }
    if (tried.length > 0) await this.anneal(tried.reduce(shorter), last, 1);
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

  /** Goes on until that share of the search is done. With no `warmth` it never takes a longer draft. */
  private async anneal(present: Draft, until: number, warmth: number): Promise<Draft> {
    const { size } = this.part.graph;
    // One pass changes much of a large graph, so that it needs longer to settle, and has less to gain from a setback.
    const slides = Math.round(Math.min(20, 3 + Math.sqrt(size) / 8));
    const setback = 0.01 * Math.min(3, (660 / size) ** 1.5);
    while (this.done < until) {
      const draft = await (!this.independent && this.slid < FINE_SHARE * this.steps
        ? this.slide(present, this.moves.trades(slides, 2 * setback))
        : this.rebuild(present));
      const heat = warmth * setback * Math.max(0, 1 - this.done / until);
      if (draft.makespan <= present.makespan * (1 - heat * Math.log(1 - this.random()))) present = draft;
    }
    return present;
  }

  /** Makes a move, and tidies up for as long as the result looks promising. */
  private async rebuild(present: Draft): Promise<Draft> {
    const move = this.moves.draw();
    let draft = await this.note(this.passes.rebuild(present, move));
    if (this.random() < 0.4) draft = await this.note(this.passes.rebuild(draft, { ...move, noise: 0, lean: 0 }));
    if (draft.makespan < 1.1 * present.makespan) draft = await this.tidy(draft);
    if (draft.makespan < 1.03 * present.makespan && !this.independent) {
      draft = await this.slide(draft, this.moves.trades(4, 0));
    }
    if (draft.makespan < present.makespan) this.moves.reward(move);
    return draft;
  }

  private async slide(draft: Draft, trades: readonly Trade[]): Promise<Draft> {
    for (const trade of trades) {
      if (this.done === 1) break;
      draft = await this.note(this.passes.slide(draft, trade));
      this.slid += draft.end.length;
    }
    return draft;
  }

  private async pack(): Promise<void> {
    const packing = new Packing(this.schedule(), this.random);
    const { size } = this.part.graph;
    const stride = Math.max(size, 2000);
    const rounds = Math.floor((this.allowed - this.steps) / stride);
    for (let round = 1; round <= rounds && this.allowed > 0; round++) {
      await this.note(packing.anneal(MOVES_A_STEP * stride, round / rounds), stride);
    }
  }

  private tidy(outline: Outline): Promise<Draft> {
    return this.note(this.passes.rebuild(outline));
  }

  private async note<T extends Outline>(made: T, steps: number = made.end.length): Promise<T> {
    this.steps += steps;
    this.best = shorter(this.best, made);
    await this.effort.rest(this.done);
    return made;
  }

  /** The best outline with its processors, dealt in order of start. Rounding must not put a task before a predecessor. */
  private schedule(): Schedule {
    const { type, end } = this.best.backward ? this.passes.rebuild(this.best) : this.best;
    const { graph } = this.part;
    const { before } = linksOf(graph);
    const start = end.map((finish, j) => finish - this.passes.times[type[j]][j]);
    start.forEach((time, j) => (start[j] = Math.max(time, largestAmong(before, j, start))));
    return appendInOrder(graph, this.platform, type, sortedBy(start, Int32Array.from(start.keys())));
  }
}
