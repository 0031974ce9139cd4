import fc from "fast-check";
import { expect, test } from "vitest";
import { namesFor } from "../algorithms.js";
import { lowerBound } from "../bounds/lower-bound.js";
import { layered, tiled } from "../../instances/index.js";
import { solveLp } from "../lp/solve.js";
import { check } from "../model/check.js";
import { taskGraph } from "../model/graph.js";
import { compare } from "../schedule.js";
import { seeded, uniform } from "../support/random.js";
import { expectAtMost } from "../../testing/expect.js";
import { problems } from "../../testing/graphs.js";
import { heft } from "../offline/heft.js";
import { annealAssignment } from "./assignment.js";
import { best } from "./best.js";
import { Perturbations } from "./perturbations.js";
import { ForwardBackward, type Pass } from "./forward-backward.js";

const effort = (budget: number) => ({ budget, least: budget, wideGap: 1, random: seeded(1), progress: async () => {} });

test("best is never worse than an algorithm that it starts from, whatever its budget", async () => {
  const offline = ["best", "hlp-ols", "hlp-est", "heft", "peft", "cpop", "hlp-b", "heteroprio"];
  await fc.assert(
    fc.asyncProperty(problems({ maxTasks: 45 }), fc.constantFrom(0, 1, 20_000), async ({ graph, platform }, budget) => {
      const algorithms = namesFor(platform.length).filter((name) => offline.includes(name));
      const rows = await compare(graph, platform, { algorithms, budget });
      expect(rows.find(({ algorithm }) => algorithm === "best")!.makespan).toBe(rows[0].makespan);
    }),
    { numRuns: 60 },
  );
});

test("every pass keeps to the edges and the processors, and justification keeps to its slack", () => {
  fc.assert(
    fc.property(problems({ maxTasks: 30 }), ({ graph, platform }) => {
      const [start, random] = [heft(graph, platform), seeded(1)];
      fc.pre(start.makespan > 0);
      const passes = new ForwardBackward(graph, platform, 2 * start.makespan, random);
      const perturbations = new Perturbations(graph, platform, random);
      const valid = ({ backward, type, end }: Pass) => {
        const begin = end.map((time, j) => time - passes.times[type[j]][j]);
        const before = backward ? graph.successors : graph.predecessors;
        const running = (j: number) =>
          type.filter((q, i) => q === type[j] && begin[i] <= begin[j] && begin[j] < end[i]);
        return type.every((q, j) => before[j].every((i) => end[i] <= begin[j]) && running(j).length <= platform[q]);
      };
      let last = passes.serial({ ...start, backward: false });
      for (const reassignment of [...perturbations.reassignments(3, 0.2), ...perturbations.reassignments(2, 0)]) {
        const justified = passes.justify(last, reassignment);
        expectAtMost(justified.makespan, last.makespan * (1 + reassignment.slack));
        last = passes.serial(justified, perturbations.draw());
        expect([valid(justified), valid(last)]).toEqual([true, true]);
      }
    }),
    { numRuns: 300 },
  );
});

test("after many justifications in a row, the free processors are still those that the tasks leave", () => {
  const [graph, platform, random] = [tiled("posv", { blocks: 5, blockSize: 768 }), [4, 2], seeded(1)];
  const start = heft(graph, platform);
  const passes = new ForwardBackward(graph, platform, 2 * start.makespan, random);
  const perturbations = new Perturbations(graph, platform, random);
  let last = passes.serial({ ...start, backward: false });
  for (const reassignment of Array.from({ length: 30 }, () => perturbations.reassignments(4, 0.05)).flat()) {
    const { type, end, free } = (last = passes.justify(last, reassignment));
    free.forEach((steps, q) => {
      const times = [...steps.filter((_, k) => k % 2 === 0)];
      expect(times).toEqual(times.toSorted((a, b) => a - b));
      const busy = (at: number) => type.filter((r, j) => r === q && end[j] - passes.times[q][j] <= at && at < end[j]);
      expect(times.slice(0, -1).map((at) => platform[q] - busy(at).length)).toEqual([...steps.filter((_, k) => k % 2)]);
    });
  }
});

test("the search improves on its starts, and repeats", async () => {
  const solution = await solveLp(tiled("potri", { blocks: 7, blockSize: 960 }), "8+1");
  const [start, found, again] = await Promise.all([0, 2e5, 2e5].map((budget) => best(solution, { budget })));
  check(found);
  expect(found.makespan).toBeLessThan(0.98 * start.makespan);
  expect(again.start).toEqual(found.start);
});

test("independent tasks that were cut from five equal processors are packed to within 0.2% of that", async () => {
  const random = seeded(2);
  const times = [1, 2, 3, 4, 5].flatMap(() => {
    const some = [1, 2, 3, 4].map(() => 150 + Math.floor(80 * random()));
    return [...some, 1000 - some.reduce((a, b) => a + b)];
  });
  const graph = taskGraph(times.map((time, id) => ({ id, times: [time] })));
  expect(heft(graph, [5]).makespan).toBeGreaterThan(1005);
  expect((await annealAssignment(heft(graph, [5]), 1000, effort(50_000))).makespan).toBeLessThanOrEqual(1002);
});

test("on unrelated processors, the assignment comes within 2% of one that was planted", async () => {
  // Each processor has eight tasks that fill it to 1000, and none of them is more than 5% quicker elsewhere.
  const random = seeded(3);
  const types = ["a", "b", "c", "d", "e", "f"];
  const tasks = types.flatMap((name, own) => {
    const some = Array.from({ length: 7 }, () => uniform(random, 60, 130));
    return [...some, 1000 - some.reduce((a, b) => a + b)].map((time, k) => ({
      id: name + k,
      times: types.map((_, q) => (q === own ? time : time * uniform(random, 0.95, 2))),
    }));
  });
  const start = heft(taskGraph(tasks, { types }), "*=1");
  const found = await annealAssignment(start, 950, effort(20_000));
  check(found);
  expect(start.makespan).toBeGreaterThan(1040);
  expect(found.makespan).toBeLessThan(1020);
});

test("the assignment is valid and no longer than its start, with ties, zeros and forbidden types", async () => {
  await fc.assert(
    fc.asyncProperty(problems({ maxTasks: 25 }), async ({ graph: { times, size, types }, platform }) => {
      const tasks = Array.from({ length: size }, (_, id) => ({ id, times: times.map((column) => column[id]) }));
      const start = heft(taskGraph(tasks, { types }), platform);
      const found = await annealAssignment(start, 0.5 * start.makespan, effort(1000));
      check(found);
      expectAtMost(found.makespan, start.makespan);
    }),
    { numRuns: 100 },
  );
});

test("a signal stops the bound, and a search that would not end", async () => {
  const solution = await solveLp(layered({ layers: 10, width: 20 }), "4+1");
  await expect(lowerBound(solution, { signal: AbortSignal.abort("stopped") })).rejects.toBe("stopped");
  await lowerBound(solution);
  await expect(best(solution, { budget: 1e15, signal: AbortSignal.timeout(100) })).rejects.toThrow(/timeout/);
});
