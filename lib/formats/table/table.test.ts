import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { taskGraph, tasksOf } from "../../core/model/graph.js";
import { scratch } from "../../testing/cli.js";
import { parseGraph, readGraph, type ReadOptions } from "../read.js";
import { formatGraph } from "../write.js";

function read(text: string, options: ReadOptions = {}) {
  const said: string[] = [];
  const graph = parseGraph(text, { file: "f", note: (line) => said.push(line), ...options });
  return { graph, types: graph.types, times: graph.times.map((column) => [...column]), said: said.join("\n") };
}
/** Two tasks in a chain. The column k holds 10k + 1.5 and 10k + 2.5. */
function withColumns(names: string, options?: ReadOptions) {
  const row = (base: number) => names.split(",").map((_, k) => 10 * k + base);
  return read(`id,${names},predecessors\na,${row(1.5)},\nb,${row(2.5)},a\n`, options);
}

describe("the columns of times", () => {
  test.each([
    ...["Priority", "memory (MB)", "mem_gb", "Speed-up", "gpu_speedup", "index", "Unnamed: 0", "No.", "#", "Remarks"],
    ...[
      "deadline",
      "release time",
      "startTime",
      "cores",
      "num_cpus",
      "GPU memory",
      "size",
      "cost",
      "energy_J",
      "level",
    ],
    ...[
      "cpu_std",
      "total",
      "total_time",
      "processor",
      "% complete",
      "input_bytes",
      "GFLOPs",
      "gpu util",
      "cpu cores",
      "CPU/GPU",
      "Priorität",
    ],
  ])("do not include %s", (name) => {
    const { types, times, said } = withColumns(`cpu,${name},gpu`);
    expect([types, times[1][0]]).toEqual([["cpu", "gpu"], 21.5]);
    expect(said).toContain(`left out "${name}"`);
  });

  test.each([
    "cpu,fpga",
    "cpu,xeon phi",
    "big,little",
    "p1,p2,p3",
    "host,device",
    "machine 1,machine 2",
    "time,gpu",
    "r,s,t",
    "cpu,a100,v100",
    "big cores,little cores",
    "cpus,gpus",
    "cpu (s),gpu (s)",
    "node1,node2",
    "alpha,beta",
    "edge,fog,cloud",
    "host,gpu",
    "local_time,edge_time",
    "cpu,gpu_fast,gpu_slow",
    "cpu (best of 3),gpu (no transfer)",
    "weight",
  ])("include all of %s", (names) => expect(withColumns(names).types).toEqual(names.split(",")));

  test.each([
    "GPU time,CPU time",
    "t_gpu,t_cpu",
    "gpuTime,cpuTime",
    "gpu [ms],cpu [ms]",
    "gpu0,cpu0",
    "cuda,host",
    "gpu,duration",
    "Time on GPU,Time on CPU",
  ])("put the CPU first in %s", (names) => {
    expect(withColumns(names).times.map(([time]) => time)).toEqual([11.5, 1.5]);
  });

  test.each([
    ["id,duration,cpu,gpu,predecessors\na,90,4,0,\nb,80,2,1,a", [[90, 80]]],
    ["id,runtime,gpu,predecessors\na,90,0,\nb,80,1,a", [[90, 80]]],
    ["id,cpu,cpu_time,predecessors\na,4,90,\nb,2,80,a", [[90, 80]]],
    ["lfd,id,cpu,predecessors\n1,a,7,\n2,b,8,a\n3,c,9,a", [[7, 8, 9]]],
    ["id,cpu,wer,predecessors\na,7,,\nb,8,,a", [[7, 8]]],
    ["id,cpu,when,predecessors\na,7,2024-01-05,\nb,8,3 more runs,a", [[7, 8]]],
  ])("leave out what %j has besides", (text, times) => {
    expect(read(text)).toMatchObject({ times, said: expect.stringContaining("left out") });
  });

  test("can be chosen and named", () => {
    expect(withColumns("memory,x,cpu", { timeColumns: ["slow=X", "memory"] })).toMatchObject({
      types: ["slow", "memory"],
      times: [
        [11.5, 12.5],
        [1.5, 2.5],
      ],
    });
    expect(withColumns("cpu", { timeColumns: ["none"], time: 3 }).times).toEqual([[3, 3]]);
    expect(() => withColumns("cpu", { timeColumns: ["gpu"] })).toThrow(
      /no column or attribute "gpu". Choose from "cpu"/,
    );
  });

  test.each(["cpu,other", "cpu,memory,kind", "cpu (s),gpu (ms)", "gpu,cpu", "cpu_time,gpu"])(
    "are written so that the types %s are read back",
    (names) => {
      const types = names.split(",");
      const graph = taskGraph([{ id: 1, times: types.map((_, q) => 3 + q) }], { types });
      expect(read(formatGraph(graph, "csv")).graph).toMatchObject({ types, times: graph.times });
    },
  );
});

describe("units", () => {
  const timesOf = (header: string, cells: string[], options?: ReadOptions) =>
    read(`id;${header};predecessors\n${cells.map((cell, j) => `${j};${cell};`).join("\n")}`, options).times.flat();

  test.each<[string, string[], number[], ReadOptions?]>([
    ["cpu_ms;gpu_us", ["2;500"], [2, 0.5]],
    ["CPU time in seconds;GPU [µs]", ["2;500"], [2, 0.0005]],
    ["cpu (min);gpu (h)", ["2;0,5"], [2, 30]],
    ["cpu (ms)", ["2", "1 s"], [2, 1000]],
    ["cpu", ["1,5 s", "250ms", "2 min", "1h 2m 3s", "1e3 ms"], [1.5, 0.25, 120, 3723, 1]],
    ["cpu", ["0:00:01.5", "1-00:00:00", "0 days 00:01:00", "2 days, 0:00:00", "1:30"], [1.5, 86400, 60, 172800, 90]],
    ["time (hh:mm)", ["1:30"], [1.5]],
    ["cpu", ["1:30"], [1.5], { unit: "h" }],
    ["cpu", ["1 s", "2 ms", "3"], [1000, 2, 3], { unit: "ms" }],
    ["cpu_min;cpu_mean;cpu_max", ["1;2;3"], [2]],
  ])("in %s and %j are converted", (header, cells, times, options) =>
    expect(timesOf(header, cells, options)).toEqual(times),
  );

  test("may have a row of their own", () => {
    expect(read("id,cpu,gpu,deps\n,s,[ms],\na,2,500,").times).toEqual([[2], [0.5]]);
  });

  test("are not guessed among several", () => {
    expect(() => timesOf("cpu", ["1 s", "2 ms", "3"])).toThrow(/line 4: a time has no unit.*--unit/);
    expect(() => timesOf("cpu", ["1 s", "2 cycles"])).toThrow(/line 3: the time "2 cycles" is not a number/);
  });
});

describe("edges", () => {
  const TASKS = "id,cpu\n1,5\n2,6\n3,7\n";
  const JOIN = [[], [], [0, 1]];
  const WITH_DATA = { predecessors: JOIN, data: Float64Array.of(4, 0.5) };

  test.each([
    "[1, 2]",
    "(1, 2)",
    "{1, 2}",
    "['1', '2']",
    '[""1"",""2""]',
    "[1. 2.]",
    "1.0;2.0",
    "c(1, 2)",
    "[np.int64(1), np.int64(2)]",
    "1|2",
  ])("are read from the cell %s", (cell) => {
    expect(read(`id,cpu,Depends On\n1,5,nan\n2,6,set()\n3,7,"${cell}"`).graph.predecessors).toEqual(JOIN);
  });

  test.each(
    Object.entries({
      "numbered columns": "id,cpu,pred1,pred2\n1,5,,\n2,6,,\n3,7,1,2",
      "both directions": "id,cpu,parents,children\n1,5,,3\n2,6,,\n3,7,2,",
      "names beside ids": "id,name,cpu,deps\n1,a,5,\n2,b,6,\n3,c,7,a b",
      "pandas' index as the id": ",cpu,predecessors\na,5,\nb,6,\nc,7,a b",
      "an unknown word for the id": "Aufgabe,cpu,predecessors\na,5,\nb,6,\nc,7,a b",
      Markdown:
        "| Activity | Duration | Immediate Predecessor(s) |\n|---|--:|---|\n| A | 5 | - |\n| B | 6 | — |\n| C | 7 | A, B |",
      "a row for each device": "job,arch,ms,after\na,GPU,1,\na,CPU,5,\nb,CPU,6,\nc,CPU,7,a\nc,GPU,1,b",
    }),
  )("are read with %s", (_, text) => {
    const { graph, times } = read(text);
    expect([graph.predecessors, times[0]]).toEqual([JOIN, [5, 6, 7]]);
  });

  test.each([
    `${TASKS}\nEdges\nfrom,to,bytes\n1,3,4\n2,3,0.5`,
    `${TASKS}task,depends_on,size\n3,1,4\n3,2,0.5`,
    "id,cpu,,parent,child,size\n1,5,,1,3,4\n2,6,,2,3,0.5\n3,7,,,,",
    "id,cpu,predecessors,edge_data\n1,5,,\n2,6,,\n3,7,2 1,0.5 4",
    'id,cpu,predecessors,comm\n1,5,[],[]\n2,6,[],[]\n3,7,"[1, 2]","[4, 0.5]"',
  ])("keep their data in %j", (text) => expect(read(text).graph).toMatchObject(WITH_DATA));

  test.each([
    "source,target,weight\n1,3,4\n2,3,0.5",
    "task;depends_on;data\n3;1;4\n3;2;0,5",
    "# made up\n1 3 4\n2 3 0.5",
    "1,3,4\n2,3,0.5",
    "1 -> 3 4\n2 -> 3: 0.5",
    "1 3 {'weight': 4}\n2 3 {'weight': 0.5}",
  ])("come from the file %j", (text) => {
    const folder = scratch();
    const [tasks, edges] = [join(folder, "my_tasks.csv"), join(folder, "my_edges.txt")];
    writeFileSync(tasks, TASKS);
    expect(() => readGraph(tasks)).toThrow(/no predecessors column.*--edges/);
    writeFileSync(edges, text);
    expect(readGraph(tasks, { note: () => {} })).toMatchObject(WITH_DATA);
    expect(read(TASKS, { edges }).graph).toMatchObject(WITH_DATA);
  });

  test.each([
    "a b\na c",
    "a -> b\na -> c",
    "src,dst\na,b\na,c",
    "task,successor\na,b\na,c",
    "task,successors\na,b c\nb,\nc,",
    "0 1\n0 2",
    "0,1,5\n0,2,5",
    "0 1 {}\n0 2 {}",
  ])("alone are recognised in %j", (text) => {
    expect(read(text, { time: 1 }).graph.predecessors).toEqual([[], [0], [0]]);
  });

  test.each([
    ["id,device,time,deps\n1,cpu,1,\n１,gpu,2,", /line 3: the id "１" is also typed/],
    ["id,cpu,successors\na,1,z", /line 2: .*unknown successor "z"/],
    [`${TASKS}source,target\n1,9`, /line 6: .*unknown task "9"/],
    ["id,cpu,predecessors,edge_data\na,1,,\nb,1,a,2 3", /line 3: .*one amount for each predecessor/],
    ["id,device,time,deps\na,cpu,1,\na,cpu,2,", /line 3: the id "a" is repeated for "cpu"/],
  ])("at fault in %j are named", (text, message) => expect(() => read(text)).toThrow(message));
});

test.each([
  ["id,cpu,predecessors,notes\na,1,,\nb,1,,new\nc,1,a,b", /line 4 the id "b" is under "notes"/],
  ["3 2\n0 1\n0 2", /line 1 is read as an edge/],
])("%j gets a warning", (text, message) => {
  expect(read(text, { timeColumns: ["none"], time: 1 }).said).toMatch(message);
});

test("a comment that lists the columns does not make a trace a table", () => {
  expect(read("# id, cpu, gpu, predecessors\n1 2 3\n2 4 5 1").times).toEqual([
    [2, 4],
    [3, 5],
  ]);
  expect(read("# id,cpu,gpu,predecessors\n1,2,3,\n2,4,5,1").times).toEqual([
    [2, 4],
    [3, 5],
  ]);
});

test("a row's device is the only one that its task can run on", () => {
  const { types, times } = read("id,device,time,deps\na,GPU,1,\nb,CPU,2,a");
  expect([types, times]).toEqual([
    ["cpu", "gpu"],
    [
      [Infinity, 2],
      [1, Infinity],
    ],
  ]);
});

test("a rule that matches no task is a warning", () => {
  const text = "id,kind,cpu,predecessors\na,gemm,8,\nb,trsm,8,a";
  const { graph, said } = read(text, { speedups: [{ GEMM: 4, "*": 2, trsm: 8 }] });
  expect(tasksOf(graph).map(({ times }) => times[1])).toEqual([4, 4]);
  expect(said).toMatch(
    /"GEMM" matches no task. The kinds are "gemm", "trsm".\n.*"trsm" only matches tasks that an earlier/,
  );
  expect(read(text, { speedups: [{ gemm: 4, trsm: 8, "*": 2 }] }).said).toBe("");
});
