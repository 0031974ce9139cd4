import assert from "node:assert/strict";
import { mean } from "simple-statistics";
import { utilisation } from "../../dist/index.js";
import { claimsOf } from "./claims.mjs";
import { valuesOf } from "./values.mjs";

const claim = claimsOf("09");
const names = ["plan", "machines", "offlinePlan", "onlinePlan", "pairs", "means"];
const { plan, machines, offlinePlan, onlinePlan, pairs, means } = await valuesOf("09-your-own.ipynb", names);

const on = (cpu, gpu) => machines.find((row) => row.cpu === cpu && row.gpu === gpu).makespan;
const against = (name) => pairs.find(({ algorithm }) => algorithm === name);
const ALGORITHMS = ["HEFT", "HLP-OLS", "cpuRank", "soonest", "biased"];
const ranked = (valueOf) => ALGORITHMS.toSorted((a, b) => valueOf(a) - valueOf(b));

claim("It ends on the lower bound", () => assert.ok(Math.abs(plan.makespan - plan.bound) < 1e-6));

claim("A second GPU shortens the run more than eight more CPUs do. Each further GPU buys less", () => {
  assert.ok(on(8, 2) < on(16, 1));
  const gains = [1, 2, 3].map((gpus) => on(8, gpus) - on(8, gpus + 1));
  assert.ok(gains[0] > gains[1] && gains[1] > gains[2]);
});

claim("With one GPU, 32 CPUs even do worse than 16", () => assert.ok(on(32, 1) > on(16, 1)));

claim("with the GPUs mostly idle", () => assert.ok(utilisation(onlinePlan)[1] < 0.5));

claim("`biased` ends near the lower bound, and `tenfold` far from it", () =>
  assert.ok(offlinePlan.makespan < 1.2 * offlinePlan.bound && onlinePlan.makespan > 1.8 * onlinePlan.bound),
);

claim("HLP-OLS and `biased` have the lowest means, and `soonest` by far the highest", () => {
  const overall = (name) => mean(means.map((row) => row[name]));
  const order = ranked(overall);
  assert.deepEqual([order.slice(0, 2).sort(), order[4]], [["HLP-OLS", "biased"], "soonest"]);
  assert.ok(overall(order[4]) > overall(order[3]) + 0.1);
});

claim("`biased` beats HEFT, but so does HLP-OLS, by as much", () => {
  for (const name of ["biased", "HLP-OLS"]) assert.equal(against(name).better, name);
  assert.ok(against("HLP-OLS")["geometric mean"] <= against("biased")["geometric mean"]);
});

claim("`cpuRank` cannot be told from HEFT: its interval holds 1", () => {
  const row = against("cpuRank");
  assert.ok(row["95% low"] < 1 && row["95% high"] > 1 && row.better === "unclear");
});

claim("HEFT wins on the narrowest graphs, and the two that use the LP win on the wide ones", () => {
  assert.equal(ranked((name) => means[0][name])[0], "HEFT");
  for (const row of means.slice(-2))
    assert.deepEqual(
      ranked((name) => row[name])
        .slice(0, 2)
        .sort(),
      ["HLP-OLS", "biased"],
    );
});
