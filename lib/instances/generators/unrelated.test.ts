import { max, mean, min } from "simple-statistics";
import { expect, test, vi } from "vitest";
import type { TaskGraph } from "../../core/model/graph.js";
import { topLevels } from "../../core/model/paths.js";
import { heft } from "../../core/offline/heft.js";
import { fft } from "./fft.js";
import { gaussianElimination } from "./gauss.js";
import { randomGraph } from "./random-graph.js";

const depths = (graph: TaskGraph) => [...topLevels(graph, Array(graph.size).fill(1))];

/** With a jump of 1, a task's depth is its level. The last level takes what is left, so it is not counted. */
function widths(graph: TaskGraph) {
  const counts: number[] = [];
  for (const depth of depths(graph)) counts[depth] = (counts[depth] ?? 0) + 1;
  return counts.slice(0, -1);
}

test("a random graph has exactly its tasks", () => {
  for (const tasks of [1, 2, 7, 100, 333]) {
    for (const width of [{ fat: 0 }, { fat: 1 }, { shape: 0.1 }, { shape: 50 }]) {
      expect(randomGraph({ tasks, ...width, regularity: 0, jump: 3 }).size).toBe(tasks);
    }
  }
});

test.each([
  [{ fat: 1 / 3 }, 10],
  [{ fat: 0.5 }, 31],
  [{ shape: 0.5 }, 0.5 * Math.sqrt(1000)],
  [{ shape: 2 }, 2 * Math.sqrt(1000)],
])("levels of %o are %d wide, within the regularity", (control, width) => {
  const make = (regularity: number, seed = 1) => randomGraph({ tasks: 1000, ...control, regularity, density: 0, seed });
  expect(new Set(widths(make(1)))).toEqual(new Set([Math.floor(width)]));
  const sizes = [1, 2, 3, 4, 5, 6].flatMap((seed) => widths(make(0.6, seed)));
  // Rounding down costs half a task.
  expect(mean(sizes) / (width - 0.5)).toBeCloseTo(1, 1);
  expect(min(sizes)).toBeGreaterThanOrEqual(Math.floor(0.6 * width));
  expect(min(sizes)).toBeLessThan(0.7 * width);
  expect(max(sizes)).toBeLessThan(1.4 * width);
  expect(max(sizes)).toBeGreaterThanOrEqual(1.3 * width);
});

test("density sets the number of parents, and jump how far above they are", () => {
  const options = { tasks: 1600, fat: 0.5, regularity: 1, density: 0.25 };
  const counts = randomGraph(options)
    .predecessors.slice(40)
    .map(({ length }) => length);
  expect([min(counts), max(counts)]).toEqual([1, 10]);
  expect(mean(counts)).toBeCloseTo(5.5, 0);
  const level = (j: number) => Math.floor(j / 40);
  const spans = randomGraph({ ...options, jump: 3 }).predecessors.flatMap((from, j) =>
    from.map((i) => level(j) - level(i)),
  );
  expect(new Set(spans)).toEqual(new Set([1, 2, 3]));
  expect(mean(spans)).toBeCloseTo(2, 0);
});

test.each([0, 0.5, 2])("at heterogeneity %d, times fill 1 ± β/2 of a mean that is uniform up to 100", (beta) => {
  const make = (heterogeneity: number) => randomGraph({ tasks: 1000, density: 0, types: 4, heterogeneity });
  const means = [...make(0).times[0]];
  expect(mean(means) / 50).toBeCloseTo(1, 1);
  expect([Math.floor(min(means)), Math.ceil(max(means))]).toEqual([0, 100]);
  const factors = make(beta).times.flatMap((times) => [...times].map((time, j) => time / means[j]));
  expect([min(factors), max(factors)]).toEqual([expect.closeTo(1 - beta / 2), expect.closeTo(1 + beta / 2)]);
  expect(mean(factors)).toBeCloseTo(1, 1);
});

test.each([
  ["random", (options: object) => randomGraph({ tasks: 60, ...options })],
  ["gauss", (options: object) => gaussianElimination({ size: 9, ...options })],
  ["fft", (options: object) => fft({ size: 8, ...options })],
])("%s meets its CCR, which takes effect with no further option, and repeats for a seed", (family, make) => {
  const [light, heavy] = [0.1, 10].map((ccr) => make({ types: 3, ccr }));
  expect(mean([...heavy.data!]) / mean(heavy.times.flatMap((times) => [...times]))).toBeCloseTo(10, 9);
  expect(heavy).toMatchObject({ family, types: ["P1", "P2", "P3"], parameters: { types: 3, ccr: 10, seed: 1 } });
  expect([heavy.times, heavy.predecessors]).toEqual([light.times, light.predecessors]);
  expect(heft(heavy, "1+1+1").makespan).toBeGreaterThan(2 * heft(light, "1+1+1").makespan);
  expect(make({ types: 3, seed: 2 }).times).not.toEqual(light.times);
  expect(make({}).network).toBeUndefined();
});

test("Gaussian elimination and the FFT have the textbook graphs", () => {
  expect([2, 5, 20].map((size) => gaussianElimination({ size }).size)).toEqual([2, 14, 209]);
  expect(gaussianElimination({ size: 4 }).predecessors).toEqual([[], [0], [0], [0], [1], [2, 4], [3, 4], [5], [6, 7]]);
  expect([2, 4, 32].map((size) => fft({ size }).size)).toEqual([5, 15, 223]);
  // Each output depends on every leaf, by exactly one path.
  const { predecessors } = fft({ size: 8 });
  const leaves = (j: number): number[] => (j < 15 ? [j] : predecessors[j].flatMap(leaves));
  for (let j = 31; j < 39; j++) expect(leaves(j).sort((a, b) => a - b)).toEqual([7, 8, 9, 10, 11, 12, 13, 14]);
  expect(depths(fft({ size: 4 }))).toEqual([0, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4]);
});

test("bad controls are named", () => {
  expect(() => randomGraph({ tasks: 9, fat: 0.5, shape: 1 })).toThrow(/fat or shape/);
  expect(() => randomGraph({ tasks: 9, density: 50 })).toThrow(/density must be a number from 0 to 1, not 50/);
  expect(() => randomGraph({ tasks: 9, heterogeneity: 3 })).toThrow(/from 0 to 2/);
  expect(() => randomGraph({ tasks: 1e9 })).toThrow(/limit/);
  expect(() => randomGraph({ tasks: 1e5, fat: 0.8 })).toThrow(/edges, the limit/);
  expect(() => fft({ size: 12 })).toThrow(/power of 2/);
});

test("a misspelt option gets a note, and no other does", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  randomGraph({ tasks: 9, shape: 1, regularity: 1, density: 1, jump: 2, types: 3, heterogeneity: 1, ccr: 1, seed: 2 });
  fft({ size: 4, CCR: 1 } as never);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/fft-4 has no option "CCR"/)]]);
  warn.mockRestore();
});
