import type { TaskGraph } from "../model/graph.js";
import { messageOf } from "../support/errors.js";
import { pause } from "../support/interrupt.js";
import type { Report } from "../support/progress.js";
import { longestTransfer } from "./transfers.js";

/** The most tasks that each method takes, so that it stays within about 2 GB. */
const MAX_TASKS = { flow: 200_000, highs: 100_000, glpk: 20_000, integer: 500 };
/** A transfer that is longer than the rest by more than this factor drowns it in the solvers' tolerances. */
const MAX_TRANSFER = 1e6;

/** The linear program could not be solved within the limits. No value is returned in its place. */
export class LpLimitError extends Error {
  override name = "LpLimitError";

  /** `bound` is the best lower bound found before the limit. No schedule is shorter, but it is not LP*. */
  constructor(
    cause: string,
    readonly bound: number = 0,
  ) {
    super(`${cause} Algorithms that need no LP, such as heft or eft, still work.`);
  }
}

/** A library solver gave no answer, or a wrong one. Only its name and message outlive the thread that it ran in. */
export class SolverError extends Error {
  override name = "SolverError";
}

/** What can end the work on one linear program early, and what is known by then. */
export class Deadline {
  /** The best lower bound on LP* so far. */
  bound = 0;
  report: Report = () => {};
  private readonly end: number;

  constructor(
    readonly what: string,
    private readonly seconds: number,
    readonly signal?: AbortSignal,
  ) {
    this.end = performance.now() + 1000 * seconds;
  }

  /** The seconds that remain. Throws if there are none. */
  remaining(): number {
    const left = (this.end - performance.now()) / 1000;
    if (left <= 0) throw this.missed();
    return left;
  }

  /** Throws if time is up or the work was interrupted. */
  pause(): Promise<void> {
    this.remaining();
    return pause(this.signal);
  }

  /** A solver's failure is a limit like the others, and costs no schedule. Any other error is returned as it is. */
  explained(error: unknown): unknown {
    if ((error as Error | undefined)?.name !== "SolverError") return error;
    const cause = `cannot be solved accurately: ${messageOf(error)}. Try another --solver.`;
    return new LpLimitError(`${this.what} ${cause}`, this.bound);
  }

  missed(): LpLimitError {
    const cause = `was not solved within ${this.seconds} s. A larger --time-limit (timeLimit) gives it longer.`;
    return new LpLimitError(`${this.what} ${cause}`, this.bound);
  }
}

export function checkSize({ size }: TaskGraph, method: keyof typeof MAX_TASKS, { what, bound }: Deadline): void {
  if (size <= MAX_TASKS[method]) return;
  const limits = Object.entries(MAX_TASKS).map((entry) => entry.join(" "));
  throw new LpLimitError(`${what} is too large: ${size} tasks. The limits are ${limits.join(", ")}.`, bound);
}

export function checkRange(graph: TaskGraph, { what, bound }: Deadline): void {
  const transfer = longestTransfer(graph);
  if (bound === 0 || transfer <= MAX_TRANSFER * bound) return;
  const [long, short] = [transfer, bound].map((time) => time.toPrecision(3));
  const cause = `a transfer takes ${long}, and the whole graph about ${short} without any`;
  throw new LpLimitError(`${what} cannot be solved accurately: ${cause}. Check the units of the network.`, bound);
}
