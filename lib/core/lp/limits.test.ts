import { setTimeout } from "node:timers/promises";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { host } from "#host";
import { layered, tiled } from "../../instances/index.js";
import { taskGraph, tasksOf, withData } from "../model/graph.js";
import { schedule } from "../schedule.js";
import { expectAtMost, expectClose } from "../../testing/expect.js";
import { bruteForce } from "../../testing/brute-force.js";
import { Deadline, LpLimitError } from "./limits.js";
import { solveWithLibrary } from "./library.js";
import { LinearProgram } from "./program.js";
import { LpSession, solveLp, SOLVERS, type LpOptions } from "./solve.js";

const potri = (blocks: number) => tiled("potri", { blocks, blockSize: 960 });
const limitOf = (solving: Promise<unknown>) =>
  solving.then(
    () => expect.unreachable(),
    (error: LpLimitError) => error,
  );

test.each(SOLVERS)("%s stops at the time limit, names the alternatives, and gives a lower bound", async (solver) => {
  const error = await limitOf(solveLp(potri(10), "32+1", { solver, timeLimit: 1e-6 }));
  expect(error).toBeInstanceOf(LpLimitError);
  expect(error.message).toMatch(/--time-limit.*heft/);
  expect(error.bound).toBeGreaterThan(0);
  expectAtMost(error.bound, (await solveLp(potri(10), "32+1")).lp);
});

test("stopped at any of its pauses, on graphs with tied times, the LP gives no bound above the optimum", async () => {
  const time = fc.constantFrom(0.1, 0.2, 0.3, 0.9);
  const times = fc.oneof(
    time.map((both) => [both, both]),
    fc.tuple(time, time),
  );
  const tasks = fc.array(fc.tuple(times, fc.subarray([0, 1, 2, 3], { maxLength: 2 })), { minLength: 3, maxLength: 6 });
  const count = fc.integer({ min: 1, max: 2 });
  // In floating point 0.1 + 0.2 − 0.1 is not 0.2, and the second task takes exactly that long on either type.
  const example: [number[], number[]][] = [
    [[0.1, 0.1], []],
    [[0.2, 0.2], [0]],
    [[0.2, 0.9], [0]],
    [[0.3, 0.3], []],
  ];
  let [left, stops] = [0, 0];
  const pauses = vi.spyOn(Deadline.prototype, "pause").mockImplementation(async function (this: Deadline) {
    if (left-- === 0) throw this.missed();
  });
  const property = fc.asyncProperty(tasks, fc.tuple(count, count), async (rows, platform) => {
    const graph = taskGraph(
      rows.map(([times, links], id) => ({ id, times, predecessors: links.filter((i) => i < id) })),
    );
    const optimum = bruteForce(graph, platform);
    for (let pause = 0; ; pause++, stops++) {
      left = pause;
      const outcome = await solveLp(graph, platform).catch((error: LpLimitError) => error);
      if (!(outcome instanceof LpLimitError)) return expectAtMost(outcome.lp, optimum);
      expectAtMost(outcome.bound, optimum);
    }
  });
  await fc.assert(property, { numRuns: 150, examples: [[example, [1, 2]]] }).finally(() => pauses.mockRestore());
  expect(stops).toBeGreaterThan(200);
});

test("the time limit ends a solver's thread", async () => {
  await expect(solveLp(potri(20), "128+4", { solver: "glpk", timeLimit: 0.5 })).rejects.toThrow(LpLimitError);
});

test("an integer program that is too large is refused, with a lower bound", async () => {
  const graph = layered({ layers: 30, width: 30 });
  const { message, bound } = await limitOf(solveLp(graph, "2+1", { optimum: "integer" }));
  expect(message).toMatch(/too large/);
  expect(bound).toBeGreaterThan(0);
  expectAtMost(bound, (await solveLp(graph, "2+1")).lp);
});

test("a graph of any size is solved if its loads decide, and is otherwise refused with a bound", async () => {
  // 2,001 chains of 100 tasks. With x tasks on m CPUs and the rest on k GPUs, 3x / m = (200,100 − x) / k.
  const graph = taskGraph(
    Array.from({ length: 200_100 }, (_, id) => ({ id, times: [3, 1], predecessors: id % 100 ? [id - 1] : [] })),
  );
  expectClose((await solveLp(graph, "6+1")).lp, 200_100 / 3);
  const { message, bound } = await limitOf(solveLp(graph, "4500+1"));
  expect(message).toMatch(/too large/);
  expect(bound).toBeGreaterThanOrEqual(100);
  expectAtMost(bound, 300);
});

test("transfers that would drown the tasks' times are refused, with the bound that leaves them out", async () => {
  const { message, bound } = await limitOf(solveLp(potri(4), "4+1", { latency: 1e12 }));
  expect(message).toMatch(/Check the units/);
  expectClose(bound, (await solveLp(potri(4), "4+1")).lp);
});

test("times of eleven orders of magnitude leave the bound between LP* and the makespan", async () => {
  for (const seed of [32, 50, 60]) {
    const wide = (k: number) => 10 ** (5.5 * Math.sin(seed * k * k));
    const tasks = tasksOf(layered({ layers: 8, width: 5, seed }));
    const timed = taskGraph(tasks.map((task, j) => ({ ...task, times: [wide(2 * j + 1), wide(2 * j + 2)] })));
    const graph = withData(timed, (i, j) => wide(i + 40 * j));
    const plan = await schedule(graph, "2+1", "heft", { bandwidth: 0.01 });
    expectAtMost((await solveLp(graph, "2+1")).lp, plan.bound!);
    expectAtMost(plan.bound!, plan.makespan);
  }
});

test("a solver's answer that breaks a row is not reported, and costs no schedule", async () => {
  vi.spyOn(host, "solveInThread").mockImplementation(solveWithLibrary);
  const { require } = LinearProgram.prototype;
  vi.spyOn(LinearProgram.prototype, "require").mockImplementation(function (this: LinearProgram, ...row) {
    if (!row[0].startsWith("transfer")) require.apply(this, row);
  });
  const plan = await schedule(potri(4), "4+1", "heft", { latency: 50 }).finally(() => vi.restoreAllMocks());
  expect(plan.lp).toBeUndefined();
  expectClose(plan.bound!, (await solveLp(potri(4), "4+1")).lp);
});

/** Splitting these evenly is a partition problem, which branch and bound does not finish. */
const partition = taskGraph(
  Array.from({ length: 61 }, (_, id) => ({ id, times: [0, 0].map(() => 1 + Math.sin(id) ** 2 / 1e3) })),
);

test.each<[string, LpOptions]>([
  ["flow", {}],
  ["highs", { solver: "highs" }],
  ["glpk", { solver: "glpk" }],
  ["integer", { solver: "glpk", optimum: "integer" }],
])("a signal stops %s, and leaves the processors idle and later solves correct", async (name, options) => {
  const [graph, platform] =
    name === "integer" ? [partition, "1+1"] : [potri(name === "flow" ? 40 : 20), name === "flow" ? "256+8" : "128+4"];
  const signal = AbortSignal.timeout(name === "integer" ? 600 : 200);
  expect(await limitOf(solveLp(graph, platform, { ...options, signal }))).toBe(signal.reason);
  await setTimeout(100);
  const before = process.cpuUsage();
  await setTimeout(300);
  expect(process.cpuUsage(before).user).toBeLessThan(100_000);
  const { solver } = options;
  expectClose((await solveLp(potri(8), "32+2", { solver })).lp, (await solveLp(potri(8), "32+2")).lp, 1e-8);
});

test("a session serves several platforms at once", async () => {
  const session = new LpSession(potri(8));
  const platforms = ["16+1", "32+2", "8+2"];
  for (const [k, { lp }] of (await Promise.all(platforms.map((platform) => session.solve(platform)))).entries()) {
    expectClose(lp, (await solveLp(potri(8), platforms[k])).lp);
  }
});
