import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { tasksOf } from "../core/model/graph.js";
import { schedule } from "../core/schedule.js";
import { packagePath } from "../support/files.js";
import { hetsched, MAIN } from "../testing/cli.js";
import { readGraph, type ReadOptions } from "./read.js";
import { parsePerTask } from "./speedups.js";
import { spawnSync } from "node:child_process";

const INPUTS = packagePath("lib/formats/fixtures/inputs");
const pathOf = (number: number) => `${INPUTS}/${readdirSync(INPUTS).find((name) => parseInt(name) === number)}`;

/** For each file: the platform, the optimal makespan, something that must be said, and the options. */
const READ: Record<number, [string, number, RegExp?, ReadOptions?]> = {
  1: ["2", 30, /1 edge .*from the files/],
  2: ["8", 15, /4 tasks, 3 edges/, { time: 5 }],
  3: ["8", 10, /3 tasks, 2 edges/, { time: 5 }],
  4: ["2", 40, /left out "priority"/],
  5: ["2", 300, /left out "speedup"/],
  6: ["4+1", 4, /cpu_time=4, gpu_time=1/],
  7: ["1+1", 0.9, /Times in s: cpu from "cpu \(s\)", gpu from "gpu \(ms\)"/],
  8: ["2", 3, /no edges.*an id and 1 time.*--format edges/],
  9: ["2", 3, /edge list, 4 tasks, 3 edges/, { format: "edges", time: 1 }],
  10: ["2", 170, /"time" is read as the time, and "cpu" as a count/],
  11: ["2", 170, /left out "time_limit"/],
  12: ["1+1", 2, /3 tasks/, { time: parsePerTask("align*=10,*=1"), speedups: [parsePerTask("align*=20,*=none")] }],
  13: ["1+1", 2, /gpu from --speedup/, { speedups: [parsePerTask("fold=20,*=none")] }],
  14: ["2", 10, /2 nodes for channels/, { time: 10 }],
  15: ["2", 5e9, /root takes no time/],
  ...Object.fromEntries([16, 17, 19, 21, 23, 36].map((number) => [number, ["2+1", 9]])),
  18: ["2", 11],
  20: ["2+1", 10],
  22: ["2", 60],
  24: ["2", 3],
  25: ["2", 4],
  26: ["2", 2],
  27: ["2", 2],
  28: ["2+1", 3],
  29: ["2", 10],
  30: ["2", 10],
  33: ["1+4+0", 2],
  34: ["1", 14],
  35: ["1", 6, /3 tasks/],
  37: ["1+1", 17, /Times in ms/],
  38: ["1", 3690, /Times in s/],
};
const REFUSED: Record<number, RegExp> = {
  31: /TGFF, which is no format that we read/,
  32: /line 3: the node "\\n" has no "weight"/,
};

test.each(readdirSync(INPUTS))("%s gives its right result", async (name) => {
  const [number, said] = [parseInt(name), [] as string[]];
  const hear = (line: string) => said.push(line);
  if (REFUSED[number]) return expect(() => readGraph(pathOf(number), { note: hear })).toThrow(REFUSED[number]);
  const [platform, makespan, message = /tasks?, \d+ edge/, options] = READ[number];
  const graph = readGraph(pathOf(number), { ...options, platform, note: hear, report: hear });
  expect((await schedule(graph, platform, "best", { budget: 2000 })).makespan).toBeCloseTo(makespan, 9);
  expect(said.join("\n")).toMatch(message);
});

test.each(["csv", "tsv", "json", "dot", "txt"])("the .%s that version 0.1.0 wrote opens whole", (extension) => {
  const graph = readGraph(packagePath(`lib/formats/fixtures/release/stored.${extension}`), { note: () => {} });
  expect(tasksOf(graph).map(({ times }) => times)).toEqual([
    [2, null, null],
    [1e-7, 0.25, null],
    [null, 1234.5, null],
    [1e21, 0, null],
  ]);
  expect(graph.predecessors).toEqual([[], [0], [0], [1, 2]]);
  if (extension === "txt") return;
  expect(graph).toMatchObject({
    types: ["cpu", "gpu_time", "fpga"],
    ids: ["read data", '=a\\b "c"', "1.0", "[é]"],
    kinds: ["io", "two\nlines", "", "io"],
  });
});

test("a command reads standard input, and reports on standard error", () => {
  const args = [MAIN, ..."schedule - --platform gpu=1,cpu=2 --algorithm heft --json --no-bound".split(" ")];
  const input = "id,gpu,cpu,memory,predecessors\na,1,4,8,\nb,9,2,8,a\n";
  const { stdout, stderr } = spawnSync(process.execPath, args, { input, encoding: "utf8" });
  expect(JSON.parse(stdout).makespan).toBe(3);
  expect(stderr.split("\n")).toEqual([
    "standard input: task table, 2 tasks, 1 edge. Times: cpu, gpu. Platform: cpu=2, gpu=1.",
    'standard input: left out "memory" (--time-columns).',
    "",
  ]);
});

test("inspect gives the shape, the work and the acceleration", () => {
  expect(JSON.parse(hetsched(["inspect", pathOf(20), "--json"]).stdout)).toMatchObject({
    ...{
      format: "task table",
      tasks: 3,
      edges: 2,
      sources: 2,
      sinks: 1,
      depth: 2,
      width: 2,
      work: 10,
      criticalPath: 6,
    },
    types: [
      { type: "cpu", work: 33 },
      { type: "gpu", work: 10, "least acceleration": 2, median: 3, most: 5 },
    ],
  });
  const { stdout } = hetsched(["inspect", pathOf(12), "--time", "align=10,*=1", "--speedup", "align=4,*=none"]);
  expect(stdout).toMatch(/^critical path +3.5$/m);
  expect(stdout).toMatch(/^align +2 +10(\.0*)? +2.50*$/m);
});
