import assert from "node:assert/strict";
import { comparePairs, pivot, ratios, rowsOf, storedResults, summarise } from "hetsched";
import { mean } from "simple-statistics";
import { claimsOf } from "./claims.mjs";

const claim = claimsOf("03");
const results = storedResults("offline-2");
const overLp = ratios(results);
const [est, ols, heft] = summarise(overLp, "algorithm");
const means = pivot(overLp, "application", "algorithm");
const against = (of, by) => comparePairs(results, { of, over: "hlp-ols", by });
const [[estOverall], [heftOverall]] = [against("hlp-est"), against("heft")];
const heftRuns = rowsOf(ratios(results, { of: "heft", over: "hlp-ols" })).sort((a, b) => b.ratio - a.ratio);
const ascending = (rows, column) => rows.toSorted((a, b) => a[column] - b[column]);

claim("Most runs lie near the bound", () => assert.ok([est, ols, heft].every(({ median }) => median < 1.1)));
claim("HLP-OLS has the lowest mean, and also the mildest worst case", () => {
  for (const column of ["mean", "max"]) assert.equal(ascending([est, ols, heft], column)[0].algorithm, "HLP-OLS");
});
claim("HEFT has the lowest median and the highest maximum: it is often optimal", () => {
  assert.ok(heft.median < Math.min(est.median, ols.median, 1.001) && heft.max > Math.max(est.max, ols.max));
});
claim("within 6 times LP\\*, and no run comes near that", () => assert.ok(Math.max(est.max, ols.max) < 3));
claim("HLP-OLS leads on every application but potrs, where HEFT is level with it", () => {
  for (const row of means) {
    assert.ok(row["HLP-OLS"] < row["HLP-EST"]);
    assert.ok(row.application === "potrs" ? Math.abs(row.HEFT - row["HLP-OLS"]) < 0.001 : row["HLP-OLS"] < row.HEFT);
  }
});
claim("The fork-join is the hardest for all three", () => {
  for (const { algorithm } of [est, ols, heft])
    assert.equal(ascending(means, algorithm).at(-1).application, "fork-join");
});
for (const quote of ["Hardly a point is below 1", "hardly ever worse"]) {
  claim(quote, () => assert.ok(estOverall.wins < 0.01 * est.count));
}
claim("OLS is better on every application. It gains most on the fork-join and least on potrs", () => {
  const rows = ascending(against("hlp-est", "application"), "mean");
  assert.ok(rows.every(({ better }) => better === "HLP-OLS"));
  assert.deepEqual([rows[0].application, rows.at(-1).application], ["potrs", "fork-join"]);
});
for (const quote of ["on both sides of 1, and reach further above it than below", "its bad runs are worse"]) {
  claim(quote, () => assert.ok(heftRuns.at(-1).ratio < 1 && heftRuns[0].ratio * heftRuns.at(-1).ratio > 1));
}
claim("HLP-OLS is better than HEFT, by a few percent", () => {
  assert.ok(heftOverall.better === "HLP-OLS" && heftOverall.mean > 1.015 && heftOverall.mean < 1.06);
});
claim("only the fork-join gives a clear verdict", () => {
  const clear = against("heft", "application").filter(({ better }) => better !== "unclear");
  assert.equal(clear.map(({ application }) => application).join(), "fork-join");
});
claim("On getrf HEFT wins more runs than it loses, and yet its mean is above 1", () => {
  const getrf = heftRuns.filter(({ application }) => application === "getrf").map(({ ratio }) => ratio);
  assert.ok(getrf.filter((x) => x < 1 - 1e-9).length > getrf.filter((x) => x > 1 + 1e-9).length && mean(getrf) > 1);
});
claim("All five are potri with 20 blocks of a large size", () => {
  for (const { instance } of heftRuns.slice(0, 5)) assert.match(instance, /^spotri-(768|960)-20$/);
});
claim("The lead of HLP-OLS shrinks each time the GPUs double, and with 16 it is gone", () => {
  const rows = ascending(against("heft", "gpus"), "mean");
  assert.equal(rows.map(({ gpus }) => gpus).join(), "16,8,4,2");
  assert.ok(rows[0].better === "unclear" && Math.abs(rows[0].mean - 1) < 0.005 && rows[3].better === "HLP-OLS");
});
claim("In most runs HEFT is at least as short as HLP-OLS", () => assert.ok(heftOverall.losses < heft.count / 2));
