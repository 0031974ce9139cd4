// The readers against Graphviz, against other people's files, and against counts made without them.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { formatGraph, inspectGraph, parseGraph, readGraph, readGraphFile, schedule, tasksOf } from "hetsched";
import { JSDOM } from "jsdom";
import Papa from "papaparse";
import { parseDot } from "../dist/formats/dot/parser.js";

execFileSync(".ci/need", ["graphviz"], { stdio: "inherit" });
const MORE = "../shared/more-formats";
const QUIET = { note: () => {} };
const textOf = (path) => readFileSync(path, "utf8");
const edgesOf = (graph) =>
  tasksOf(graph)
    .flatMap(({ id, predecessors }) => predecessors.map((from) => `${from} ${id}`))
    .sort();
const close = (a, b, by) => assert.ok(Math.abs(a - b) <= by, `${a} is not ${b}`);

/** Prints each graph's nodes, edges and attributes. ~ ends a field, and ^ a line. */
const DUMP = `
BEGIN { string a; }
BEG_G { printf("@G"); for (a = fstAttr($G, "G"); a != ""; a = nxtAttr($G, "G", a)) printf("~%s=%s", a, aget($G, a)); }
N { printf("^N~%s", $.name); for (a = fstAttr($G, "N"); a != ""; a = nxtAttr($G, "N", a)) printf("~%s=%s", a, aget($, a)); }
E { printf("^E~%s~%s", $.tail.name, $.head.name); for (a = fstAttr($G, "E"); a != ""; a = nxtAttr($G, "E", a)) printf("~%s=%s", a, aget($, a)); }`;

/** Nodes in their order, and edges sorted. An empty attribute is none, and we keep no ports. */
function canonical(items) {
  const lines = items.map(([what, ...rest]) => {
    const names = rest.splice(0, { G: 0, N: 1, E: 2 }[what]);
    return JSON.stringify([
      what,
      ...names,
      ...rest.filter((pair) => !/^([^=]+=$|(head|tail)port=|key=)/.test(pair)).sort(),
    ]);
  });
  const isEdge = (line) => line.startsWith('["E"');
  return [...lines.filter((line) => !isEdge(line)), ...lines.filter(isEdge).sort()];
}

function byGraphviz(texts) {
  const printed = execFileSync("gvpr", ["-q", DUMP], {
    input: texts.join("\n"),
    encoding: "utf8",
    maxBuffer: 1e9,
    stdio: "pipe",
  });
  return printed
    .split("@G")
    .slice(1)
    .map((graph) => canonical(`G${graph}`.split("^").map((line) => line.split("~"))));
}

function byUs(text) {
  const { ids, nodes, tails, heads, edges, settings } = parseDot({ file: "dot", text, warn: () => {} });
  const pairs = ({ fields }, k) => fields.map(({ name, cells }) => `${name}=${cells[k] ?? ""}`);
  return canonical([
    ["G", ...[...settings].map((pair) => pair.join("="))],
    ...ids.map((id, j) => ["N", id, ...pairs(nodes, j)]),
    ...tails.map((tail, k) => ["E", ids[tail], ids[heads[k]], ...pairs(edges, k)]),
  ]);
}

/** Every rule of the grammar. Graphviz has no fixed meaning for keys in a strict graph, so those have none. */
function randomDot(strict) {
  const one = fc.constantFrom;
  const gap = one(" ", " ", " ", "\n", "\t", " /* a -> {\n */ ", " // [ \n", "\n# 7 }\n");
  const all = (...parts) =>
    fc
      .tuple(...parts.flatMap((part) => [typeof part === "string" ? fc.constant(part) : part, gap]))
      .map((texts) => texts.join(""));
  const maybe = (part) => fc.oneof(fc.constant(""), part);
  const some = (part, minLength, maxLength) => fc.array(part, { minLength, maxLength }).map((texts) => texts.join(""));
  const keyword = (word) => one(word, word.toUpperCase(), word[0].toUpperCase() + word.slice(1));
  const id = fc.oneof(
    one("a", "b", "c", "d", "e", "f", '"a"', "<b>", "_g1", "été", "nodes", "7", "-1.5", ".5", "2."),
    one(
      '"node"',
      '"a b"',
      '"x\\"y"',
      '"x\\\\"',
      '"two\nlines"',
      '"a\\\nb"',
      '"a" + "b"',
      '"p\\nq"',
      '"/* # // ->"',
      "<<i>x</i> y>",
      '"};"',
    ),
  );
  const pair = all(one("u", "v", '"w"', "label"), "=", fc.oneof(id, one('""', "1", "2")));
  const attributes = (item) => some(all("[", some(all(item, one("", ",", ";")), 0, 3), "]"), 1, 2);
  const node = all(id, one("", "", "", ":p", ":p:ne", ':"q r"'));
  const nodes = fc.oneof({ arbitrary: node, weight: 4 }, { arbitrary: all(node, ",", node), weight: 1 });
  const body = (depth) => {
    const subgraph = depth > 0 && all(maybe(all(keyword("subgraph"), one("", "s", "s", '"s"', "t"))), body(depth - 1));
    const end = subgraph ? fc.oneof(nodes, nodes, subgraph) : nodes;
    const statement = fc.oneof(
      all(nodes, maybe(attributes(pair))),
      all(end, some(all("->", end), 1, 2), maybe(attributes(strict ? pair : fc.oneof(pair, one("key=k", "key=l"))))),
      all(fc.oneof(...["node", "node", "edge", "graph"].map(keyword)), attributes(pair)),
      subgraph ? fc.oneof(pair, subgraph, all(subgraph, maybe(attributes(pair)))) : pair,
    );
    return all("{", some(all(statement, one("", ";")), Number(depth === 3) * 2, depth + 3), "}");
  };
  return all(strict ? keyword("strict") : "", keyword("digraph"), maybe(id), body(3));
}

test("random DOT has the nodes, edges and attributes that Graphviz finds", () => {
  const texts = [false, true].flatMap((strict) =>
    fc.sample(randomDot(strict), { seed: 1, numRuns: 1000, unbiased: true }),
  );
  const expected = byGraphviz(texts);
  assert.equal(expected.length, texts.length);
  assert.ok(expected.flat().length > 20 * texts.length, `only ${expected.flat().length} nodes and edges`);
  texts.forEach((text, k) => assert.deepEqual(byUs(text), expected[k], text));
});

test("so has every real DOT file", () => {
  const paths = readdirSync("../shared/", { recursive: true }).filter(
    (path) => path.endsWith(".dot") && !path.startsWith("inputs"),
  );
  const texts = paths.map((path) => textOf(`../shared/${path}`).replaceAll("\r", ""));
  assert.ok(paths.length > 300);
  const [expected, found] = [byGraphviz(texts), texts.map(byUs)];
  paths.forEach((path, k) => assert.deepEqual(found[k], expected[k], path));
});

test("the tasks of Snakemake, SimGrid and Nextflow are those that their files name", () => {
  const counts = (name, options) => {
    const { tasks, edges } = inspectGraph(readGraph(`${MORE}/dot/${name}.dot`, { ...QUIET, ...options }));
    return [tasks, edges];
  };
  const drawn = (name) =>
    execFileSync("gc", ["-ne", `${MORE}/dot/${name}.dot`], { encoding: "utf8" })
      .match(/\d+/g)
      .slice(0, 2)
      .map(Number);
  assert.deepEqual(counts("snakemake", { time: 1 }), drawn("snakemake"));
  assert.deepEqual(counts("simgrid"), drawn("simgrid"));

  const text = textOf(`${MORE}/dot/nextflow.dot`);
  const processes = new Set(text.match(/^p\d+(?= \[label=)/gm));
  const arrows = [...text.matchAll(/^(p\d+) -> (p\d+)/gm)];
  const next = (id) => arrows.flatMap(([, from, to]) => (from !== id ? [] : processes.has(to) ? [to] : next(to)));
  const graph = readGraph(`${MORE}/dot/nextflow.dot`, { ...QUIET, time: 1 });
  assert.deepEqual(new Set(graph.ids), processes);
  assert.deepEqual(
    edgesOf(graph),
    [...new Set([...processes].flatMap((id) => next(id).map((to) => `${id} ${to}`)))].sort(),
  );
});

for (const name of readdirSync(`${MORE}/dax`)) {
  test(`${name} has the jobs, edges and sizes that a DOM finds`, () => {
    const { document } = new JSDOM(textOf(`${MORE}/dax/${name}`), { contentType: "text/xml" }).window;
    const under = (element, tag) => [...element.getElementsByTagName(tag)];
    const jobs = new Map(under(document, "job").map((job) => [job.getAttribute("id"), job]));
    const uses = (id, link) => under(jobs.get(id), "uses").filter((use) => use.getAttribute("link") === link);
    const pairs = under(document, "parent").map((parent) =>
      [parent, parent.parentNode].map((end) => end.getAttribute("ref")),
    );
    const graph = readGraph(`${MORE}/dax/${name}`, { ...QUIET, negativeAsZero: true });
    assert.deepEqual(edgesOf(graph), [...new Set(pairs.map((pair) => pair.join(" ")))].sort());
    assert.equal(graph.size, jobs.size);
    for (const { id, times, predecessors, data } of tasksOf(graph)) {
      assert.equal(times[0], Math.max(0, jobs.get(id).getAttribute("runtime")));
      const read = new Set(uses(id, "input").map((use) => use.getAttribute("file")));
      for (const from of predecessors) {
        const sent = uses(from, "output").filter((use) => read.has(use.getAttribute("file")));
        assert.equal(
          data[from],
          sent.reduce((sum, use) => sum + Math.max(0, use.getAttribute("size")), 0),
        );
      }
    }
  });
}

test("Epigenomics is refused for its negative run times", () => {
  assert.throws(() => readGraph(`${MORE}/dax/Epigenomics_997.xml`, QUIET), /"ID00028".*57 tasks/);
});

test("dagbench and WfFormat 1.5 have the tasks and edges that their JSON lists", () => {
  const { tasks, dependencies } = JSON.parse(textOf(`${MORE}/dagbench/crop_disease.json`)).task_graph;
  const graph = readGraph(`${MORE}/dagbench/crop_disease.json`, QUIET);
  assert.deepEqual(edgesOf(graph), dependencies.map(({ source, target }) => `${source} ${target}`).sort());
  const { work, data } = inspectGraph(graph);
  assert.deepEqual(
    [work, data],
    [tasks.reduce((sum, { cost }) => sum + cost, 0), dependencies.reduce((sum, { size }) => sum + size, 0)],
  );
  for (const name of ["bacass", "epigenomics"]) {
    const path = `${MORE}/wfformat/${name}-1.5.json`;
    const { tasks } = JSON.parse(textOf(path)).workflow.specification;
    assert.deepEqual(
      edgesOf(readGraph(path, QUIET)),
      tasks.flatMap(({ id, children }) => children.map((child) => `${id} ${child}`)).sort(),
    );
  }
});

test("bacass is one graph in both versions, and takes 2150 on 16 CPUs", async () => {
  const [old, recent] = ["1.4", "1.5"].map((version) => readGraph(`${MORE}/wfformat/bacass-${version}.json`, QUIET));
  for (const field of ["kinds", "times", "predecessors", "data"]) assert.deepEqual(old[field], recent[field]);
  for (const graph of [old, recent]) assert.equal((await schedule(graph, "16", "best")).makespan, 2150);
});

/** The GPUs take the most accelerated tasks, and part of one more, until both types end together. */
function areaBound({ times: [cpu, gpu] }, [m, k]) {
  let [onCpus, onGpus] = [cpu.reduce((a, b) => a + b) / m, 0];
  for (const j of [...cpu.keys()].sort((a, b) => cpu[b] / gpu[b] - cpu[a] / gpu[a])) {
    const share = Math.min(1, (onCpus - onGpus) / (cpu[j] / m + gpu[j] / k));
    [onCpus, onGpus] = [onCpus - (share * cpu[j]) / m, onGpus + (share * gpu[j]) / k];
  }
  return onGpus;
}

for (const row of Papa.parse(textOf(`${MORE}/starpu/expected.csv`).trim(), { header: true, dynamicTyping: true })
  .data) {
  test(`StarPU's ${row.run} has the expected counts and length, from either source of times`, async () => {
    const { graph, recorded } = readGraphFile(`${MORE}/starpu/${row.run}/tasks.rec`, QUIET);
    const [cpus, gpus] = recorded.platform;
    assert.deepEqual([graph.size, edgesOf(graph).length, cpus + gpus], [row.tasks, row.edges, row.workers]);
    close(recorded.makespan, row.run_ms, 5e-4);
    assert.ok(graph.data.every((bytes) => bytes > 0));
    const { bound } = await schedule(graph, recorded.platform, "heft");
    assert.ok(bound < row.run_ms);
    // The expected bound keeps each GPU's own times. With their mean, the GPUs can no longer specialise.
    close(areaBound(graph, recorded.platform), row.area_bound_ms, 0.005 * row.area_bound_ms);

    const estimated = readGraphFile(`${MORE}/starpu/${row.run}/tasks-complete.rec`, { ...QUIET, platformFile: "none" });
    assert.deepEqual([edgesOf(estimated.graph), estimated.recorded.platform], [edgesOf(graph), recorded.platform]);
    graph.times.forEach((times, q) =>
      times.forEach((time, j) => close(estimated.graph.times[q][j], time, 1e-6 * time)),
    );
    const copy = (format) => tasksOf(parseGraph(formatGraph(graph, format, QUIET), QUIET));
    const plain = ({ id, times, predecessors, data, kind }) => ({ id, times, predecessors, data, kind });
    assert.deepEqual(copy("json"), tasksOf(graph));
    for (const format of ["csv", "dot"]) assert.deepEqual(copy(format).map(plain), tasksOf(graph).map(plain));
  });
}

test("the unit tests have every file of the inputs, and those that are easy to misread", () => {
  for (const folder of ["inputs", "misread"]) {
    for (const name of readdirSync(`../shared/${folder}`).filter((name) => /\.(?!md|rec)/.test(name)))
      assert.equal(textOf(`lib/formats/fixtures/${folder}/${name}`), textOf(`../shared/${folder}/${name}`));
  }
});
