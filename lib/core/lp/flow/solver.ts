import type { Platform } from "../../model/platform.js";
import type { Deadline } from "../limits.js";
import { lambdaOf, measure, type Measured } from "../solution.js";
import { blendOf, type Blend } from "./blend.js";
import { LAMBDA_WEIGHT, Master } from "./master.js";
import { costOf, Stage, type Quote } from "./stage.js";
import { Tilt } from "./tilt.js";
import { TradeOff, type Point } from "./trade-off.js";

/** An answer is accepted if a dual solution comes this close to it, relatively. */
const PROOF = 1e-9;
/** Relative differences below this are rounding noise. */
const NOISE = 1e-13;
/** The weight of the best prices so far in the next ones tried. It damps swings, which cost many pivots. */
const SMOOTHING = 0.7;
const MAX_ROUNDS = 2000;
/** How many tasks' types in earlier points are kept for later platforms. */
const MEMORY = 5e6;

/**
 * Solves HLP by Dantzig–Wolfe decomposition. Put a price on each of the Q load rows, and what remains is a network
 * problem (`TradeOff`). Its solutions are mixed by a tiny linear program (`Master`), whose duals are the next prices.
 * The first stage finds LP*, the second the least work at LP*. Where tasks tie, a third chooses among those optima.
 * What was found for one platform serves the next.
 */
export class FlowSolver {
  private readonly tradeOff: TradeOff;
  private readonly start: Point;
  private readonly points: Point[] = [];
  private readonly quotes: Quote[];

  constructor(private readonly fastest: Measured) {
    this.tradeOff = new TradeOff(fastest.graph);
    this.start = this.tradeOff.cheapest({ load: fastest.loads.map(() => 1) });
    const prices = [LAMBDA_WEIGHT, ...fastest.loads.map(() => 1)];
    this.quotes = [{ prices, cost: costOf(prices, fastest) }];
  }

  /** The least-work optimum, or `undefined` if it cannot be proved. */
  async solve(platform: Platform, deadline: Deadline): Promise<(Measured & { lp: number }) | undefined> {
    const { graph, path } = this.fastest;
    const master = new Master([this.start, ...this.points], platform, path);
    const first = new Stage(master, platform);
    const lowest = await this.run(first, this.bestQuote(first), deadline, [0, 0.7]);
    if (lowest === undefined) return undefined;
    const reached = lambdaOf(master.totals(), platform);
    const lp = reached <= path * (1 + NOISE) ? path : reached;
    const second = new Stage(master, platform, lp);
    const leastWork = await this.run(second, this.bestQuote(second), deadline, [0.7, 0.85]);
    if (leastWork === undefined) return undefined;

    const proved = ({ shares }: Blend): (Measured & { lp: number }) | undefined => {
      const found = measure(graph, shares);
      const reaches = Math.max(lp, lambdaOf(found, platform)) <= lowest * (1 + PROOF);
      return reaches && found.work <= leastWork * (1 + PROOF) ? { ...found, lp } : undefined;
    };
    // Where tasks tie, the mix can split them all alike, and rounding would then send them all the same way.
    const blend = blendOf(graph, master);
    if (blend.tied <= platform.length + graph.size / 100) return proved(blend);
    const tilt = new Tilt(graph, second.wanted().slice(1));
    const third = new Stage(master, platform, lp, tilt);
    const guess = tilt.balance(this.bestQuote(third).prices, blend.ofSplit);
    const tilted = await this.run(third, { prices: guess, cost: -Infinity }, deadline, [0.85, 0.95]);
    return (tilted !== undefined && proved(blendOf(graph, master))) || proved(blend);
  }

  /**
   * Adds points, starting from the prices of `best`, until the master is optimal. Returns a proven lower bound on its
   * objective. Progress goes from `start` to `end` as the gap loses five digits: later rounds take hardly any pivots.
   */
  private async run(
    stage: Stage,
    best: Quote,
    deadline: Deadline,
    [start, end]: [number, number],
  ): Promise<number | undefined> {
    const { master, lp, tilt } = stage;
    const { path } = this.fastest;
    // Where the loads decide λ, the first stage's prices often prove the work too, so they are tried as they are.
    let smoothing = tilt || (lp !== undefined && lp > path) ? 1 : SMOOTHING;
    // With no price on the path there is no network to solve, so the first stage does without one while that helps.
    let loadsOnly = lp === undefined;
    for (let round = 0; round < MAX_ROUNDS && master.optimise(); round++) {
      await deadline.pause();
      const objective = stage.objective();
      if (lp === undefined && objective <= path * (1 + NOISE)) return path;

      const wanted = stage.wanted();
      const weight = loadsOnly || wanted[0] === 0 ? 0 : smoothing;
      const prices = wanted.map((price, r) => weight * best.prices[r] + (1 - weight) * price);
      if (loadsOnly) prices[0] = 0;
      const [pathPrice, ...load] = prices;
      const point = await this.tradeOff.solve(pathPrice, { load, tilt }, deadline);
      if (!point) return undefined;

      const quote = { prices, cost: stage.cost(prices, point) };
      const gap = 1 - stage.bound(quote) / objective;
      const improves = stage.cost(wanted, point) < stage.costOfMix(wanted) * (1 - NOISE);
      const done = gap <= 10 * NOISE || (!improves && weight === 0 && pathPrice === wanted[0]);
      // Close to the end, quotes and points are too alike to be worth keeping.
      if (!tilt && (done || gap > 1e-3)) this.quotes.push(quote);
      if (done || gap > 1e-5) this.remember(point);
      if (done) {
        const proof = this.tradeOff.certificate(pathPrice, load);
        return stage.bound({ prices: [proof.pathPrice, ...load], cost: proof.value });
      }
      master.add(point);
      best = stage.better(best, quote);
      if (lp === undefined) deadline.bound = Math.max(deadline.bound, stage.bound(best) * (1 - PROOF));
      deadline.report(start + ((end - start) * Math.min(5, -Math.log10(1 - stage.bound(best) / objective))) / 5);
      if (loadsOnly) loadsOnly = improves;
      // Smoothed prices may find nothing new. Only the master's own can then settle the matter.
      else smoothing = improves || smoothing === 1 ? smoothingAt(round, stage) : 0;
    }
    return undefined;
  }

  private bestQuote(stage: Stage): Quote {
    return this.quotes.map((quote) => stage.rescale(quote)).reduce((a, b) => stage.better(a, b));
  }

  private remember(point: Point): void {
    if (this.points.push(point) > Math.min(500, MEMORY / this.fastest.graph.size)) this.points.shift();
  }
}

/** The third stage starts very near its answer, which the master does not know yet, so its first steps are short. */
function smoothingAt(round: number, { tilt }: Stage): number {
  return tilt ? Math.max(SMOOTHING, 1 - 0.005 * 1.5 ** round) : SMOOTHING;
}
