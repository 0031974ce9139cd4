import assert from "node:assert/strict";
import { frame, inspectGraph, ratios, rowsOf, solveLp, storedResults, tiled } from "hetsched";
import { linearRegression, linearRegressionLine, mean, median, rSquared } from "simple-statistics";
import { claimsOf } from "./claims.mjs";

const claim = claimsOf("11");
const runs = rowsOf(ratios(storedResults("online"))).map((run) => ({ ...run, root: Math.sqrt(run.cpus / run.gpus) }));
const roots = [...new Set(runs.map((run) => run.root))].sort((a, b) => a - b);
const of = (label) => runs.filter((run) => run.algorithm === label);
const ratiosAt = (label, root) => of(label).flatMap((run) => (run.root === root ? run.ratio : []));
const [greedy, erLs, eft] = ["Greedy", "ER-LS", "EFT"].map((label) => {
  const points = of(label).map((run) => [run.root, run.ratio]);
  const fit = linearRegression(points);
  return { slope: fit.m, line: linearRegressionLine(fit), explained: rSquared(points, linearRegressionLine(fit)) };
});
const graph = tiled("potrf", { blocks: 12, blockSize: 512 });
const bounds = [];
for (const gpus of [1, 2, 3, 4]) bounds.push((await solveLp(graph, [4, gpus])).lp);

claim("The mean ratio is well above the median", () => {
  const all = of("ER-LS").map((run) => run.ratio);
  assert.ok(mean(all) > median(all) + 0.2);
});
claim("Most of them are on 64+2, 128+2 and 128+4, the three platforms with the most CPUs for each GPU", () => {
  const scarce = runs.filter((run) => run.root >= roots.at(-2));
  assert.deepEqual(new Set(scarce.map((run) => run.platform)), new Set(["64+2", "128+2", "128+4"]));
  const bad = of("ER-LS").filter((run) => run.ratio > 2.5);
  assert.ok(bad.filter((run) => scarce.includes(run)).length > bad.length / 2);
});
claim("With as many GPUs as CPUs the two are level. Both get worse at every step, but Greedy much faster", () => {
  const [ours, theirs] = ["ER-LS", "Greedy"].map((label) => roots.map((root) => mean(ratiosAt(label, root))));
  assert.ok(Math.abs(ours[0] - theirs[0]) < 0.005 && theirs.at(-1) - theirs[0] > 2 * (ours.at(-1) - ours[0]));
  for (const means of [ours, theirs]) assert.ok(means.every((value, k) => k === 0 || value > means[k - 1]));
});
claim("`groupby` can merge keys that hold a hyphen", () => {
  const rows = [
    { a: "x-y", b: "z", n: 1 },
    { a: "x", b: "y-z", n: 2 },
  ];
  assert.equal(frame(rows).groupby(["a", "b"]).col(["n"]).sum().shape[0], 1);
});
claim('`valueCounts` reads the platform "16+2" as the number 16', () => {
  const counts = frame([{ platform: "16+2" }])
    .column("platform")
    .valueCounts();
  assert.deepEqual(counts.index, [16]);
});
claim("The first table is not sorted. Drop such rows first", () => {
  const gappy = frame([3, NaN, 1, 2].map((ratio) => ({ ratio })));
  const sorted = (table) => table.sortValues("ratio").column("ratio").values.filter(Number.isFinite);
  assert.notDeepEqual(sorted(gappy), [1, 2, 3]);
  assert.deepEqual(sorted(gappy.dropNa()), [1, 2, 3]);
});
claim("ER-LS's slope is far below the 4 that the theorem allows, and less than half of Greedy's", () => {
  assert.ok(erLs.slope < 0.4 && erLs.slope < greedy.slope / 2);
});
claim("EFT, which has no guarantee, is the flattest", () => assert.ok(Math.abs(eft.slope) < erLs.slope));
claim("It is small for all three", () => assert.ok([greedy, erLs, eft].every(({ explained }) => explained < 0.2)));
claim("At the far right, Greedy's line is far above its median", () => {
  assert.ok(greedy.line(roots.at(-1)) > 1.5 * median(ratiosAt("Greedy", roots.at(-1))));
});
claim("The second GPU takes over a third off the bound, the third much less, and a fourth nothing", () => {
  const [second, third, fourth] = [1, 2, 3].map((k) => 1 - bounds[k] / bounds[k - 1]);
  assert.ok(second > 1 / 3 && third < second / 2 && Math.abs(fourth) < 1e-6);
});
claim("by then λ is the longest path with every task on its faster type", () => {
  assert.ok(Math.abs(bounds[2] / inspectGraph(graph).criticalPath - 1) < 1e-6);
});
