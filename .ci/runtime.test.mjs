// The simulator against StarPU's runs in ../shared/starpu, and against our own schedulers on the authors' traces.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import process from "node:process";
import { test } from "node:test";
import {
  ALGORITHMS,
  benchmark,
  formatGraph,
  loadInstance,
  parseGraph,
  schedule,
  simulate,
  starpuErrors,
  storedResults,
} from "hetsched";
import { median } from "simple-statistics";
import { errorsOf, starpuRuns } from "./starpu-errors.mjs";

const runs = starpuRuns();
const errors = await errorsOf(runs);
const traces = benchmark(2, { traces: "../shared/traces", only: "{s*-{128,960}-{5,10},forkJoin-2-100}" });

for (const [kind, mode, count, middle, worst] of [
  ["simulated", "replayed", 75, 1, 13],
  ["real", "replayed", 8, 1.5, 1.5],
  ["simulated", "predicted", 45, 2.5, 18],
]) {
  test(`${count} ${kind} runs are ${mode} with a median error of at most ${middle}% and a worst of ${worst}%`, () => {
    const sizes = errors.filter((row) => row.kind === kind && row.mode === mode).map(({ error }) => Math.abs(error));
    assert.equal(sizes.length, count);
    assert.ok(median(sizes) <= middle && Math.max(...sizes) <= worst, `${median(sizes)}, ${Math.max(...sizes)}`);
  });
}

test("every replay sends exactly StarPU's bytes to the GPUs", () =>
  assert.equal(errors.filter(({ mode, exactBytes }) => mode === "replayed" && exactBytes).length, 75));

test("the stored errors are today's", () => assert.deepEqual(starpuErrors(), errors));

test("the command line takes a run's platform and machine from its files", async () => {
  const { row, graph, recorded } = runs.at(-1);
  const args = ["simulate", `../shared/starpu/real/${row.run}/tasks.rec`, "--algorithm", "recorded", "--json"];
  const printed = JSON.parse(execFileSync(process.execPath, ["dist/cli/main.js", ...args], { stdio: "pipe" }));
  const run = await simulate(graph, recorded.platform, "recorded", { recorded });
  assert.deepEqual(
    [printed.algorithm, printed.makespan, printed.bytesToGpus],
    ["recorded", run.makespan, run.bytesToGpus],
  );
  const places = (tasks) => new Map(tasks.map(({ id, type, processor }) => [id, [type, processor]]));
  assert.deepEqual(places(printed.tasks), places(recorded.tasks));
});

test("a StarPU run's graph runs the same after a trip through our JSON", async () => {
  const { graph, recorded } = runs.find(({ row }) => row.run === "lu-6-mirage-dmdas");
  const run = (graph) => simulate(graph, recorded.platform, "dmdas", { recorded });
  assert.deepEqual((await run(parseGraph(formatGraph(graph, "json")))).transfers, (await run(graph)).transfers);
});

test("with no network, each online rule gives the makespan of ready arrivals, and HeteroPrio the stored one", async () => {
  const stored = storedResults("beyond-2").rows.filter(({ algorithm }) => algorithm === "heteroprio");
  for (const instance of traces) {
    const graph = loadInstance(instance);
    const rows = stored.filter((row) => row.instance === instance.name);
    assert.ok(rows.length > 0);
    for (const { platform, makespan } of rows) {
      assert.ok(Math.abs((await simulate(graph, platform, "heteroprio")).makespan / makespan - 1) < 1e-8);
    }
    for (const { name } of ALGORITHMS.filter(({ setting }) => setting === "online")) {
      const plan = await schedule(graph, "16+4", name, { arrival: "ready", bound: false });
      assert.equal((await simulate(graph, "16+4", name)).makespan, plan.makespan, `${name} on ${instance.name}`);
    }
  }
});

test("no run is shorter than the bound without delays on its actual times", async () => {
  const options = { bandwidth: 1e7, sharedMemory: "cpu", bus: 1e7, error: 0.3 };
  for (const graph of traces.map(loadInstance).filter(({ handles }) => handles)) {
    const made = [];
    for (const name of ["dm", "dmda", "dmdas", "er-ls", "heteroprio", "heft"]) {
      made.push(await simulate(graph, "16+4", name, options), await simulate(graph, "16+4", name, { error: 0.3 }));
    }
    const { bound } = await schedule(made[0].graph, "16+4", "heft");
    for (const { algorithm, makespan } of made)
      assert.ok(makespan >= bound * (1 - 1e-9), `${algorithm} on ${graph.name}`);
  }
});
