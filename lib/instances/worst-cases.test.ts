import { expect, test } from "vitest";
import { lambdaOf } from "../core/lp/solution.js";
import { solveLp } from "../core/lp/solve.js";
import { check } from "../core/model/check.js";
import { est } from "../core/offline/est.js";
import { ols } from "../core/offline/ols.js";
import { round } from "../core/offline/rounding.js";
import { schedule } from "../core/schedule.js";
import { expectClose } from "../testing/expect.js";
import { erLsWorstCase, fixedStartWorstCase, heftWorstCase, hlpWorstCase, type WorstCase } from "./worst-cases.js";

const run = async ({ graph, platform }: WorstCase, name: string, options = {}) =>
  (await schedule(graph, platform, name, { bound: false, ...options })).makespan;

test.each([
  [4, 1],
  [4, 2],
  [9, 3],
  [16, 2],
  [25, 4],
  [64, 2],
  [100, 5],
])("Theorem 1 for m = %i, k = %i", async (m, k) => {
  const worst = heftWorstCase(m, k);
  check(worst.good);
  expectClose(worst.good.makespan, (k * m) / (m + k));
  for (const name of ["heft", "eft"]) expectClose(await run(worst, name), (m / k) * (1 - (m / (m + k)) ** m));
});

test.each([3, 4, 10, 50])("Theorem 2 for m = %i", async (m) => {
  const { graph, platform, fractional } = hlpWorstCase(m);
  const lp = (m * (2 * m + 1)) / (m - 1);
  expect(graph.size).toBe(4 * m + 3);
  expectClose(lambdaOf(fractional, platform), lp);
  expectClose((await solveLp(graph, platform, { solver: "glpk", optimum: "vertex" })).lp, lp);
  // With three CPUs, task A delays the third round of B1.
  const expected = m === 3 ? 30.5 : 6 * (2 * m - 1);
  for (const policy of [est, ols]) expectClose(policy(graph, platform, round(fractional)).makespan, expected);
});

test.each([
  [4, 1],
  [16, 2],
  [18, 2],
  [50, 7],
  [128, 16],
  [5, 5],
])("Theorem 4 for m = %i, k = %i", async (m, k) => {
  const worst = erLsWorstCase(m, k);
  expectClose(worst.good.makespan, m * Math.sqrt(k));
  expectClose((await run(worst, "er-ls")) / worst.good.makespan, Math.sqrt(m / k));
});

test("ER-LS breaks Theorem 3's bound of 4 with fixed start times, and keeps it with ready arrivals", async () => {
  const worst = fixedStartWorstCase(8);
  expect((await run(worst, "er-ls")) / worst.good.makespan).toBeCloseTo(7.97, 2);
  expect((await run(worst, "er-ls", { arrival: "ready" })) / worst.good.makespan).toBeCloseTo(1, 2);
});
