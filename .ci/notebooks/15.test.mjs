import assert from "node:assert/strict";
import { claimsOf, figureData, storedTable } from "./claims.mjs";

const claim = claimsOf("15");
/** A stored table, by the values of its first column. */
const keyed = (name) =>
  Object.fromEntries(
    storedTable(`evaluation-${name}`).map((row) => {
      const [[, key], ...cells] = Object.entries(row);
      return [key, Object.fromEntries(cells)];
    }),
  );
/** The keys of a table from the least in a column to the largest. */
const ranking = (table, column) => Object.keys(table).sort((a, b) => table[a][column] - table[b][column]);
const spread = (values) => Math.max(...values) - Math.min(...values);

claim("The SLR climbs with the CCR for every scheduler", () => {
  const rows = figureData("evaluation-slr");
  assert.equal(rows.length, 24);
  for (const a of rows) {
    assert.ok(rows.every((b) => b.algorithm !== a.algorithm || b.ccr <= a.ccr || b.slr > a.slr));
  }
});

claim("That climb is far larger than any gap between the lines", () => {
  const rows = figureData("evaluation-slr");
  const at = (ccr) => rows.filter((row) => row.ccr === ccr).map(({ slr }) => slr);
  for (const ccr of [0.1, 1, 5, 10]) assert.ok(5 * spread(at(ccr)) < Math.min(...at(10)) - Math.max(...at(0.1)));
});

claim("The lead belongs to the hybrid where the CCR is low, and to PEFT where it is high", () => {
  const leaders = [0.1, 1, 5, 10].map((ccr) => ranking(keyed("shortest"), `ccr ${ccr}`)[0]);
  assert.deepEqual(leaders, ["hybrid", "hybrid", "PEFT", "PEFT"]);
});

claim("CPOP is last where delays are short", () => {
  assert.equal(ranking(keyed("shortest"), "ccr 0.1").at(-1), "CPOP");
});

claim("Min-Min, Max-Min and Sufferage were made for independent tasks, and trail HEFT throughout", () => {
  const table = keyed("shortest");
  for (const [ccr, heft] of Object.entries(table.HEFT)) {
    for (const name of ["Min-Min", "Max-Min", "Sufferage"]) assert.ok(table[name][ccr] > heft);
  }
});

const lead = (algorithm, rival) => {
  const [better, , worse] = storedTable("evaluation-pairwise").filter((row) => row.algorithm === algorithm);
  return better[rival] - worse[rival];
};

claim("PEFT beats HEFT more often than it loses, but not by much", () => {
  assert.ok(lead("PEFT", "HEFT") > 0 && lead("PEFT", "HEFT") < 20);
});

claim("Our hybrid wins more often than it loses against each of the others", () => {
  for (const rival of ["HEFT", "PEFT", "CPOP", "DLS", "Min-Min"]) assert.ok(lead("hybrid", rival) > 0);
});

claim("Efficiency falls as processors are added, and almost alike for all", () => {
  const [four, eight, sixteen] = [4, 8, 16].map((count) => Object.values(keyed("efficiency")[count]));
  assert.ok(Math.min(...four) > Math.max(...eight) && Math.min(...eight) > Math.max(...sixteen));
  for (const values of [four, eight, sixteen]) assert.ok(spread(values) < 0.07);
});

claim("Min-Min is far behind on Gaussian elimination, but close to the best on the FFT", () => {
  const behind = (row) => row["Min-Min"] / Math.min(...Object.values(row));
  const { gauss, fft } = keyed("applications");
  assert.ok(behind(gauss) > 1.2 && behind(fft) < 1.03);
});

claim("PEFT wins on about three graphs in four. With DAGGEN's, it wins on about three in five", () => {
  const { Topcuoglu, DAGGEN } = keyed("width");
  assert.ok(Math.abs(Topcuoglu["% PEFT better"] - 75) <= 3 && Math.abs(DAGGEN["% PEFT better"] - 60) <= 3);
});

/** One row for each of the three machines. */
const atWidth = (algorithm, width) => {
  const rows = figureData("evaluation-crossing").filter((row) => row.algorithm === algorithm && row.width === width);
  assert.equal(rows.length, 3);
  return rows;
};

claim("PEFT beats HEFT on narrow graphs and loses on wide ones, on every machine", () => {
  for (const width of [1, 2]) assert.ok(atWidth("PEFT", width).every((row) => row["95% high"] < 1));
  for (const width of [15, 25]) assert.ok(atWidth("PEFT", width).every((row) => row.ratio > 1));
  assert.ok(atWidth("PEFT", 39).every((row) => row["95% low"] > 1));
});

claim("On a narrow graph it gains as much as PEFT", () => {
  for (const width of [1, 2, 3]) {
    const peft = atWidth("PEFT", width);
    assert.ok(atWidth("hybrid", width).every(({ ratio }, k) => ratio < 1 && Math.abs(ratio - peft[k].ratio) < 0.02));
  }
});

claim("On a wide graph the hybrid stays level with HEFT", () => {
  for (const width of [15, 25, 39])
    assert.ok(atWidth("hybrid", width).every(({ ratio }) => Math.abs(ratio - 1) < 0.015));
});

claim("HLP-OLS is well behind HEFT at every CCR, even with no delays at all", () => {
  for (const ccr of [0, 0.1, 1, 10]) assert.ok(keyed("hlp-unrelated")["HLP-OLS"][`ccr ${ccr}`] > 1.15);
});

claim("HLP-OLS has both the lowest mean and the mildest worst case", () => {
  const table = keyed("hlp-benchmark");
  assert.deepEqual([ranking(table, "mean makespan / LP*")[0], ranking(table, "worst")[0]], ["HLP-OLS", "HLP-OLS"]);
});

claim("among the last on random graphs and unrelated processors", () => {
  for (const ccr of [0, 0.1, 1, 10])
    assert.ok(ranking(keyed("hlp-unrelated"), `ccr ${ccr}`).slice(-2).includes("HLP-OLS"));
});
