import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { tiled } from "../../instances/index.js";
import { problems, problemsWithDelays } from "../../testing/graphs.js";
import type { TaskGraph } from "../model/graph.js";
import { withNetwork } from "../model/network.js";
import type { PlatformLike } from "../model/platform.js";
import { TradeOff } from "./flow/trade-off.js";
import { LpSession, solveLp, type LpOptions } from "./solve.js";

function oneTimeAKernel(graph: TaskGraph) {
  const first = graph.kinds.map((kind) => graph.kinds.indexOf(kind));
  return { ...graph, times: graph.times.map((column) => column.map((_, j) => column[first[j]])) };
}

async function expectAsAlone(graph: TaskGraph, platforms: PlatformLike[], options: LpOptions = {}) {
  const [session, values] = [new LpSession(graph, options), new LpSession(graph, options)];
  for (const platform of platforms) {
    const [ours, alone] = [await session.solve(platform), await solveLp(graph, platform, options)];
    expect(ours.shares).toEqual(alone.shares);
    expect([ours.lp, (await values.value(platform)).lp]).toEqual([alone.lp, alone.lp]);
  }
}

test.each([
  ["no network", "flow", problems(), 60],
  ["no network", "highs", problems({ maxTasks: 12 }), 4],
  ["a network", "flow", problemsWithDelays({ maxTasks: 12 }), 8],
] as const)("with %s, %s answers each platform of a session as it does alone", async (_, solver, cases, numRuns) => {
  const counts = fc.array(fc.array(fc.constantFrom(1, 1, 2, 3, 30), { minLength: 4, maxLength: 4 }), {
    minLength: 5,
    maxLength: 6,
  });
  await fc.assert(
    fc.asyncProperty(cases, counts, ({ graph }, platforms) =>
      expectAsAlone(
        graph,
        platforms.map((platform) => platform.slice(0, graph.types.length)),
        { solver },
      ),
    ),
    { numRuns },
  );
});

test("with one time for each kernel, earlier platforms do not choose among the optima", async () => {
  const potrf = (blocks: number, types: number) => oneTimeAKernel(tiled("potrf", { blocks, blockSize: 960, types }));
  await expectAsAlone(potrf(10, 2), ["64+4", "8+2", "64+1", "32+1", "2+1", "8+0", "8+1"]);
  await expectAsAlone(potrf(12, 3), ["64+8+1", "32+4+1", "32+1+1", "4+1+1", "64+1+1"]);
  await expectAsAlone(withNetwork(potrf(5, 2), { bandwidth: 1e7, sharedMemory: "cpu" }), ["8+2", "8+1"]);
});

test("a platform that differs only in processors that were never short is not solved again", async () => {
  const session = new LpSession(tiled("potrf", { blocks: 10, blockSize: 960 }));
  const subproblems = vi.spyOn(TradeOff.prototype, "solve");
  await session.solve("128+1");
  expect(subproblems).toHaveBeenCalled();
  subproblems.mockClear();
  await session.solve("64+1");
  await session.solve("256+1");
  expect(subproblems).not.toHaveBeenCalled();
  subproblems.mockRestore();
});
