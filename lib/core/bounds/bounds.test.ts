import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { forkJoin, layered, tiled } from "../../instances/index.js";
import { solveLp } from "../lp/solve.js";
import { check } from "../model/check.js";
import { taskGraph } from "../model/graph.js";
import { durations, fastestTypes, longestPath } from "../model/paths.js";
import { schedule } from "../schedule.js";
import { bruteForce } from "../../testing/brute-force.js";
import { expectAtMost, expectClose } from "../../testing/expect.js";
import { problems } from "../../testing/graphs.js";
import { optimalSchedule } from "./exact.js";
import { roundedUp } from "./divisor.js";
import { lowerBound } from "./lower-bound.js";
import { inSlots } from "./dual-feasible.js";
import { EnergeticBound } from "./energetic.js";

test("branch and bound finds the brute-force optimum", () => {
  fc.assert(
    fc.property(problems({ maxTasks: 7, maxTypes: 3, maxCount: 2 }), ({ graph, platform }) => {
      const found = optimalSchedule(graph, platform);
      check(found);
      expectClose(found.makespan, bruteForce(graph, platform));
    }),
    { numRuns: 1500 },
  );
});

test("the energetic bound never exceeds the optimum, and often beats the critical path", async () => {
  let reached = 0;
  await fc.assert(
    fc.asyncProperty(problems({ maxTasks: 11, maxTypes: 3, maxCount: 3 }), async ({ graph, platform }) => {
      const bound = await new EnergeticBound(graph, platform).raise(0);
      expectAtMost(roundedUp(graph.times, bound), optimalSchedule(graph, platform).makespan);
      reached += Number(bound > 1.01 * longestPath(graph, durations(graph, fastestTypes(graph))));
    }),
    { numRuns: 1000 },
  );
  expect(reached).toBeGreaterThan(100);
});

test("tasks that fit on a processor also fit in its slots", () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(sizes, fc.integer({ min: 24, max: 108 }), (times, twelfths) => {
      const window = times.reduce((a, b) => a + b) * (1 + 1e-13);
      expectAtMost(
        times.reduce((sum, time) => sum + inSlots(time / window, twelfths / 12), 0),
        1,
      );
    }),
    { numRuns: 3000 },
  );
});

const independent = (times: number[]) => taskGraph(times.map((time, id) => ({ id, times: [time] })));

test("three tasks of time 2 on two processors need 4, though their load is 3", async () => {
  expectClose(await new EnergeticBound(independent([2, 2, 2]), [2]).raise(0), 4);
});

test("a task of time 7 has no room for one of 4 before 11", async () => {
  expectClose(await new EnergeticBound(independent([7, 4, 4, 4]), [2]).raise(0), 11);
});

test("slots that are exactly full refute nothing, however many are added up", async () => {
  expectClose(await new EnergeticBound(independent(Array(42_000).fill(0.1)), [6000]).raise(0), 0.7);
});

test("a window adds what must come before and after it", async () => {
  const middle = [2, 3, 4, 5].map((id) => ({ id, times: [1], predecessors: [1] }));
  const graph = taskGraph([{ id: 1, times: [5] }, ...middle, { id: 6, times: [7], predecessors: [2, 3, 4, 5] }]);
  expectClose(await new EnergeticBound(graph, [2]).raise(0), 5 + 2 + 7);
});

test.each([
  [[3, 4], 7.2, 8],
  [[3, 4], 7.0000001, 7.0000001],
  [[300, 450], 610, 750],
  [[0.5, 1.25, 0], 3.1, 3.25],
  [[0.1, 0.7], 0.1 + 0.2, 0.1 + 0.2],
  [[1, 1 / 3], 1.1, 1.1],
  [[1, 1 + 1e-12], 1.5, 1.5],
  [[0], 0, 0],
])("with times of %j, a bound of %d becomes %d", (times, bound, rounded) => {
  expect(roundedUp(independent(times).times, bound)).toBe(rounded);
});

test("the LP of a part honours the solver, and a time limit only weakens its bound", async () => {
  const solution = await solveLp(tiled("potri", { blocks: 6, blockSize: 960 }), "32+1");
  const bound = await lowerBound(solution);
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const hurried = await lowerBound(solution, { timeLimit: 1e-9 });
  expect(warn).toHaveBeenCalledWith(expect.stringContaining("weaker than usual"));
  warn.mockRestore();
  expect(hurried).toBeLessThan(bound);
  expectAtMost(solution.lp, hurried);
  expectClose(await lowerBound(solution, { solver: "highs" }), bound, 1e-6);
  await expect(lowerBound(solution, { solver: "none" as "flow" })).rejects.toThrow(/Unknown solver/);
});

test("with delays too, a bound does not depend on the limits of an earlier call", async () => {
  const solve = () => solveLp(tiled("potri", { blocks: 6, blockSize: 960 }), "32+1", { latency: 1e-6 });
  const [solution, fresh] = [await solve(), await lowerBound(await solve())];
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  expect(await lowerBound(solution, { timeLimit: 1e-9 })).toBeLessThan(fresh);
  warn.mockRestore();
  expect(await lowerBound(solution)).toBe(fresh);
});

test("a wrong LP value is an error, and does not come back as a proven optimum", async () => {
  const wrong = { graph: independent([3, 3, 2, 2, 2]), platform: [2], lp: 8 };
  await expect(lowerBound(wrong)).rejects.toThrow(/lower bound 8 is above the makespan 7/);
});

test("the phases of a fork-join add up to more than LP*", async () => {
  const { lp, bound, makespan } = await schedule(forkJoin({ phases: 3, width: 100 }), "128+2", "best", { budget: 1e5 });
  expect(bound).toBeGreaterThan(1.02 * lp!);
  expectAtMost(bound!, makespan);
});

test("graphs of 15 tasks are solved exactly", async () => {
  for (let seed = 1; seed <= 5; seed++) {
    const { makespan, bound } = await schedule(layered({ layers: 3, width: 5, seed }), "2+1", "best", { budget: 0 });
    expectClose(makespan, bound!);
  }
});

test("a search that is cut short is an error, not an answer", () => {
  expect(() => optimalSchedule(layered({ layers: 1, width: 30 }), "2+1", 100)).toThrow(/too hard/);
});
