import fc from "fast-check";
import { expect, test } from "vitest";
import { heftWorstCase, layered } from "../../instances/index.js";
import { taskGraph } from "../model/graph.js";
import { CPU, GPU } from "../model/platform.js";
import { schedule } from "../schedule.js";
import { problems } from "../../testing/graphs.js";
import { eft } from "./eft.js";
import { erLs } from "./er-ls.js";
import { greedy } from "./greedy.js";
import type { Arrival } from "./rule.js";
import { r1, r2, r3 } from "./simple-rules.js";
import { online } from "./simulate.js";

const arrival = (cpu: number, gpu: number, gpuFree = 0) =>
  ({ times: [cpu, gpu], start: [0, gpuFree], platform: [16, 4] }) as unknown as Arrival;

test("on 16+4, R1, R2 and R3 switch to the GPU past accelerations of 4, 2 and 1", () => {
  for (const [rule, threshold] of [
    [r1, 4],
    [r2, 2],
    [r3, 1],
    [greedy, 1],
  ] as const) {
    expect([rule(arrival(threshold, 1)), rule(arrival(threshold + 0.01, 1))]).toEqual([CPU, GPU]);
  }
});

test("ER-LS takes a GPU that ends the task within its CPU time, and otherwise follows R2", () => {
  expect([erLs(arrival(3, 2, 1)), erLs(arrival(3, 2, 1.1)), erLs(arrival(5, 2, 99))]).toEqual([GPU, CPU, GPU]);
});

test("EFT's ties go to the GPU", () => {
  expect([eft(arrival(3, 2, 1)), eft(arrival(3, 2, 1.1))]).toEqual([GPU, CPU]);
});

test("a decision does not depend on the tasks still to come", () => {
  const graph = layered({ layers: 6, width: 5 });
  const tasks = graph.ids.map((id, j) => ({
    id,
    times: graph.times.map((t) => t[j]),
    predecessors: graph.predecessors[j].map((i) => i + 1),
  }));
  expect(online(taskGraph(tasks.slice(0, 17)), "3+1", erLs).start).toEqual(
    online(graph, "3+1", erLs).start.slice(0, 17),
  );
});

test("with ready arrivals, no processor idles while a task of its type waits", () => {
  fc.assert(
    fc.property(problems(), ({ graph, platform }) => {
      const { type, start, end } = online(graph, platform, eft, { arrival: "ready" });
      graph.predecessors.forEach((before, j) => {
        const ready = Math.max(0, ...before.map((i) => end[i]));
        for (const time of [ready, ...end].filter((t) => t >= ready && t < start[j])) {
          expect(type.filter((q, i) => q === type[j] && start[i] <= time && time < end[i])).toHaveLength(
            platform[type[j]],
          );
        }
      });
    }),
  );
});

test("random orders and Random repeat for a seed and differ between seeds", async () => {
  const graph = layered({ layers: 6, width: 8 });
  for (const [name, arrival] of [
    ["eft", "random"],
    ["random", "file"],
  ] as const) {
    const run = async (seed: number) => (await schedule(graph, "3+1", name, { arrival, seed, bound: false })).start;
    expect(await run(1)).toEqual(await run(1));
    expect(await run(1)).not.toEqual(await run(2));
  }
});

test("MixEFT leaves EFT on the instance that fools it, and follows it elsewhere", async () => {
  const run = async (graph, platform, name) =>
    (await schedule(graph, platform, name, { arrival: "ready", bound: false })).makespan;
  const { graph, platform } = heftWorstCase(64, 1);
  expect(await run(graph, platform, "mixeft")).toBeLessThan((await run(graph, platform, "eft")) / 5);
  const easy = layered({ layers: 6, width: 8 });
  expect(await run(easy, "4+2", "mixeft")).toBe(await run(easy, "4+2", "eft"));
});
