import { heft, show, simulate, tiled } from "hetsched";
import { median } from "simple-statistics";
import { seconds } from "./timing.js";

const NETWORK = { bandwidth: 1e7, latency: 0.01, sharedMemory: "cpu" };

/**
 * dmdas on 20+4 with its tiles on a bus, the check included, beside HEFT on the same network: on the largest potri, and
 * on one with ten times the tasks. The runs take turns, so they share the machine's drift.
 */
export async function runtime(): Promise<void> {
  const graphs = [20, 44].map((blocks) => tiled("potri", { blocks, blockSize: 960 }));
  const runs = graphs.flatMap((graph) => [
    () => heft(graph, [20, 4], NETWORK),
    () => simulate(graph, [20, 4], "dmdas", { ...NETWORK, bus: 1e7 }),
  ]);
  const times = runs.map((): number[] => []);
  for (let round = 0; round < 21; round++) for (const [k, run] of runs.entries()) times[k].push(await seconds(run));
  const ms = times.map((list) => 1000 * median(list));
  const rows = graphs.map(({ size: tasks }, k) => {
    const [planned, simulated] = ms.slice(2 * k);
    return {
      tasks,
      "HEFT (ms)": planned,
      "dmdas (ms)": simulated,
      "over HEFT": simulated / planned,
      growth: simulated / ms[1],
    };
  });
  await show(rows, { digits: 3 });
}
