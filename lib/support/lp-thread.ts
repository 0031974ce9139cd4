import { Worker } from "node:worker_threads";
import type { Answer, Job } from "../core/lp/library.js";
import type { Deadline } from "../core/lp/limits.js";
import { activeSignal } from "../core/support/interrupt.js";
import { packagePath } from "./files.js";

/** The longest that a timer can wait, in ms. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** A thread that has finished its job waits for the next one, with its solver loaded. */
let idle: Worker | undefined;

/** Solves a job in a thread that is ended at the deadline, or by an interrupt. */
export async function solveInThread(job: Job, deadline: Deadline): Promise<Answer> {
  const signal = activeSignal(deadline.signal);
  const milliseconds = Math.min(LONGEST_TIMER, 1000 * deadline.remaining());
  const worker = idle ?? new Worker(packagePath("dist", "support", "lp-worker.js"), { execArgv: [] });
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
