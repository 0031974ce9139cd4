import { join } from "node:path";
import { benchmark, heft, loadInstance, round, show, solveLp, tiled, writeGraph } from "hetsched";
import { median } from "simple-statistics";
import { runners } from "./runners.js";
import { medianSeconds, node, seconds, type Settings } from "./timing.js";

/** Each scheduler on the largest potri and platform, at its slowest over the six block sizes. */
export async function schedulers({ traces }: Settings): Promise<void> {
  const slowest: Record<string, number> = {};
  for (const instance of benchmark(2, { traces, only: "spotri-*-20" })) {
    const graph = loadInstance(instance);
    for (const [name, run] of Object.entries(runners(graph, [128, 16], round(await solveLp(graph, [128, 16]))))) {
      await medianSeconds(5, run);
      slowest[name] = Math.max(slowest[name] ?? 0, 1000 * (await medianSeconds(21, run)));
    }
  }
  await show([slowest], { digits: 2 });
}

/**
 * HEFT on 128+16 at 10 GB/s, over HEFT with no network: on the largest potri, and on a Cholesky of a million tasks.
 * The runs take turns, so they share the machine's drift.
 */
export async function delays({ traces }: Settings): Promise<void> {
  const graphs = benchmark(2, { traces, only: "spotri-*-20" }).map((instance) => () => loadInstance(instance));
  const rows = [];
  for (const make of [...graphs, () => tiled("potrf", { blocks: 181, blockSize: 320 })]) {
    const graph = make();
    const large = graph.size > 1e5;
    const variants = Object.entries({
      plain: () => heft(graph, [128, 16]),
      private: () => heft(graph, [128, 16], { bandwidth: 1e7 }),
      "CPUs shared": () => heft(graph, [128, 16], { bandwidth: 1e7, sharedMemory: "cpu" }),
    });
    const times = variants.map((): number[] => []);
    for (let round = 0; round < (large ? 3 : 41); round++) {
      for (const [k, [, run]] of variants.entries()) times[k].push(await seconds(run));
    }
    const [plain, ...others] = times.map(median);
    const ratios = others.map((time, k) => [`${variants[k + 1][0]} / plain`, time / plain]);
    rows.push({ graph: graph.name, tasks: graph.size, "plain (ms)": 1000 * plain, ...Object.fromEntries(ratios) });
  }
  await show(rows, { digits: 3 });
}

/** What ten times the tasks cost: each scheduler's time, and the process's peak memory. */
export async function scaling(): Promise<void> {
  const rows = ["cholesky", "chain", "fork-join"].flatMap((shape) => {
    const sizes = [1e4, 1e5, 1e6].map((tasks): Record<string, number> =>
      JSON.parse(node("probe.js", [shape, `${tasks}`])),
    );
    return [1, 2].map((k) => {
      const growth = Object.keys(sizes[k]).map((name) => [name, sizes[k][name] / sizes[k - 1][name]]);
      return { shape, "up to": sizes[k].tasks, ...Object.fromEntries(growth) };
    });
  });
  await show(rows, { digits: 3 });
}

/** Reading a million tasks, scheduling them with HEFT on 128+16, and checking the schedule. */
export async function million({ scratch }: Settings): Promise<void> {
  const graph = tiled("potrf", { blocks: 181, blockSize: 320 });
  const rows = ["csv", "json", "txt"].map((format) => {
    const path = join(scratch, `million.${format}`);
    writeGraph(graph, path);
    return { format, ...JSON.parse(node("probe.js", ["file", path])) };
  });
  await show(rows, { digits: 3 });
}
