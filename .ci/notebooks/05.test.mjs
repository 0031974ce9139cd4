import assert from "node:assert/strict";
import { comparePairs, pivot, ratios, rowsOf, storedResults, summarise } from "hetsched";
import { claimsOf } from "./claims.mjs";

const claim = claimsOf("05");
const results = storedResults("online");
const runs = rowsOf(ratios(results));
const keyed = (rows, column = "algorithm") => Object.fromEntries(rows.map((row) => [row[column], row]));
const { "ER-LS": erLs, EFT: eft, Greedy: greedy, R1, R2, R3 } = keyed(summarise(runs, "algorithm"));
const overErLs = keyed(comparePairs(results, { over: "er-ls" }));
const byApplication = (of) => comparePairs(results, { of, over: "er-ls", by: "application" });
const curves = ["potri", "fork-join"].map((name) => {
  const own = runs.filter(({ application }) => application === name);
  const rooted = own.map((run) => ({ ...run, root: Math.sqrt(run.cpus / run.gpus) }));
  return pivot(rooted, "root", "algorithm");
});
const near = (value, target, within) => assert.ok(Math.abs(value - target) <= within, `${value} is not near ${target}`);

claim("Every online algorithm here gets the tasks in the order of the instance's file", () => {
  assert.ok(runs.every(({ arrival }) => arrival === "file"));
});
claim("EFT has the lowest mean, median and maximum", () => {
  for (const column of ["mean", "median", "max"]) assert.ok(eft[column] < Math.min(erLs[column], greedy[column]));
});
claim("Greedy has a lower median than ER-LS, but a higher mean", () => {
  assert.ok(greedy.median < erLs.median && greedy.mean > erLs.mean);
});
claim("now and then more than ten times the bound", () => assert.ok(greedy.max > 10));
claim("With as many GPUs as CPUs, ER-LS and Greedy have the same mean", () => {
  for (const [even] of curves) near(even["ER-LS"], even.Greedy, 1e-4);
});
claim("ER-LS climbs more slowly, and EFT, which sees the queues, climbs least", () => {
  for (const curve of curves) {
    const climb = (label) => curve.at(-1)[label] - curve[0][label];
    assert.ok(climb("Greedy") > climb("ER-LS") && climb("ER-LS") > climb("EFT") && climb("EFT") > 0);
  }
});
claim("the mean of ER-LS is below it from √(m/k) = 2 on", () => {
  assert.ok(curves.flat().every((row) => row.root < 2 || row["ER-LS"] < row.root));
});
claim("ER-LS is clearly better on the fork-join, and Greedy on potrs. On the other four the verdict is unclear", () => {
  const clear = byApplication("greedy").filter(({ better }) => better !== "unclear");
  assert.equal(clear.map((row) => `${row.application} ${row.better}`).join(), "potrs Greedy,fork-join ER-LS");
});
claim("At best Greedy takes about half as long as ER-LS, and at worst about seven times as long", () => {
  const [{ min, max }] = summarise(ratios(results, { of: "greedy", over: "er-ls" }), []);
  near(min, 0.5, 0.05);
  near(max, 7, 0.5);
});
claim("EFT is better on every application, and seldom loses a run", () => {
  assert.ok(byApplication("eft").every(({ better }) => better === "EFT") && overErLs.EFT.losses < 0.05 * eft.count);
});
claim("R3 is Greedy", () => assert.equal(comparePairs(results, { of: "r3", over: "greedy" })[0].ties, R3.count));
claim("on average R2 beats both", () => assert.ok(R2.mean < Math.min(R1.mean, R3.mean)));
claim("R2 ties with ER-LS in most runs, and is within one percent of it on average", () => {
  assert.ok(overErLs.R2.ties > R2.count / 2);
  near(overErLs.R2.mean, 1, 0.01);
});
claim("Random takes about three times as long as ER-LS", () => near(overErLs.Random.mean, 3, 0.3));
claim("costs about an eighth with EFT**, a third with ER-LS, and a half with Greedy", () => {
  const both = [...runs, ...rowsOf(ratios(storedResults("offline-2"), { of: "hlp-ols" }))];
  const prices = keyed(comparePairs(both, { over: "hlp-ols", mixed: true }));
  near(prices.EFT.mean - 1, 1 / 8, 0.015);
  near(prices["ER-LS"].mean - 1, 1 / 3, 0.03);
  near(prices.Greedy.mean - 1, 1 / 2, 0.05);
});
claim("ER-LS loses to Greedy about as often as it wins", () =>
  near(overErLs.Greedy.wins / overErLs.Greedy.losses, 1, 0.1),
);
