import { host } from "#host";
import { linksOf } from "../model/links.js";
import { solveWithLibrary, type Answer, type Job } from "./library.js";
import { Deadline, LpLimitError } from "./limits.js";
import { transferTimes } from "./transfers.js";

/** A program of up to about this many rows is first tried in this thread, for this many seconds. */
const SMALL = { rows: 2000, seconds: 0.4 };

/**
 * Solves a job so that it can be stopped. HiGHS and GLPK hear nothing while they run, so all but quick jobs get a
 * thread of their own, which can be ended. The answer does not depend on where it was found.
 */
export function solveInterruptibly(job: Job, deadline: Deadline): Promise<Answer> {
  return solveSomewhere(job, deadline).catch((error: unknown) => Promise.reject(deadline.explained(error)));
}

async function solveSomewhere(job: Job, deadline: Deadline): Promise<Answer> {
  const { graph } = job;
  await deadline.pause();
  if (!host.solveInThread) return solveWithLibrary(job, deadline);
  const rowsPerEdge = Math.max(1, transferTimes(graph).length);
  if (graph.size + rowsPerEdge * linksOf(graph).before.others.length <= SMALL.rows) {
    try {
      return await solveWithLibrary(job, new Deadline("", Math.min(SMALL.seconds, deadline.remaining())));
    } catch (error) {
      if (!(error instanceof LpLimitError)) throw error;
    }
    await deadline.pause();
  }
  return host.solveInThread(job, deadline);
}
