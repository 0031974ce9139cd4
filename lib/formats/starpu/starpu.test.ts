import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { tasksOf } from "../../core/model/graph.js";
import { schedule } from "../../core/schedule.js";
import { simulate } from "../../core/simulate.js";
import { packagePath } from "../../support/files.js";
import { expectClose } from "../../testing/expect.js";
import { parseGraph, readGraphFile, type ReadOptions } from "../read.js";

const pathOf = (name: string) => packagePath(`lib/formats/fixtures/starpu/${name}`);
const textOf = (name: string) => readFileSync(pathOf(name), "utf8");

function read(text: string, options: ReadOptions = {}) {
  const said: string[] = [];
  const graph = parseGraph(text, { note: (line) => said.push(line), ...options });
  return { graph, tasks: tasksOf(graph), said: said.join("\n") };
}

describe("StarPU's tasks.rec", () => {
  const REC = textOf("tasks.rec");
  const platformFile = pathOf("platform.rec");
  const handles = { reads: { a0: 800, b0: 400 }, writes: { b0: 400 } };
  const TASKS = [
    { id: "0_1", kind: "fill", times: [8, null], predecessors: [], handles: { reads: {}, writes: { a0: 800 } } },
    { id: "0_3", kind: "mul", times: [20, 2], predecessors: ["0_1"], data: { "0_1": 800 }, handles },
    { id: "0_4", kind: "mul", times: [20, 2], predecessors: ["0_1", "0_3"], data: { "0_1": 800, "0_3": 400 }, handles },
  ];

  test("is read with the platform.rec beside it, and tells of the run", () => {
    const { graph, recorded, unit } = readGraphFile(pathOf("tasks.rec"), { note: () => {} });
    expect([tasksOf(graph), graph.name, graph.types, graph.network, unit]).toEqual([
      TASKS,
      "starpu",
      ["cpu", "gpu"],
      undefined,
      "ms",
    ]);
    expect(recorded).toMatchObject({
      makespan: 14,
      platform: [2, 2],
      network: { bandwidth: 6e6, latency: 0.015, sharedMemory: "cpu" },
    });
    const inSeconds = readGraphFile(pathOf("tasks.rec"), { unit: "s", note: () => {} });
    expect(inSeconds.recorded).toMatchObject({ makespan: 0.014, network: { bandwidth: 6e9 } });
  });

  test("needs that file or its estimated times", () => {
    const bare = REC.replace(/Estimated.*\n/g, "");
    expect(read(REC).tasks).toEqual(TASKS);
    expect(read(bare, { platformFile }).tasks).toEqual(TASKS);
    expect(() => read(bare)).toThrow(/no platform.rec beside it and no task has an EstimatedTime/);
  });

  test("says where it falls back on the run, or lacks a job", () => {
    const { tasks, said } = read(
      REC.replace("fill_model", "new").replace("EndTime: 9", "EndTime: 4").replace("0_1 0_3", "0_1 0_3 7"),
      { platformFile },
    );
    expect(tasks[0].times).toEqual([3, null]);
    expect(said).toMatch(/no record.*"7"[^]*measured time for 1 task/);
  });
});

test.each([
  ["footprint/tasks.rec", "1+1", 9, /^$/],
  ["commute.rec", "2", 10, /added 1 edge to keep tasks that commute in their recorded order/],
  ["end-dependencies/tasks.rec", "1+1", 9, /left out the EndDependencies of 1 job/],
])("%s on %s takes %d", async (name, platform, makespan, remark) => {
  const { graph, remarks } = readGraphFile(pathOf(name), { note() {} });
  expect((await schedule(graph, platform, "best", { budget: 100 })).makespan).toBe(makespan);
  expect(remarks.join()).toMatch(remark);
});

test("tasks that commute keep the order in which they ran, not that of submission", () => {
  const { tasks } = read(textOf("commute.rec").replace("StartTime: 1\nEndTime: 5", "StartTime: 9\nEndTime: 9"));
  expect(tasks.find(({ id }) => id === "2")).toMatchObject({ predecessors: ["1", "3"], data: { 3: 800 } });
});

test("a start or a priority that is left out is zero, and an address with another size is another handle", () => {
  const text = textOf("commute.rec")
    .replace("StartTime: 0\n", "Priority: -2\n")
    .replace("R\nSizes: 800", "R\nSizes: 8");
  const { graph } = read(text);
  expect([[...graph.priorities!], graph.handles!.ids]).toEqual([
    [-2, 0, 0, 0],
    ["h", "h/8"],
  ]);
});

test.each([
  ["ms", 1],
  ["us", 1000],
] as const)("the simulator gets each GPU's own times and each link's own speed, in %s", async (unit, scale) => {
  const { graph, recorded } = readGraphFile(pathOf("tasks.rec"), { unit, note() {} });
  const lengthOf = async (policy: string) => (await simulate(graph, "2+2", policy, { recorded })).makespan / scale;
  // 800 and 400 bytes go to GPU 0 in turn, and then b0 goes on to GPU 1 by the slow link.
  const toFirst = 0.02 + 1200 / 5e6;
  expectClose(await lengthOf("recorded"), 8 + toFirst + 2 + (0.09 + 400 / 1e5) + 3, 1e-5);
  expectClose(await lengthOf("dmda"), 8 + toFirst + 1 + 1);
  await expect(simulate(graph, "4+2", "recorded", { recorded })).rejects.toThrow(/its own platform, 2\+2/);
});
