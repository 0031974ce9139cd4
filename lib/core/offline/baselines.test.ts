import fc from "fast-check";
import { median } from "simple-statistics";
import { expect, test } from "vitest";
import { layered } from "../../instances/index.js";
import { problems, problemsWithDelays } from "../../testing/graphs.js";
import { taskGraph, type TaskGraph } from "../model/graph.js";
import { delay, withNetwork } from "../model/network.js";
import { dls } from "./dls.js";
import { heftWm } from "./heft-wm.js";
import { heft } from "./heft.js";
import { hoft } from "./hoft.js";
import { maxMin, minMin } from "./min-min.js";
import { sufferage } from "./sufferage.js";

type Pair = { j: number; lane: { q: number; free: number }; start: number; time: number; end: number };

/** Tries every ready task on every processor. `choose` gets each task's pairs, by type and then by when they are free. */
function naive(graph: TaskGraph, platform: number[], batches: boolean, choose: (pairs: Pair[][]) => Pair) {
  const lanes = platform.flatMap((count, q) => Array.from({ length: count }, () => ({ q, free: 0 })));
  const placed: Pair[] = [];
  const edges = graph.predecessors.flatMap((from, j) => from.map((i) => [i, j]));
  const pair = (j: number, lane: Pair["lane"]): Pair => {
    const arrivals = edges.map(([i, to], edge) =>
      to !== j ? 0 : placed[i].end + (placed[i].lane === lane ? 0 : delay(graph, edge, placed[i].lane.q, lane.q)),
    );
    const [start, time] = [Math.max(lane.free, ...arrivals), graph.times[lane.q][j]];
    return { j, lane, start, time, end: start + time };
  };
  let ready: number[] = [];
  for (let step = 0; step < graph.size; step++) {
    ready = (batches && ready.length > 1 ? ready : [...graph.ids.keys()]).filter(
      (j) => !placed[j] && graph.predecessors[j].every((i) => placed[i]),
    );
    const order = lanes.toSorted((a, b) => a.q - b.q || a.free - b.free);
    const chosen = choose(ready.map((j) => order.map((lane) => pair(j, lane))));
    placed[chosen.j] = chosen;
    chosen.lane.free = chosen.end;
  }
  return placed.map(({ end }) => end);
}

const firstMax = <T>(all: T[], score: (one: T) => number) => all.reduce((a, b) => (score(b) > score(a) ? b : a));
const earliest = (pairs: Pair[]) => firstMax(pairs, ({ end }) => -end);
const cases = fc.oneof(problems({ maxCount: 5 }), problemsWithDelays({ maxCount: 5 }));

test("DLS equals a loop over all pairs of a task and a processor", async () => {
  await fc.assert(
    fc.asyncProperty(cases, async ({ graph: measured, platform }) => {
      // Sums of these are exact, so the dynamic level does not depend on the order of its terms.
      const graph = { ...measured, times: measured.times.map((times) => times.map((t) => Math.round(64 * t) / 64)) };
      const medians = graph.ids.map((_, j) =>
        median(platform.flatMap((count, q) => Array(count).fill(graph.times[q][j])).filter(Number.isFinite)),
      );
      const level: number[] = [];
      for (let j = graph.size - 1; j >= 0; j--) {
        level[j] = medians[j] + Math.max(0, ...graph.successors[j].map((next) => level[next]));
      }
      const dynamicLevel = ({ j, start, time }: Pair) => level[j] - start + (medians[j] - time);
      const expected = naive(graph, platform, false, (pairs) => firstMax(pairs.flat(), dynamicLevel));
      expect([...(await dls(graph, platform)).end]).toEqual(expected);
    }),
    { numRuns: 200 },
  );
});

test("Min-Min, Max-Min and Sufferage equal such loops", async () => {
  const loss = (pairs: Pair[]) => {
    const [least, second = Infinity] = pairs.map(({ end }) => end).sort((a, b) => a - b || 0);
    return second - least;
  };
  await fc.assert(
    fc.asyncProperty(cases, async ({ graph, platform }) => {
      for (const [ours, batches, priority] of [
        [minMin, true, (pairs: Pair[]) => -earliest(pairs).end],
        [maxMin, true, (pairs: Pair[]) => earliest(pairs).end],
        [sufferage, false, loss],
      ] as const) {
        const expected = naive(graph, platform, batches, (pairs) => earliest(firstMax(pairs, priority)));
        expect([...(await ours(graph, platform)).end]).toEqual(expected);
      }
    }),
    { numRuns: 200 },
  );
});

test("a signal stops a quadratic rule", async () => {
  const running = sufferage(layered({ layers: 1, width: 10_000 }), [4, 1], { signal: AbortSignal.timeout(10) });
  await expect(running).rejects.toMatchObject({ name: "TimeoutError" });
});

test("HEFT-WM is HEFT with its authors' weights for two types", () => {
  const [m, k] = [5, 2];
  const graph = withNetwork(layered({ layers: 8, width: 12, ccr: 2 }), { bandwidth: 1, sharedMemory: "cpu" });
  const [cpu, gpu] = graph.times;
  const α = cpu.map((time, j) => time / gpu[j]);
  const edges = graph.predecessors.flatMap((from, j) => from.map((i) => [i, j]));
  const rank: number[] = [];
  for (let i = graph.size - 1; i >= 0; i--) {
    const paths = edges.map(([from, j], edge) => {
      const share = (m * k * (α[i] + α[j]) + α[i] * α[j] * k * (k - 1)) / ((m + α[i] * k) * (m + α[j] * k));
      return from === i ? share * graph.data![edge] + rank[j] : 0;
    });
    rank[i] = (m * cpu[i] + α[i] * k * gpu[i]) / (m + α[i] * k) + Math.max(...paths);
  }
  expect(heftWm(graph, [m, k]).start).toEqual(heft(graph, [m, k], { rank }).start);
  expect(heftWm(graph, [m, k]).start).not.toEqual(heft(graph, [m, k]).start);
});

test("HOFT leaves a task's fastest type only to save more than its successor loses", () => {
  // a takes the GPU until 4. Then b ends at 3 on the CPU, or at 6 on the GPU, where c will run.
  const typeOfB = (data: number) => {
    const graph = taskGraph([
      { id: "a", times: [400, 4] },
      { id: "b", times: [3, 2] },
      { id: "c", times: [30, 1], predecessors: ["b"], data: { b: data } },
    ]);
    return hoft(withNetwork(graph, { bandwidth: 1, sharedMemory: "gpu" }), [1, 1]).type[1];
  };
  expect([2.9, 3].map(typeOfB)).toEqual([0, 1]);
});
