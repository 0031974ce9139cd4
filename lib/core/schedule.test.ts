import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { layered } from "../instances/generators/layered.js";
import { algorithmFor, ALGORITHMS, labelOf, nameOf, usualNames, type Scheduler } from "./algorithms.js";
import { LpSession } from "./lp/solve.js";
import { taskGraph } from "./model/graph.js";
import { withNetwork } from "./model/network.js";
import { countsOf } from "./model/platform.js";
import { greedy } from "./online/greedy.js";
import { online } from "./online/simulate.js";
import { compare, Problem, schedule } from "./schedule.js";

let notes: string[];
beforeEach(() => {
  notes = [];
  vi.spyOn(console, "warn").mockImplementation((text) => notes.push(text));
});
afterEach(() => vi.restoreAllMocks());

/** The best is a on the CPU and b on the GPU, with a transfer between them. */
const pair = taskGraph([
  { id: "a", times: [1, 100] },
  { id: "b", times: [100, 1], predecessors: ["a"], data: { a: 8 } },
]);
const quick = { bound: false };

describe("a bound above a checked makespan is an error", () => {
  const slower = () => new LpSession(taskGraph([{ id: "a", times: [3, 3] }]));

  test("if it comes after the schedule", async () => {
    const problem = new Problem(pair, "1+1", {}, slower());
    await problem.plan("heft");
    await expect(problem.bounds()).rejects.toThrow(/heft on graph and 1\+1: the lower bound 3 is above the makespan 2/);
  });

  test("if it comes first", async () => {
    const problem = new Problem(pair, "1+1", {}, slower());
    await problem.bounds();
    await expect(problem.plan("heft")).rejects.toThrow(/above the makespan/);
  });
});

describe("a note says", () => {
  test("nothing where all is well", async () => {
    await compare(pair, "1+1", { ...quick, arrival: "ready", algorithms: ["heft", "eft", "qa"], insertion: false });
    await schedule(pair, "1+1", "heft", { ...quick, bandwidth: 2, latency: 1 });
    expect(notes).toEqual([]);
  });

  test("that arrivals are mixed, also by a user's algorithm", async () => {
    const mine: Scheduler = (graph, platform) => online(graph, platform, greedy, { arrival: "random" });
    await compare(pair, "1+1", { ...quick, algorithms: ["heft", "eft", "mixeft", mine] });
    expect(notes).toEqual([expect.stringContaining("file for eft; ready for mixeft; random for mine")]);
  });

  test.each([
    ["heft", { budget: 5 }, "budget changes nothing for heft. It is for best."],
    ["eft", { insertion: false }, "insertion changes nothing for eft"],
    ["heft", { arrival: "ready" }, "arrival changes nothing for heft"],
    ["qa", { arrival: "file" }, "arrival changes nothing for qa"],
    ["heft", { optimum: "vertex" }, "optimum changes nothing for heft"],
    ["heft", { bandwith: 1 }, 'schedule has no option "bandwith"'],
  ] as const)("that %s ignores %o", async (name, options, text) => {
    await schedule(pair, "1+1", name, { ...quick, ...options });
    expect(notes).toEqual([expect.stringContaining(text)]);
  });

  test("that a latency drops the graph's own bandwidth", async () => {
    const own = withNetwork(pair, { bandwidth: 2 });
    expect((await schedule(own, "1+1", "heft", { ...quick, latency: 1, bandwidth: 2 })).makespan).toBe(7);
    expect(notes).toEqual([]);
    expect((await schedule(own, "1+1", "heft", { ...quick, latency: 1 })).makespan).toBe(3);
    expect(notes).toEqual([expect.stringContaining("its own bandwidth is dropped")]);
  });

  test("that a CCR needs a bandwidth", async () => {
    const graph = layered({ layers: 3, width: 3, ccr: 10 });
    await schedule(graph, "1+1", "heft", { ...quick, bandwidth: 1 });
    expect(notes).toEqual([]);
    await schedule(graph, "1+1", "heft", quick);
    expect(notes).toEqual([expect.stringContaining("Give --bandwidth 1")]);
  });

  test("what is too slow to compare by default", () => {
    expect(usualNames(pair)).toContain("minmin");
    expect(usualNames(layered({ layers: 50, width: 100 }))).not.toContain("minmin");
    expect(notes).toEqual([expect.stringContaining("minmin, maxmin, sufferage, dls")]);
  });
});

test("an algorithm goes by its name or its label, and only the paper's campaigns put a Q in front", async () => {
  for (const { name } of ALGORITHMS) expect([nameOf(labelOf(name)), nameOf(labelOf(name, 3))]).toEqual([name, name]);
  expect(algorithmFor("QHEFT", 3).name).toBe("heft");
  expect((await schedule(taskGraph([{ id: "a", times: [1, 2, 3] }]), "*=1", "QHEFT", quick)).label).toBe("HEFT");
});

test("an algorithm asks for the LP exactly if the table says so", async () => {
  for (const algorithm of ALGORITHMS) {
    const problem = new Problem(pair, "1+1", {});
    const lp = vi.spyOn(problem, "lp");
    await problem.run(algorithm);
    expect(lp.mock.calls.length > 0, algorithm.name).toBe(algorithm.needsLp ?? false);
  }
});

test("* stands for each type that a platform does not name", () => {
  const graph = { name: "g", types: ["cpu", "gpu", "fpga"] };
  expect(countsOf(graph, "gpu=4,*=1")).toEqual([1, 4, 1]);
  expect(() => countsOf(graph, "tpu=4,*=1")).toThrow(/names the types tpu/);
});

test("a bandwidth's diagonal may be zero, but only for a type with one memory", async () => {
  const bandwidth = [
    [0, 1],
    [1, 0],
  ];
  for (const row of await compare(pair, "1+1", { bandwidth, algorithms: ["heft", "peft", "hlp-ols", "best", "dls"] })) {
    expect([row.makespan, row["within %"]]).toEqual([10, 0]);
  }
  await expect(schedule(pair, "2+1", "heft", { bandwidth })).rejects.toThrow(/from cpu to cpu is 0/);
  expect((await schedule(pair, "2+1", "heft", { bandwidth, sharedMemory: "cpu" })).makespan).toBe(10);
});

test("a graph's edges do not hang on its identity", async () => {
  const deep = (target: object): object =>
    new Proxy(target, {
      get(object, key, receiver) {
        const value = Reflect.get(object, key, receiver);
        return value?.constructor === Object ? deep(value) : value;
      },
    });
  for (const graph of [new Proxy(pair, {}), deep(pair), { ...pair }, structuredClone(pair)] as (typeof pair)[]) {
    expect(graph.successors).toEqual([[1], []]);
    expect((await schedule(graph, "1+1", "hlp-ols")).makespan).toBe(2);
  }
});

test("best loses to no offline algorithm, even with no budget", async () => {
  const algorithms = ALGORITHMS.filter(({ setting, delays }) => setting === "offline" && delays !== false);
  for (let seed = 1; seed <= 4; seed++) {
    const graph = layered({ layers: 5, width: 5, ccr: 2, seed });
    const rows = await compare(graph, "2+1", { algorithms, budget: 0, bandwidth: 1, bound: false });
    expect(rows.find(({ algorithm }) => algorithm === "best")!.makespan).toBe(rows[0].makespan);
  }
});
