import { mean, sampleStandardDeviation } from "simple-statistics";
import { expect, test } from "vitest";
import { taskGraph, tasksOf } from "../../core/model/graph.js";
import { longestPath } from "../../core/model/paths.js";
import { transitiveReduction } from "../../core/model/reduction.js";
import { benchmark } from "../benchmark.js";
import { withCcr } from "./ccr.js";
import { forkJoin } from "./fork-join.js";
import { layered } from "./layered.js";
import { tiled } from "./tiled.js";

test.each([
  ["getrf", 55, 385, 2870],
  ["posv", 65, 330, 1960],
  ["potrf", 35, 220, 1540],
  ["potri", 105, 660, 4620],
  ["potrs", 30, 110, 420],
] as const)("%s has the task counts of Table 4", (application, ...counts) => {
  expect([5, 10, 20].map((blocks) => tiled(application, { blocks, blockSize: 64 }).size)).toEqual(counts);
});

test("Cholesky on 3 × 3 tiles has the textbook graph", () => {
  const graph = transitiveReduction(tiled("potrf", { blocks: 3, blockSize: 320 }));
  expect(graph.kinds.join(" ")).toBe("potrf trsm trsm syrk gemm syrk potrf trsm syrk potrf");
  expect(graph.predecessors).toEqual([[], [0], [0], [1], [1, 2], [2], [3], [4, 6], [5, 7], [8]]);
});

test("Cholesky's longest path has 3n − 2 tasks, and its diagonal kernel needs a CPU", () => {
  const graph = tiled("potrf", { blocks: 13, blockSize: 512, types: 4 });
  expect(longestPath(graph, Array(graph.size).fill(1))).toBe(37);
  for (const times of graph.times.slice(1))
    expect([...times].map(Number.isFinite)).toEqual(graph.kinds.map((kind) => kind !== "potrf"));
});

test("times repeat for a seed, and grow with the block size, also between the measured sizes", () => {
  const cpu = (blockSize: number, seed = 1) => [...tiled("potri", { blocks: 6, blockSize, seed }).times[0]];
  expect(cpu(320)).toEqual(cpu(320));
  expect(cpu(320)).not.toEqual(cpu(320, 2));
  const means = [64, 100, 128, 200, 320, 400, 512].map((size) => mean(cpu(size)));
  expect(means).toEqual(means.toSorted((a, b) => a - b));
  expect(() => cpu(2000)).toThrow(/from 64 to 960/);
});

test("the fork-join follows the paper's recipe", () => {
  const { size, times } = forkJoin({ phases: 10, width: 500, types: 3 });
  expect(size).toBe(5011);
  expect(mean([...times[0]])).toBeCloseTo(10, 0);
  expect(sampleStandardDeviation([...times[0]])).toBeCloseTo(2.5, 0);
  for (const gpu of times.slice(1)) {
    const accelerations = [...gpu].map((time, j) => times[0][j] / time);
    expect(accelerations.filter((factor) => factor < 0.5)).toHaveLength(250);
    expect(accelerations.every((factor) => factor >= 0.1 && factor <= 50)).toBe(true);
  }
});

test("the benchmark has 105 instances, named like the traces", () => {
  expect(benchmark(3)).toHaveLength(105);
  expect(benchmark(2, { only: "*getrf*-64-*", exclude: "*-20" }).map(({ name }) => name)).toEqual([
    "sgetrf_nopiv-64-5",
    "sgetrf_nopiv-64-10",
  ]);
  expect(() => benchmark(2, { only: "cholesky*" })).toThrow(/No instance matches/);
  expect(() => benchmark(2, { traces: "nowhere" })).toThrow(/nowhere.*is missing/);
});

test("a size past the limit is refused before any work", () => {
  expect(() => tiled("potri", { blocks: 5000, blockSize: 64 })).toThrow(/limit/);
});

test("an edge carries a tile only if it hands one over", () => {
  // potrs on two tiles: B0 /= A00, B1 −= A10·B0, B1 /= A11, B1 /= A11, B0 −= A10·B1, B0 /= A00.
  const tile = 4 * 64 * 64;
  const fifth = tasksOf(tiled("potrs", { blocks: 2, blockSize: 64 }))[4];
  // It takes B0 from task 1 and B1 from task 4. Task 2 only had to be done reading B0.
  expect(fifth.data).toEqual({ 1: tile, 2: 0, 4: tile });
  expect(new Set(tiled("potrf", { blocks: 5, blockSize: 64 }).data)).toEqual(new Set([tile]));
});

test("a CCR is met exactly, keeps the proportions of data, and leaves the rest of a graph alone", () => {
  const graph = taskGraph([
    { id: "a", times: [3, 1] },
    { id: "b", times: [6, null], predecessors: ["a"], data: { a: 10 } },
    { id: "c", times: [1, 1], predecessors: ["a"], data: { a: 30 } },
  ]);
  expect([...withCcr(graph, 2).data!]).toEqual([3, 9].map((amount) => expect.closeTo(amount)));
  const [plain, costly] = [undefined, 5].map((ccr) => layered({ layers: 9, width: 9, seed: 3, ccr }));
  expect(mean([...costly.data!]) / mean(costly.times.flatMap((column) => [...column]))).toBeCloseTo(5, 9);
  expect([costly.times, costly.predecessors, plain.data]).toEqual([plain.times, plain.predecessors, undefined]);
  expect(costly).toMatchObject({ name: "layered-9-9-seed3", parameters: { layers: 9, width: 9, seed: 3, ccr: 5 } });
  expect(withCcr(layered({ layers: 1, width: 3 }), 1).data).toHaveLength(0);
  expect(() => withCcr(graph, -1)).toThrow(/zero or more/);
});
