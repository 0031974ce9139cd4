import { quantile } from "simple-statistics";
import { benchmark } from "../instances/benchmark.js";
import { PERCENTILES, type KernelStatistics } from "../instances/generators/kernel-times.js";
import { tilingOf } from "../instances/generators/tile-algorithms.js";
import { InputError } from "../core/support/errors.js";
import { loadInstance } from "./load-instance.js";

type Group = Pick<KernelStatistics, "types" | "type" | "kernel" | "block_size">;

/** The kernel table: every call in the traces, pooled by machine, type, kernel and block size. */
export function fitKernelTimes(traces: string): KernelStatistics[] {
  const groups = new Map<string, { group: Group; times: number[] }>();
  for (const instance of [...benchmark(2, { traces }), ...benchmark(3, { traces })]) {
    if (instance.application === "fork-join") continue;
    const graph = loadInstance(instance);
    if (graph.size !== instance.tasks) {
      throw new InputError(
        `${instance.path} has ${graph.size} tasks, not ${instance.tasks}, so its kernels are unknown.`,
      );
    }
    tilingOf(instance.application, instance.blocks).kernels.forEach((kernel, j) => {
      for (let type = 0; type < instance.types; type++) {
        const group = { types: instance.types, type, kernel, block_size: instance.blockSize };
        const key = Object.values(group).join();
        if (!groups.has(key)) groups.set(key, { group, times: [] });
        groups.get(key)!.times.push(graph.times[type][j]);
      }
    });
  }
  const short = (value: number): number => Number(value.toPrecision(4));
  return [...groups.values()].map(({ group, times }) => {
    const finite = times.filter(Number.isFinite);
    const spread =
      finite.length > 0
        ? quantile(
            finite,
            PERCENTILES.map((percent) => percent / 100),
          )
        : [];
    return {
      ...group,
      calls: times.length,
      forbidden: short(1 - finite.length / times.length),
      ...Object.fromEntries(spread.map((time, k) => [`p${PERCENTILES[k]}`, short(time)])),
    };
  });
}
