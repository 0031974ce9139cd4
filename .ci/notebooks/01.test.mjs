import assert from "node:assert/strict";
import { sum } from "simple-statistics";
import { claimsOf } from "./claims.mjs";
import { valuesOf } from "./values.mjs";

const claim = claimsOf("01");
const plans = ["byEst", "byOls", "byHeft", "best", "byErLs", "byEft", "byGreedy", "byRandom"];
const values = await valuesOf("01-tour.ipynb", ["graph", "solution", "shares", "allocation", "ranking", ...plans]);
const { graph, solution, shares, allocation, ranking } = values;
const { byEst, byOls, byHeft, best, byErLs, byEft, byGreedy, byRandom } = values;

const task = (id) => graph.ids.indexOf(id);
const onGpu = ({ type, start }) =>
  graph.ids.filter((_, j) => type[j] === 1).sort((a, b) => start[task(a)] - start[task(b)]);
const gpuWork = sum(allocation.map((type, j) => (type === 1 ? graph.times[1][j] : 0)));

claim("All three limits meet at LP\\*", () => {
  for (const limit of [solution.path, solution.loads[0] / 2, solution.loads[1]])
    assert.ok(Math.abs(limit - solution.lp) < 1e-6);
});

claim("The LP had split b, c, d and f, and all four are rounded to the GPU", () => {
  const split = shares.filter(({ x }) => x > 1e-9 && x < 1 - 1e-9);
  assert.deepEqual(
    split.map((row) => `${row.id} ${row["runs on"]}`),
    ["b gpu", "c gpu", "d gpu", "f gpu"],
  );
  assert.ok(gpuWork > solution.loads[1]);
});

claim("EST takes b, c and d as they come, so the long task g, which needs d, starts late", () => {
  assert.deepEqual(onGpu(byEst).slice(0, 3), ["b", "c", "d"]);
  assert.equal(byEst.start[task("g")], byEst.end[task("d")]);
  assert.equal(byEst.start[task("out")], byEst.end[task("g")]);
});

claim("OLS sees that d has the longest path ahead and runs it first", () => {
  assert.equal(onGpu(byOls)[0], "d");
  assert.ok(byOls.makespan < byEst.makespan);
});

claim("HEFT also runs d first, and ends when HLP-OLS does", () =>
  assert.deepEqual([onGpu(byHeft)[0], byHeft.makespan], ["d", byOls.makespan]),
);

claim("The search does better by putting b on a CPU. There b is slower and ends no sooner", () => {
  const [b, f] = [task("b"), task("f")];
  assert.deepEqual([best.type[b], byHeft.type[b]], [0, 1]);
  assert.ok(best.end[b] >= byHeft.end[b] && best.start[f] < byHeft.start[f] && best.makespan < byHeft.makespan);
});

claim("The search ends on the dashed line, so it is optimal. That line is now well above LP\\*", () => {
  assert.ok(Math.abs(best.makespan - best.bound) < 1e-6 && best.bound > 1.15 * solution.lp);
});

claim("Both give the GPU to a and b, which come first", () => {
  for (const plan of [byErLs, byEft]) assert.deepEqual(onGpu(plan).slice(0, 2), ["a", "b"]);
});

claim("EFT notices the queue and sends c and e to the CPUs. ER-LS does not", () => {
  for (const j of ["c", "e"].map(task)) assert.deepEqual([byEft.type[j], byErLs.type[j]], [0, 1]);
});

claim("Greedy makes the same schedule as ER-LS", () =>
  assert.deepEqual([byGreedy.type, byGreedy.start], [byErLs.type, byErLs.start]),
);

claim("Random does worst, as it puts even g on the GPU", () =>
  assert.deepEqual([ranking.at(-1).algorithm, byRandom.type[task("g")]], ["random", 1]),
);

claim("the optimum needs another allocation", () => {
  // The GPU can do nothing until the first task has ended.
  assert.ok(graph.times[0][task("in")] + gpuWork > best.makespan);
});

claim("Every online rule ends after every offline algorithm here", () => {
  const [offline, online] = [plans.slice(0, 4), plans.slice(4)].map((some) => some.map((one) => values[one].makespan));
  assert.ok(Math.max(...offline) < Math.min(...online));
});
