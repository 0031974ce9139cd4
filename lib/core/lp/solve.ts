import type { TaskGraph } from "../model/graph.js";
import { withNetwork, withoutNetwork, type NetworkOptions } from "../model/network.js";
import { fastestTypes } from "../model/paths.js";
import { fit, platformName, processorCount, type Platform, type PlatformLike } from "../model/platform.js";
import { InputError, oneOf } from "../support/errors.js";
import { pause, type Interruptible } from "../support/interrupt.js";
import { withProgress } from "../support/progress.js";
import { FlowSolver } from "./flow/solver.js";
import type { WarmStart } from "./highs.js";
import { lean } from "./lean.js";
import type { Goal } from "./library.js";
import { checkRange, checkSize, Deadline } from "./limits.js";
import { lambdaOf, measure, wholeShares, type LpSolution, type Measured } from "./solution.js";
import { solveInterruptibly } from "./thread.js";
import { transferTimes } from "./transfers.js";

export const SOLVERS = ["flow", "highs", "glpk"] as const;
export const OPTIMA = ["least-work", "vertex", "integer"] as const;
type Solver = (typeof SOLVERS)[number];

export interface LpOptions extends Interruptible {
  /** `flow`, the default, is our own and the fastest. It hands over to HiGHS whatever it cannot prove. */
  readonly solver?: Solver;
  /**
   * LP* is unique, but many allocations may reach it.
   * - `least-work` (the default): the one with the least total work.
   * - `vertex`: whichever HiGHS or GLPK returns for the paper's rows.
   * - `integer`: the optimum without the relaxation, for small graphs. Its value can exceed LP*.
   */
  readonly optimum?: Goal;
  /** Seconds allowed for one program. The default is 600. */
  readonly timeLimit?: number;
}

/** With transfers, HiGHS's interior-point method beats its simplex from about this many tasks. */
const INTERIOR_TASKS = 1500;

/** An optimal allocation and its λ. */
type Optimum = Omit<LpSolution, "platform">;

/**
 * Solves the paper's linear program: HLP for two types, QHLP for any other number. On a network, it also counts
 * the transfers between types.
 *
 * @example
 * const two = taskGraph([{ id: "a", times: [2, 1] }, { id: "b", times: [2, 1] }]);
 * (await solveLp(two, "1+1")).lp; // 4/3: two thirds of a task go to the CPU
 */
export function solveLp(
  graph: TaskGraph,
  platform: PlatformLike,
  options: LpOptions & NetworkOptions = {},
): Promise<LpSolution> {
  return new LpSession(graph, options).solve(platform);
}

/** Solves one graph on many platforms, each from what the earlier ones found. Larger platforms first is fastest. */
export class LpSession {
  private readonly graph: TaskGraph;
  private readonly solver: Solver;
  private readonly goal: Goal;
  private readonly timeLimit: number;
  /** Every task on its fastest type, with no network. No allocation has a shorter path or less work. */
  private readonly fastest: Measured;
  private readonly transfers: boolean;
  private readonly solved: LpSolution[] = [];
  private flow?: FlowSolver;
  private reduced?: TaskGraph;
  private warm?: WarmStart;

  constructor(
    graph: TaskGraph,
    private readonly options: LpOptions & NetworkOptions = {},
  ) {
    this.graph = withNetwork(graph, options);
    this.solver = oneOf("solver", options.solver ?? "flow", SOLVERS);
    this.goal = oneOf("optimum", options.optimum ?? "least-work", OPTIMA);
    this.timeLimit = options.timeLimit ?? 600;
    if (!(this.timeLimit > 0)) throw new InputError(`The time limit must be above zero, not ${this.timeLimit}.`);
    const free = withoutNetwork(graph);
    this.fastest = measure(free, wholeShares(free, fastestTypes(free)));
    this.transfers = transferTimes(this.graph).length > 0;
  }

  async solve(processors: PlatformLike): Promise<LpSolution> {
    const { graph, platform } = fit(this.graph, processors);
    if (platform.some((count, q) => count === 0 && this.graph.times[q].some(Number.isFinite))) {
      return new LpSession(graph, this.options).solve(platform);
    }
    const what = `The LP of ${graph.name} on ${platformName(platform)}`;
    const deadline = new Deadline(what, this.timeLimit, this.options.signal);
    await pause(deadline.signal);
    const known = this.goal === "least-work" ? this.shortcut(platform) : undefined;
    if (known) return { ...known, graph, platform };
    const found = await withProgress(what, (report) => this.optimise(platform, Object.assign(deadline, { report })));
    const solution = { ...found, graph, platform };
    this.solved.push(solution);
    return solution;
  }

  /** The fastest types are the answer if they fit. Likewise, so is the optimum for any larger platform. */
  private shortcut(platform: Platform): Optimum | undefined {
    const larger = this.solved.filter((other) => other.platform.every((count, q) => count >= platform[q]));
    const fastest = this.withTransfers({ ...this.fastest, lp: this.fastest.path });
    return [fastest, ...larger].find((candidate) => fits(candidate, platform));
  }

  private async optimise(platform: Platform, deadline: Deadline): Promise<Optimum> {
    const { graph, fastest, goal } = this;
    deadline.bound = Math.max(fastest.path, fastest.work / processorCount(platform));
    if (this.solver === "flow" && goal === "least-work") {
      // The flow solver knows no transfers. With them, its optimum is a lower bound, and the answer if it still fits.
      const found = await this.solveByFlow(platform, deadline);
      if (found && !this.transfers) return found;
      const delayed = found && this.withTransfers(found);
      if (delayed && fits(delayed, platform)) return delayed;
      deadline.bound = found?.lp ?? deadline.bound;
    }

    const library = this.solver === "glpk" ? "glpk" : "highs";
    checkSize(graph, goal === "integer" ? goal : library, deadline);
    checkRange(graph, deadline);
    const job = {
      library,
      graph: this.transfers ? graph : fastest.graph,
      platform,
      goal,
      floor: deadline.bound,
    } as const;
    const interior = this.transfers && graph.size >= INTERIOR_TASKS;
    const { shares, warm } = await solveInterruptibly(
      goal === "least-work"
        ? { ...job, graph: (this.reduced ??= lean(job.graph)), warm: this.warm ?? { interior } }
        : job,
      deadline,
    ).catch((error: unknown) => Promise.reject(deadline.explained(error)));
    if (!interior) this.warm = warm;
    const found = measure(graph, shares);
    return { ...found, lp: lambdaOf(found, platform) };
  }

  private async solveByFlow(platform: Platform, deadline: Deadline): Promise<Optimum | undefined> {
    // The solver is taken while it works, so that neither a second call nor an interrupt can leave it half-way.
    const flow = this.flow ?? new FlowSolver(this.fastest);
    this.flow = undefined;
    const found = await flow.solve(platform, deadline);
    this.flow = flow;
    return found;
  }

  private withTransfers(free: Optimum): Optimum {
    return this.transfers ? { ...measure(this.graph, free.shares), lp: free.lp } : free;
  }
}

function fits(candidate: Optimum, platform: Platform): boolean {
  return lambdaOf(candidate, platform) <= candidate.lp * (1 + 1e-11);
}
