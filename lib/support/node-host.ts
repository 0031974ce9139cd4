import { isMainThread } from "node:worker_threads";
import type { Host } from "../core/host.js";
import type { Answer, Job } from "../core/lp/library.js";
import type { Deadline } from "../core/lp/limits.js";
import { activeSignal } from "../core/support/interrupt.js";
import type { View } from "../core/support/progress.js";
import { lazy } from "./lazy.js";
import { Pool } from "./pool.js";

/** What the core imports as `#host` under Node. */
export const host: Host = {
  nextTurn: () => new Promise(setImmediate),
  loadHighs: () => lazy<Host["loadHighs"]>("highs")(),
  loadGlpk: () => import("glpk.js/node").then(({ default: load }) => load()),
  progressView: () => (!isMainThread ? undefined : process.stderr.isTTY ? terminalView() : LOG),
  solveInThread,
};

/** The longest that a timer can wait, in ms. */
const LONGEST_TIMER = 2 ** 31 - 1;
const solvers = new Pool<Job, Answer>("support/lp-worker.js");

/** Solves a job in a thread that is ended at the deadline, or by an interrupt. */
async function solveInThread(job: Job, deadline: Deadline): Promise<Answer> {
  const late = new AbortController();
  const timer = setTimeout(() => late.abort(deadline.missed()), Math.min(LONGEST_TIMER, 1000 * deadline.remaining()));
  const signal = AbortSignal.any([late.signal, activeSignal(deadline.signal)]);
  return solvers.run(job, signal).finally(() => clearTimeout(timer));
}

const LOG: View = { afterMs: 10_000, everyMs: 30_000, draw: (text) => console.warn(text), erase: () => {} };

function terminalView(): View {
  const WIDTH = 20;
  let erase = (): void => {};
  return {
    afterMs: 1000,
    everyMs: 250,
    draw(text, fraction) {
      erase();
      const bar = fraction === undefined ? "" : `[${"#".repeat(Math.round(WIDTH * fraction)).padEnd(WIDTH, "-")}] `;
      process.stderr.write((bar + text).slice(0, (process.stderr.columns || 80) - 1));
      // Whatever is printed next takes the bar's line, and the bar comes back below it.
      const streams = [process.stdout, process.stderr].map((stream) => ({ stream, write: stream.write }));
      erase = () => {
        erase = () => {};
        for (const { stream, write } of streams) stream.write = write;
        process.stderr.write("\r\x1b[K");
      };
      for (const { stream } of streams)
        stream.write = (...parts: unknown[]) => (erase(), stream.write(...(parts as [string])));
    },
    erase: () => erase(),
  };
}
