import { isMainThread } from "node:worker_threads";
import type { Host } from "../core/host.js";
import type { View } from "../core/support/progress.js";
import { lazy } from "./lazy.js";
import { solveInThread } from "./lp-thread.js";

/** What the core imports as `#host` under Node. */
export const host: Host = {
  nextTurn: () => new Promise(setImmediate),
  loadHighs: () => lazy<Host["loadHighs"]>("highs")(),
  loadGlpk: () => import("glpk.js/node").then(({ default: load }) => load()),
  progressView: () => (!isMainThread ? undefined : process.stderr.isTTY ? terminalView() : LOG),
  solveInThread,
};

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
