// best and its bound, against the published optima of the Standard Task Graph set and on Braun's matrices, in ../shared.
import assert from "node:assert/strict";
import console from "node:console";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { readGraph, schedule } from "hetsched";
import Papa from "papaparse";

const rowsOf = (path) =>
  Papa.parse(readFileSync(path, "utf8"), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

test("no bound exceeds a published optimum, and at least 97% are reached and proven", async () => {
  const optima = rowsOf("../shared/optima/stg.csv");
  let [found, proven] = [0, 0];
  for (const { file, processors, optimum } of optima) {
    const { makespan, bound } = await schedule(readGraph(`../shared/optima/stg/${file}`), [processors], "best");
    assert.ok(bound <= optimum * (1 + 1e-9) && optimum <= makespan, `${file} on ${processors}: ${bound}, ${makespan}`);
    found += Number(makespan === optimum);
    proven += Number(makespan <= bound * (1 + 1e-9));
  }
  console.log(`of ${optima.length} optima, ${found} are found and ${proven} proven`);
  assert.ok(optima.length > 200 && proven >= 0.97 * optima.length);
});

test("on Braun's twelve matrices, best averages at most 1.007 times the published LP*, and repeats", async () => {
  const run = (instance) => schedule(readGraph(`../shared/heuristics/braun/${instance}.csv`), "*=1", "best");
  const matrices = rowsOf("../shared/heuristics/braun.csv");
  const makespans = [];
  for (const { instance } of matrices) makespans.push((await run(instance)).makespan);
  const ratios = matrices.map(({ lp }, k) => makespans[k] / lp);
  const mean = ratios.reduce((a, b) => a + b) / ratios.length;
  console.log(`best / LP*: ${ratios.map((ratio) => ratio.toFixed(4)).join(" ")}, mean ${mean.toFixed(4)}`);
  assert.ok(ratios.length === 12 && Math.min(...ratios) >= 1 && mean <= 1.007);
  assert.equal((await run(matrices[0].instance)).makespan, makespans[0]);
});
