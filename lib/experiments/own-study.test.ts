import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, describe, expect, test, vi } from "vitest";
import { formatGraph } from "../formats/write.js";
import { benchmark, tracePath } from "../instances/benchmark.js";
import { layered, tiled } from "../instances/index.js";
import { taskGraph, tasksOf } from "../core/model/graph.js";
import { withNetwork } from "../core/model/network.js";
import { heft } from "../core/offline/heft.js";
import { packagePath } from "../support/files.js";
import { hetsched, scratch } from "../testing/cli.js";
import { campaign } from "./campaign.js";
import { loadInstance } from "./load-instance.js";
import { readGraphs } from "./read-graphs.js";
import { loadResults, saveResults, type Results } from "./results.js";
import { mergeShards } from "./shards.js";
import { sweep } from "./sweep.js";

const SMALL = { platforms: ["1+1"], algorithms: ["heft"], jobs: 1 };
/** The best schedule on 1+1 takes 2 plus the transfer of 6, or else 11. */
const pair = taskGraph([
  { id: "a", times: [1, 10] },
  { id: "b", times: [10, 1], predecessors: ["a"], data: { a: 6 } },
]);
const warnings = () => vi.spyOn(console, "warn").mockImplementation(() => {}).mock.calls;
afterEach(() => void vi.restoreAllMocks());

function folderWith(files: Record<string, string>) {
  const folder = scratch();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

function reloaded(results: Results) {
  const path = join(scratch(), "results.csv");
  saveResults(results, path);
  return loadResults(path);
}

describe("one's own graphs", () => {
  test("bring their family and parameters to the rows", async () => {
    const graphs = [1, 2].map((seed) => layered({ layers: 2, width: 3, seed }));
    const { rows, record } = await campaign({ graphs, ...SMALL });
    expect(rows).toMatchObject([
      { instance: "layered-2-3", application: "layered", layers: 2, width: 3, seed: 1 },
      { instance: "layered-2-3-seed2", application: "layered", layers: 2, width: 3, seed: 2 },
    ]);
    expect([record.campaign, record.version]).toEqual(["custom", 2]);
  });

  test("keep awkward parameters through a file, and are told apart by them", async () => {
    const all = [{ code: "007", mixed: 1, makespan: -5, "=x": "=1+1" }, { code: "1e3", mixed: "one" }, undefined];
    const results = await campaign({ graphs: all.map((parameters) => ({ ...pair, parameters })), ...SMALL });
    expect(results.rows[0]).toMatchObject({ code: "007", mixed: "1", graph_makespan: -5, makespan: 2 });
    expect(results.rows.slice(1).map(({ instance }) => instance)).toEqual(["graph code=1e3 mixed=one", "graph"]);
    expect(reloaded(results)).toStrictEqual(results);
    await expect(campaign({ graphs: [pair, pair], ...SMALL })).rejects.toThrow(/name "graph" is taken/);
  });

  test("are named by their files, and a warning that they share is given once", async () => {
    const table = "id,cpu,gpu,predecessors\ncaf\xe9,1,2,\n";
    const folder = folderWith({ "b/1.json": formatGraph(layered({ layers: 1, width: 2 }), "json"), "a/1.csv": "" });
    for (const name of ["1", "2", "10"]) writeFileSync(join(folder, "a", `${name}.csv`), table, "latin1");
    const heard = warnings();
    const graphs = await readGraphs([`${folder}/a/*.csv`, folder]);
    expect(graphs.map(({ name, family }) => `${name} ${family}`)).toEqual(["a/1 a", "a/2 a", "a/10 a", "b/1 layered"]);
    expect(heard).toEqual([[expect.stringMatching(/1.csv is not UTF-8.*Similarly in .*2.csv, .*10.csv/)]]);
    saveResults(await campaign({ graphs, ...SMALL }), join(folder, "results.csv"));
    expect(await readGraphs(folder)).toHaveLength(4);
    await expect(readGraphs(`${folder}/*.dot`)).rejects.toThrow(/No file matches/);
  });

  test("and a TypeScript module, in two shards, merge to the bytes of a single run", () => {
    const graphs = [1, 2, 3].map((seed) => [
      `${seed}.json`,
      formatGraph(layered({ layers: 3, width: 5, seed }), "json"),
    ]);
    const module = `import { heft, type Scheduler } from "hetsched";
      export const peft: Scheduler = (graph, platform) => heft(graph, platform, { insertion: false });`;
    const cwd = folderWith({ ...Object.fromEntries(graphs), "mine.ts": module });
    const common =
      "campaign --graphs ?.json --platforms cpu=2,gpu=1,4+1 --module mine.ts --algorithms heft,peft --jobs 1";
    for (const more of ["--shard 1/2 --csv 1.csv", "--shard 2/2 --csv 2.csv", "--no-cache --csv single.csv"]) {
      const { status, stderr } = hetsched(`${common} ${more}`.split(" "), { cwd });
      expect(status, stderr).toBe(0);
    }
    saveResults(mergeShards([join(cwd, "2.csv"), join(cwd, "1.csv")]), join(cwd, "merged.csv"));
    const text = (file: string) => readFileSync(join(cwd, file), "utf8");
    expect([text("merged.csv"), text("merged.record.json")]).toEqual([text("single.csv"), text("single.record.json")]);
    const { makespan } = heft(layered({ layers: 3, width: 5, seed: 3 }), "4+1", { insertion: false });
    const last = { application: "layered", seed: 3, algorithm: "peft", makespan: expect.closeTo(makespan) };
    expect(loadResults(join(cwd, "merged.csv")).rows.at(-1)).toMatchObject(last);
  });
});

describe("a network", () => {
  test("is in the record and the cache key, as an option or on the graph", async () => {
    const given = [{}, { bandwidth: 2 }, { bandwidth: 1 }];
    const all = [];
    for (const network of given) all.push(await campaign({ graphs: [pair], ...SMALL, ...network }));
    expect(all.map(({ rows, record }) => [rows[0].makespan, record.conventions.bandwidth, record.version])).toEqual([
      [2, undefined, 1],
      [5, 2, 3],
      [8, 1, 3],
    ]);
    expect(await campaign({ graphs: [withNetwork(pair, given[1])], ...SMALL })).toEqual(all[1]);
    const [row] = await sweep(pair, { cpu: [1], gpu: [1] }, "heft", given[2]);
    expect([row.makespan, row.lp]).toEqual([8, expect.closeTo(all[2].rows[0].lp)]);
    expect(row.lp).toBeGreaterThan(all[0].rows[0].lp);
  });

  test("that differs between graphs becomes a column", async () => {
    const matrix = [Infinity, 3].map((value) => [value, 3]);
    const results = await campaign({
      graphs: [1, matrix].map((bandwidth) => withNetwork(pair, { bandwidth })),
      ...SMALL,
    });
    expect(results.rows.map(({ bandwidth, makespan }) => `${bandwidth} ${makespan}`)).toEqual([
      "1 8",
      "Infinity,3/3,3 4",
    ]);
    expect(results.record.networks!["graph bandwidth=1"].bandwidth).toBe(1);
    expect(reloaded(results)).toEqual(results);
  });

  test("leaves out the algorithms that refuse it, and says where it has no data to delay", async () => {
    const heard = warnings();
    const options = {
      graphs: [pair, layered({ layers: 1, width: 1 })],
      platforms: ["1+1"],
      bandwidth: 1,
      budget: 9,
      jobs: 1,
    };
    const { algorithms } = (await campaign("beyond-2", options)).record;
    expect([algorithms.includes("heteroprio"), algorithms.includes("cpop")]).toEqual([false, true]);
    expect(heard.join()).toMatch(/changes nothing for 1 graph.*layered-1-1.*heteroprio is left out/);
    await expect(campaign({ ...options, algorithms: ["heteroprio"] })).rejects.toThrow(/heteroprio does not handle/);
  });

  test("finds tiles on a trace only if it has every edge that carries one", () => {
    const ours = tiled("potrs", { blocks: 5, blockSize: 64 });
    const dataOf = (graph: typeof ours) => {
      const traces = folderWith({ [tracePath(ours.name, 2)]: formatGraph(graph, "trace", { note() {} }) });
      return loadInstance(benchmark(2, { traces, only: ours.name })[0]).data;
    };
    expect(dataOf(ours)).toEqual(ours.data);
    const cut = tasksOf(ours).map(({ id, times, predecessors }, j) => ({
      id,
      times,
      predecessors: j === 1 ? [] : predecessors,
    }));
    expect(dataOf(taskGraph(cut))).toBeUndefined();
  });
});

test("a campaign without bounds has no LP* in its rows or its file", async () => {
  const results = await campaign({ graphs: [pair], ...SMALL, bound: false });
  expect([Object.keys(results.rows[0]).at(-1), results.record.version]).toEqual(["makespan", 2]);
  expect(reloaded(results)).toEqual(results);
});

test("an abort stops a campaign and a sweep with its reason, and the next campaign runs", async () => {
  const stop = new AbortController();
  const endless = { budget: 1e13, signal: stop.signal };
  const graph = layered({ layers: 10, width: 30 });
  const running = [
    campaign({ graphs: [graph], algorithms: ["best"], jobs: 1, platforms: ["8+2"], ...endless }),
    sweep(graph, { cpu: [8], gpu: [2] }, "best", endless),
  ];
  await sleep(300);
  stop.abort("enough");
  expect(await Promise.allSettled(running)).toEqual(Array(2).fill({ status: "rejected", reason: "enough" }));
  expect((await campaign({ graphs: [pair], ...SMALL, cache: false })).rows[0].makespan).toBe(2);
});

describe("results that release 0.1.0 wrote", () => {
  const fixture = (name: string) => packagePath("lib/experiments/fixtures", name);

  test("open whole", () => {
    expect(loadResults(fixture("own.csv.gz")).rows).toEqual([
      {
        source: "custom",
        instance: '=1+1, "x"',
        application: '=1+1, "x"',
        platform: "1+1",
        algorithm: "greedy",
        makespan: 3,
        lp: 3,
        seconds: 0.0011,
      },
    ]);
  });

  test("merge to the files of its single run", () => {
    const merged = join(scratch(), "whole.csv");
    saveResults(mergeShards([fixture("shard-2.csv"), fixture("shard-1.csv")]), merged);
    const text = (path: string) => readFileSync(path, "utf8").replaceAll("\r", "");
    for (const name of ["whole.csv", "whole.record.json"])
      expect(text(join(dirname(merged), name))).toBe(text(fixture(name)));
  });

  test("have the makespans, the columns and the version that the same campaign has today", async () => {
    const old = loadResults(fixture("whole.csv"));
    const { platforms, algorithms, columns, version, inputs } = old.record;
    const { rows, record } = await campaign("beyond-2", { only: "spotr[fs]-960-5", platforms, algorithms, jobs: 1 });
    expect(record).toMatchObject({ columns, version, inputs });
    expect(rows).toEqual(old.rows.map((row) => ({ ...row, bound: expect.any(Number) })));
  });
});

describe("results of version 2", () => {
  const fixture = (name: string) => packagePath("lib/experiments/fixtures/version-2", name);

  test("tell their network and arrivals, and keep a user's minmin apart from ours", () => {
    const { rows, record } = loadResults(fixture("whole.csv"));
    expect(record).toMatchObject({ version: 2, network: true, arrivals: { eft: "file", qa: "ready" } });
    expect(Object.keys(record.own!)).toEqual(["minmin"]);
    expect(rows[0]).toMatchObject({ application: "layered", ccr: 1, seed: 1, platform: "2+1", algorithm: "heft" });
  });

  test("merge to the files of their single run", () => {
    const merged = join(scratch(), "whole.csv");
    saveResults(mergeShards([fixture("shard-2.csv"), fixture("shard-1.csv")]), merged);
    const text = (path: string) => readFileSync(path, "utf8").replaceAll("\r", "");
    for (const name of ["whole.csv", "whole.record.json"])
      expect(text(join(dirname(merged), name))).toBe(text(fixture(name)));
  });
});
