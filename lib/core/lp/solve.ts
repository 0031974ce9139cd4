import type { TaskGraph } from "../model/graph.js";
import { withNetwork, withoutNetwork, type NetworkOptions } from "../model/network.js";
import { fastestTypes } from "../model/paths.js";
import { fit, platformName, processorCount, type Platform, type PlatformLike } from "../model/platform.js";
import { InputError, noteUnknown, oneOf } from "../support/errors.js";
import { pause, type Interruptible } from "../support/interrupt.js";
import { SCHEDULE_OPTIONS } from "../support/options.js";
import { withProgress } from "../support/progress.js";
import { FlowSolver } from "./flow/solver.js";
import { withoutImpliedEdges } from "./implied-edges.js";
import type { Goal, Job } from "./library.js";
import { checkRange, checkSize, Deadline } from "./limits.js";
import { WORKING_TYPES } from "./sifting.js";
import { FITS, lambdaOf, measure, wholeShares } from "./solution.js";
import type { LpSolution, LpValue, Measured, Optimum } from "./solution.js";
import { solveInterruptibly } from "./thread.js";
import { transferTimes } from "./transfers.js";

export const SOLVERS = ["flow", "highs", "glpk"] as const;
export const OPTIMA = ["least-work", "vertex", "integer"] as const;
export type Solver = (typeof SOLVERS)[number];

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

/** LP* with an allocation that reaches it, and the stage that lowers its work, if that is still to do. */
interface FirstStage {
  readonly solution: LpSolution;
  readonly leastWork?: () => Promise<LpSolution>;
}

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
  noteUnknown(options, SCHEDULE_OPTIONS, "solveLp");
  return new LpSession(graph, options).solve(platform);
}

/** Solves one graph on many platforms. Each answer is, bit for bit, the one that its platform gets alone. */
export class LpSession {
  private readonly graph: TaskGraph;
  private readonly solver: Solver;
  private readonly goal: Goal;
  private readonly timeLimit: number;
  /** Every task on its fastest type, with no network. No allocation has a shorter path or less work. */
  private readonly fastest: Measured;
  private readonly transfers: boolean;
  private readonly flow: FlowSolver;
  private reduced?: TaskGraph;
  private latest?: { readonly name: string; readonly first: Promise<FirstStage>; second?: Promise<LpSolution> };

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
    this.flow = new FlowSolver(this.fastest);
  }

  /** The `lp` of `solve`. With transfers it is quicker, as it leaves out the least-work stage. */
  async value(processors: PlatformLike): Promise<LpValue> {
    return (await this.stagesOn(processors).first).solution;
  }

  async solve(processors: PlatformLike): Promise<LpSolution> {
    const stages = this.stagesOn(processors);
    const { solution, leastWork } = await stages.first;
    return leastWork ? (stages.second ??= leastWork()) : solution;
  }

  private stagesOn(processors: PlatformLike): NonNullable<LpSession["latest"]> {
    const { graph, platform } = fit(this.graph, processors);
    const name = platformName(platform);
    if (this.latest?.name === name) return this.latest;
    // A type with no processors can run no task, which makes another graph.
    const losesType = platform.some((count, q) => count === 0 && this.graph.times[q].some(Number.isFinite));
    const session = losesType ? new LpSession(graph, this.options) : this;
    return (this.latest = { name, first: session.timed(platform, (limit) => session.firstStage(platform, limit)) });
  }

  private async timed<T>(platform: Platform, work: (deadline: Deadline) => Promise<T>): Promise<T> {
    const what = `The LP of ${this.graph.name} on ${platformName(platform)}`;
    const deadline = new Deadline(what, this.timeLimit, this.options.signal);
    await pause(deadline.signal);
    return withProgress(what, (report) => work(Object.assign(deadline, { report })));
  }

  private async firstStage(platform: Platform, deadline: Deadline): Promise<FirstStage> {
    const { graph, fastest, goal, transfers } = this;
    const on = (found: Measured, lp: number): LpSolution => ({ ...found, graph, platform, lp });
    deadline.bound = Math.max(fastest.path, fastest.work / processorCount(platform));
    const known = goal === "least-work" ? await this.withoutLibrary(platform, deadline) : undefined;
    if (known) return { solution: on(known, known.lp) };

    const library = this.solver === "glpk" ? "glpk" : "highs";
    checkSize(graph, goal === "integer" ? goal : library, deadline);
    checkRange(graph, deadline);
    const whole = transfers ? graph : fastest.graph;
    const given = goal === "least-work" ? (this.reduced ??= withoutImpliedEdges(whole)) : whole;
    const job: Job = { library, graph: given, platform, goal, floor: deadline.bound };
    const inTwoStages = transfers && goal === "least-work";
    // Where the fastest types are far from fitting, the slow ones are needed too, and sifting loses time.
    const sift =
      library === "highs" && platform.length > 1.5 * WORKING_TYPES && lambdaOf(fastest, platform) <= 2 * job.floor;
    const { shares, basis } = await solveInterruptibly(inTwoStages ? { ...job, goal: "value", sift } : job, deadline);
    const found = measure(graph, shares);
    const lp = lambdaOf(found, platform);
    if (!inTwoStages) return { solution: on(found, lp) };

    const leastWork = async (limit: Deadline): Promise<LpSolution> => {
      limit.bound = lp;
      return on(measure(graph, (await solveInterruptibly({ ...job, floor: lp, basis }, limit)).shares), lp);
    };
    return { solution: on(found, lp), leastWork: () => this.timed(platform, leastWork) };
  }

  /** The fastest types, or else the flow solver's optimum. Neither knows of transfers, and must fit with them too. */
  private async withoutLibrary(platform: Platform, deadline: Deadline): Promise<Optimum | undefined> {
    const ifItFits = (free: Optimum): Optimum | undefined => {
      const found = this.transfers ? { ...measure(this.graph, free.shares), lp: free.lp } : free;
      return lambdaOf(found, platform) <= free.lp * FITS ? found : undefined;
    };
    const fastest = ifItFits({ ...this.fastest, lp: this.fastest.path });
    if (fastest || this.solver !== "flow") return fastest;
    const free = await this.flow.solve(platform, deadline);
    if (!free || !this.transfers) return free;
    deadline.bound = free.lp;
    return ifItFits(free);
  }
}
