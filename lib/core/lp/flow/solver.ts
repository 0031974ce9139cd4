/**
 * HLP by Dantzig–Wolfe decomposition. Put a price on each of the Q load rows, and what remains is the time–cost
 * trade-off problem of project scheduling, whose dual is a minimum-cost flow. Its solutions, the *points*, are the
 * columns of a tiny master program. The master finds their best convex combination, the *mix*, and its duals are the
 * next prices. The first stage finds LP*, the second the least work at LP*, and a third chooses among tied optima.
 *
 * - `solver.ts`: column generation, with Wentges's smoothing of the duals.
 * - `master.ts`, `stage.ts`, `load-rows.ts`: the restricted master, its objectives, and the rows that it has so far.
 * - `trade-off.ts`: the subproblem, on the tasks' cost curves (`curves.ts`) and an activity-on-arc `network.ts`.
 * - `simplex.ts`: the network simplex that solves it, with its basis (`tree.ts`) and its pivot rule (`pricing.ts`).
 * - `certificate.ts`: weak duality, from which every bound comes. Its sums are compensated (`sum.ts`).
 * - `ties.ts`, `perturbation.ts`: whether the third stage is needed, and its objective.
 */
import { fastestTypes } from "../../model/paths.js";
import type { Platform } from "../../model/platform.js";
import { withoutImpliedEdges } from "../implied-edges.js";
import type { Deadline } from "../limits.js";
import { lambdaOf, measure, noShares, type Measured, type Optimum } from "../solution.js";
import type { DualBound } from "./certificate.js";
import { LoadRows } from "./load-rows.js";
import { LAMBDA_WEIGHT, Master } from "./master.js";
import { networkOf, type Network } from "./network.js";
import { Perturbation } from "./perturbation.js";
import { Stage } from "./stage.js";
import { tiesIn } from "./ties.js";
import { TradeOff, type Point } from "./trade-off.js";

/** An answer is accepted if a dual solution comes this close to it, relatively. */
const PROOF = 1e-9;
/** Relative differences below this are rounding noise. */
const NOISE = 1e-13;
/** The weight of the best prices so far in the next ones tried. It damps swings, which cost many pivots. */
const SMOOTHING = 0.7;
const MAX_ROUNDS = 2000;

/** Solves one graph on many platforms. It repeats no solve that would take the same steps, and shares nothing else. */
export class FlowSolver {
  private readonly solved: { rows: LoadRows; optimum: Optimum }[] = [];
  private network?: Network;

  /** `fastest` has every task on its fastest type. */
  constructor(private readonly fastest: Measured) {}

  /** The least-work optimum, or `undefined` if it cannot be proved. */
  async solve(platform: Platform, deadline: Deadline): Promise<Optimum | undefined> {
    const earlier = this.solved.find(({ rows }) => rows.sameOn(platform));
    if (earlier) return earlier.optimum;
    const { graph } = this.fastest;
    const rows = new LoadRows(platform);
    const tradeOff = new TradeOff(graph, () => (this.network ??= networkOf(withoutImpliedEdges(graph))), deadline);
    const optimum = await new ColumnGeneration(this.fastest, rows, tradeOff, deadline).solve();
    if (optimum) this.solved.push({ rows, optimum });
    return optimum;
  }
}

class ColumnGeneration {
  private readonly points: Point[];
  /** The best proof of the first stage, which outlives a restart. */
  private onLambda: DualBound;

  constructor(
    private readonly fastest: Measured,
    private readonly rows: LoadRows,
    private readonly tradeOff: TradeOff,
    private readonly deadline: Deadline,
  ) {
    const { graph, path, loads } = fastest;
    this.points = [{ type: fastestTypes(graph), moves: [], path, loads }];
    this.onLambda = { prices: [1, ...loads.map(() => 0)], cost: path };
  }

  /** A new load row starts the stages again, from the points and the proof found so far. */
  async solve(): Promise<Optimum | undefined> {
    const counts = [...this.rows.counts];
    const optimum = await this.stages(counts);
    return this.rows.counts.some((count, q) => count !== counts[q]) ? this.solve() : optimum;
  }

  private async stages(counts: Platform): Promise<Optimum | undefined> {
    const { graph, path, work } = this.fastest;
    const master = new Master(this.points, counts, path);
    const first = new Stage(master, counts);
    if (!(await this.generate(first, this.onLambda, [0, 0.7]))) return undefined;
    const lp = first.objective() <= path * (1 + NOISE) ? path : first.objective();

    const second = new Stage(master, counts, lp);
    const ofFastest = { prices: [LAMBDA_WEIGHT, ...counts.map(() => 1)], cost: LAMBDA_WEIGHT * path + work };
    const onWork = await this.generate(second, second.better(ofFastest, second.rescale(this.onLambda)), [0.7, 0.85]);
    if (!onWork) return undefined;
    const proved = (found: Measured): Optimum | undefined => {
      const reaches = Math.max(lp, lambdaOf(found, counts)) <= first.lowerBound(this.onLambda) * (1 + PROOF);
      return reaches && found.work <= second.lowerBound(onWork) * (1 + PROOF) ? { ...found, lp } : undefined;
    };

    const mixed = this.allocationOf(master);
    const tiedShares = tiesIn(mixed, master);
    if (!tiedShares) return proved(mixed);
    const perturbation = new Perturbation(graph, second.duals().slice(1));
    const third = new Stage(master, counts, lp, perturbation);
    const guess = { prices: perturbation.balance(third.rescale(onWork).prices, tiedShares), cost: -Infinity };
    const untied = (await this.generate(third, guess, [0.85, 0.95])) && proved(this.allocationOf(master));
    return untied ?? proved(mixed);
  }

  /**
   * Adds points, starting from the prices of `best`, until the master is optimal, and returns the best proof. It gives
   * up if a load row is added. Progress goes from `start` to `end` as the gap loses five digits: later rounds take
   * hardly any pivots.
   */
  private async generate(stage: Stage, best: DualBound, [start, end]: number[]): Promise<DualBound | undefined> {
    const { master, lp, perturbation } = stage;
    const { deadline } = this;
    // Where the loads decide λ, the first stage's prices often prove the work too, so they are tried as they are.
    let smoothing = perturbation || (lp !== undefined && lp > this.fastest.path) ? 1 : SMOOTHING;
    // With no price on the path there is no network to solve, so the first stage does without one while that helps.
    let loadsOnly = lp === undefined;
    for (let round = 0; round < MAX_ROUNDS && master.optimise(); round++) {
      // While λ is unknown its lower bound stands for it: a row that comes late wastes the pivots made without it.
      if (this.rows.addViolated(master.totals().loads, lp ?? stage.lowerBound(best))) return undefined;
      const gap = (): number => 1 - stage.lowerBound(best) / stage.objective();
      if (gap() <= 10 * NOISE) return best;
      deadline.report(start + ((end - start) * Math.min(5, -Math.log10(Math.min(1, gap())))) / 5);
      await deadline.pause();

      const duals = stage.duals();
      const weight = loadsOnly || duals[0] === 0 ? 0 : smoothing;
      const prices = duals.map((price, r) => weight * best.prices[r] + (1 - weight) * price);
      if (loadsOnly) prices[0] = 0;
      const found = await this.tradeOff.solve(prices, perturbation);
      if (!found) return undefined;
      // The point's cost only says whether a proof is worth making. Rounding may have kept it from the optimum.
      const estimate = { prices, cost: stage.cost(prices, found.point) };
      if (stage.better(best, estimate) === estimate) best = stage.better(best, found.prove());
      if (lp === undefined) {
        this.onLambda = best;
        deadline.bound = Math.max(deadline.bound, stage.lowerBound(best) * (1 - PROOF));
      }

      const improves = stage.cost(duals, found.point) < stage.costOfMix(duals) * (1 - NOISE);
      if (gap() <= 10 * NOISE || (!improves && weight === 0 && prices[0] === duals[0])) return best;
      this.points.push(found.point);
      master.add(found.point);
      if (loadsOnly) loadsOnly = improves;
      // Smoothed prices may find nothing new, a mis-pricing. The next ones are then nearer the master's own.
      else smoothing = improves || smoothing === 1 ? smoothingAt(round, stage) : Math.max(0, smoothing - 0.35);
    }
    return undefined;
  }

  private allocationOf(master: Master<Point>): Measured {
    const shares = noShares(this.fastest.graph);
    for (const { point, weight } of master.mix()) {
      const { type, moves } = point;
      for (const { task, to, share } of moves) {
        shares[type[task]][task] -= weight * share;
        shares[to][task] += weight * share;
      }
      for (let j = 0; j < type.length; j++) shares[type[j]][j] += weight;
    }
    return measure(this.fastest.graph, shares);
  }
}

/** The third stage starts very near its answer, which the master does not know yet, so its first steps are short. */
function smoothingAt(round: number, { perturbation }: Stage): number {
  return perturbation ? Math.max(SMOOTHING, 1 - 0.005 * 1.5 ** round) : SMOOTHING;
}
