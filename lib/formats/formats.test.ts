import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { taskGraph, tasksOf, withData } from "../core/model/graph.js";
import { InputError } from "../core/support/errors.js";
import { scratch } from "../testing/cli.js";
import { diamond, problems } from "../testing/graphs.js";
import { parseGraph, readGraph, type ReadOptions } from "./read.js";
import { parsePerTask } from "./speedups.js";
import { formatGraph, GRAPH_FORMATS } from "./write.js";

const parse = (text: string, options: ReadOptions = {}) => parseGraph(text, { file: "f", note: () => {}, ...options });
const timesOf = (text: string, options?: ReadOptions) => tasksOf(parse(text, options)).map(({ times }) => times);
function read(bytes: string | Buffer) {
  const path = join(scratch(), "tasks.csv");
  writeFileSync(path, bytes);
  return readGraph(path, { note: () => {} });
}

const CLEAN = "id,cpu,gpu,predecessors\n€a,1.5,,\nb,8,2.25,€a\nc,3,6,€a b\n";
const EXPECTED = [
  { id: "€a", times: [1.5, null], predecessors: [] },
  { id: "b", times: [8, 2.25], predecessors: ["€a"] },
  { id: "c", times: [3, 6], predecessors: ["€a", "b"] },
];

describe("a task table", () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      "byte-order mark": `\uFEFF${CLEAN}`,
      "UTF-16": Buffer.from(`\uFEFF${CLEAN}`, "utf16le"),
      "UTF-16, big-endian, no mark": Buffer.from(CLEAN, "utf16le").swap16(),
      "Windows-1252": Buffer.from(CLEAN.replaceAll("€", "\x80"), "latin1"),
      CRLF: CLEAN.replaceAll("\n", "\r\n"),
      CR: CLEAN.replaceAll("\n", "\r"),
      tabs: CLEAN.replaceAll(",", "\t"),
      "decimal commas": CLEAN.replaceAll(",", ";").replaceAll(".", ","),
      "sep=": `sep=|\n${CLEAN.replaceAll(",", "|")}`,
      "header case and padding": CLEAN.replace("id,cpu,gpu,predecessors", " ID , CPU ,Gpu, Predecessors "),
      "title and empty rows": `My tasks,,,\n\n${CLEAN.replace("\nb", "\n,,,\n\nb")}\n\n`,
      "any order": 'predecessors,id,cpu,gpu\n"b,€a",c,3,6\n€a,b,8,2.25\n,€a,1.5,N/A\n',
      "-1": CLEAN.replace("1.5,", "1.5,-1"),
      inf: CLEAN.replace("1.5,", "1.5,inf"),
      "GPU first, and remarks": "id,gpu,remarks,cpu,predecessors\n€a,,checked,1.5,\nb,2.25,,8,€a\nc,6,slow,3,€a b\n",
      "pandas' index": ",id,cpu,gpu,predecessors\n0,€a,1.5,,\n1,b,8,2.25,€a\n2,c,3,6,€a;b\n",
    }),
  )("reads the same with: %s", (_, bytes) => {
    expect(tasksOf(read(bytes))).toEqual(EXPECTED);
    expect(read(bytes).types).toEqual(["cpu", "gpu"]);
  });

  test("keeps spaces inside ids", () => {
    expect(parse("id,cpu,predecessors\nread data,1,\nx,1,\ny,1,read data; x").predecessors[2]).toEqual([0, 1]);
  });

  test("settles the decimal mark from the whole file, or asks", () => {
    expect(timesOf("id\tcpu\tpredecessors\na\t1,250\nb\t0,5")).toEqual([[1.25], [0.5]]);
    expect(timesOf("id\tcpu\tpredecessors\na\t1,250\nb\t0.5")).toEqual([[1250], [0.5]]);
    expect(() => parse("id\tcpu\tpredecessors\na\t1,250")).toThrow(/line 2: .*ambiguous.*--decimal/);
    expect(timesOf("id\tcpu\tpredecessors\na\t1,250", { decimal: "," })).toEqual([[1.25]]);
  });

  test.each([
    [CLEAN.replace("1.5,,", "1.5,,c"), /f, line 2: the precedences form a cycle: €a → c → €a/],
    [CLEAN.replace("€a b", "z"), /f, line 4: .*unknown predecessor "z"/],
    [CLEAN.replace("c,3", "b,3"), /f, line 4: the id "b" is repeated/],
    [CLEAN.replace("1.5", ""), /f, line 2: .*cannot run on any type/],
    [CLEAN.replace("2.25", "2 mm"), /f, line 3: the time "2 mm" is not a number/],
    [CLEAN.replace("2.25", "-2"), /f, line 3: .*must be a number from 0/],
    [CLEAN.replace("2.25", "1e999"), /f, line 3: .*too large/],
    [CLEAN.replace("€a b", "€a,b"), /f, line 4: "b" is under no heading/],
    [CLEAN.replace("predecessors", "predecesors"), /f, line 1: there is no predecessors column/],
    [CLEAN.replace("b,8", '"b,8'), /f, line 3: a quoted cell/],
    [`${CLEAN}Total,12.5,8.25,`, /f, line 5: .*row of totals/],
    [`${CLEAN}d,1`, /f, line 5: the row ends before the column gpu/],
    ["id;cpu;predecessors\na;1,5\nb;2.5", /line 3: .*decimal mark/],
    ["id,cpu,predecessors\na,1\nb,1\na b,1\nc,1,a b", /line 5: .*ambiguous/],
    ["a,1,2,\nb,1,2,a", /needs a header/],
    ["", /empty/],
  ])("names the fault (%#)", (text, message) => {
    expect(() => parse(text)).toThrow(message);
  });
});

describe("a trace", () => {
  test("splits predecessors by commas and spaces, with gaps in ids and -1 for a forbidden type", () => {
    const graph = parse("5 1.5 -1\n7 2 1 5 \n9 2 1 5\n12 3 1 5 7,9\n");
    expect([graph.times[1][0], graph.types.length, graph.predecessors[3]]).toEqual([Infinity, 2, [0, 1, 2]]);
  });

  test("with a line cut short is an error, not a graph of fewer types", () => {
    expect(() => parse("1 1.5 0.5\n2 2.5 0.5 1\n3 2.5")).toThrow(/line 3/);
  });
});

describe("JSON", () => {
  test("version 1 keeps opening", () => {
    const text =
      '{"format":"hetsched-graph","version":1,"name":"g","types":["x","y"],"tasks":[{"id":1,"kind":"k","times":[1,null]}]}';
    expect(tasksOf(parse(text))).toEqual([{ id: "1", kind: "k", times: [1, null], predecessors: [] }]);
  });

  test("keeps the family and the parameters, and is version 2 only with data", () => {
    const about = { family: "chain", parameters: { length: 2, shape: "thin" } };
    const graph = taskGraph(
      [
        { id: "__proto__", times: [1] },
        { id: "b", times: [1], predecessors: ["__proto__"] },
      ],
      about,
    );
    const texts = [graph, withData(graph, () => 7)].map((one) => formatGraph(one, "json"));
    expect(texts.map((text) => JSON.parse(text).version)).toEqual([1, 2]);
    expect(parse(texts[1])).toMatchObject({ ...about, data: Float64Array.of(7) });
  });

  test.each([
    ['"version": 1', '"version": 9', /line 3: the version is 9/],
    ['[8,2],"predecessors"', '[8,2],"preds"', /line 8: tasks.1: .*preds/],
    ["[3,6]", '[3,"six"]', /line 9: tasks.2.times.1/],
    ['["b","c"]', '["b","z"]', /line 10: .*unknown predecessor/],
    ["[3,6]", "[3 6]", /line 9: this is not valid JSON/],
    ["[3,6]", "[".repeat(1e5), /line 9: .*nested/],
  ])("with %s damaged names the line", (from, to, message) => {
    expect(() => parse(formatGraph(diamond, "json").replace(from, to))).toThrow(message);
  });
});

describe("formats with one time, or none", () => {
  const expected = [
    { id: "a", times: [4, 2], predecessors: [] },
    { id: "b", times: [6, 3], predecessors: ["a"] },
  ];
  const runs = [
    { id: "b", runtimeInSeconds: 6 },
    { id: "a", runtimeInSeconds: 4 },
  ];

  test.each(
    Object.entries({
      "WfFormat 1.5": {
        specification: {
          tasks: [
            { id: "a", children: ["b"] },
            { id: "b", parents: ["a"] },
          ],
        },
        execution: { tasks: runs },
      },
      "WfFormat 1.4": {
        tasks: [
          { name: "a", id: "1", runtimeInSeconds: 4 },
          { name: "b", id: "2", runtimeInSeconds: 6, parents: ["a"] },
        ],
      },
      "WfFormat 1.0": {
        jobs: [
          { name: "a", runtime: 4, children: ["b"] },
          { name: "b", runtime: 6 },
        ],
      },
    }),
  )("%s is read", (_, workflow) => {
    expect(tasksOf(parse(JSON.stringify({ workflow }), { speedups: [2] }))).toMatchObject(expected);
  });

  test("daggen's DOT is read, with the sizes on its edges", () => {
    const notes: string[] = [];
    const text = '// made up\ndigraph G {\n a [size="4", alpha="0.1"]\n a -> b [size ="99"]\n b [size="6"]\n}';
    expect(tasksOf(parse(text, { speedups: [2], note: (note) => notes.push(note) }))).toEqual([
      expected[0],
      { ...expected[1], data: { a: 99 } },
    ]);
    expect(notes.join()).toMatch(/"size" is read as/);
  });

  test("DOT's defaults, groups and chains are followed, and the CPU comes first", () => {
    const graph = parse("digraph { node [gpu=1, cpu=2]; a -> {b c} -> d; subgraph { node [gpu=5]; e } f }");
    expect([graph.types, graph.predecessors[3], [...graph.times[1]]]).toEqual([
      ["cpu", "gpu"],
      [1, 2],
      [1, 1, 1, 1, 5, 1],
    ]);
    expect(() => parse("graph { a -- b }")).toThrow(/digraph/);
    expect(() => parse("digraph {\n a -> }")).toThrow(/line 2/);
  });

  test("STG is checked against its count and its trailer", () => {
    const text = "2\n0 0 0\n1 4 1 0\n2 6 1 1\n3 0 1 2\n# CP Length : 10\n";
    expect(timesOf(text, { speedups: [2] })).toEqual([
      [0, 0],
      [4, 2],
      [6, 3],
      [0, 0],
    ]);
    expect(() => parse(text.replace("10", "11"))).toThrow(/line 6: the critical path is given as 11, but it is 10/);
    expect(() => parse(text.replace("3 0 1 2\n", ""))).toThrow(/announces 2 tasks/);
    expect(parse("1\n0 0 0\n1 4 1\n0 0\n2 0 1\n1 7\n")).toMatchObject({
      predecessors: [[], [0], [1]],
      data: Float64Array.of(0, 7),
    });
  });

  test("no time is invented", () => {
    const text = "digraph { fft1 -> fft2 -> save }";
    expect(() => parse(text)).toThrow(/has no times.*--time/);
    expect(() => parse(text, { time: 1, speedups: [{ "fft*": 2 }] })).toThrow(/No speed-up is given for task "save"/);
    expect(() => parse(CLEAN, { speedups: [2] })).toThrow(/does not apply/);
    expect(() => parse(text, { time: 1, speedups: [0] })).toThrow(/above zero/);
    expect(timesOf(text, { time: 8, speedups: [parsePerTask("fft*=4,*=none")] })).toEqual([
      [8, 2],
      [8, 2],
      [8, null],
    ]);
  });

  test("a range is drawn from the seed", () => {
    const draw = (seed: number) =>
      timesOf("digraph { a; b }", { time: 8, speedups: [parsePerTask("2..4")], seed }).map((t) => t[1]!);
    expect(draw(1)).toEqual(draw(1));
    expect(draw(1)).not.toEqual(draw(2));
    expect(draw(1).every((time) => time >= 2 && time <= 4)).toBe(true);
  });
});

describe.each(GRAPH_FORMATS)("%s", (format) => {
  test("gives back the graph that was written", () => {
    fc.assert(
      fc.property(problems(), ({ graph }) => {
        expect(tasksOf(parse(formatGraph(graph, format)))).toEqual(tasksOf(graph));
      }),
    );
  });

  test("keeps the data on edges, or says that it cannot", () => {
    fc.assert(
      fc.property(problems(), ({ graph: bare }) => {
        const graph = withData(bare, (i, j) => (1 + i) * 10 ** (9 * (j % 5) - 9));
        const notes: string[] = [];
        const copy = parse(formatGraph(graph, format, { note: (note) => notes.push(note) }));
        expect(tasksOf(copy)).toEqual(tasksOf(format === "trace" ? bare : graph));
        expect(notes).toHaveLength(Number(format === "trace" && graph.data!.length > 0));
      }),
      { numRuns: 30 },
    );
  });

  test("gives a graph or a clear error, however it is mangled", () => {
    const edit = fc.tuple(fc.nat(), fc.nat(4), fc.constantFrom("", ...'",;\n\t {}[]-.e09\\<#=', "->", "null", "1e400"));
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
        const text = edits.reduce(
          (t, [at, cut, put]) => t.slice(0, at % t.length) + put + t.slice((at % t.length) + cut),
          formatGraph(diamond, format),
        );
        try {
          expect(parse(text).size).toBeGreaterThan(0);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          expect((error as Error).message).toMatch(/^f\b/);
        }
      }),
      { numRuns: 600 },
    );
  });

  if (format === "trace") return;
  test("keeps awkward names, or refuses them", () => {
    const name = fc.string({ unit: fc.constantFrom(..."ab1 ,;\"'\\=+-<>&\n\té{}n"), minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(fc.uniqueArray(name, { minLength: 3, maxLength: 3 }), (ids) => {
        const graph = taskGraph(ids.map((id, j) => ({ id, times: [1], predecessors: ids.slice(0, j) })));
        let text;
        try {
          text = formatGraph(graph, format);
        } catch (error) {
          return void expect((error as Error).message).toMatch(/Write JSON/);
        }
        expect(tasksOf(parse(text))).toEqual(tasksOf(graph));
      }),
      { numRuns: 600 },
    );
  });
});

test("files that are missing, binary or too large are refused at once", () => {
  const path = join(scratch(), "huge.csv");
  expect(() => readGraph(path)).toThrow(/no such file/);
  writeFileSync(path, "");
  truncateSync(path, 600e6);
  expect(() => readGraph(path)).toThrow(/larger than 500 MB/);
  expect(() => read(Buffer.from([0x50, 0x4b, 3, 4, 9]))).toThrow(/spreadsheet/);
});
