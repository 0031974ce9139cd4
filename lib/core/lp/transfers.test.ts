import fc from "fast-check";
import { expect, test } from "vitest";
import { layered, tiled } from "../../instances/index.js";
import { taskGraph, withData, type TaskGraph } from "../model/graph.js";
import { delay, withNetwork } from "../model/network.js";
import { fit } from "../model/platform.js";
import { lazy } from "../../support/lazy.js";
import { expectAtMost, expectClose } from "../../testing/expect.js";
import { problems } from "../../testing/graphs.js";
import { lpFile } from "./hlp.js";
import { WORKING_TYPES } from "./sifting.js";
import { lambdaOf, measure } from "./solution.js";
import { LpSession, solveLp, SOLVERS } from "./solve.js";

const highs = await lazy<() => Promise<{ solve(text: string): { ObjectiveValue: number } }>>("highs")();

/** Problems with data on the edges. A type may have no processors, and `uneven` networks differ by pair of types. */
function withTransfers(limits: Parameters<typeof problems>[0], uneven: boolean) {
  const draws = fc.array(fc.integer({ min: 0, max: 12 }), { minLength: 40, maxLength: 40 });
  return fc.tuple(problems({ minTypes: 2, ...limits }), draws).map(([{ graph, platform }, draw]) => {
    const pairs = (from: number) => graph.types.map((_, q) => graph.types.map((_, r) => draw[from + 4 * q + r] / 4));
    const [bandwidth, latency] = uneven
      ? [pairs(0).map((row) => row.map((b) => b + 0.25)), pairs(16)]
      : [2, draw[0] % 2];
    const sharedMemory = graph.types.filter((_, q) => draw[32 + q] % 2);
    const needless = graph.ids.every((_, j) => graph.times.slice(1).some((column) => column[j] < Infinity));
    return {
      graph: withNetwork(
        withData(graph, (i, j) => draw[(7 * i + j) % 40]),
        { bandwidth, latency, sharedMemory },
      ),
      platform: platform.map((count, q) => (q === 0 && needless && draw[39] % 3 === 0 ? 0 : count)),
    };
  });
}

/** The program as it is usually stated, with z ≥ x(i,q) − x(j,q) for each edge. It shares no code with `hlp`. */
function textbookOptimum(graph: TaskGraph, platform: readonly number[]) {
  const types = (j: number) => [...platform.keys()].filter((q) => platform[q] > 0 && graph.times[q][j] < Infinity);
  const x = (sign: string, j: number, q: number) => (types(j).includes(q) ? `${sign} x${j}_${q}` : "");
  const rows = [];
  let edge = 0;
  for (let j = 0; j < graph.size; j++) {
    const duration = types(j)
      .map((q) => x(`+ ${graph.times[q][j]}`, j, q))
      .join(" ");
    rows.push(
      `${types(j)
        .map((q) => x("+", j, q))
        .join(" ")} = 1`,
      `${duration} - C${j} <= 0`,
      `C${j} - L <= 0`,
    );
    for (const i of graph.predecessors[j]) {
      rows.push(`C${i} + ${delay(graph, edge, 0, 1)} z${edge} ${duration} - C${j} <= 0`);
      for (const q of types(i)) rows.push(`${x("+", i, q)} ${x("-", j, q)} - z${edge} <= 0`);
      edge++;
    }
  }
  platform.forEach((m, q) =>
    rows.push(`${graph.ids.map((_, j) => x(`+ ${graph.times[q][j]}`, j, q)).join(" ")} - ${m} L <= 0`),
  );
  return highs.solve(`Minimize\n L\nSubject To\n${rows.map((row, r) => ` r${r}: ${row}`).join("\n")}\nEnd`)
    .ObjectiveValue;
}

test.each(SOLVERS)("%s pays for a transfer that cannot be avoided, in its own direction", async (solver) => {
  const graph = taskGraph([
    { id: "a", times: [1, null] },
    { id: "b", times: [null, 2], predecessors: ["a"], data: { a: 12 } },
  ]);
  const bandwidth = [
    [1, 4],
    [100, 1],
  ];
  expectClose((await solveLp(graph, "1+1", { solver, bandwidth, latency: 0.5 })).lp, 1 + 0.5 + 12 / 4 + 2);
  expectClose(highs.solve(lpFile(graph, "1+1", { bandwidth })).ObjectiveValue, 1 + 12 / 4 + 2);
});

test("with one bandwidth, LP* is that of the program with a variable for each edge", async () => {
  await fc.assert(
    fc.asyncProperty(withTransfers({ maxTasks: 15 }, false), async ({ graph, platform }) => {
      expectClose((await solveLp(graph, platform)).lp, textbookOptimum(graph, platform), 1e-7);
    }),
  );
});

test("on any network, the solvers and the LP file agree, and the shares reach LP*", async () => {
  await fc.assert(
    fc.asyncProperty(withTransfers({ maxTasks: 15 }, true), async ({ graph, platform }) => {
      const [ours, glpk] = [await solveLp(graph, platform), await solveLp(graph, platform, { solver: "glpk" })];
      expectClose(glpk.lp, ours.lp, 1e-7);
      expectClose(glpk.work, ours.work, 1e-6);
      expectClose(highs.solve(lpFile(graph, platform)).ObjectiveValue, ours.lp, 1e-7);
      expectClose(lambdaOf(measure(fit(graph, platform).graph, ours.shares), platform), ours.lp);
    }),
  );
});

test("no allocation, with its true delays between types, is below the integer optimum; with two types one meets it", async () => {
  await fc.assert(
    fc.asyncProperty(withTransfers({ maxTasks: 6, maxTypes: 3 }, true), async ({ graph, platform }) => {
      const least = (types: number[], ends: number[], loads: number[], edge: number): number => {
        const j = types.length;
        if (j === graph.size) return Math.max(...ends, ...loads.map((load, q) => load / (platform[q] || 1)));
        const before = graph.predecessors[j];
        const options = graph.times.map(({ [j]: time }, q) => {
          if (time === Infinity || platform[q] === 0) return Infinity;
          const arrivals = before.map((i, k) => ends[i] + (types[i] === q ? 0 : delay(graph, edge + k, types[i], q)));
          const more = loads.map((load, r) => (r === q ? load + time : load));
          return least([...types, q], [...ends, Math.max(0, ...arrivals) + time], more, edge + before.length);
        });
        return Math.min(...options);
      };
      const truth = least(
        [],
        [],
        platform.map(() => 0),
        0,
      );
      const { lp } = await solveLp(graph, platform, { optimum: "integer" });
      expectAtMost((await solveLp(graph, platform)).lp, lp);
      if (platform.length === 2) expectClose(lp, truth, 1e-6);
      else expectAtMost(lp, truth);
    }),
    { numRuns: 60 },
  );
});

test("on many types, where some tasks need their slower ones, LP* is still that of the usual program", async () => {
  const platform = Array<number>(12).fill(1);
  for (const seed of [1, 2]) {
    const graph = withNetwork(layered({ layers: 5, width: 3, types: 12, ccr: 3, seed }), { bandwidth: 1 });
    const { lp, shares } = await solveLp(graph, platform);
    expectClose(lp, textbookOptimum(graph, platform), 1e-7);
    const rank = (j: number, q: number) => graph.times.filter((other) => other[j] < graph.times[q][j]).length;
    expect(shares.some((share, q) => share.some((x, j) => x > 0.01 && rank(j, q) >= WORKING_TYPES))).toBe(true);
  }
});

test("a session with delays gives what separate solves give", async () => {
  const graph = withNetwork(tiled("potrf", { blocks: 6, blockSize: 960 }), { latency: 3 });
  const session = new LpSession(graph);
  for (const platform of ["64+8", "16+2", "2+1", "8+0", "16+1"]) {
    expectClose((await session.solve(platform)).lp, (await solveLp(graph, platform, { solver: "glpk" })).lp, 1e-8);
  }
});

test.each(SOLVERS)(
  "%s gives exactly the paper's solution if no transfer between types costs anything",
  async (solver) => {
    const graph = withData(tiled("potri", { blocks: 4, blockSize: 960 }), () => 0);
    const { lp, shares } = await solveLp(graph, "4+1", { solver });
    for (const network of [
      { bandwidth: 1 },
      {
        latency: [
          [5, 0],
          [0, 5],
        ],
      },
    ]) {
      expect(await solveLp(graph, "4+1", { solver, ...network })).toMatchObject({ lp, shares });
    }
  },
);
