import { host } from "#host";
import { linksOf } from "../model/links.js";
import { solveWithLibrary, type Answer, type Job } from "./library.js";
import { Deadline, LpLimitError } from "./limits.js";

/** A program of up to this many tasks and edges is first tried in this thread, for this many seconds. */
const SMALL = { size: 2000, seconds: 0.4 };

/**
 * Solves a job so that it can be stopped. HiGHS and GLPK hear nothing while they run, so all but quick jobs get a
 * thread of their own, which can be ended. The answer does not depend on where it was found.
 */
export async function solveInterruptibly(job: Job, deadline: Deadline): Promise<Answer> {
  await deadline.pause();
  if (!host.solveInThread) return solveWithLibrary(job, deadline);
  if (job.graph.size + linksOf(job.graph).before.others.length <= SMALL.size) {
    try {
      return await solveWithLibrary(job, new Deadline("", Math.min(SMALL.seconds, deadline.remaining())));
    } catch (error) {
      if (!(error instanceof LpLimitError)) throw error;
    }
    await deadline.pause();
  }
  return host.solveInThread(job, deadline);
}
