import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { namesFor } from "./algorithms.js";
import { optimalSchedule } from "./bounds/exact.js";
import { layered } from "../instances/index.js";
import { check } from "./model/check.js";
import { taskGraph, tasksOf, withData, type TaskGraph } from "./model/graph.js";
import { allocatedDelays, meanDelays, withNetwork } from "./model/network.js";
import { bottomLevels, durations, fastestTypes } from "./model/paths.js";
import { transitiveReduction } from "./model/reduction.js";
import { ScheduleBuilder, transfersOf, type Schedule } from "./model/schedule.js";
import { heft } from "./offline/heft.js";
import { ols } from "./offline/ols.js";
import { eft } from "./online/eft.js";
import { online } from "./online/simulate.js";
import { compare, Problem, schedule } from "./schedule.js";
import { bruteForce, naiveDelay, type Place } from "../testing/brute-force.js";
import { arabnejad, topcuoglu } from "../testing/examples.js";
import { expectAtMost, expectClose } from "../testing/expect.js";
import { diamond, problems, problemsWithDelays } from "../testing/graphs.js";

test.each([
  [topcuoglu, { heft: 80, cpop: 86, best: 73 }],
  [arabnejad, { peft: 122, heft: 133, best: 113 }],
])("the worked example of $name gives its published makespans", async (graph, published) => {
  const rows = await compare(graph, "1+1+1", { bandwidth: 1, algorithms: Object.keys(published) });
  expect(Object.fromEntries(rows.map((row) => [row.algorithm, row.makespan]))).toEqual(published);
  expect(rows.map((row) => row["within %"] === 0)).toEqual([true, false, false]);
});

describe("against loops that try every processor", () => {
  /** Goes through the tasks in the order in which a schedule placed them, and offers each all its possible starts. */
  function replay(made: Schedule, order: number[], insertion: boolean, judge: (j: number, offers: Offers) => void) {
    const { graph, platform, type, processor, start, end } = made;
    const places = platform.flatMap((count, q) => Array.from({ length: count }, (_, p): Place => [q, p]));
    order.forEach((task, k) => {
      const placed = order.slice(0, k);
      judge(task, (j) =>
        places.map(([q, p]) => {
          const before = graph.predecessors[j];
          if (!before.every((i) => placed.includes(i))) return { q, start: Infinity };
          const at = Math.max(
            0,
            ...before.map((i) => end[i] + naiveDelay(graph, i, j, [type[i], processor[i]], [q, p])),
          );
          const runs = placed.filter((i) => type[i] === q && processor[i] === p);
          const fits = (s: number) =>
            runs.every((i) => end[i] <= s || (insertion && s + graph.times[q][j] <= start[i]));
          return { q, start: Math.min(...[at, ...runs.map((i) => Math.max(at, end[i]))].filter(fits)) };
        }),
      );
    });
  }
  type Offers = (j: number) => { q: number; start: number }[];
  const inFileOrder = (graph: TaskGraph) => [...graph.ids.keys()];
  const finishesFirst = (made: Schedule) => (j: number, offers: Offers) =>
    expect(made.end[j]).toBe(Math.min(...offers(j).map(({ q, start }) => start + made.graph.times[q][j])));

  test("HEFT and EFT put each task where it finishes first", () => {
    fc.assert(
      fc.property(problemsWithDelays({ maxTasks: 30 }), fc.boolean(), ({ graph, platform }, insertion) => {
        const listed = heft(graph, platform, { insertion, rank: new Float64Array(graph.size) });
        replay(listed, inFileOrder(graph), insertion, finishesFirst(listed));
        const arrived = online(graph, platform, eft);
        replay(arrived, inFileOrder(graph), false, finishesFirst(arrived));
      }),
      { numRuns: 200 },
    );
  });

  test("HEFT does so on many processors too", () => {
    const graph = withNetwork(
      withData(layered({ layers: 4, width: 40 }), (i, j) => (7 * i + j) % 50),
      { bandwidth: 1 },
    );
    const made = heft(graph, [40, 20], { rank: new Float64Array(graph.size) });
    replay(made, inFileOrder(graph), true, finishesFirst(made));
  });

  test("OLS takes the task that can start first, and of those the one of highest rank", () => {
    fc.assert(
      fc.property(problemsWithDelays({ maxTasks: 18 }), ({ graph, platform }) => {
        const type = fastestTypes(graph);
        const time = durations(graph, type);
        fc.pre(!time.includes(0));
        const rank = bottomLevels(graph, time, allocatedDelays(graph, type));
        const made = ols(graph, platform, type);
        const order = inFileOrder(graph).sort((i, j) => made.start[i] - made.start[j] || rank[j] - rank[i]);
        replay(made, order, false, (task, offers) => {
          const start = (j: number) => Math.min(...offers(j).flatMap(({ q, start }) => (q === type[j] ? start : [])));
          const left = order.slice(order.indexOf(task)).sort((i, j) => i - j);
          expect(
            left.reduce((a, b) => (start(b) < start(a) || (start(b) === start(a) && rank[b] > rank[a]) ? b : a)),
          ).toBe(task);
          expect(made.start[task]).toBe(start(task));
        });
      }),
    );
  });

  test("an edge's mean delay is over the pairs that the convention names", () => {
    fc.assert(
      fc.property(problemsWithDelays({ maxTasks: 5 }), ({ graph, platform }) => {
        const places = platform.flatMap((count, q) => Array.from({ length: count }, (_, p): Place => [q, p]));
        const { shared, edgeRank } = graph.network!;
        const pairs = places.flatMap((a) => places.map((b) => [a, b]));
        const counted = pairs.filter(
          ([a, b]) => edgeRank === "all-pairs" || (a !== b && !(a[0] === b[0] && shared[a[0]])),
        );
        const edges = graph.predecessors.flatMap((before, j) => before.map((i) => [i, j]));
        edges.forEach(([i, j], edge) => {
          const total = counted.reduce((sum, [a, b]) => sum + naiveDelay(graph, i, j, a, b), 0);
          expectClose(meanDelays(graph, platform)?.[edge] ?? 0, total / (counted.length || 1));
        });
      }),
    );
  });
});

test("every algorithm gives a valid schedule above the bound, and none beats best", async () => {
  await fc.assert(
    fc.asyncProperty(problemsWithDelays({ maxTasks: 30, maxTypes: 3 }), async ({ graph, platform }) => {
      const problem = new Problem(graph, platform, { budget: 20_000 });
      const { lp, bound } = await problem.bounds();
      const best = await problem.plan("best");
      expectAtMost(lp!, bound!);
      for (const name of namesFor(platform.length, true)) {
        const { makespan } = await problem.plan(name);
        expectAtMost(bound!, makespan);
        if (/hlp|heft|peft|cpop|hoft|min|sufferage|dls/.test(name)) expectAtMost(best.makespan, makespan);
      }
    }),
    { numRuns: 50 },
  );
});

test("a type with no processors changes nothing on a network", async () => {
  for (const seed of [1, 2, 3]) {
    const three = layered({ layers: 6, width: 5, types: 3, ccr: 1, seed });
    const two = taskGraph(tasksOf(three).map((task) => ({ ...task, times: task.times.slice(0, 2) })));
    const options = { bandwidth: 1, budget: 20_000 };
    const [given, without] = [new Problem(three, "3+2+0", options), new Problem(two, "3+2", options)];
    expectClose(await given.bound(), await without.bound());
    const best = await given.plan("best");
    for (const name of ["heft", "cpop", "peft"]) {
      const { makespan } = await given.plan(name);
      expectClose(makespan, (await without.plan(name)).makespan);
      expectAtMost(best.makespan, makespan);
    }
  }
});

test("on tiny graphs, LP* ≤ bound = brute force = best", async () => {
  await fc.assert(
    fc.asyncProperty(problemsWithDelays({ maxTasks: 5, maxTypes: 3, maxCount: 2 }), async ({ graph, platform }) => {
      const { makespan, lp, bound } = await schedule(graph, platform, "best");
      const optimum = bruteForce(graph, platform);
      expectAtMost(lp!, optimum);
      for (const value of [bound!, makespan, optimalSchedule(graph, platform).makespan]) expectClose(value, optimum);
    }),
    { numRuns: 250 },
  );
});

test("past the size that is solved exactly, the bound stays below the optimum and the search comes near it", async () => {
  for (const seed of [1, 2, 3]) {
    const sent = withData(layered({ layers: 7, width: 2, seed }), (i, j) => 1 + ((i + 3 * j) % 9));
    const graph = withNetwork(sent, { bandwidth: 0.5 });
    const optimum = optimalSchedule(graph, "2+1").makespan;
    const { makespan, bound } = await schedule(graph, "2+1", "best", { budget: 200_000 });
    expectAtMost(bound!, optimum);
    expectAtMost(optimum, makespan);
    expectAtMost(makespan, 1.01 * optimum);
  }
});

test("zero data give the schedules that no network gives", async () => {
  await fc.assert(
    fc.asyncProperty(problems({ maxTypes: 3 }), async ({ graph, platform }) => {
      const plain = new Problem(graph, platform, { budget: 2000 });
      const wired = new Problem(
        withData(graph, () => 0),
        platform,
        { budget: 2000, bandwidth: 1 },
      );
      for (const name of namesFor(platform.length)) {
        expect({ ...(await wired.plan(name)), graph: 0 }).toEqual({ ...(await plain.plan(name)), graph: 0 });
      }
      expect(await wired.bounds()).toEqual(await plain.bounds());
    }),
    { numRuns: 30 },
  );
});

describe("a diamond that sends 3 on each edge", () => {
  const graph = withNetwork(
    withData(diamond, () => 3),
    { bandwidth: 2, latency: 0.5 },
  );

  test("tells a scheduler when data arrive, and the checker holds it to that", () => {
    const made = new ScheduleBuilder(graph, [2, 1]);
    made.place(0, 0, 0, 0);
    expect([made.arrivalTime(1, 0, 0), made.arrivalTime(1, 0, 1), made.arrivalTime(1, 1, 0)]).toEqual([1, 3, 3]);
    made.place(1, 1, 0, 3);
    made.place(2, 0, 0, 1);
    made.place(3, 1, 0, 5.9);
    expect(() => check(made)).toThrow('task "d" starts at 5.9, before the data of its predecessor "c" arrive at 6');
    made.place(3, 1, 0, 6);
    check(made);
    expect(transfersOf(made)).toEqual([
      { from: 0, to: 1, start: 1, end: 3 },
      { from: 2, to: 3, start: 4, end: 6 },
    ]);
  });

  test("refuses HeteroPrio by name, and compares the others", async () => {
    await expect(schedule(graph, "1+1", "heteroprio")).rejects.toThrow(/heteroprio is not defined with communication/);
    expect(await compare(graph, "1+1")).toHaveLength(namesFor(2).length - 1);
  });

  test("keeps its data through tasksOf", () => expect(taskGraph(tasksOf(graph)).data).toEqual(graph.data));

  test.each([
    [{ bandwidth: 0 }, /bandwidth must be above zero, not 0/],
    [{ latency: -1 }, /latency must be a time of zero or more/],
    [{ bandwidth: [[1, 2]] }, /a row and a column for each of cpu, gpu/],
    [{ bandwidth: 1, sharedMemory: "fpga" }, /Unknown type "fpga"/],
    [{ sharedMemory: "cpu" }, /needs a network/],
  ])("refuses the network %j", (options, message) => expect(() => withNetwork(diamond, options)).toThrow(message));
});

test("a transitive edge stays if it can have a delay", () => {
  const graph = taskGraph([
    { id: "a", times: [1] },
    { id: "b", times: [1], predecessors: ["a"], data: { a: 2 } },
    { id: "c", times: [1], predecessors: ["b", "a"], data: { a: 9, b: 4 } },
  ]);
  expect([...transitiveReduction(graph).data!]).toEqual([2, 4]);
  expect([...transitiveReduction(withNetwork(graph, { bandwidth: 1 })).data!]).toEqual([2, 9, 4]);
});
