import assert from "node:assert/strict";
import { ratios, rowsOf, storedResults } from "hetsched";
import { claimsOf, figureData, storedTable } from "./claims.mjs";

const claim = claimsOf("08");
const [optimum, heft, arrival, files] = ["optimum", "heft", "arrival", "files"].map((name) =>
  storedTable(`choice-of-${name}`),
);
const meansOf = (row) => Object.values(row).slice(1);
const spread = (row) => Math.max(...meansOf(row)) - Math.min(...meansOf(row));
const widest = (table) => Math.max(...table.map(spread));
const rowOf = (table, name) => table.find(({ pair }) => pair.startsWith(`${name} /`));
const oneSided = (row) => new Set(meansOf(row).map((mean) => mean > 1)).size === 1;

claim("All three reach the same LP\\*, yet the solvers' own vertices do more work, and the makespans differ", () => {
  const [least, ...vertices] = storedTable("choice-of-solver");
  assert.equal(vertices.length, 2);
  for (const row of vertices)
    assert.ok(row["LP*"] === least["LP*"] && row.work > least.work && row.makespan !== least.makespan);
});
claim("The ratio of EST to OLS hardly moves", () => {
  for (const name of ["HLP-EST", "QHLP-EST"]) assert.ok(spread(rowOf(optimum, name)) < 0.006);
});
claim("The ratio of HEFT falls with GLPK's vertex, and falls further with three types", () => {
  const [two, three] = ["HEFT", "QHEFT"]
    .map((name) => rowOf(optimum, name))
    .map((row) => row["least work"] - row["GLPK vertex"]);
  assert.ok(0.01 < two && two < three);
});
claim("HEFT's schedules are the same in both clouds of a pair", () => {
  for (const name of ["offline-2", "offline-3"]) {
    const hefts = (results) => results.rows.filter((row) => row.algorithm === "heft");
    const ours = new Map(hefts(storedResults(name)).map((row) => [row.instance + row.platform, row.makespan]));
    for (const row of hefts(storedResults(`${name}-literal`)))
      assert.equal(row.makespan, ours.get(row.instance + row.platform));
  }
});
claim("With GLPK's vertex more points lie far below 1", () => {
  const low = (choice) =>
    figureData("choice-of-optimum").filter((row) => row.choice === choice && row.ratio < 0.9).length;
  assert.ok(low("GLPK vertex") > 1.5 * low("least work"));
});
claim("The rank makes almost no difference, and insertion is worth about one percent", () => {
  for (const [usual, overTypes, appending] of heft.map(meansOf))
    assert.ok(Math.abs(overTypes - usual) < 0.005 && Math.abs(appending - usual - 0.01) < 0.006);
});
claim("Neither changes which algorithm is ahead", () => assert.ok(heft.every(oneSided)));
claim("With every order, ER-LS beats Greedy and loses to EFT", () => {
  assert.ok(Math.min(...meansOf(rowOf(arrival, "Greedy"))) > 1 && Math.max(...meansOf(rowOf(arrival, "EFT"))) < 1);
});
claim("the margins move by more than with any other choice here", () => {
  assert.ok(Math.min(...arrival.map(spread)) > widest([...optimum, ...heft, ...files]));
});
claim("ER-LS does best against both when tasks arrive ready", () => {
  for (const row of arrival) assert.equal(row["when ready"], Math.max(...meansOf(row)));
});
claim("Only ready arrivals give a maximum near 11", () => {
  const near = storedTable("choice-of-arrival-potri").filter(({ max }) => Math.abs(max - 11) < 1);
  assert.deepEqual(
    near.map(({ choice }) => choice),
    ["when ready"],
  );
  const runs = rowsOf(ratios(storedResults("online-literal"), { of: "greedy", over: "er-ls" }));
  assert.ok(Math.abs(Math.max(...runs.map(({ ratio }) => ratio)) - near[0].max) < 0.001);
});
claim("no mean moves by as much as half a percent", () => assert.ok(widest(files) < 0.005));
claim("Either can move a ratio by more than HLP-OLS's whole lead over HEFT in the paper", () => {
  assert.ok(Math.min(widest(optimum), widest(arrival)) > 0.02);
});
claim("Every mean here stays on its side of 1", () => {
  assert.ok([...optimum, ...heft, ...arrival, ...files].every(oneSided));
});
