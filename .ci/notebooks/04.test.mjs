import assert from "node:assert/strict";
import { comparePairs, pivot, ratios, rowsOf, storedResults, summarise } from "hetsched";
import { claimsOf } from "./claims.mjs";

const claim = claimsOf("04");
const [two, three] = [storedResults("offline-2"), storedResults("offline-3")];
const runs = rowsOf(ratios(three));
const overall = summarise(runs, "algorithm");
const means = pivot(runs, "application", "algorithm");
const byApplication = (of) => comparePairs(three, { of, over: "hlp-ols", by: "application" });
const [[est2, heft2], [est3, heft3]] = [two, three].map((results) => comparePairs(results, { over: "hlp-ols" }));
const ascending = (rows, column) => rows.toSorted((a, b) => a[column] - b[column]);

claim("all three algorithms are furthest from the bound there", () => {
  for (const { algorithm } of overall) assert.equal(ascending(means, algorithm).at(-1).application, "fork-join");
});
claim("With two types HEFT had the longest tail, and now it does not", () => {
  assert.equal(ascending(summarise(ratios(two), "algorithm"), "max").at(-1).algorithm, "HEFT");
  assert.notEqual(ascending(overall, "max").at(-1).algorithm, "QHEFT");
});
claim("QHEFT has the lowest mean and the mildest worst case", () => {
  for (const column of ["mean", "max"]) assert.equal(ascending(overall, column)[0].algorithm, "QHEFT");
});
claim("QHEFT leads on all six", () => {
  assert.equal(means.filter((row) => row.QHEFT < Math.min(row["QHLP-EST"], row["QHLP-OLS"])).length, 6);
});
claim("fewer than one run in a hundred is above 2. Nearly all of those are fork-joins, and none is QHEFT's", () => {
  const above = runs.filter(({ ratio }) => ratio > 2);
  assert.ok(above.length < runs.length / 100 && above.every(({ algorithm }) => algorithm !== "QHEFT"));
  assert.ok(above.filter(({ application }) => application === "fork-join").length > 0.9 * above.length);
});
claim("still far inside the guarantee", () => assert.ok(overall.every(({ max }) => max < 4)));
claim("The fork-join has both QHEFT's largest win and its largest loss", () => {
  const sorted = ascending(rowsOf(ratios(three, { of: "heft", over: "hlp-ols" })), "ratio");
  assert.deepEqual([sorted[0].application, sorted.at(-1).application], ["fork-join", "fork-join"]);
});
claim("QHEFT's mean ratio is below 1 on every application, and on four of them the difference is clear", () => {
  const rows = byApplication("heft");
  assert.ok(rows.every(({ mean }) => mean < 1));
  assert.equal(rows.filter(({ better }) => better === "QHEFT").length, 4);
});
claim("OLS is again better on every application", () => {
  assert.ok(byApplication("hlp-est").every(({ better }) => better === "QHLP-OLS"));
});
claim("matters about as much as before.** OLS beats EST with two types and with three", () => {
  assert.deepEqual([est2.better, est3.better], ["HLP-OLS", "QHLP-OLS"]);
  assert.ok(Math.abs(est2.mean - est3.mean) < 0.02);
});
claim("HLP-OLS beats HEFT with two types, and QHEFT beats QHLP-OLS with three. Both margins are a few percent", () => {
  assert.deepEqual([heft2.better, heft3.better], ["HLP-OLS", "QHEFT"]);
  for (const margin of [heft2.mean - 1, 1 - heft3.mean]) assert.ok(margin > 0.015 && margin < 0.06);
});
