import type { GLPK as RemoteGlpk } from "glpk.js";
import type { GLPK } from "glpk.js/node";
import type { Highs } from "highs";
import type { Answer, Job } from "./lp/library.js";
import type { Deadline } from "./lp/limits.js";
import type { View } from "./support/progress.js";

/**
 * All that the core needs from where it runs. It imports this as `#host`, which package.json maps to
 * `support/node-host.ts` under Node, and to this file everywhere else.
 */
export interface Host {
  /** Lets the event loop take a turn. */
  nextTurn(): Promise<unknown>;
  loadHighs(): Promise<Highs>;
  loadGlpk(): Promise<GLPK | RemoteGlpk>;
  /** Where progress is drawn outside a notebook's cell. */
  progressView?(): View | undefined;
  /** Without this, HiGHS and GLPK stop only at their time limit. */
  solveInThread?(job: Job, deadline: Deadline): Promise<Answer>;
}

export const host: Host = {
  nextTurn: () => new Promise((resolve) => setTimeout(resolve)),
  loadHighs: () => import("highs").then(({ default: load }) => (load as unknown as Host["loadHighs"])()),
  loadGlpk: () => import("glpk.js").then(({ default: load }) => load()),
};
