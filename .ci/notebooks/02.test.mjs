import assert from "node:assert/strict";
import { benchmark, pivot, ratios, rowsOf, storedResults, summarise, traceFacts } from "hetsched";
import { mean } from "simple-statistics";
import { claimsOf, figureData, storedTable } from "./claims.mjs";

const claim = claimsOf("02");
const tasks = figureData("acceleration");
const medians = pivot(summarise(tasks, ["block", "kernel"], "acceleration"), "block", "kernel", "median");
const gainAt = (block) =>
  Math.exp(mean(tasks.flatMap((task) => (task.block === block ? Math.log(task.acceleration) : []))));
const files = traceFacts();
const odd = files.filter((file) => !file.matches);
const ranked = (row) =>
  Object.keys(row)
    .filter((column) => column !== "source")
    .sort((a, b) => row[a] - row[b]);

claim("Twice the blocks make five to eight times the tasks", () => {
  const rows = storedTable("table4-tasks");
  for (const application of ["getrf", "posv", "potrf", "potri", "potrs"]) {
    const [low, high] = application === "potrs" ? [3.5, 4] : [5, 8];
    const growth = [1, 2].map((k) => rows[k][application] / rows[k - 1][application]);
    assert.ok(growth.every((factor) => factor >= low && factor <= high));
  }
});
claim("Each phase has `width` parallel tasks and one that joins them, and one more task starts the graph", () => {
  for (const { phases, ...counts } of storedTable("table5-tasks"))
    for (const [column, count] of Object.entries(counts))
      assert.equal(count, phases * (Number(/\d+/.exec(column)) + 1) + 1);
});
claim("On the smallest blocks most tasks are below it", () => {
  const smallest = tasks.filter(({ block }) => block === 64);
  assert.ok(smallest.filter(({ acceleration }) => acceleration < 1).length > smallest.length / 2);
});
claim("The gain rises steeply up to blocks of 320, and only slowly after that", () => {
  assert.ok(gainAt(320) > 10 * gainAt(64));
  assert.ok([512, 768, 960].every((block) => gainAt(block) > gainAt(320) && gainAt(block) < 2 * gainAt(320)));
});
claim("From blocks of 320 on, the products gemm and syrk gain far more than the triangular kernels", () => {
  const large = medians.filter(({ block }) => block >= 320);
  assert.equal(large.length, 4);
  for (const { gemm, syrk, trsm, trmm } of large) assert.ok(Math.min(gemm, syrk) > 2.5 * Math.max(trsm, trmm));
});
claim("potrs has the largest share, and the fork-join has none", () => {
  const shares = files
    .filter(({ types }) => types === 2)
    .map((file) => ({ ...file, share: file.transitive / file.edges }));
  const sorted = summarise(shares, "application", "share").sort((a, b) => b.mean - a.mean);
  assert.deepEqual([sorted[0].application, sorted.at(-1).application, sorted.at(-1).mean], ["potrs", "fork-join", 0]);
});
claim("nearly every file is exactly the graph that its algorithm gives", () =>
  assert.ok(odd.length < files.length / 20),
);
claim("All are potri with 3 types", () => {
  assert.ok(odd.length > 0 && odd.every(({ application, types }) => application === "potri" && types === 3));
});
claim("potri should have one. The files with many are damaged", () => {
  assert.ok(files.every((file) => file.application !== "potri" || !file.matches || file.sources === 1));
  assert.ok(odd.some(({ sources }) => sources > 30));
});
claim("They are commonest on small blocks", () => {
  for (const types of [2, 3]) {
    const counts = benchmark(2, { only: "spotri-*-20" }).map(
      ({ name }) => files.find((file) => file.instance === name && file.types === types).stranded,
    );
    assert.ok(counts[0] === Math.max(...counts) && counts[0] > 2 * counts.at(-1));
  }
});
claim("The two sources rank the algorithms alike, and each mean agrees to within 0.01", () => {
  const [builtin, traces] = storedTable("builtin-against-traces");
  assert.deepEqual(ranked(builtin), ranked(traces));
  const runs = rowsOf(ratios(storedResults("offline-2"))).filter((run) =>
    ["16+4", "32+16", "64+2", "128+8"].includes(run.platform),
  );
  for (const label of ranked(traces)) {
    const stored = mean(runs.filter((run) => run.algorithm === label).map((run) => run.ratio));
    assert.ok(Math.abs(builtin[label] - stored) < 0.01 && Math.abs(traces[label] - stored) < 0.001);
  }
});
claim("The fork-join is the hardest on both, and no application's means are more than 0.03 apart", () => {
  const [builtin, traces] = storedTable("builtin-by-application");
  for (const row of [builtin, traces]) assert.equal(ranked(row).at(-1), "fork-join");
  for (const application of ranked(traces)) assert.ok(Math.abs(builtin[application] - traces[application]) <= 0.03);
});
claim("from a loss to a factor of over 30", () => assert.ok(medians[0].gemm < 1 && medians.at(-1).gemm > 30));
