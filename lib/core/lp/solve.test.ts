import fc from "fast-check";
import loadGlpk from "glpk.js/node";
import { expect, test, vi } from "vitest";
import { layered, tiled } from "../../instances/index.js";
import { taskGraph, type TaskGraph } from "../model/graph.js";
import { fastestTypes } from "../model/paths.js";
import { round } from "../offline/rounding.js";
import { lazy } from "../../support/lazy.js";
import { expectAtMost, expectClose } from "../../testing/expect.js";
import { diamond, problems } from "../../testing/graphs.js";
import { FlowSolver } from "./flow/solver.js";
import { glpkProgram } from "./glpk.js";
import { lpFile } from "./hlp.js";
import { Deadline } from "./limits.js";
import { lambdaOf, measure, wholeShares } from "./solution.js";
import { LpSession, solveLp, SOLVERS } from "./solve.js";

const twins = taskGraph([
  { id: "a", times: [2, 1] },
  { id: "b", times: [2, 1] },
]);
const scaled = (graph: TaskGraph, unit: number) => ({
  ...graph,
  times: graph.times.map((t) => t.map((p) => p * unit)),
});

test.each(SOLVERS)("%s balances two tasks at 4/3, as 2x = 2 − x gives", async (solver) => {
  const { lp, work } = await solveLp(twins, "1+1", { solver });
  expectClose(lp, 4 / 3);
  expectClose(work, 8 / 3);
});

test("the three solvers agree on LP* and on the least work, and the paper's literal rows give the same LP*", async () => {
  await fc.assert(
    fc.asyncProperty(problems(), async ({ graph, platform }) => {
      const literal = await solveLp(graph, platform, { solver: "glpk", optimum: "vertex" });
      const [ours, ...others] = await Promise.all(SOLVERS.map((solver) => solveLp(graph, platform, { solver })));
      expectAtMost(lambdaOf(measure(graph, ours.shares), platform), ours.lp);
      for (const other of [literal, ...others]) expectClose(other.lp, ours.lp, 1e-7);
      for (const other of others) expectClose(other.work, ours.work, 1e-6);
      expect(ours.work).toBeLessThanOrEqual(literal.work * (1 + 1e-6));
    }),
    { numRuns: 300 },
  );
});

test("the flow solver proves its own answers on graphs of some size, on one platform after another", async () => {
  const graphs = [
    tiled("potri", { blocks: 7, blockSize: 768, types: 3 }),
    layered({ layers: 12, width: 20, types: 3 }),
  ];
  for (const graph of graphs) {
    const solver = new FlowSolver(measure(graph, wholeShares(graph, fastestTypes(graph))));
    for (const platform of [
      [32, 2, 2],
      [32, 1, 1],
      [4, 2, 1],
      [2, 1, 1],
    ]) {
      const ours = (await solver.solve(platform, new Deadline("", 100)))!;
      const theirs = await solveLp(graph, platform, { solver: "highs" });
      expectClose(ours.lp, theirs.lp, 1e-8);
      expectClose(ours.work, theirs.work, 1e-6);
    }
  }
});

test("where tasks tie, the flow solver still proves an optimum, and it is near a vertex", async () => {
  const ids = Array.from({ length: 300 }, (_, id) => id);
  const equal = taskGraph(ids.map((id) => ({ id, times: [3, 1] })));
  const chains = taskGraph(ids.map((id) => ({ id, times: [6, 2, 1], predecessors: id < 30 ? [] : [id - 30] })));
  const speedup = taskGraph(ids.map((id) => ({ id, times: [4 + 4 * Math.sin(id) ** 2, 1 + Math.sin(id) ** 2] })));
  for (const [graph, platform] of [
    [equal, [4, 1]],
    [chains, [40, 2, 1]],
    [speedup, [7, 1]],
  ] as const) {
    const solve = () =>
      new FlowSolver(measure(graph, wholeShares(graph, fastestTypes(graph)))).solve(platform, new Deadline("", 100));
    const [ours, theirs] = [(await solve())!, await solveLp(graph, platform, { solver: "highs" })];
    expectClose(ours.lp, theirs.lp);
    expectClose(ours.work, theirs.work, 1e-7);
    const split = ids.filter((j) => ours.shares.every((share) => share[j] < 1 - 1e-6));
    // A vertex can split one task of each chain, and one for each load row.
    expect(split.length).toBeLessThanOrEqual((graph === chains ? 30 : 0) + 2 * platform.length);
    expect((await solve())!.shares).toEqual(ours.shares);
  }
});

test("with one time for each kernel, the rounded loads stay near LP*", async () => {
  const measured = tiled("potrf", { blocks: 16, blockSize: 960, types: 3 });
  const times = measured.times.map((column) => column.map((_, j) => column[measured.kinds.indexOf(measured.kinds[j])]));
  const graph = { ...measured, times };
  const solution = await solveLp(graph, "16+1+2");
  const { loads } = measure(graph, wholeShares(graph, round(solution)));
  expect(lambdaOf({ path: 0, loads }, solution.platform)).toBeLessThan(1.3 * solution.lp);
});

test("HiGHS answers when the flow solver gives up", async () => {
  const spy = vi.spyOn(FlowSolver.prototype, "solve").mockResolvedValue(undefined);
  expectClose((await solveLp(twins, "1+1")).lp, 4 / 3);
  expect(spy).toHaveBeenCalled();
  spy.mockRestore();
});

test.each(SOLVERS)("%s does not depend on the unit of time", async (solver) => {
  const graph = layered({ layers: 5, width: 12 });
  const usual = await solveLp(graph, "4+1", { solver });
  for (const unit of [1e-7, 1e-3, 1e9]) {
    const { lp, work } = await solveLp(scaled(graph, unit), "4+1", { solver });
    expectClose(lp / unit, usual.lp, 1e-8);
    expectClose(work / unit, usual.work, 1e-7);
  }
});

test("a session agrees with HiGHS on each platform", async () => {
  const graph = tiled("potrf", { blocks: 8, blockSize: 960 });
  const session = new LpSession(graph);
  for (const platform of ["16+2", "2+1", "64+8", "8+2", "8+0", "16+1"]) {
    const [ours, alone] = [await session.solve(platform), await solveLp(graph, platform, { solver: "highs" })];
    expectClose(ours.lp, alone.lp, 1e-8);
    expectClose(ours.work, alone.work, 1e-6);
  }
});

test.each(["highs", "glpk"] as const)(
  "the integer version with %s equals the best of all allocations",
  async (solver) => {
    await fc.assert(
      fc.asyncProperty(problems({ maxTasks: 6, maxTypes: 3 }), async ({ graph, platform }) => {
        let allocations: number[][] = [[]];
        for (let j = 0; j < graph.size; j++) {
          allocations = allocations.flatMap((a) => graph.times.flatMap((t, q) => (t[j] < Infinity ? [[...a, q]] : [])));
        }
        const least = Math.min(...allocations.map((a) => lambdaOf(measure(graph, wholeShares(graph, a)), platform)));
        expectClose((await solveLp(graph, platform, { solver, optimum: "integer" })).lp, least, 1e-6);
      }),
      { numRuns: 40 },
    );
  },
);

test("HiGHS reads the LP file and finds LP*", async () => {
  const highs = await lazy<() => Promise<{ solve(text: string): { ObjectiveValue: number } }>>("highs")();
  for (const graph of [diamond, layered({ layers: 4, width: 6, types: 3 })]) {
    const platform = graph.types.map(() => 1);
    expectClose(highs.solve(lpFile(graph, platform)).ObjectiveValue, (await solveLp(graph, platform)).lp, 1e-7);
  }
});

test("glpk.js solves the program as it is, and with a row changed", async () => {
  const glpk = await loadGlpk();
  const program = glpkProgram(twins, "1+1");
  expectClose(glpk.solve(program).result.z, 4 / 3);
  program.subjectTo = program.subjectTo.filter(({ name }) => name !== "load2");
  expectClose(glpk.solve(program).result.z, 1);
});
