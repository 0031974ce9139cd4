import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { layered } from "../../instances/index.js";
import { measure } from "../lp/solution.js";
import { taskGraph, type TaskGraph } from "../model/graph.js";
import { bottomLevels, criticalPath, durations, fastestTypes } from "../model/paths.js";
import { schedule } from "../schedule.js";
import { expectAtMost } from "../../testing/expect.js";
import { diamond, problems } from "../../testing/graphs.js";
import { cpop } from "./cpop.js";
import { est } from "./est.js";
import { heft, meanTimes } from "./heft.js";
import { heteroPrio } from "./heteroprio.js";
import { roundB } from "./hlp-b.js";
import { InsertionSchedule } from "./insertion.js";
import { ols } from "./ols.js";
import { peft } from "./peft.js";
import { round } from "./rounding.js";

/** The textbook loop: take the ready task of highest rank, and try every gap of every processor. */
function naiveInsertion(graph: TaskGraph, platform: number[], rank: ArrayLike<number>, insertion = true) {
  const lanes = platform.flatMap((count, q) => Array.from({ length: count }, () => ({ q, runs: [] as number[][] })));
  const end = Array<number>(graph.size).fill(-1);
  while (end.includes(-1)) {
    const ready = [...end.keys()].filter((j) => end[j] < 0 && graph.predecessors[j].every((i) => end[i] >= 0));
    const j = ready.reduce((a, b) => (rank[b] > rank[a] ? b : a));
    const at = Math.max(0, ...graph.predecessors[j].map((i) => end[i]));
    const offers = lanes.map(({ q, runs }) => {
      const starts = [at, ...runs.map(([, to]) => Math.max(at, to))];
      const fits = (s: number) => runs.every(([from, to]) => to <= s || (insertion && s + graph.times[q][j] <= from));
      const start = Math.min(...starts.filter(fits));
      return { q, runs, start, finish: start + graph.times[q][j] };
    });
    const best = offers.reduce((a, b) => (b.finish < a.finish || (b.finish === a.finish && b.q > a.q) ? b : a));
    best.runs.push([best.start, (end[j] = best.finish)]);
  }
  return end;
}

/** The paper's words: at each step, the task that can start first. */
function naiveList(graph: TaskGraph, platform: number[], type: Int32Array, rank: ArrayLike<number>) {
  const free = platform.map((count) => Array<number>(count).fill(0));
  const end = Array<number>(graph.size).fill(-1);
  while (end.includes(-1)) {
    const ready = [...end.keys()].filter((j) => end[j] < 0 && graph.predecessors[j].every((i) => end[i] >= 0));
    const start = (j: number) => Math.max(Math.min(...free[type[j]]), ...graph.predecessors[j].map((i) => end[i]));
    const j = ready.reduce((a, b) => (start(b) < start(a) || (start(b) === start(a) && rank[b] > rank[a]) ? b : a));
    end[j] = start(j) + graph.times[type[j]][j];
    free[type[j]][free[type[j]].indexOf(Math.min(...free[type[j]]))] = end[j];
  }
  return end;
}

const independent = (...times: (number | null)[][]) => taskGraph(times.map((pair, id) => ({ id, times: pair })));

test("HEFT equals the textbook loop, with and without insertion, for both ranks", () => {
  fc.assert(
    fc.property(problems({ maxTasks: 40 }), fc.boolean(), fc.boolean(), ({ graph, platform }, insertion, overTypes) => {
      const rank = bottomLevels(graph, meanTimes(graph, overTypes ? platform.map(() => 1) : platform));
      const ours = heft(graph, platform, { insertion, rank: overTypes ? "types" : "processors" });
      expect([...ours.end]).toEqual(naiveInsertion(graph, platform, rank, insertion));
    }),
    { numRuns: 400 },
  );
});

test("HEFT equals the textbook loop on many processors too", () => {
  const graph = layered({ layers: 4, width: 70 });
  const rank = bottomLevels(graph, meanTimes(graph, [70, 20]));
  expect([...heft(graph, [70, 20]).end]).toEqual(naiveInsertion(graph, [70, 20], rank));
});

test("HEFT averages a task's time over the processors that can run it", () => {
  for (const platform of [[3, 1], "3+1", { gpu: 1, cpu: 3 }]) {
    expect([...meanTimes(diamond, platform)]).toEqual([1, 6.5, 3.75, 1.75]);
  }
  expect(() => meanTimes(diamond, "3")).toThrow(/has 1 type/);
  expect(() => meanTimes(diamond, "0+1")).toThrow(/task "a" cannot run/);
});

test("PEFT equals the textbook loop on the optimistic cost table", () => {
  fc.assert(
    fc.property(problems(), ({ graph, platform }) => {
      const table = Array<number>(graph.size);
      for (let j = graph.size - 1; j >= 0; j--) {
        table[j] = Math.max(0, ...graph.successors[j].map((s) => Math.min(...graph.times.map((t) => table[s] + t[s]))));
      }
      expect([...peft(graph, platform).end]).toEqual(naiveInsertion(graph, platform, table));
    }),
  );
});

test("EST and OLS equal the paper's description", () => {
  fc.assert(
    fc.property(problems({ maxTasks: 40 }), ({ graph, platform }) => {
      const type = fastestTypes(graph);
      expect([...est(graph, platform, type).end]).toEqual(naiveList(graph, platform, type, Array(graph.size).fill(0)));
      const rank = bottomLevels(graph, durations(graph, type));
      expect([...ols(graph, platform, type).end]).toEqual(naiveList(graph, platform, type, rank));
    }),
    { numRuns: 400 },
  );
});

test("an allocation to a forbidden type is refused", () => {
  expect(() => ols(diamond, "1+1", [1, 0, 0, 0])).toThrow(/task "a" of diamond on gpu/);
});

test("CPOP pins the critical path to one processor of the type that runs it fastest", () => {
  const graph = layered({ layers: 8, width: 6 });
  const { type, processor } = cpop(graph, [4, 2]);
  for (const j of criticalPath(graph, meanTimes(graph, [4, 2]))) expect([type[j], processor[j]]).toEqual([1, 0]);
  expect([...cpop(diamond, [2, 1]).type]).toEqual([0, 0, 0, 0]);
});

describe("rounding", () => {
  const shares = (...columns: number[][]) => columns.map((column) => Float64Array.from(column));

  test("sends a half to the CPU, noise or not", () => {
    const graph = independent([9, 1], [9, 1], [9, 1]);
    expect([...round({ graph, shares: shares([0.5, 0.5 - 1e-12, 0.49], [0.5, 0.5, 0.51]) })]).toEqual([0, 0, 1]);
  });

  test("takes the largest of three shares, ties to the shortest time", () => {
    const graph = independent([3, 2, 1], [3, 2, 1]);
    expect([...round({ graph, shares: shares([0.4, 0.4], [0.4, 0.3], [0.2, 0.3]) })]).toEqual([1, 0]);
  });

  test("for HLP-b on 4+2 follows the LP only past 1 − 1/(1 + √3) = 0.634", () => {
    const graph = independent([9, 1], [9, 1], [1, 9], [1, 9]);
    const fractional = measure(graph, shares([0.64, 0.63, 0.37, 0.36], [0.36, 0.37, 0.63, 0.64]));
    expect([...roundB({ ...fractional, platform: [4, 2], lp: 0 })]).toEqual([0, 1, 0, 1]);
  });
});

test("HeteroPrio's GPU takes the most accelerated task, then restarts the one stuck on the CPU", () => {
  const { makespan, abandoned, start } = heteroPrio(independent([10, 2], [20, 1]), [1, 1]);
  expect([makespan, ...start]).toEqual([3, 1, 0]);
  expect(abandoned).toEqual([{ task: 0, type: 0, processor: 0, start: 0, end: 1 }]);
});

describe("best", () => {
  test("is never worse than the paper's three", async () => {
    await fc.assert(
      fc.asyncProperty(problems({ maxTasks: 70 }), fc.nat(5000), async ({ graph, platform }, budget) => {
        const { makespan } = await schedule(graph, platform, "best", { budget });
        for (const other of ["hlp-est", "hlp-ols", "heft"]) {
          expectAtMost(makespan, (await schedule(graph, platform, other, { bound: false })).makespan);
        }
      }),
    );
  });

  test("gains from its budget, and repeats for a seed", async () => {
    const run = (budget: number) => schedule(layered({ layers: 10, width: 20 }), "16+2", "best", { budget });
    const [none, some, again] = [await run(0), await run(50_000), await run(50_000)];
    expect(some.makespan).toBeLessThan(none.makespan);
    expect(again.start).toEqual(some.start);
  });
});

test("HEFT with a rank of one's own never goes against precedence, and refuses a rank of the wrong length", () => {
  fc.assert(
    fc.property(problems(), ({ graph, platform }) => {
      const rank = graph.ids.map((_, j) => (7 * j) % 5);
      expect([...heft(graph, platform, { rank }).end]).toEqual(naiveInsertion(graph, platform, rank));
    }),
  );
  expect(() => heft(diamond, "1+1", { rank: [1, 2] })).toThrow(/one number for each of the 4 tasks/);
});

test("Min-Min can be written from the public pieces", () => {
  const partial = new InsertionSchedule(independent([4, 3], [2, 9], [9, 1]), "1+1");
  const order = [];
  for (let ready = partial.readyTasks(); ready.length > 0; ready = partial.readyTasks()) {
    const first = ready.map((task) => partial.earliestFinish(task)).reduce((a, b) => (b.end < a.end ? b : a));
    partial.placeEarliestFinish(first.task);
    order.push([first.task, first.type, first.end]);
  }
  expect(order).toEqual([
    [2, 1, 1],
    [1, 0, 2],
    [0, 1, 4],
  ]);
  expect(() => partial.placeEarliestFinish(0)).toThrow(/placed already/);
});
