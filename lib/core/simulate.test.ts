import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { layered } from "../instances/generators/layered.js";
import { tiled } from "../instances/generators/tiled.js";
import { expectAtMost, expectClose } from "../testing/expect.js";
import { diamond, problems, problemsWithDelays } from "../testing/graphs.js";
import { ALGORITHMS, namesFor, type Scheduler } from "./algorithms.js";
import { check } from "./model/check.js";
import { taskGraph, tasksOf, withData, type Task } from "./model/graph.js";
import { changed } from "./model/links.js";
import type { Simulation } from "./model/machine.js";
import { durations, fastestTypes, longestPath } from "./model/paths.js";
import { online } from "./online/simulate.js";
import type { Policy } from "./runtime/policy.js";
import { schedule } from "./schedule.js";
import { simulate } from "./simulate.js";

const onGpu = (id: string, time: number, reads: Record<string, number>, more: Partial<Task> = {}): Task => ({
  ...{ id, times: [null, time], handles: { reads } },
  ...more,
});
const moves = ({ transfers, graph }: Simulation) =>
  transfers.map(({ handle, from, to, start, end }) => [graph.handles!.ids[handle], from, to, start, end]);

/** One queue for all, in the order of arrival. */
const eager: Policy = {
  name: "eager",
  policy({ time }) {
    const queue: number[] = [];
    return {
      ready: (task) => queue.push(task),
      idle(worker) {
        const k = queue.findIndex((task) => time(task, worker) < Infinity);
        return k === -1 ? undefined : queue.splice(k, 1)[0];
      },
    };
  },
};

const there = taskGraph([
  onGpu("read", 2, { A: 4 }),
  onGpu("update", 2, {}, { predecessors: ["read"], handles: { reads: { A: 4 }, writes: { A: 4 } } }),
  { id: "back", times: [1, null], predecessors: ["update"], handles: { reads: { A: 4 } } },
]);

describe("data", () => {
  test("a copy stays until the handle is written elsewhere", async () => {
    const run = await simulate(there, "1+1", "dmda", { bandwidth: 1 });
    expect(moves(run)).toEqual([
      ["A", 0, 1, 0, 4],
      ["A", 1, 0, 8, 12],
    ]);
    expect(run.waits.map(({ start, end }) => `${start}-${end}`)).toEqual(["0-4", "8-12"]);
    expect([run.makespan, run.bytes, run.bytesToGpus]).toEqual([13, 8, 4]);
    expect(await simulate(there, "1+1", "dmda")).toMatchObject({ makespan: 5, bytes: 0, transfers: [], waits: [] });
  });

  test.each([
    [{}, [2, 4]],
    [{ bus: 2 }, [4, 6]],
    [{ bus: 2, latency: 1 }, [5, 7]],
    [{ bus: 1 }, [8, 12]],
  ])("two links under %o bring 4 and 8 bytes at %o", async (options, arrivals) => {
    const graph = taskGraph([onGpu("a", 1, { A: 4 }), onGpu("b", 1, { B: 8 })]);
    expect([...(await simulate(graph, "1+2", "dm", { bandwidth: 2, ...options })).start]).toEqual(arrivals);
  });

  test("a link serves fetches first, and then priorities", async () => {
    const graph = taskGraph([..."abcd"].map((id, priority) => onGpu(id, 10, { [id]: 1 }, { priority })));
    const order = async (policy: string) =>
      moves(await simulate(graph, "1+1", policy, { bandwidth: 1 })).map(([id]) => id);
    expect((await order("dm")).join("")).toBe("abdc");
    expect((await order("dmdas")).join("")).toBe("dcba");
  });

  test("a GPU fetches for its next task while one runs", async () => {
    const graph = taskGraph([..."abc"].map((id) => onGpu(id, 5, { [id]: 1 })));
    expect(moves(await simulate(graph, "1+1", eager, { bandwidth: 1 })).map((move) => move[3])).toEqual([0, 1, 6]);
  });

  test("without handles, each edge is one", async () => {
    const graph = taskGraph([
      { id: "a", times: [1, null] },
      { id: "b", times: [null, 1], predecessors: ["a"], data: { a: 3 } },
      { id: "c", times: [null, 1], predecessors: ["a"], data: { a: 3 } },
    ]);
    expect((await schedule(graph, "1+1", "heft", { bandwidth: 1, bound: false })).makespan).toBe(6);
    expect(moves(await simulate(graph, "1+1", "heft", { bandwidth: 1 }))).toEqual([
      ["a → b", 0, 1, 1, 4],
      ["a → c", 0, 1, 4, 7],
    ]);
  });

  test("one GPU receives each tile of a Cholesky once", async () => {
    const cholesky = tiled("potrf", { blocks: 5, blockSize: 960 });
    const graph = changed(cholesky, { times: [cholesky.times[0], cholesky.times[0]] });
    expect((await simulate(graph, "0+1", "dmdas", { bandwidth: 1e7 })).bytesToGpus).toBe(15 * 4 * 960 ** 2);
  });

  test("handles and priorities survive tasksOf, and other data on the edges replace the handles", () => {
    const graph = taskGraph(
      tasksOf(tiled("posv", { blocks: 3, blockSize: 64 })).map((task) => ({ ...task, priority: -1 })),
    );
    expect(tasksOf(graph)[1]).toMatchObject({
      handles: { reads: { "A0,0": 16384 }, writes: { "A1,0": 16384 } },
      priority: -1,
    });
    expect(withData(graph, () => 1).handles).toBeUndefined();
    expect(() => taskGraph([onGpu("a", 1, { A: 1 }), onGpu("b", 1, { A: 2 })])).toThrow(/task 2.*"A".*must be 1/);
  });
});

describe("policies", () => {
  test.each([
    ["dm", 1.5, 1],
    ["dmda", 1, 1],
    ["dmda", 1.5, 0],
  ])("%s sends a task of 10 or 5 with %d bytes to type %d", async (policy, size, type) => {
    // dmda expects the transfer to take twice its time, and counts that twice.
    const graph = taskGraph([{ id: "a", times: [10, 5], handles: { reads: { A: size } } }]);
    expect((await simulate(graph, "1+1", policy, { bandwidth: 1 })).type[0]).toBe(type);
  });

  test("among equal priorities, dmdas takes the task with the fewest bytes missing", async () => {
    const graph = taskGraph([onGpu("a", 1, { A: 9 }, { priority: 0 }), onGpu("b", 1, { B: 1 })]);
    expect([...(await simulate(graph, "1+1", "dmdas", { bandwidth: 1 })).start]).toEqual([10, 1]);
  });

  test("with no network, rules and HeteroPrio give their usual makespans, dm gives EFT's, and no plan grows", () =>
    fc.assert(
      fc.asyncProperty(problems({ maxTypes: 3 }), async ({ graph, platform }) => {
        for (const name of namesFor(platform.length)) {
          const { setting, needsLp } = ALGORITHMS.find((algorithm) => algorithm.name === name)!;
          if (needsLp) continue;
          const arrival = setting === "online" ? "ready" : undefined;
          const { makespan } = await schedule(graph, platform, name, { arrival, bound: false });
          const run = await simulate(graph, platform, name);
          if (run.arrival) expect(run.makespan, name).toBe(makespan);
          else expectAtMost(run.makespan, makespan);
          expect(run.arrival !== undefined).toBe(setting === "online" || name === "heteroprio");
          if (name === "eft" && platform.length < 3 && !graph.times.some((times) => times.includes(0)))
            expect((await simulate(graph, platform, "dm")).makespan).toBe(makespan);
        }
      }),
      { numRuns: 40 },
    ));

  test("any run passes the checker and is no shorter than its longest path, even if tasks race for handles", () => {
    const uses = fc.array(fc.tuple(fc.subarray([0, 1, 2]), fc.subarray([0, 1, 2])), { minLength: 25, maxLength: 25 });
    const sized = (handles: number[]) => Object.fromEntries(handles.map((handle) => [`h${handle}`, handle]));
    vi.spyOn(console, "warn").mockImplementation(() => {});
    return fc
      .assert(
        fc.asyncProperty(
          problemsWithDelays({ minTypes: 2, maxTypes: 2 }),
          fc.option(uses, { freq: 2 }),
          fc.constantFrom(undefined, 0.7, 3),
          fc.constantFrom(0, 1),
          async ({ graph: plain, platform }, used, bus, error) => {
            const tasks = tasksOf(plain).map((task, j) => ({
              ...task,
              handles: used ? { reads: sized(used[j][0]), writes: sized(used[j][1]) } : undefined,
            }));
            const graph = changed(taskGraph(tasks), { network: plain.network });
            for (const algorithm of ["dm", "dmda", "dmdas", "heft", "er-ls", "heteroprio", eager]) {
              const run = await simulate(graph, platform, algorithm, { bus, error });
              expectAtMost(longestPath(run.graph, durations(run.graph, fastestTypes(run.graph))), run.makespan);
              expectAtMost(run.bytes / (bus ?? Infinity), Math.max(0, ...run.transfers.map(({ end }) => end)));
            }
          },
        ),
        { numRuns: 60 },
      )
      .finally(() => vi.restoreAllMocks());
  });

  test("no policy learns of an end before it comes", async () => {
    const graph = tiled("potrf", { blocks: 5, blockSize: 320 });
    for (const algorithm of ["dmdas", "eft", "er-ls", "heteroprio", "mixeft"]) {
      const options = { bandwidth: 1e6, sharedMemory: "cpu" };
      const usual = await simulate(graph, "3+2", algorithm, options);
      const times = graph.times.map((column) => column.map((time, j) => (j === 8 ? 50 * time : time)));
      const late = await simulate(graph, "3+2", algorithm, { ...options, actual: changed(graph, { times }) });
      const until = (run: Simulation) =>
        graph.ids.map((_, j) => run.start[j] < usual.end[8] && `${run.start[j]} ${run.type[j]}`);
      expect(until(late)).toEqual(until(usual));
      expect(late.makespan).toBeGreaterThan(usual.makespan);
    }
  });

  test.each<[Policy["policy"], RegExp]>([
    [() => ({ ready() {} }), /never ran task "a"/],
    [({ place, workers }) => ({ ready: (task) => place(task, workers[0]) }), /task "a" to gpu, where it cannot run/],
    [({ place, workers }) => ({ ready: () => place(3, workers[1]) }), /task "d".*not ready/],
    [({ place }) => ({ ready: (task) => place(task, 0 as never) }), /not one of the workers/],
    [() => ({ ready() {}, idle: ({ type }) => (type === 0 ? 0 : undefined) }), /task "a".*given already/],
  ])("a faulty one is named (%#)", (policy, message) =>
    expect(simulate(diamond, "1+1", { name: "mine", policy })).rejects.toThrow(message),
  );
});

describe("a user's scheduler", () => {
  const graph = layered({ layers: 4, width: 5 });
  const inTurn: Scheduler = (graph, platform) => {
    let count = 0;
    const { type, processor, start, end, makespan } = online(graph, platform, () => Number(++count > 7), {
      arrival: "ready",
    });
    return { graph, platform, ...structuredClone({ type, processor, start, end }), makespan, abandoned: [] };
  };

  test("is a dynamic rule if it returns a copy of what online made, and its state starts afresh", async () => {
    const run = await simulate(graph, "2+2", inTurn, { error: 0.5 });
    expect([run.arrival, run.type.filter((q) => q === 0).length]).toEqual(["ready", 7]);
  });

  test("is a planner if it picks the better of two online runs", async () => {
    const both: Scheduler = (graph, platform) =>
      [0, 1].map((q) => online(graph, platform, () => q)).sort((a, b) => a.makespan - b.makespan)[0];
    expect((await simulate(graph, "2+2", both)).arrival).toBeUndefined();
  });

  test.each(["dm", "dmdas", "recorded", "heteroprio"])("may be called %s", async (name) => {
    const run = await simulate(graph, "1+1", { name, run: (graph, platform) => online(graph, platform, () => 0) });
    expectClose(
      run.makespan,
      graph.times[0].reduce((a, b) => a + b),
    );
  });
});

test.each<[string, (run: Simulation) => Simulation["transfers"], RegExp]>([
  ["a missing transfer", ({ transfers }) => transfers.slice(1), /"read" starts at 4, before "A" is in gpu 0/],
  ["an old copy", ({ transfers }) => transfers.slice(0, 1), /"back" starts at 12, before "A" is in main memory/],
  ["one that left before the write", ({ transfers: [a, b] }) => [a, { ...b, start: 7 }], /"back" starts at 12/],
  ["a late one", ({ transfers: [a, b] }) => [{ ...a, end: 5 }, b], /"read" starts at 4/],
  ["a fast one", ({ transfers: [a, b] }) => [{ ...a, end: 3 }, b], /faster than its link/],
  ["two on one link", ({ transfers: [a, b] }) => [a, a, b], /while its link is busy/],
])("the checker finds %s", async (_, change, message) => {
  const run = await simulate(there, "1+1", "dm", { bandwidth: 1 });
  expect(() => check({ ...run, transfers: change(run) } as Simulation)).toThrow(message);
});

test.each([
  ["dmdaz", {}, /Unknown algorithm "dmdaz".*dmdas/],
  ["recorded", {}, /replays a StarPU run/],
  ["dm", { bus: 1 }, /bus needs a network/],
  ["dm", { bandwidth: 1, bus: 0 }, /above zero/],
  ["dm", { error: 1, actual: there }, /either an error or/],
])("%s with %o is refused", (algorithm, options, message) =>
  expect(simulate(there, "1+1", algorithm, options)).rejects.toThrow(message),
);
