import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { tasksOf } from "../core/model/graph.js";
import { InputError } from "../core/support/errors.js";
import { packagePath } from "../support/files.js";
import { parseGraph, type ReadOptions } from "./read.js";

const pathOf = (name: string) => packagePath("lib/formats/fixtures", name);
const textOf = (name: string) => readFileSync(pathOf(name), "utf8");
function read(content: string | object, options: ReadOptions = {}) {
  const said: string[] = [];
  const text = typeof content === "string" ? content : JSON.stringify(content);
  const graph = parseGraph(text, { file: "f", note: (line) => said.push(line), ...options });
  return { graph, tasks: tasksOf(graph), said: said.join("\n") };
}

describe("DAX", () => {
  const DAX = textOf("small.dax");
  const TASKS = [
    { id: "A", kind: "cut", times: [4], predecessors: [] },
    { id: "B", kind: "blur", times: [6], predecessors: ["A"], data: { A: 10 } },
    { id: "C", kind: "join", times: [1.5], predecessors: ["A", "B"], data: { A: 20, B: 5 } },
  ];

  test("has the sizes of its files on its edges, which follow from the files if need be", () => {
    expect(read(DAX)).toMatchObject({ tasks: TASKS, said: "" });
    expect(read(DAX.replace(/<child.*/g, "")).tasks).toEqual(TASKS);
    const partial = DAX.replace('<parent ref="A"/><parent', "<parent");
    expect(read(partial).said).toMatch(/left out 1 read of a file.*--file-edges all/);
    expect(read(partial, { fileEdges: "all" }).tasks).toEqual(TASKS);
  });

  test("has negative run times refused by name, or taken as zero", () => {
    const text = DAX.replace("1.5", "-1");
    expect(() => read(text)).toThrow(/line 13: the time of task "C" is -1.*--negative-as-zero/);
    expect(read(text, { negativeAsZero: true, unit: "ms" }).tasks.map(({ times }) => times[0])).toEqual([
      4000, 6000, 0,
    ]);
  });

  test.each([
    ["<adag ", '<!DOCTYPE adag [<!ENTITY e "cut">]>\n<adag ', /declares entities/],
    ['"cut"', '"&e;"', /line 3: .*undefined entity/],
    ['ref="B"><', 'ref="Z"><', /line 17: there is no job "Z"/],
    ['runtime="4"', 'runtime=""', /line 3: the run time "" is not a number/],
    ['runtime="4"', "", /line 3: task "A" has no run time/],
    ["</adag>", "", /not valid XML/],
    ["<adag ", "<graphml ", /<graphml> starts no format that we read/],
    ["</adag>", "<a>".repeat(100), /more than 64 nested/],
  ])("with fault %# is refused", (from, to, message) => expect(() => read(DAX.replace(from, to))).toThrow(message));
});

describe("WfFormat", () => {
  const task = (name: string, input: string[], output: string[], more = {}) => {
    const files = Object.entries({ input, output }).flatMap(([link, paths]) =>
      paths.map((path) => ({ link, path, name: "x", sizeInBytes: 3 })),
    );
    return { name, runtimeInSeconds: 8, files, ...more };
  };

  test("tells files of one name apart by their folders", () => {
    const tasks = [task("c", ["/2/"], []), task("a", [], ["/1/"]), task("b", [], ["/2"])];
    expect(read({ workflow: { tasks } }).tasks.at(-1)).toMatchObject({ id: "c", predecessors: ["b"], data: { b: 3 } });
    expect(read({ workflow: { tasks } }, { fileEdges: "none" }).said).toMatch(/has no edges/);
  });

  test("adds the parents that one task lacks, unless that makes a cycle", () => {
    const tasks = (reads: string) => [
      task("a", [reads], ["/a"]),
      task("b", [], ["/b"], { parents: ["a"] }),
      task("c", [], ["/c"]),
    ];
    expect(read({ workflow: { tasks: tasks("/c") } }).graph.ids).toEqual(["c", "a", "b"]);
    expect(read({ workflow: { tasks: tasks("/b") } })).toMatchObject({
      graph: { predecessors: [[], [0], []] },
      said: expect.stringContaining("left out 1 read"),
    });
  });

  test("orders the tasks that update one file as they are listed", () => {
    const tasks = ["a", "b", "c"].map((name) => task(name, ["/"], ["/"]));
    expect(read({ workflow: { tasks } }).graph.predecessors).toEqual([[], [0], [0, 1]]);
  });

  test("takes the program for the kind, unless it is a script, and notes several cores", () => {
    const tasks = [
      task("first_ID01", [], ["/"], { command: { program: "/bin/fold" }, cores: 4 }),
      task("second_2", ["/"], [], { command: { program: "cd x; run" } }),
    ];
    const { graph, said } = read({ workflow: { tasks } }, { speedups: [{ first: 4, second: 2 }] });
    expect([graph.kinds, [...graph.times[1]]]).toEqual([
      ["fold", "second"],
      [2, 4],
    ]);
    expect(said).toMatch(/1 task used several cores, up to 4/);
  });
});

const NODE_LINK = {
  directed: true,
  nodes: [
    { id: "b", weight: 6 },
    { id: "a", weight: 4 },
  ],
  links: [{ source: "a", target: "b", weight: 2 }],
};

describe("JSON of nodes and links", () => {
  const saga = {
    tasks: [
      { name: "b", cost: 6 },
      { name: "a", cost: 4 },
    ],
    dependencies: [{ source: "a", target: "b", size: 2 }],
  };

  test.each(
    Object.entries({
      networkx: NODE_LINK,
      "networkx 3.6": { nodes: NODE_LINK.nodes, edges: NODE_LINK.links },
      "networkx 1": { ...NODE_LINK, links: [{ source: 1, target: 0, weight: 2 }] },
      SAGA: saga,
      dagbench: { task_graph: saga, network: {} },
      "a data set of one": [{ task_graph: NODE_LINK }],
    }),
  )("is read from %s", (_, content) => {
    expect(read(content).tasks).toEqual([
      { id: "a", times: [4], predecessors: [] },
      { id: "b", times: [6], predecessors: ["a"], data: { a: 2 } },
    ]);
  });

  test("may give a time for each type", () => {
    expect(read({ nodes: [{ id: [0, 1], time: { gpu: 1, cpu: 9 } }], links: [] }).graph).toMatchObject({
      ids: ["[0,1]"],
      types: ["cpu", "gpu"],
    });
    expect(read({ nodes: [{ id: 0, costs: [9, 1] }], links: [] }).tasks[0].times).toEqual([9, 1]);
  });

  test.each([
    [{ ...NODE_LINK, directed: false }, /directed graph/],
    [{ ...NODE_LINK, links: [{ source: "a", target: "z" }] }, /unknown task "z"/],
    [{ ...NODE_LINK, nodes: [{ id: "a", weight: 1 }, { id: "b" }] }, /"b" has no "weight"/],
    [[{ task_graph: saga }, { task_graph: saga }], /list of 2 graphs/],
    [{ tasks: saga.tasks }, /no format that we read/],
  ])("with fault %# is refused", (content, message) => expect(() => read(content)).toThrow(message));
});

test.each([
  ...[
    "small.dax",
    "starpu/tasks.rec",
    "inputs/01-wf-links-only-in-files.json",
    "inputs/13-rule-matches-nothing.json",
  ].map((name) => [name, textOf(name)]),
  ...["30-tasks-and-dependencies.json", "35-loose-syntax.dot", "36-one-row-a-device.csv", "37-units-in-cells.csv"].map(
    (name) => [name, textOf(`inputs/${name}`)],
  ),
  ["node-link JSON", JSON.stringify(NODE_LINK)],
  ["STG", "2\n0 0 0\n1 4 1\n0 3\n2 6 1\n1 5\n3 0 1\n2 0\n"],
  ["two tables", "id,cpu\n1,5\n2,6\n\nfrom,to,size\n1,2,4\n"],
  ["an edge list", "a -> b 4\na -> c 5\n"],
])("%s gives a graph or a clear error, however it is mangled", (_, sample) => {
  const put = fc.constantFrom("", ...'",;:\n\t {}[]<>/-.e09\\#=&', "->", "null", "[]", "1e400", "__proto__");
  const edit = fc.tuple(fc.nat(), fc.oneof(fc.nat(3), fc.nat(40)), put);
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const text = edits.reduce(
        (t, [at, cut, put]) => t.slice(0, at % (t.length + 1)) + put + t.slice((at % (t.length + 1)) + cut),
        sample,
      );
      try {
        expect(read(text).graph.size).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect((error as Error).message).toMatch(/^f\b/);
      }
    }),
    { numRuns: 300, seed: 11 },
  );
});
