import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { namesFor, type Scheduler } from "../../core/algorithms.js";
import { taskGraph, tasksOf, type TaskGraph } from "../../core/model/graph.js";
import { changed } from "../../core/model/links.js";
import { online } from "../../core/online/simulate.js";
import { layered } from "../../instances/generators/layered.js";
import { expectAtMost, expectClose } from "../../testing/expect.js";
import { diamond, problems, problemsWithDelays } from "../../testing/graphs.js";
import { wrongEstimates } from "./wrong-estimates.js";

describe("wrongEstimates", () => {
  const scaled = (graph: TaskGraph, factor: number) =>
    changed(graph, { times: graph.times.map((times) => times.map((time) => factor * time)) });

  test("with no error, fixed orders are never longer than the plan, and an online rule repeats itself", async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.oneof(problems({ maxTypes: 3 }), problemsWithDelays({ maxTypes: 3 })),
        async ({ graph, platform }) => {
          const names = namesFor(platform.length, graph.network !== undefined);
          const { rows } = await wrongEstimates(graph, platform, names, { error: 0, budget: 1000 });
          for (const { replay, makespan, planned, bound } of rows) {
            expectAtMost(bound, makespan);
            if (replay === "fixed orders") expectAtMost(makespan, planned);
            if (replay === "online") expect(makespan).toBe(planned);
          }
        },
      ),
      { numRuns: 15 },
    );
  });

  test("with every time doubled, the makespan of a replay doubles", async () => {
    await fc.assert(
      fc.asyncProperty(problems({ minTypes: 2, maxTypes: 2 }), async ({ graph, platform }) => {
        const run = (factor: number) =>
          wrongEstimates(graph, platform, ["heft", "hlp-ols", "best"], {
            actual: scaled(graph, factor),
            budget: 1000,
          });
        const [same, doubled] = [await run(1), await run(2)];
        same.rows.forEach(({ makespan }, k) => expectClose(doubled.rows[k].makespan, 2 * makespan));
      }),
      { numRuns: 12 },
    );
  });

  test("fixed orders wait for a late task, where fixed types go round it, and an online rule cannot foresee it", async () => {
    const tasks = (...times: number[]) => taskGraph(times.map((time, id) => ({ id, times: [time] })));
    const seen: number[] = [];
    const mine: Scheduler = (graph, platform) => online(graph, platform, ({ times }) => (seen.push(times[0]), 0));
    const actual = taskGraph(tasksOf(tasks(9, 2, 1, 1)).reverse());
    const { rows, plans } = await wrongEstimates(tasks(2, 2, 1, 1), "2", ["heft", mine], { actual });
    expect(rows.map(({ replay, planned, makespan, bound }) => [replay, planned, makespan, bound])).toEqual([
      ["fixed orders", 3, 10, 9],
      ["fixed types", 3, 9, 9],
      ["online", 3, 10, 9],
    ]);
    expect(seen).not.toContain(9);
    expect(plans.map(({ graph }) => graph.times[0][0])).toEqual([9, 9, 9]);
  });

  test("an online rule goes round a task once it is overdue, and HeteroPrio adapts too", async () => {
    // When c is ready, a is overdue, so both CPUs are due to be free now. Only b's is.
    const tasks = (a: number) =>
      taskGraph([
        { id: "a", times: [a, null] },
        { id: "b", times: [2, null] },
        { id: "c", times: [1, null], predecessors: ["b"] },
      ]);
    const { rows } = await wrongEstimates(tasks(1), "2+1", ["eft", "heteroprio"], { actual: tasks(9) });
    expect(rows.map(({ replay, planned, makespan }) => `${replay} ${planned} ${makespan}`)).toEqual(
      Array(2).fill("online 3 9"),
    );
  });

  test("drawn times have the mean of the estimates and the error asked for", async () => {
    const graph = layered({ layers: 50, width: 50 });
    const { plans } = await wrongEstimates(graph, "8+2", "eft", { error: 0.4 });
    const factors = graph.times.flatMap((times, q) => [...times].map((time, j) => plans[0].graph.times[q][j] / time));
    const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
    expectClose(mean(factors), 1, 0.02);
    expectClose(Math.sqrt(mean(factors.map((factor) => (factor - 1) ** 2))), 0.4, 0.05);
  });

  test.each([
    [{}, /either an error or the actual times/],
    [{ error: -1 }, /error must be from 0/],
    [{ actual: taskGraph(tasksOf(diamond).slice(0, 3)) }, /3 tasks, not 4/],
    [
      { actual: taskGraph(tasksOf(diamond).map((task) => ({ ...task, predecessors: [] }))) },
      /task "b" has other predecessors/,
    ],
  ])("names what is wrong with its input (%#)", (options, message) =>
    expect(wrongEstimates(diamond, "1+1", "heft", options)).rejects.toThrow(message),
  );
});
