import { expect, test } from "vitest";
import { tasksOf } from "../../core/model/graph.js";
import { parseGraph, type ReadOptions } from "../read.js";

function read(body: string, options: ReadOptions = {}) {
  const said: string[] = [];
  const graph = parseGraph(`digraph {\n${body}\n}`, { file: "f", note: (line) => said.push(line), ...options });
  const edges = tasksOf(graph).flatMap(({ id, predecessors }) => predecessors!.map((other) => `${other}>${id}`));
  return { ...graph, times: graph.times.map((column) => [...column]), edges: edges.join(" "), said: said.join("\n") };
}

test.each([
  ["subgraph s { a } subgraph s { b } -> c", "a>c b>c"],
  ["subgraph s { a } subgraph t { subgraph s { b } -> c }", "b>c"],
  ["a:p:n -> { b -> { c } } [x=1; y=2][z=3]", "a>b a>c b>c"],
  ['"a" + "b" -> <c<i>d</i>> # remark\n "e\\\nf" -> "node"', "ab>c<i>d</i> ef>node"],
  ["NODE [x=1] SubGraph { -1.5 -> .5 -> é_1 }", "-1.5>.5 .5>é_1"],
])("%j has the edges that Graphviz finds", (body, edges) => expect(read(body, { time: 1 }).edges).toBe(edges));

test("a default reaches only the nodes made after it, within its subgraph", () => {
  const body = "node [time=1] a; subgraph s { b; node [time=2] a c } d; node [time=3] subgraph s { e } { f }";
  expect(read(body).times).toEqual([[1, 1, 2, 1, 2, 3]]);
});

test.each<[string, string[], number[]]>([
  ["cpu=9, fpga=5, gpu=2", ["cpu", "fpga", "gpu"], [9, 5, 2]],
  ["gpuTime=2, cpuTime=9, cpu=4", ["cpu", "gpu"], [9, 2]],
  ["time=9, gpu_time=2, time_budget=99", ["cpu", "gpu"], [9, 2]],
  ["duration=9, cpu=4, gpu=1, size=7", ["cpu"], [9]],
  ["runtime=9, weight=3, cores=2", ["cpu"], [9]],
  ["cpu=9, gpu=2, weight=1, warmup_time=4", ["cpu", "gpu"], [9, 2]],
  ["time_big=9, time_little=20", ["big", "little"], [9, 20]],
  ['cpu_ms=9, gpu="2 s"', ["cpu", "gpu"], [9, 2000]],
  ["size=4e9", ["cpu"], [4e9]],
])("[%s] gives the types %j", (attributes, types, times) => {
  expect(read(`a [${attributes}]`)).toMatchObject({ types, times: times.map((time) => [time]) });
});

test("edges keep their data, and parallel ones add up", () => {
  const body = 'node [time=1] edge [size="1 kB"] a -> b; a -> b [size=5]; b -> c [size="", label=7]';
  expect([...read(body).data!]).toEqual([1005, 0]);
  expect([...read(body, { edgeData: "label" }).data!]).toEqual([0, 7]);
  expect(read(body, { edgeData: "none" }).data).toBeUndefined();
  expect(read("node [time=1] a -> b [weight=heavy]").said).toMatch(/"heavy", which is no amount of data/);
});

test("labels name the kinds", () => {
  const body =
    'a [label="map\\nsample: 1"] b [label=<<table><tr><td><b>sort</b></td><td>x</td></tr></table>>] c [shape=record, label="{<in> call|y}"] d [label="\\N"] e [label=x, kind=own]';
  expect(read(body, { time: 1 }).kinds).toEqual(["map", "sort", "call", "", "own"]);
});

test.each(
  Object.entries({
    Nextflow: 'a [label=A] b [label=B] op [shape=circle, label="", xlabel=map] in [shape=point] in -> a -> op -> b',
    Dask: 'a [label=A shape=circle] x [label="(0, 1)" shape=box] b [label=B shape=circle] y [label="" shape=box] a -> x -> b -> y',
    StarPU: `tag_1 -> task_1 -> tag_1; tag_2 -> task_2 -> tag_2; tag_1 -> tag_2; task_2 -> task_3 -> task_4
      task_1 [label=A, fillcolor=red] task_2 [label=B] task_3 [label=_starpu_sync_task]`,
  }),
)("of what %s draws, only the tasks are kept", (_, body) => {
  expect(read(body, { time: 1 })).toMatchObject({
    kinds: ["A", "B"],
    predecessors: [[], [0]],
    said: expect.stringContaining("--all-nodes"),
  });
});

test("points are tasks if they have times, or on request", () => {
  expect(read("a [time=1] b [time=2, shape=point] a -> b").size).toBe(2);
  expect(read("a -> b; b [shape=point]", { time: 1, allNodes: true }).size).toBe(2);
});

test.each([
  ["a -> b [dir=back]", /drawn backwards/],
  ["a -> b [style=invis]", /invisible/],
  ["a -> 2nd", /line 2 a name starts with 2/],
  ["a -> b } digraph { c", /only the first graph/],
  ["a b", /has no edges/],
])("%j gets a warning", (body, message) => expect(read(body, { time: 1 }).said).toMatch(message));

test.each([
  ["a -- b", /line 2: .*"--" where -> should be/],
  ['a [label="x]', /line 2: a quoted string is not closed/],
  ["a\nload-data", /line 3: .*"-" may only stand inside double quotes/],
  ["a -> node", /line 2: .*"node" where a name/],
  ["{".repeat(1e5), /more than 64 nested subgraphs/],
  ["node [shape=point] a -> b -> a; node [shape=box] b -> c", /form a cycle/],
])("fault %# is named", (body, message) => expect(() => read(body, { time: 1 })).toThrow(message));
