import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { tasksOf, type TaskGraph } from "../core/model/graph.js";
import { schedule } from "../core/schedule.js";
import { packagePath } from "../support/files.js";
import { hetsched, scratch } from "../testing/cli.js";
import { parseGraph, readGraph, type ReadOptions } from "./read.js";
import { readSquare } from "./table/matrix.js";

const fixture = (name: string) => packagePath(`lib/formats/fixtures/${name}`);
const QUIET = { note: () => {} };
/** Such as "A>B:10". */
const edgesOf = (graph: TaskGraph) =>
  tasksOf(graph)
    .flatMap(({ id, predecessors, data }) => predecessors!.map((from) => `${from}>${id}:${data?.[from]}`))
    .join(" ");
function heard(read: (options: ReadOptions) => TaskGraph) {
  const said: string[] = [];
  const graph = read({ note: (line) => said.push(line) });
  return { graph, edges: edgesOf(graph), said: said.join("\n") };
}
const misread = (name: string, options?: ReadOptions) =>
  heard((hearing) => readGraph(fixture(`misread/${name}`), { ...hearing, ...options }));
const parse = (text: string, options?: ReadOptions) => heard((hearing) => parseGraph(text, { ...hearing, ...options }));

describe("files that are easy to misread", () => {
  const DIAMOND = "A>B:10 A>C:20 B>D:5 C>D:7";

  test.each([
    ["resource.csv", "2", 12],
    ["plan.csv", "2", 12],
    ["cost.csv", "2+1", 3],
    ["comm-ms.csv", "1+1", 8, 1],
    ["comm-ms.csv", "1+1", 4.25, 1000],
    ["plural.csv", "1+1", 10, 1],
    [
      "diagonal.csv",
      "1+1",
      10,
      [
        [0, 1],
        [1, 0],
      ],
    ],
  ] as [string, string, number, number?][])("%s on %s takes %d", async (name, platform, makespan, bandwidth) => {
    const plan = await schedule(misread(name).graph, platform, "best", { bandwidth, budget: 200, bound: false });
    expect(plan.makespan).toBeCloseTo(makespan, 9);
  });

  test.each([
    ["sizes_tasks.csv", "A>B:512 A>C:2000"],
    ...["dict.csv", "successors.csv", "row-per-edge.csv", "numbered.csv"].map((name) => [name, DIAMOND]),
    ["tuples.csv", "A>B:10 A>C:20 B>C:5"],
    ["both_tasks.csv", "A>B:10 A>C:20"],
    ["edges-below.csv", "A>B:10 A>C:20"],
    ["edge-cost.csv", "A>B:10 A>C:20 B>D:5"],
    ["spaced-unit.csv", "A>B:64000000"],
  ])("%s has two types and the edges %s", (name, edges) => {
    expect(misread(name)).toMatchObject({ edges, graph: { types: ["cpu", "gpu"] } });
  });

  test.each([
    ["blank.csv", /line 4: "Comm" must list one amount/],
    ["copies.csv", /\n {2}--time-columns cpu_ms,gpu_ms\n {2}--time-columns cpu_ms,gpu_ms,h2d_ms,d2h_ms$/],
    ["bare-matrices.txt", /line 5: a matrix of edges.*times.txt --edges matrix.txt/],
    ["labels.dot", /--time-columns label --edge-data label/],
    ["matrix-times.csv", /a matrix of times needs --edges/],
  ])("%s is refused with advice", (name, message) => expect(() => misread(name)).toThrow(message));

  test("that advice works", () => {
    expect(misread("labels.dot", { timeColumns: ["label"], edgeData: "label" }).edges).toBe("0>1:4");
    expect(misread("copies.csv", { platform: "2+1" }).graph.types).toEqual(["cpu_ms", "gpu_ms"]);
    expect(misread("matrix-times.csv", { edges: fixture("misread/matrix-data.csv") }).edges).toBe(
      "T_0>T_1:5 T_0>T_2:1",
    );
  });

  test("doubtful units are pointed out", () => {
    expect(misread("wfformat-1.3.json").said).toMatch(/schema says KB, though many files hold bytes/);
    expect(misread("comm-ms.csv", { checkAgainst: { bandwidth: 1000 } }).said).toBe("");
    const flags = "--platform 1+1 --algorithm heft --no-bound --bandwidth 1".split(" ");
    expect(hetsched(["schedule", fixture("misread/comm-ms.csv"), ...flags]).stderr).toMatch(
      /note: .*data on edges are in ms and the times in s, so the bandwidth should be 1000/,
    );
  });
});

describe("the order of evidence", () => {
  /** One task, whose column k holds k + 1.5, as a table, as DOT and as nodes and links. */
  function texts(header: string): string[] {
    const pairs = header.split(",").map((name, k) => [name, k + 1.5] as const);
    return [
      `id,${header},predecessors\na,${pairs.map(([, time]) => time)},`,
      `digraph { a [${pairs.map(([name, time]) => `"${name}"=${time}`)}] }`,
      JSON.stringify({ nodes: [{ id: "a", ...Object.fromEntries(pairs) }], links: [] }),
    ];
  }
  const columnsIn = (text: string, options?: ReadOptions) =>
    parse(text, options).graph.times.map(([time]) => time - 1.5);

  test.each([
    ["cpu_demand,runtime,gpu_demand", [1]],
    ["cpu_share,Duration (s)", [1]],
    ["weight,elapsed", [1]],
    ["cpu_price,gpu_weight,cpu_ms,gpu_ms", [2, 3]],
    ["cost_p1,cost_p2,time_p1,time_p2", [2, 3]],
    ["cpu_time,gpu_time,zork,duration", [0, 1]],
    ["duration,total_time,review_time", [0]],
    ["time_cpu,time_knl", [0, 1]],
  ])("finds the times among %s in every format", (header, columns) => {
    for (const text of texts(header)) expect(columnsIn(text)).toEqual(columns);
  });

  test.each([
    ["cpu,gpu,time", [[0, 1], [2]]],
    ["elapsed,cpu time", [[1], [0]]],
    ["estimated_time,actual_time", [[0], [1]]],
    [
      "cpu,gpu,cpu_cost,gpu_cost",
      [
        [0, 1],
        [2, 3],
      ],
    ],
    [
      "cpu (ms),gpu (ms),it's upload (ms)",
      [
        [0, 1],
        [0, 1, 2],
      ],
    ],
  ])("asks about %s in every format, with a flag for each reading", (header, readings) => {
    for (const text of texts(header)) {
      const message = refusal(() => parse(text));
      const values = [...message.matchAll(/^ {2}--time-columns '?(.*?)'?$/gm)].map(([, value]) => value);
      const timeColumns = values.map((value) => value.replaceAll("'\\''", "'").split(","));
      expect(timeColumns.map((timeColumns) => columnsIn(text, { timeColumns }))).toEqual(readings);
    }
  });

  test("lets the platform settle how many types there are, but not which of two columns is the time", () => {
    const [table] = texts("cpu,gpu,zork");
    expect(["2+1", "2+1+1"].map((platform) => columnsIn(table, { platform }))).toEqual([
      [0, 1],
      [0, 1, 2],
    ]);
    expect(() => columnsIn(table, { platform: "2" })).toThrow(/not clear/);
    expect(() => columnsIn(texts("dauer,cpu")[0], { platform: "2" })).toThrow(/not clear/);
  });

  test("never makes another graph of columns that it has not heard of", () => {
    const word = fc.stringMatching(/^[qxzj][aeiou][bfgkvwz]{1,2}[aeiouy][a-z]{0,3}$/);
    const name = fc
      .tuple(word, fc.constantFrom("%", "%", "%_2", "% (ms)", "%_time", "%_cost", "cpu_%", "% GPU", "% (MB)", "%_s"))
      .map(([word, form]) => form.replace("%", word));
    const cell = fc.oneof(
      fc.nat(3),
      fc.nat(999),
      fc.nat(999).map((n) => n / 8),
      fc.constantFrom("", "abc", "-1"),
    );
    const column = fc.tuple(name, fc.array(cell, { minLength: 3, maxLength: 3 }));
    const clear = ["cpu,gpu", "cpu_time,gpu_time", "CPU (ms),GPU (ms)", "cpu,gpu1,gpu2", "P1,P2,P3", "duration", "cpu"];
    const outcomes = { same: 0, asked: 0 };
    const added = fc.uniqueArray(column, { minLength: 1, maxLength: 3, selector: ([name]) => name.slice(0, 5) });
    fc.assert(
      fc.property(fc.constantFrom(...clear), added, fc.infiniteStream(fc.nat()), (header, added, random) => {
        const times = header.split(",").map((name, q) => [name, [4 + q, 6 - q, 9]] as const);
        const own: (readonly [string, readonly unknown[]])[] = [
          ["id", ["a", "b", "c"]],
          ...times,
          ["deps", ["", "a", "b"]],
        ];
        const all = [...own];
        for (const column of added) all.splice(random.next().value % (all.length + 1), 0, column);
        const textOf = (columns: typeof own) =>
          [columns.map(([name]) => name), ...[0, 1, 2].map((row) => columns.map(([, cells]) => cells[row]))].join("\n");
        const expected = parseGraph(textOf(own), QUIET);
        const message = refusal(() => {
          const graph = parseGraph(textOf(all), QUIET);
          expect([graph.types, tasksOf(graph)]).toEqual([expected.types, tasksOf(expected)]);
        });
        outcomes[message ? "asked" : "same"]++;
        if (message)
          expect(
            added.some(([name]) => message.includes(`"${name}"`)),
            message,
          ).toBe(true);
      }),
      { seed: 19, numRuns: Number(process.env.RUNS ?? 400) },
    );
    expect(Math.min(outcomes.same, outcomes.asked)).toBeGreaterThan(80);
  });
});

function refusal(read: () => unknown): string {
  try {
    read();
    return "";
  } catch (error) {
    if ((error as Error).name !== "InputError") throw error;
    return (error as Error).message;
  }
}

describe("data on edges", () => {
  const JOIN = "A>C:4 B>C:5";

  test.each([
    "A:4 B:5",
    "A(4), B(5)",
    "A=4e0; B=5 B",
    "(A,4);(B,5)",
    '[[""A"", 4], [""B"", 5]]',
    "(('A', np.float64(4.0)), ('B', 5),)",
    "{'A': {'weight': 4}, 'B': {'weight': 5}}",
  ])("are read from the cell %s", (cell) => expect(parse(`id,cpu,deps\nA,1,\nB,1,\nC,1,"${cell}"`).edges).toBe(JOIN));

  test.each([
    "id,cpu,parents,children\nA,1,,{'C': 4}\nB,1,,{'C': 5}\nC,1,A:4 B:5,",
    "id,cpu,parents,children,comm\nA,1,,C,4\nB,1,,C,5\nC,1,A B,,",
    "id,type,cpu,gpu,parent,data\nA,x,1,1,,\nB,y,1,1,,\nC,x,2,3,A,4\nC,x,,,B,5",
    "id,device,time,parent,data\nA,cpu,1,,\nB,cpu,1,,\nC,cpu,2,A,4\nC,cpu,2,B,5\nC,gpu,1,A,4\nC,gpu,1,B,5",
    "id,cpu,deps,Data Transfer (MB)\nA,1,,\nB,1,,0\nC,1,A B,0.004 GB; 5000 kB",
    "id,cpu,deps,comm\nA,1,,\nB,1,,\nC,1,A B A,1 ms 0.005 s 3",
    'digraph { node [time=1] A; B; A -> C [data_kib="4096 B"]; B -> C [data_kib=5] }',
  ])("are counted once in %j", (text) => expect(parse(text).edges).toBe(JOIN));

  test.each([
    ["id,cpu,deps\nA,1,\nB,1,A:3\nC,1,B", /line 4: "B" must give each predecessor an amount/],
    ["id,cpu,deps\nA,1,\nB,1,{'A': -3}", /line 3: "-3" is no amount/],
    ['id,cpu,deps\n1,1,\n2,1,"[1, 7]"', /unknown predecessor "7"/],
    ['id,cpu,deps,comm\nA,1,,\nB,1,A,"1,000"', /line 3: .*--decimal/],
    ["id,cpu,pred1,comm1,pred2,comm2\nA,1,,,,\nB,1,A,1,,\nC,1,A,2,B,", /line 4: "comm2" must list/],
    ["id,cpu,parent\nA,1,\nB,1,\nC,2,A\nC,3,B", /line 5: the id "C" is repeated/],
    ["id,cpu,parent\nA,1,\nC,2,A\nC,2,A", /line 4: the id "C" is repeated/],
    ["id,big,little,payload,parent\nA,1,1,,\nB,1,1,3,A", /--edge-data payload/],
  ])("at fault in %j are named", (text, message) => expect(() => parse(text)).toThrow(message));

  test.each([
    "id,cpu_time,deps,payload\nA,1,,\nB,1,A,3",
    "id,cpu,deps\nA,1,\nB,1,A\n\nfrom,to,payload\nA,B,3",
    "digraph { node [time=1] A -> B [payload=3] }",
  ])("that were left out of %j are named if there is a network", (text) => {
    expect(parse(text, { checkAgainst: { bandwidth: 1 } }).said).toMatch(/no data.*--edge-data payload/);
    expect(parse(text, { checkAgainst: { bandwidth: 1 }, edgeData: "payload" })).toMatchObject({
      edges: "A>B:3",
      said: "",
    });
  });

  test("do not come from a file beside the table that has other edges", () => {
    const folder = scratch();
    writeFileSync(join(folder, "tasks.csv"), "id,cpu,deps\nA,1,\nB,1,A\nC,1,");
    for (const edges of ["A,C,3", "X,Y,3"]) {
      writeFileSync(join(folder, "edges.csv"), edges);
      const read = heard((hearing) => readGraph(join(folder, "tasks.csv"), hearing));
      expect(read).toMatchObject({ edges: "A>B:undefined", said: expect.stringMatching(/edges.csv is left out/) });
    }
  });
});

describe("matrices", () => {
  const BARE = ["2 9\n9 3\n4 4", "0 5 1\n0 0 0\n0 0 0"];
  function read(times: string, data: string) {
    const edges = join(scratch(), "data.txt");
    writeFileSync(edges, data);
    return parse(times, { edges });
  }
  const TIMES = [
    BARE[0],
    "2,9\n9,3\n4,4",
    "P1\tP2\n2\t9\n9\t3\n4\t4",
    ",0,1\n0,2,9\n1,9,3\n2,4,4",
    "Task P1 P2\n1 2 9\n2 9 3\n3 4 4",
    "task,gpu,cpu\n1,9,2\n2,3,9\n3,4,4",
    "3\n2.0e+00 9\n9 3\n4 4",
  ];
  const DATA = [
    BARE[1],
    "3\n-1 5 1\n-1 -1 -1\n-1 -1 -1",
    ",0,1,2\n0,0.0,5.0,1.0\n1,,,\n2,0,0,0",
    "T;1;2;3\n1;-;5,0;1\n2;-;-;-\n3;-;-;-",
  ];

  test.each(TIMES)("%j is read with every matrix of data", (times) => {
    for (const data of DATA) {
      expect(read(times, data).graph).toMatchObject({
        times: [Float64Array.of(2, 9, 4), Float64Array.of(9, 3, 4)],
        predecessors: [[], [0], [0]],
        data: Float64Array.of(5, 1),
      });
    }
  });

  test("have their labels matched to ids, and are told from a square list of edges", () => {
    const times = "T,P1,P2\na,2,9\nb,9,3\nc,4,4";
    expect(read(times, "T,c,b,a\nb,0,0,0\na,1,5,0\nc,0,0,0").edges).toBe("a>b:5 a>c:1");
    expect(read("id,cpu\n0,1\n1,1\n2,1", "0 1 5\n2 0 1\n2 1 0").edges).toBe("2>0:1 2>1:0 0>1:5");
  });

  test.each([
    [BARE[0], "0 5 0 0\n0 0 0 0\n0 0 0 0\n0 0 0 0", /has 4 rows, but there are 3 tasks/],
    [BARE[0], "0 1\n0 2", /must be a square matrix/],
    [BARE[0], "0 5 -2\n0 0 0\n0 0 0", /line 1: "-2" is no amount/],
    ["2 9\n9\n4 4", BARE[1], /line 2: this row of the matrix has 1/],
    ["T,P1\na,2\nb,9", "T,a,z\na,0,1\nz,0,0", /unknown task "z"/],
    ["1\n2\n3\n4", "0 5 0 0\n5 0 0 0\n0 0 0 0\n0 0 0 0", /cycle/],
  ])("%j with %j is refused", (times, data, message) => expect(() => read(times, data)).toThrow(message));

  test("of bandwidths are read with or without labels", () => {
    const path = join(scratch(), "bandwidth.csv");
    const squareIn = (text: string) => (writeFileSync(path, text), readSquare(path));
    for (const text of ["0 1\n2 0", "P,P_0,P_1\r\nP_0,0,1\r\nP_1,2,0"])
      expect(squareIn(text).join("/")).toBe("0,1/2,0");
    expect(() => squareIn("P,P_0,P_1\nP_0,0,1\nP_1,2,0\nStartup,1,1")).toThrow(/not square.*--latency/);
  });

  test("warn if 0 and -1 are mixed, and need no edges", () => {
    expect(read(BARE[0], "-1 0 1\n-1 -1 -1\n-1 -1 -1").said).toMatch(/both 0 and -1/);
    expect(parse(BARE[0], { edges: "none" })).toMatchObject({ edges: "", said: "", graph: { types: ["p0", "p1"] } });
  });
});

test.each([
  ["stored.csv", "cpu,gpu1,gpu2"],
  ["stored.tsv", "cpu,gpu1,gpu2"],
  ["stored.dot", "cpu,gpu1,gpu2"],
  ["own-names.csv", "alpha,beta,gamma"],
  ["mixed-names.dot", "cpu,gpu,other"],
  ["mixed-names.csv", "cpu,gpu,other", "4+2+1"],
])("%s, which release 279acec wrote, opens whole", (name, types, platform?: string) => {
  const { graph, edges } = parse(readFileSync(fixture(`release-279acec/${name}`), "utf8"), { platform });
  expect(graph).toMatchObject({ types: types.split(","), kinds: ["io", "", ""] });
  expect(tasksOf(graph).map(({ times }) => times)).toEqual([
    [2, null, null],
    [9, 1, 3],
    [8, 0, 2],
  ]);
  expect(edges).toBe("read data>=b:64 read data>1.0:1e+21 =b>1.0:0.5");
});
