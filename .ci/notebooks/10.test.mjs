import assert from "node:assert/strict";
import { comparePairs, ratios, rowsOf, storedResults } from "hetsched";
import { claimsOf, figureData, storedTable } from "./claims.mjs";

const claim = claimsOf("10");
const [two, three] = [storedResults("beyond-2"), storedResults("beyond-3")];
const pair = (results, of, over) => comparePairs(results, { of, over })[0];
const overBound = (of) => rowsOf(ratios(two, { of, over: "bound" })).map(({ ratio }) => ratio);
const within = (of, limit) => overBound(of).filter((ratio) => ratio <= limit).length / 1680;
const meanOf = (results, name) => {
  const runs = results.rows.filter(({ algorithm }) => algorithm === name);
  return runs.reduce((sum, { makespan, lp }) => sum + makespan / lp, 0) / runs.length;
};
const ahead = (results, firsts, seconds) =>
  firsts.every((first) => seconds.every((second) => meanOf(results, first) < meanOf(results, second)));
const others = (results, ...names) => results.record.algorithms.filter((name) => !names.includes(name));
const gaps = (types) => storedTable("beyond-gaps").filter(({ cases }) => cases.startsWith(types));
const largest = (rows, column) => rows.slice(1).reduce((a, b) => (b[column] > a[column] ? b : a)).cases;

claim("all of them get a task when it becomes ready", () => {
  for (const { record } of [two, three]) assert.deepEqual([...new Set(Object.values(record.arrivals))], ["ready"]);
});

claim("`best` leads with 2 types and with 3", () => {
  for (const results of [two, three]) assert.ok(ahead(results, ["best"], others(results, "best")));
  assert.equal(storedTable("beyond-means")[0]["2 types"], Number(meanOf(two, "best").toFixed(3)));
});

claim("are ahead of HEFT and PEFT with 2 types, and behind them with 3", () => {
  assert.ok(ahead(two, ["hlp-b", "hlp-ols"], ["heft", "peft"]) && ahead(three, ["heft", "peft"], ["hlp-ols"]));
});

claim("None of the six baselines beats HEFT here", () => {
  assert.ok(ahead(two, ["heft"], ["heft-wm", "hoft", "minmin", "maxmin", "sufferage", "dls"]));
});

claim("CPOP is far off", () => assert.ok(meanOf(two, "cpop") > 2));

claim("Online, EFT leads", () => {
  assert.ok(ahead(two, ["eft"], ["er-ls", "greedy", "random", "r1", "r2", "r3", "qa"]));
  assert.ok(ahead(three, ["eft"], ["greedy", "random"]));
});

claim("`best` never loses", () => {
  for (const results of [two, three])
    for (const rival of ["hlp-ols", "hlp-est", "heft"]) assert.equal(pair(results, "best", rival).losses, 0);
});

claim("HLP-b ties with HLP-OLS in most cases, and their means differ by about a tenth of a percent", () => {
  const { ties, mean } = pair(two, "hlp-b", "hlp-ols");
  assert.ok(ties > 840 && Math.abs(mean - 1) < 0.002);
});

claim("HEFT is worse than HLP-OLS with 2 types and better with 3, and neither interval holds 1", () => {
  assert.ok(pair(two, "heft", "hlp-ols")["95% low"] > 1 && pair(three, "heft", "hlp-ols")["95% high"] < 1);
});

claim("MixEFT ties with EFT in every case", () => assert.equal(pair(two, "mixeft", "eft").ties, 1680));

claim("ER-LS and QA are within one percent of each other on average, and both are more than 10% behind EFT", () => {
  assert.ok(Math.abs(pair(two, "er-ls", "qa").mean - 1) < 0.01);
  for (const name of ["er-ls", "qa"]) assert.ok(pair(two, name, "eft").mean > 1.1);
});

claim("HEFT is more often within 1% of the bound, but also more often over 25% above it", () => {
  assert.ok(within("heft", 1.01) > within("hlp-ols", 1.01) && within("heft", 1.25) < within("hlp-ols", 1.25));
});

claim("nearly all their cases are within twice the bound", () => assert.ok(within("eft", 2) > 0.98));

claim("Greedy is often near the bound, but has the longest tail", () => {
  assert.ok(within("greedy", 1.05) > 1 / 3);
  for (const name of ["eft", "qa", "er-ls"]) assert.ok(within("greedy", 2.5) < within(name, 2.5));
});

claim("`best` takes tens of times as long as any of them, for about 5% of the makespan", () => {
  const [best, ...rest] = figureData("beyond-quality-time").map((row) => row["time (ms)"]);
  assert.ok(rest.length === 6 && best > 20 * Math.max(...rest) && Math.max(...rest) < 100);
  assert.ok(Math.abs(pair(two, "best", "hlp-ols").mean - 0.95) < 0.01);
});

claim("About three cases in four are solved", () => {
  for (const types of ["2", "3"]) assert.ok(Math.abs(gaps(types)[0]["% optimal"] - 75) < 5);
});

claim("The bound gains most over LP\\* on fork-join", () => {
  for (const types of ["2", "3"]) assert.match(largest(gaps(types), "bound / LP*"), /fork-join/);
});

claim("The open gap is widest on potri, which also has the most cases over 1.10", () => {
  for (const types of ["2", "3"])
    for (const column of ["best / bound", "over 1.10"]) assert.match(largest(gaps(types), column), /potri/);
});

claim("is never 25% above the bound", () => assert.equal(within("best", 1.25), 1));

claim(
  "`best` is within 2% of the bound on average, and HLP-OLS is again ahead of the algorithms that use no LP",
  () => {
    const means = Object.fromEntries(storedTable("beyond-layered").map((row) => [row.algorithm, row["lower bound"]]));
    assert.ok(means.best < 1.02 && means["HLP-OLS"] < Math.min(means.HEFT, means.PEFT, means.HeteroPrio));
  },
);
