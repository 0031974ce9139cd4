// The literature's heuristics, against other programs' makespans in ../shared/heuristics.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { online, readGraph, schedule, taskGraph, tasksOf } from "hetsched";
import Papa from "papaparse";

const options = { header: true, dynamicTyping: true, skipEmptyLines: true };
const rowsOf = (file) => Papa.parse(readFileSync(`../shared/heuristics/${file}`, "utf8"), options).data;

/** The cells of a table that are not our makespan. */
async function mismatches(rows, pathOf, algorithms, tolerance, network = {}) {
  const found = [];
  for (const row of rows) {
    const graph = readGraph(`../shared/${pathOf(row)}`, { note() {} });
    for (const [column, algorithm] of Object.entries(algorithms)) {
      const { makespan } = await schedule(graph, row.platform ?? "*=1", algorithm, { ...network, bound: false });
      if (!(Math.abs(makespan - row[column]) <= tolerance)) found.push(`${column} ${graph.name} ${row.platform}`);
    }
  }
  return found;
}

const batch = { minmin: "minmin", maxmin: "maxmin", sufferage: "sufferage" };

test("all 72 values on Braun's matrices", async () => {
  /** Opportunistic Load Balancing: the machine that is free first. */
  const olb = (graph, platform) => online(graph, platform, ({ start }) => start.indexOf(Math.min(...start)));
  const rows = rowsOf("braun.csv");
  const algorithms = { olb, mct: "eft", met: "greedy", ...batch };
  assert.equal(rows.length, 12);
  assert.deepEqual(await mismatches(rows, (row) => `heuristics/braun/${row.instance}.csv`, algorithms, 1e-3), []);
});

test("Min-Min, Max-Min and Sufferage equal SAGA's on graphs with delays", async () => {
  const rows = rowsOf("saga.csv");
  assert.equal(rows.length, 12);
  assert.deepEqual(
    await mismatches(rows, (row) => `heuristics/saga/${row.graph}.csv`, batch, 1e-6, { bandwidth: 1 }),
    [],
  );
});

test("HEFT-WM equals its authors' on Cholesky, and so does HOFT in all rows but one", async () => {
  const rows = rowsOf("cholesky.csv");
  const pathOf = (row) => `communication/cholesky/${row.graph}.dot`;
  const network = { bandwidth: 1, sharedMemory: "cpu" };
  assert.equal(rows.length, 12);
  assert.deepEqual(await mismatches(rows, pathOf, { heft_wm: "heft-wm", hoft: "hoft" }, 1e-6, network), [
    "hoft N5-nb1024 28+4",
  ]);
});

test("that row is a matter of ties: with the tasks listed in another order, HOFT equals it too", async () => {
  const { hoft } = rowsOf("cholesky.csv").find((row) => row.graph === "N5-nb1024" && row.platform === "28+4");
  const tasks = tasksOf(readGraph("../shared/communication/cholesky/N5-nb1024.dot", { note() {} }));
  const { makespan } = await schedule(taskGraph(tasks.reverse()), "28+4", "hoft", {
    bandwidth: 1,
    sharedMemory: "cpu",
  });
  assert.ok(Math.abs(makespan - hoft) <= 1e-6, `${makespan}, not ${hoft}`);
});
