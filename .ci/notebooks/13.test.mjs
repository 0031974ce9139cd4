import assert from "node:assert/strict";
import { claimsOf, figureData, storedTable } from "./claims.mjs";

const claim = claimsOf("13");
const worst = figureData("stress-worst-ratios");
const worstOf = (name, other) => worst.find(({ algorithm, rival }) => algorithm === name && rival === other).ratio;
const attacks = storedTable("stress-guarantees");
const guaranteed = attacks.filter(({ guarantee }) => guarantee !== "");
const PLANS = ["HLP-OLS", "HEFT", "best"];
const curves = figureData("stress-estimates");
const [ORDERS, TYPES] = [...new Set(curves.map(({ panel }) => panel))];
const at = (panel, name, error) =>
  curves.find((row) => row.panel === panel && row.algorithm === name && row.error === error).ratio;

/** The runs of one schedule in a bad case, each with its task's times. */
function runsOf(figure, label) {
  const tasks = new Map(figureData(`${figure}-graph`).map(({ id, times }) => [id, times.split(" / ").map(Number)]));
  const runs = figureData(figure).filter(({ schedule }) => schedule === label);
  return runs.map((run) => ({ ...run, cpu: tasks.get(run.id)[0], gpu: tasks.get(run.id)[1] }));
}

claim("each algorithm can take about twice as long as each other one, or more", () => {
  assert.ok(worst.length === 20 && worst.every(({ ratio }) => ratio > 1.9));
});

claim("HLP-OLS moves that chain to the CPUs, and takes less than half as long", () => {
  const onGpu = (label) => runsOf("stress-heft", label).filter(({ type }) => type === "gpu");
  assert.ok(onGpu("HEFT").length >= onGpu("HLP-OLS").length + 3 && worstOf("HEFT", "HLP-OLS") > 2);
  assert.ok(onGpu("HEFT").some(({ cpu, gpu }) => cpu > 10 * gpu));
});

claim("Another is rounded to a CPU, where it is over a hundred times as slow", () => {
  const runs = runsOf("stress-hlp-ols", "HLP-OLS");
  assert.ok(runs.some(({ type, cpu, gpu }) => type === "cpu" && cpu > 100 * gpu));
  assert.ok(runs.some(({ type, start, cpu, gpu }) => type === "gpu" && start === 0 && gpu > 0.9 * cpu));
});

claim("HLP-OLS takes more than three times as long as HEFT", () => assert.ok(worstOf("HLP-OLS", "HEFT") > 3));

claim("The search breaks no guarantee", () => {
  assert.ok(guaranteed.length === 14 && guaranteed.every(({ found, guarantee }) => found <= guarantee));
});

claim("It comes nearest for QA on 4+1", () => {
  const nearest = guaranteed.reduce((a, b) => (b.found / b.guarantee > a.found / a.guarantee ? b : a));
  assert.deepEqual([nearest.algorithm, nearest.platform], ["QA", "4+1"]);
});

claim("HeteroPrio on 1+1, at hundreds of times the optimum", () => {
  assert.ok(attacks.find(({ algorithm, platform }) => algorithm === "HeteroPrio" && platform === "1+1").found > 200);
});

claim("With exact times, all three plans are ahead of both online rules", () => {
  for (const panel of [ORDERS, TYPES])
    for (const name of PLANS) assert.ok(at(panel, name, 0) < Math.min(at(panel, "EFT", 0), at(panel, "ER-LS", 0)));
});

claim("EFT beats every plan with fixed orders, and is within 3% of the plans that keep only their types", () => {
  for (const name of PLANS) {
    assert.ok(at(ORDERS, "EFT", 1) < at(ORDERS, name, 1));
    assert.ok(Math.abs(at(TYPES, "EFT", 1) / at(TYPES, name, 1) - 1) < 0.03);
  }
});

claim("The lead of `best` is gone by then", () => {
  for (const panel of [ORDERS, TYPES]) assert.ok(at(panel, "best", 1) > 0.995 * at(panel, "HLP-OLS", 1));
});

claim("HLP-OLS is ahead in all four means, but by less than 5%", () => {
  const pairs = storedTable("stress-pairs");
  assert.ok(pairs.length === 4 && pairs.every((row) => row["geometric mean"] > 1 && row["geometric mean"] < 1.05));
});

claim("most of the intervals hold 1", () => {
  assert.ok(storedTable("stress-pairs").filter((row) => row["95% low"] <= 1).length >= 3);
});

claim("These errors are as costly as large random ones, and the lesson is the same", () => {
  const [orders, types] = storedTable("stress-medians");
  for (const name of PLANS) assert.ok(at(TYPES, name, 0.5) < types[name] && types[name] < orders[name]);
});
