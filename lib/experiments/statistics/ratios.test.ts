import { afterEach, beforeEach, expect, expectTypeOf, test, vi } from "vitest";
import type { Scheduler } from "../../core/algorithms.js";
import { taskGraph } from "../../core/model/graph.js";
import { listSchedule } from "../../core/offline/list.js";
import { pivot, summarise } from "../../tables/summary.js";
import { rowsOf } from "../../tables/table.js";
import { textTable } from "../../tables/text.js";
import { campaign, type CampaignOptions } from "../campaign.js";
import { joinResults } from "../join.js";
import { storedResults, type Results } from "../results.js";
import { comparePairs } from "./pairs.js";
import { pairwise } from "./pairwise.js";
import { ratioRows, ratios } from "./ratios.js";
import { describePair, describeWinners } from "./words.js";

let notes: string[];
beforeEach(() => {
  notes = [];
  vi.spyOn(console, "warn").mockImplementation((text) => notes.push(text));
});
afterEach(() => vi.restoreAllMocks());

/** A chain of two tasks. It takes 2 × `time` on a GPU, which is also LP*, and three times that on a CPU. */
const chain = (time: number, name = "chain", types = 2) => {
  const times = [3 * time, ...Array(types - 1).fill(time)];
  const tasks = [
    { id: "a", times },
    { id: "b", times, predecessors: ["a"] },
  ];
  return taskGraph(tasks, { name });
};
const onCpu: Scheduler = (graph, platform) => listSchedule(graph, platform, [0, 0], [0, 1]);
const run = (options: CampaignOptions) =>
  campaign({ graphs: [chain(1)], platforms: ["2+1"], algorithms: ["heft"], jobs: 1, cache: false, ...options });
const byHand = (a: Results, b: Results): Results => ({ record: a.record, rows: [...a.rows, ...b.rows] });

test("a user's HEFT is never averaged with ours, in one campaign or in two", async () => {
  const theirs = { name: "HEFT", run: onCpu };
  const together = await run({ algorithms: ["heft", theirs] });
  const apart = [await run({}), await run({ algorithms: [theirs] })].flatMap((one) => rowsOf(ratios(one)));
  for (const runs of [ratios(together), apart]) {
    expect(summarise(runs, "algorithm")).toMatchObject([
      { algorithm: "HEFT (hetsched)", mean: 1 },
      { algorithm: "HEFT", mean: 3 },
    ]);
  }
  for (const runs of [together, together.rows, ratios(together), apart]) {
    expect(comparePairs(runs, { of: "HEFT", over: "heft" })).toMatchObject([{ algorithm: "HEFT", mean: 3 }]);
  }
  expect(() => comparePairs(apart.slice(1), { of: "heft" })).toThrow(/Unknown algorithm/);
});

test("results, their rows and their ratios all take a name or a label", async () => {
  const results = await run({ algorithms: ["heft", "hlp-ols", onCpu] });
  for (const over of ["heft", "HEFT", "QHEFT"]) {
    expect(ratioRows(results, { of: ["onCpu", "HLP-OLS"], over }).map(({ ratio }) => ratio)).toEqual([3, 1]);
    for (const runs of [results, results.rows, ratios(results)]) {
      expect(comparePairs(runs, { of: "onCpu", over })[0].mean).toBe(3);
    }
  }
  expect(ratioRows(results, { over: "LP*" })).toEqual(ratioRows(results));
  expect(notes).toEqual([]);
});

test("only the paper's benchmark has a QHEFT, and ratios count the processors", async () => {
  const [own] = rowsOf(ratios(await run({ graphs: [chain(1, "three", 3)], platforms: ["8+2+1"] })));
  expect(own).toMatchObject({ algorithm: "HEFT", processors: 11, cpus: 8, gpus: 3, gpus1: 2, gpus2: 1 });
  const { rows, record } = storedResults("offline-3");
  expect(rowsOf({ record, rows: rows.slice(0, 3) }).at(-1)!.algorithm).toBe("QHEFT");

  expectTypeOf(own.gpus).toEqualTypeOf<number>();
  expectTypeOf(summarise([own], "algorithm")[0].algorithm).toEqualTypeOf<string>();
  expectTypeOf(pivot([own], "platform", "algorithm")[0].HEFT).toEqualTypeOf<number>();
});

test("rows joined by hand are never divided by the wrong run, nor by none", async () => {
  const algorithms = ["heft", "eft"];
  const [small, large] = [await run({ algorithms }), await run({ algorithms, graphs: [chain(5)] })];
  expect(() => ratios(byHand(small, large), { over: "heft" })).toThrow(/several runs of chain on 2\+1.*joinResults/);
  const crossed = { record: small.record, rows: [small.rows[0], large.rows[1]] };
  expect(() => ratios(crossed, { over: "heft" })).toThrow(/different cases: lp is 10 and 2/);
  expect(() => comparePairs(crossed)).toThrow(/different cases/);
  const [first, second] = [ratioRows(small, { of: "heft" }), ratioRows(large, { of: "eft" })];
  expect(() => comparePairs([...first, ...second])).toThrow(/different cases/);
  const more = await run({ algorithms: ["eft"], graphs: [chain(5, "other")] });
  expect(() => ratios(byHand(small, more), { over: "heft" })).toThrow(/HEFT has no run of other on 2\+1/);

  const noted = (act: () => unknown) => ((notes = []), act(), notes.join());
  expect(noted(() => ratios(byHand(small, large)))).toMatch(/several runs.*joinResults/);
  expect(noted(() => ratios(byHand(small, more)))).toMatch(/lists no run of eft on other/);
  expect(noted(() => summarise([...ratioRows(small), ...ratioRows(large)], "algorithm"))).toMatch(/count as one/);
  expect(noted(() => comparePairs(crossed.rows))).toMatch(/different graphs/);
});

test("on a network the LP has another name, and runs on different networks are not ranked in silence", async () => {
  const [free, slow] = [await run({ algorithms: ["peft"] }), await run({ latency: 1 })];
  expect([free, slow].map((one) => ratioRows(one)[0].over)).toEqual(["LP*", "LP* with transfers"]);
  notes = [];
  const [row] = comparePairs([...rowsOf(free), ...rowsOf(slow)]);
  expect(row.caveat).toMatch(/free communication for PEFT; .*latency 1 for HEFT/);
  expect(notes).toHaveLength(1);
  const slower = await run({ algorithms: ["peft"], latency: 2 });
  expect(() => comparePairs([...ratioRows(slow), ...ratioRows(slower)])).toThrow(/different cases: network/);
});

test("whatever ranks algorithms with different arrivals or information says so, unless that is its subject", async () => {
  const mixed = await run({ algorithms: ["eft", "qa"] });
  const equal = await run({ algorithms: ["eft", "qa"], arrival: "ready" });
  const rankings = [
    (results: Results, options = {}) => summarise(ratios(results), "algorithm", "ratio", options),
    (results: Results, options = {}) => pivot(results, "platform", "algorithm", "makespan", options),
    (results: Results, options = {}) => ratios(results, { over: "shortest", ...options }),
    (results: Results, options = {}) => comparePairs(ratios(results), options),
    (results: Results, options = {}) => pairwise(results, options),
  ];
  for (const rank of rankings) {
    notes = [];
    rank(equal);
    rank(mixed, { mixed: true });
    rank(mixed);
    expect(notes).toEqual([expect.stringContaining("file arrivals for EFT; ready arrivals for QA")]);
  }
  const [inFileOrder, whenReady] = comparePairs(joinResults(mixed, equal), { by: "instance" });
  expect([inFileOrder.caveat, whenReady.caveat]).toEqual([expect.stringContaining("ready arrivals for QA"), undefined]);
  expect(comparePairs(equal)[0]).not.toHaveProperty("caveat");
  const rows = comparePairs(await run({ algorithms: ["eft", "heft"] }), { by: "platform", mixed: true });
  for (const words of [describePair(rows[0]), describeWinners(rows, "platform")]) {
    expect(words).toMatch(/file arrivals for EFT; the whole graph for HEFT\.$/);
  }
});

test("joined campaigns pair each graph with itself, and a ranking on different cases says so", async () => {
  const [small, large] = [await run({ algorithms: ["heft", onCpu] }), await run({ graphs: [chain(5)] })];
  const rest = await run({ graphs: [chain(5)], algorithms: [onCpu] });
  const [whole, part] = [joinResults(small, large, rest), joinResults(small, large)];
  notes = [];
  expect(comparePairs(whole, { over: "heft" })).toMatchObject([{ instances: 2, mean: 3 }]);
  expect(notes).toEqual([]);
  summarise(part, "algorithm", "makespan");
  expect(notes).toEqual([expect.stringContaining("onCpu has only 1 of the 2 cases")]);
});

test("a graph's parameter keeps its column, whatever its name", async () => {
  const graphs = [{ ...chain(1), parameters: { network: "resnet", gpus: 7 } }];
  expect(ratioRows(await run({ graphs }))).toMatchObject([{ network: "resnet", gpus: 7, over: "LP*" }]);
});

test("a comparison by a parameter keeps its values, or says that it cannot", async () => {
  const graphs = [{ ...chain(1), parameters: { beta: 0.25, p: 0.1, outcome: "x" } }];
  const results = await run({ graphs, algorithms: ["heft", onCpu] });
  for (const compare of [comparePairs, pairwise]) {
    expect(textTable(compare(results, { by: "beta" }), { decimals: 1 })).toMatch(/\n0.25 /);
  }
  expect(() => comparePairs(results, { by: "p" })).toThrow(/Cannot group by "p"/);
  expect(() => pairwise(results, { by: "outcome" })).toThrow(/Cannot group by "outcome"/);
});

test("without an LP there are ratios to the shortest, and the matrix of better, equal and worse", async () => {
  const graphs = [1, 2, 3, 4].map((time) => chain(time, `g${time}`));
  const { rows, record } = await run({ graphs, algorithms: ["heft", "peft", "cpop"], bound: false });
  const makespans = { heft: [10, 10, 10, 10], peft: [5, 8, 10, 20], cpop: [4, 10, 10, 10] };
  const changed = rows.map((row) => {
    const makespan = makespans[row.algorithm as "heft"][Number(row.instance[1]) - 1];
    return { ...row, makespan, speedup: 40 / makespan };
  });
  const results = { record, rows: changed };
  expect(() => ratios(results)).toThrow(/no "lp".*shortest/);
  const shortest = ratioRows(results, { of: ["heft", "peft"], over: "shortest" });
  expect(shortest.map(({ ratio }) => ratio)).toEqual([2, 1.25, 1, 1, 1, 1, 1, 2]);
  expect(pivot(results, "platform", "algorithm", "speedup")).toEqual([
    { platform: "2+1", HEFT: 4, PEFT: 4.75, CPOP: 5.5 },
  ]);

  expect(pairwise(results).slice(3, 6)).toEqual([
    { algorithm: "PEFT", outcome: "% better", HEFT: 50, PEFT: null, CPOP: 25, "all others": 37.5 },
    { algorithm: "PEFT", outcome: "% equal", HEFT: 25, PEFT: null, CPOP: 25, "all others": 25 },
    { algorithm: "PEFT", outcome: "% worse", HEFT: 25, PEFT: null, CPOP: 50, "all others": 37.5 },
  ]);
  expect(pairwise(results, { column: "speedup" })).toEqual(pairwise(results));
  expect(pairwise(results, { of: ["cpop", "HEFT"] }).map((row) => row["all others"])).toEqual([25, 75, 0, 0, 75, 25]);
});
