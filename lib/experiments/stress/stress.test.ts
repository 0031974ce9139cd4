import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ALGORITHMS, namesFor, type Scheduler } from "../../core/algorithms.js";
import { parseGraph } from "../../formats/read.js";
import { layered } from "../../instances/index.js";
import { check } from "../../core/model/check.js";
import { subgraph, taskGraph, tasksOf, type TaskGraph } from "../../core/model/graph.js";
import { changed } from "../../core/model/links.js";
import { online } from "../../core/online/simulate.js";
import { schedule } from "../../core/schedule.js";
import { bruteForce } from "../../testing/brute-force.js";
import { hetsched } from "../../testing/cli.js";
import { expectAtMost, expectClose } from "../../testing/expect.js";
import { diamond, problems, problemsWithDelays } from "../../testing/graphs.js";
import { badCase } from "./bad-case.js";
import { wrongEstimates } from "./wrong-estimates.js";

describe("badCase", () => {
  test("finds HeteroPrio over 100 times the optimum on 1+1, in a graph with round times and no needless task", async () => {
    const { graph, ratio, plan, rival } = await badCase("heteroprio", "optimum", "1+1", { tasks: 6, budget: 3000 });
    [plan, rival].forEach(check);
    expect(ratio).toBeGreaterThan(100);
    expectClose(ratio, plan.makespan / bruteForce(graph, [1, 1]));
    for (const gone of graph.ids.keys()) {
      const rest = subgraph(graph, [...graph.ids.keys()].toSpliced(gone, 1));
      expect((await schedule(rest, "1+1", "heteroprio")).makespan / bruteForce(rest, [1, 1])).toBeLessThan(ratio);
    }
    const times = graph.times.flatMap((column) => [...column]);
    expect(times.filter((time) => Number(time.toPrecision(1)) === time).length).toBeGreaterThan(0.8 * times.length);
  });

  test("nears Graham's 2 − 1/m for a user's list scheduler on independent tasks, within the range", async () => {
    const graham: Scheduler = (graph, platform) => online(graph, platform, () => 0);
    const options = { tasks: 7, budget: 4000, range: [0.1, 0.9], independent: true } as const;
    const { graph, ratio } = await badCase(graham, "optimum", [3], options);
    expect(ratio).toBeGreaterThan(1.55);
    expectAtMost(ratio, 2 - 1 / 3);
    expect(graph.predecessors.flat()).toEqual([]);
    expect(graph.times[0].every((time) => time >= 0.1 && time <= 0.9)).toBe(true);
  });

  test("repeats for a seed, and puts data on the edges on a network", async () => {
    const run = (seed: number) => badCase("heft", "peft", "2+1", { tasks: 6, budget: 500, seed, bandwidth: 1 });
    const [one, again, other] = [await run(1), await run(1), await run(2)];
    expect(tasksOf(again.graph)).toEqual(tasksOf(one.graph));
    expect(tasksOf(other.graph)).not.toEqual(tasksOf(one.graph));
    expect(one.graph.data!.length).toBeGreaterThan(0);
  });

  test.each(ALGORITHMS.filter(({ guarantee }) => guarantee))(
    "does not break the guarantee of $name",
    async ({ name, guarantee }) => {
      const { ratio } = await badCase(name, guarantee!.of, [2, 1], { tasks: 5, budget: 500, arrival: "ready" });
      expect(ratio).toBeGreaterThan(1.3);
      expectAtMost(ratio, guarantee!.ratio([2, 1]));
    },
  );

  test("stops on a signal, and names bad options", async () => {
    const signal = AbortSignal.timeout(30);
    await expect(badCase("heft", "eft", "2+1", { tasks: 5, budget: 1e9, signal })).rejects.toMatchObject({
      name: "TimeoutError",
    });
    await expect(badCase("heft", "eft", "2+1", { tasks: 5, range: [0, 1] })).rejects.toThrow(/range of times/);
    await expect(badCase("heft", "optimum", "2+1", { tasks: 50 })).rejects.toThrow(
      /tasks must be a whole number from 1 to 16/,
    );
  });

  test("prints from the command line a graph that gives the ratio stated", async () => {
    const { stdout, stderr } = hetsched(
      "bad-case --algorithm eft --against heft --platform 2+1 --tasks 5 --budget 300".split(" "),
    );
    const graph = parseGraph(stdout, { note() {} });
    const [ours, theirs] = [await schedule(graph, "2+1", "eft"), await schedule(graph, "2+1", "heft")];
    expectClose(Number(/= ([\d.]+), on/.exec(stderr)![1]), ours.makespan / theirs.makespan, 1e-5);
  });
});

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
      { numRuns: 30 },
    );
  });

  test("with every time doubled, the makespan of a replay doubles", async () => {
    await fc.assert(
      fc.asyncProperty(problems({ minTypes: 2, maxTypes: 2 }), async ({ graph, platform }) => {
        const run = (factor: number) =>
          wrongEstimates(graph, platform, ["heft", "hlp-ols", "heteroprio", "best"], {
            actual: scaled(graph, factor),
            budget: 1000,
          });
        const [same, doubled] = [await run(1), await run(2)];
        same.rows.forEach(({ makespan }, k) => expectClose(doubled.rows[k].makespan, 2 * makespan));
      }),
      { numRuns: 25 },
    );
  });

  test("fixed orders wait for a late task, where fixed types and a user's online rule go round it", async () => {
    const tasks = (...times: number[]) => taskGraph(times.map((time, id) => ({ id, times: [time] })));
    const seen: number[] = [];
    const mine: Scheduler = (graph, platform) => online(graph, platform, ({ times }) => (seen.push(times[0]), 0));
    const actual = taskGraph(tasksOf(tasks(9, 2, 1, 1)).reverse());
    const { rows, plans } = await wrongEstimates(tasks(2, 2, 1, 1), "2", ["heft", mine], { actual });
    expect(rows.map(({ replay, planned, makespan, bound }) => [replay, planned, makespan, bound])).toEqual([
      ["fixed orders", 3, 10, 9],
      ["fixed types", 3, 9, 9],
      ["online", 3, 9, 9],
    ]);
    expect(seen).not.toContain(9);
    expect(plans.map(({ graph }) => graph.times[0][0])).toEqual([9, 9, 9]);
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
