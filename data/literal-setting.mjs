// Makes the stored results of the literal setting: GLPK's own vertex of the paper's rows, and ready arrivals.
// It takes about an hour of one core: node data/literal-setting.mjs TRACES
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import process from "node:process";
import { benchmark, campaign, joinResults, loadInstance, saveResults, transitiveReduction, writeGraph } from "hetsched";

const CPUS = [16, 32, 64, 128];
const GPUS = [2, 4, 8, 16];

/**
 * The four platforms of the i-th instance, from a Latin square: each number of CPUs, and of each type of GPU, comes
 * once. The pairing turns with i, so that all the paper's platforms are used about equally often.
 */
export function platformsOf(i, types) {
  return CPUS.map((cpus, a) => [cpus, GPUS[(a + i) % 4], GPUS[(a + Math.floor(i / 4)) % 4]].slice(0, types));
}

/** One instance of an offline campaign. */
export function withGlpk(traces, types, only) {
  const i = benchmark(types).findIndex(({ name }) => name === only);
  const setting = { solver: "glpk", optimum: "vertex", timeLimit: 86_400 };
  const source = types === 3 && /^spotri-(768|960)-20$/.test(only) ? reduced(traces, only) : traces;
  return campaign(`offline-${types}`, { traces: source, only, platforms: platformsOf(i, types), ...setting });
}

/**
 * Two damaged files have 217,000 edges, of which paths imply nine in ten, and GLPK is too slow on so many rows. This
 * copies one without those edges, which changes neither the LP's feasible set nor any schedule of an allocation.
 */
function reduced(traces, only) {
  const [instance] = benchmark(3, { traces, only });
  const folder = mkdtempSync(join(tmpdir(), "hetsched-"));
  process.once("exit", () => rmSync(folder, { recursive: true }));
  writeGraph(transitiveReduction(loadInstance(instance)), join(folder, relative(traces, instance.path)));
  return folder;
}

if (process.argv[1] === import.meta.filename) {
  const traces = process.argv[2];
  if (!traces) throw new Error("Give the root of the authors' repository.");
  const save = (results, name) => saveResults(results, join(import.meta.dirname, `results/traces/${name}-literal.csv`));
  const algorithms = ["er-ls", "eft", "greedy"];
  save(await campaign("online", { traces, algorithms, arrival: "ready" }), "online");
  for (const types of [2, 3]) {
    const parts = [];
    for (const { name } of benchmark(types)) parts.push(await withGlpk(traces, types, name));
    save(joinResults(...parts), `offline-${types}`);
  }
}
