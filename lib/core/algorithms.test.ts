import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ALGORITHMS } from "./algorithms.js";
import { layered } from "../instances/index.js";
import { taskGraph } from "./model/graph.js";
import { ScheduleBuilder } from "./model/schedule.js";
import { heft } from "./offline/heft.js";
import { compare, schedule } from "./schedule.js";
import { bruteForce } from "../testing/brute-force.js";
import { expectAtMost } from "../testing/expect.js";
import { diamond, problems } from "../testing/graphs.js";

describe.each(ALGORITHMS)("$name", ({ name, types, guarantee }) => {
  const shape = types ? { minTypes: 2, maxTypes: 2 } : {};

  test("gives valid schedules that respect the lower bounds, and any guarantee against LP*", async () => {
    await fc.assert(
      fc.asyncProperty(problems(shape), async ({ graph, platform }) => {
        const { makespan, lp, bound } = await schedule(graph, platform, name, { budget: 2000 });
        expectAtMost(lp!, bound!);
        expectAtMost(bound!, makespan);
        if (guarantee?.of === "lp") expectAtMost(makespan, guarantee.ratio(platform) * lp!);
      }),
      { numRuns: 60 },
    );
  });

  test("leaves a type without processors alone", async () => {
    expect((await schedule(diamond, "1+0", name)).makespan).toBe(14);
  });

  if (guarantee?.of !== "optimum") return;
  test("keeps its competitive ratio when tasks arrive as they become ready", async () => {
    await fc.assert(
      fc.asyncProperty(problems({ ...shape, maxTasks: 60, maxCount: 9 }), async ({ graph, platform: counts }) => {
        const platform = counts.toSorted((a, b) => b - a);
        // The optimum is at least the bound, so this asks for more than the theorem does.
        const { makespan, bound } = await schedule(graph, platform, name, { arrival: "ready" });
        expectAtMost(makespan, guarantee!.ratio(platform) * bound!);
      }),
    );
  });
});

test("LP* ≤ lower bound ≤ brute-force optimum = best on tiny graphs", async () => {
  await fc.assert(
    fc.asyncProperty(problems({ maxTasks: 6, maxTypes: 3, maxCount: 3 }), async ({ graph, platform }) => {
      const { makespan, lp, bound } = await schedule(graph, platform, "best");
      const optimum = bruteForce(graph, platform);
      expectAtMost(lp!, bound!);
      expectAtMost(bound!, optimum);
      expectAtMost(optimum, makespan);
      expectAtMost(makespan, optimum);
    }),
    { numRuns: 300 },
  );
});

test("compare lists what applies, the shortest first", async () => {
  const rows = await compare(diamond, "1+1");
  expect(rows).toHaveLength(ALGORITHMS.length);
  expect(rows[0]).toMatchObject({
    makespan: 5,
    ratio: 1,
    "within %": 0,
    "cpu utilisation": 0.8,
    "gpu utilisation": 0.6,
  });
});

test("compare without bounds leaves out the algorithms whose LP is out of reach", async () => {
  const rows = await compare(layered({ layers: 30, width: 20 }), "2+1", { bound: false, optimum: "integer" });
  expect(rows).toHaveLength(ALGORITHMS.length - 4);
});

test("rounding the integer optimum does not change what is reported as LP*", async () => {
  const twins = taskGraph([1, 2].map((id) => ({ id, times: [2, 1] })));
  expect(await schedule(twins, "1+1", "hlp-ols", { optimum: "integer" })).toMatchObject({
    lp: expect.closeTo(4 / 3),
    bound: 2,
  });
});

test("a user's algorithm is checked against the real graph and platform", async () => {
  await expect(schedule(diamond, "1+1", (graph, platform) => new ScheduleBuilder(graph, platform))).rejects.toThrow(
    /never placed/,
  );
  const quick = { ...diamond, times: diamond.times.map((times) => times.map((time) => time / 2)) };
  await expect(schedule(diamond, "1+1", (_, platform) => heft(quick, platform))).rejects.toThrow(/lasts/);
});

test("unknown and unsuitable algorithms are named", async () => {
  await expect(schedule(diamond, "1+1", "hefty")).rejects.toThrow(/Unknown algorithm "hefty". Choose from hlp-est/);
  const three = { ...diamond, types: ["a", "b", "c"], times: [...diamond.times, diamond.times[0]] };
  await expect(schedule(three, "1+1+1", "er-ls")).rejects.toThrow(/2 types, not 3/);
});

test("a schedule outlives an LP that is past its limits, with a bound that is not called LP*", async () => {
  const graph = layered({ layers: 30, width: 20 });
  const plan = await schedule(graph, "2+1", "heft", { optimum: "integer" });
  expect(plan.lp).toBeUndefined();
  expect(plan.bound).toBeGreaterThan(0);
  expectAtMost(plan.bound!, (await schedule(graph, "2+1", "heft")).lp!);
});

test("a signal stops a loop of schedules", async () => {
  const signal = AbortSignal.timeout(20);
  const loop = async () => {
    for (;;) await schedule(diamond, "1+1", "heft", { signal, bound: false });
  };
  await expect(loop()).rejects.toMatchObject({ name: "TimeoutError" });
});
