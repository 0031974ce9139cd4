import assert from "node:assert/strict";
import { claimsOf, figureData, storedTable } from "./claims.mjs";

const claim = claimsOf("12");
const means = figureData("communication-rankings");
const speeds = [...new Set(means.map((row) => row["GB/s"]))].sort((a, b) => a - b);
const [slowest] = speeds;
const fast = speeds.filter((speed) => speed >= 4);
const mean = (name, speed) => means.find((row) => row.algorithm === name && row["GB/s"] === speed).ratio;
const pairs = (name) => figureData("communication-pairs").filter(({ pair }) => pair === name);
const clear = (name) => pairs(name).flatMap((row) => (row.better === "unclear" ? [] : [[row["GB/s"], row.better]]));
const [heft, best] = storedTable("communication-example");

claim("HEFT ends at 80, as its authors print", () => assert.equal(heft.makespan, 80));
claim("The second schedule meets the lower bound", () => assert.equal(best.makespan, best["lower bound"]));
claim("Here it is far below the optimum", () => assert.ok(best["LP* with transfers"] < 0.8 * best.makespan));
claim("From 4 GB/s up, all five offline algorithms are within 20% of the bound", () => {
  for (const name of ["HLP-EST", "HLP-OLS", "HEFT", "PEFT", "best"]) {
    for (const speed of fast) assert.ok(mean(name, speed) < 1.2);
  }
});
claim("HLP-OLS and PEFT are a little ahead of HEFT", () => {
  for (const name of ["HLP-OLS", "PEFT"]) {
    for (const speed of fast) assert.ok(Math.abs(mean(name, speed) / mean("HEFT", speed) - 0.975) < 0.025);
  }
});
claim("From 1 GB/s down, HEFT is ahead of HLP-OLS", () => {
  for (const speed of speeds.filter((speed) => speed <= 1)) assert.ok(mean("HEFT", speed) < mean("HLP-OLS", speed));
});
claim("on the slowest links it is far ahead of all but best", () => {
  for (const name of ["HLP-EST", "HLP-OLS", "PEFT"]) assert.ok(mean(name, slowest) > 1.15 * mean("HEFT", slowest));
});
claim("EFT hardly moves", () => {
  const heights = speeds.map((speed) => mean("EFT", speed));
  assert.ok(Math.max(...heights) < 1.06 * Math.min(...heights));
});
claim("on the slowest links they take over three times the bound", () => {
  assert.ok(mean("Greedy", slowest) > 3 && mean("ER-LS", slowest) > 3);
});
claim("The ratio of HEFT to HLP-OLS crosses 1 between 1 and 4 GB/s", () => {
  for (const row of pairs("HEFT / HLP-OLS")) assert.equal(row["geometric mean"] > 1, row["GB/s"] >= 4);
});
claim("the only clear verdict is at the slowest bandwidth, where HEFT is over 20% shorter", () => {
  assert.deepEqual(clear("HEFT / HLP-OLS"), [[slowest, "HEFT"]]);
  assert.ok(storedTable("communication-heft-over-hlp-ols")[0]["geometric mean"] < 0.8);
});
claim("EFT beats ER-LS at every bandwidth, and by the most on the slowest links", () => {
  assert.deepEqual(
    clear("EFT / ER-LS"),
    speeds.map((speed) => [speed, "EFT"]),
  );
  const [first, ...others] = pairs("EFT / ER-LS").map((row) => row["geometric mean"]);
  assert.ok(first < Math.min(...others));
});
claim("ER-LS is clearly better than Greedy only at the two lowest bandwidths", () => {
  assert.deepEqual(
    clear("Greedy / ER-LS"),
    speeds.slice(0, 2).map((speed) => [speed, "ER-LS"]),
  );
});
claim("On fast links the two are level here", () => {
  for (const speed of fast) assert.ok(Math.abs(mean("Greedy", speed) / mean("ER-LS", speed) - 1) < 0.05);
});
claim("best is at least 4% shorter than HEFT at every bandwidth", () => {
  for (const speed of speeds) assert.ok(mean("best", speed) <= 0.96 * mean("HEFT", speed));
});
