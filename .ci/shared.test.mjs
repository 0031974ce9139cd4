// Checks against ../shared: an independent implementation's results, the authors' traces, and other people's files.
import assert from "node:assert/strict";
import console from "node:console";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import * as hetsched from "hetsched";
import Papa from "papaparse";

const SHARED = "../shared";
const traces = `${SHARED}/traces`;
const CAMPAIGNS = { "offline-2": 2, "offline-3": 3, online: 2 };
const close = (a, b) => Math.abs(a / b - 1) <= 1e-6;

function checkAgainstReference({ rows }, types) {
  const options = { header: true, dynamicTyping: true, skipEmptyLines: true };
  const table = Papa.parse(readFileSync(`${SHARED}/reference/${types}-types.csv`, "utf8"), options).data;
  const reference = new Map(table.map((row) => [`${row.instance} ${row.platform}`, row]));
  const pairs = rows.map((row) => [row, reference.get(`${row.instance} ${row.platform}`)]);
  const known = pairs.filter(([row, theirs]) => theirs?.[row.algorithm]);
  const differing = known.filter(([row, theirs]) => !close(row.makespan, theirs[row.algorithm]));
  console.log(`${known.length - differing.length} of ${known.length} makespans agree`);
  assert.ok(known.length > 1000);
  assert.deepEqual(
    known.filter(([row, theirs]) => !close(row.lp, theirs.lp)),
    [],
  );
  assert.ok(differing.length <= 0.01 * known.length);
}

for (const [name, types] of Object.entries(CAMPAIGNS)) {
  test(`a sample of ${name} agrees with the reference, and with the stored results`, async () => {
    const results = await hetsched.campaign(name, {
      traces,
      only: ["s*-{5,10}", "s{getrf_nopiv,posv}-*-20", "forkJoin-{2,5}-*"],
    });
    checkAgainstReference(results, types);
    const keyOf = (row) => `${row.instance} ${row.platform} ${row.algorithm}`;
    const stored = new Map(hetsched.storedResults(name).rows.map((row) => [keyOf(row), row.makespan]));
    assert.ok(
      results.rows.filter((row) => !close(row.makespan, stored.get(keyOf(row)))).length <= 0.002 * results.rows.length,
    );
  });

  test(`the stored results of ${name} agree with the reference`, () =>
    checkAgainstReference(hetsched.storedResults(name), types));
}

for (const name of ["offline-2", "offline-3"]) {
  test(`each mean ratio of ${name} on builtin is within 0.03 of that on the traces`, async () => {
    const means = (results) => hetsched.summarise(hetsched.ratios(results), "algorithm").map(({ mean }) => mean);
    const [ours, theirs] = [means(await hetsched.campaign(name)), means(hetsched.storedResults(name))];
    console.log(ours, theirs);
    assert.equal(ours.length, 3);
    ours.forEach((mean, k) => assert.ok(Math.abs(mean - theirs[k]) <= 0.03));
  });
}

test("the committed tables are what the traces give", () => {
  for (const name of ["kernel-times", "trace-facts"]) {
    const printed = execFileSync(process.execPath, ["dist/cli/main.js", name, "--traces", traces], {
      encoding: "utf8",
    });
    assert.equal(printed, readFileSync(`data/${name}.csv`, "utf8"));
  }
  execFileSync("sha256sum", ["--check", "--quiet", `${process.cwd()}/data/traces.sha256`], { cwd: traces });
});

test("generated graphs equal the 2-type traces' after transitive reduction", () => {
  const equal = hetsched.traceFacts(traces).filter(({ types, matches }) => types === 2 && matches);
  assert.equal(equal.length, 105);
});

for (const file of readdirSync(`${SHARED}/formats`, { recursive: true }).filter((name) => name.includes("."))) {
  test(`${file} is read and scheduled`, async () => {
    const time = file.includes("/ggen-") ? [1, 10] : undefined;
    const graph = hetsched.readGraph(`${SHARED}/formats/${file}`, { time, speedups: [[2, 8]] });
    const { makespan, lp } = await hetsched.schedule(graph, "4+1", "hlp-ols");
    assert.ok(graph.size >= 10 && makespan >= lp * (1 - 1e-9) && makespan <= 6 * lp);
    if (file.endsWith(".stg")) assert.equal(hetsched.longestPath(graph, graph.times[0]), 94);
  });
}

test("a sample of the literal setting is what GLPK and ready arrivals give today", async () => {
  const { withGlpk } = await import("../data/literal-setting.mjs");
  const stored = (name, only) => hetsched.storedResults(`${name}-literal`).rows.filter((row) => row.instance === only);
  for (const only of ["spotri-960-10", "sgetrf_nopiv-320-10", "forkJoin-2-200"]) {
    for (const types of [2, 3])
      assert.deepEqual((await withGlpk(traces, types, only)).rows, stored(`offline-${types}`, only));
    const options = { traces, only, algorithms: ["er-ls", "eft", "greedy"], arrival: "ready" };
    assert.deepEqual((await hetsched.campaign("online", options)).rows, stored("online", only));
  }
});
