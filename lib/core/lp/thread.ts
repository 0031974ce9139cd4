import { Worker } from "node:worker_threads";
import { linksOf } from "../model/links.js";
import { packagePath } from "../../support/files.js";
import { activeSignal } from "../support/interrupt.js";
import { solveWithLibrary, type Answer, type Job } from "./library.js";
import { Deadline, LpLimitError } from "./limits.js";

/** A program of up to this many tasks and edges is first tried in this thread, for this many seconds. */
const SMALL = { size: 2000, seconds: 0.4 };
/** The longest that a timer can wait, in ms. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** A thread that has finished its job waits for the next one, with its solver loaded. */
let idle: Worker | undefined;

/**
 * Solves a job so that it can be stopped. HiGHS and GLPK hear nothing while they run, so all but quick jobs get a
 * thread of their own, which can be ended. The answer does not depend on where it was found.
 */
export async function solveInterruptibly(job: Job, deadline: Deadline): Promise<Answer> {
  await deadline.pause();
  if (job.graph.size + linksOf(job.graph).before.others.length <= SMALL.size) {
    try {
      return await solveWithLibrary(job, new Deadline("", Math.min(SMALL.seconds, deadline.remaining())));
    } catch (error) {
      if (!(error instanceof LpLimitError)) throw error;
    }
    await deadline.pause();
  }
  return solveInThread(job, deadline);
}

async function solveInThread(job: Job, deadline: Deadline): Promise<Answer> {
  const signal = activeSignal(deadline.signal);
  const milliseconds = Math.min(LONGEST_TIMER, 1000 * deadline.remaining());
  const worker = idle ?? new Worker(packagePath("dist", "core", "lp", "worker.js"), { execArgv: [] });
  idle = undefined;
  let stopWaiting = (): void => {};
  try {
    const answer = await new Promise<Answer>((resolve, reject) => {
      const abort = (): void => reject(signal.reason);
      const timer = setTimeout(() => reject(deadline.missed()), milliseconds);
      stopWaiting = () => {
        clearTimeout(timer);
        signal.removeEventListener("abort", abort);
        worker.off("error", reject).unref();
      };
      signal.addEventListener("abort", abort);
      worker.once("message", resolve).once("error", reject).postMessage(job);
    });
    idle ??= worker;
    return answer;
  } finally {
    stopWaiting();
    if (idle !== worker) await worker.terminate();
  }
}
