import { describe, expect, test, vi } from "vitest";
import { ALGORITHMS, type Scheduler } from "../../core/algorithms.js";
import { parseGraph } from "../../formats/read.js";
import { check } from "../../core/model/check.js";
import { subgraph, tasksOf } from "../../core/model/graph.js";
import { online } from "../../core/online/simulate.js";
import { schedule } from "../../core/schedule.js";
import { bruteForce } from "../../testing/brute-force.js";
import { hetsched } from "../../testing/cli.js";
import { expectAtMost, expectClose } from "../../testing/expect.js";
import { badCase, type BadCaseOptions } from "./bad-case.js";

describe("badCase", () => {
  test("says so if the two sides get different arrivals, or an option is misspelt", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    await badCase("eft", "qa", "2+1", { tasks: 3, budget: 5, arrival: "ready" });
    expect(warn).not.toHaveBeenCalled();
    await badCase("eft", "qa", "2+1", { tasks: 3, budget: 5, arival: "ready" } as BadCaseOptions);
    expect(warn.mock.calls.join()).toMatch(/"arival".*different arrivals/);
    warn.mockRestore();
  });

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
