import type { TaskGraph } from "../model/graph.js";
import { changed } from "../model/links.js";
import type { Platform } from "../model/platform.js";
import { glpkBackend } from "./glpk.js";
import { highsBackend, type Start } from "./highs.js";
import { hlp, movedShares, paperShares, type Hlp } from "./hlp.js";
import { SolverError, type Deadline } from "./limits.js";
import { constant, evaluate, sum, times, type Backend, type Expression } from "./program.js";
import { onFastTypes } from "./sifting.js";
import { lambdaOf, measure, noShares, type Measured } from "./solution.js";
import { longestTransfer, transferTimes } from "./transfers.js";

/** Solvers' tolerances are absolute, so times are rescaled until λ is near this value. */
const TYPICAL_LAMBDA = 1024;
/** The interior-point method starts with every variable near 1. With so large a λ it is slower, and may diverge. */
const INTERIOR_LAMBDA = 8;
/** But no transfer is left more than this many times as long as that. */
const LONG_TRANSFER = 1e3;
/** How much more λ counts than work when both are in one objective. */
const LAMBDA_WEIGHT = 1e7;
const METHOD_FOR = { vertex: "default", integer: "default", "least-work": "dual", value: "interior" } as const;

export type Goal = "least-work" | "vertex" | "integer";

/** A program for a library solver. It is plain data, so that it can be sent to a thread. */
export interface Job {
  readonly library: "highs" | "glpk";
  readonly graph: TaskGraph;
  readonly platform: Platform;
  /** `value` is the first stage of `least-work` alone. */
  readonly goal: Goal | "value";
  /** A lower bound on λ. */
  readonly floor: number;
  /** That of the first stage, if it is done. */
  readonly basis?: Start["basis"];
  /** Whether to start from the optimum on each task's fastest types. */
  readonly sift?: boolean;
}

/** An optimal allocation, and its basis. */
export type Answer = Pick<Measured, "shares"> & Pick<Job, "basis">;

/** Solves HLP with HiGHS or GLPK. Nothing but the deadline can stop it. */
export async function solveWithLibrary(job: Job, deadline: Deadline): Promise<Answer> {
  const start: Start = { method: METHOD_FOR[job.goal], basis: job.basis };
  const backend = await (job.library === "glpk" ? glpkBackend() : highsBackend(start));
  return { shares: (await optimum(backend, job, deadline)).shares, basis: start.basis };
}

async function optimum(backend: Backend, job: Job, deadline: Deadline): Promise<Measured> {
  const { graph, platform, goal, floor } = job;
  const typical = goal === "value" ? INTERIOR_LAMBDA : TYPICAL_LAMBDA;
  // A power of two, so that no digit is lost.
  const size = Math.max(floor, longestTransfer(graph) / LONG_TRANSFER) || typical;
  const unit = 2 ** Math.round(Math.log2(size / typical));
  const scaled = inUnit(graph, unit);
  const model =
    goal === "vertex" || goal === "integer"
      ? hlp(scaled, platform, paperShares(goal === "integer"))
      : hlp(scaled, platform, movedShares(16 * typical, transferTimes(graph).length > 0), "compact");

  const minimise = async (objective: Expression): Promise<Measured> => {
    const values = await backend(model.program, objective, deadline);
    const found = measure(graph, sharesOf(graph, model, values, goal === "integer"));
    if (!(lambdaOf(found, platform) <= evaluate(model.lambda, values) * unit * (1 + 1e-7) + 1e-7 * unit)) {
      throw new SolverError("the solver's answer does not satisfy the rows");
    }
    return found;
  };
  if (job.sift) await backend(onFastTypes(scaled, model), model.lambda, deadline);
  if (goal !== "least-work") return minimise(model.lambda);

  // A weighted objective is much faster than a row that fixes λ, and nearly always gives its answer. Make sure that it did.
  const weighted = await minimise(sum([times(LAMBDA_WEIGHT, model.lambda), model.work]));
  const reaches = (lambda: number): boolean => lambdaOf(weighted, platform) <= lambda * (1 + 1e-9);
  if (reaches(floor)) return weighted;
  const lp = lambdaOf(await minimise(model.lambda), platform);
  if (reaches(lp)) return weighted;
  model.program.require("optimal", model.lambda, "<=", constant(lp / unit));
  return minimise(model.work);
}

function inUnit(graph: TaskGraph, unit: number): TaskGraph {
  const { network } = graph;
  return changed(graph, {
    times: graph.times.map((column) => column.map((time) => time / unit)),
    network: network && {
      ...network,
      latency: network.latency.map((row) => row.map((latency) => latency / unit)),
      bandwidth: network.bandwidth.map((row) => row.map((bandwidth) => bandwidth * unit)),
    },
  });
}

/** The shares in a solver's answer, made non-negative and summing to exactly 1. */
function sharesOf(graph: TaskGraph, { x }: Hlp, values: Float64Array, integer: boolean): Float64Array[] {
  const shares = noShares(graph);
  x.forEach((row, j) => {
    const raw = row.map((share) => (share ? Math.max(0, evaluate(share, values)) : 0));
    const total = raw.reduce((a, b) => a + b);
    raw.forEach((share, q) => (shares[q][j] = integer ? Math.round(share) : share / total));
  });
  return shares;
}
