import { expect, test } from "vitest";
import { seeded } from "../../core/support/random.js";
import { summarise } from "../../tables/summary.js";
import { storedResults } from "../results.js";
import { comparePairs } from "./pairs.js";
import { ratioRows, ratios } from "./ratios.js";
import { holm, signFlipTest } from "./significance.js";
import { describePair, describeWinners } from "./words.js";

const runsOf = (makespans: Record<string, number[]>) =>
  Object.entries(makespans).flatMap(([algorithm, own]) =>
    own.map((makespan, instance) => ({ instance, algorithm, makespan })),
  );

// Darwin's maize, in inches, which Fisher tests in The Design of Experiments. The heights, his count of 863 in 32,768
// on one side, and t are as in the SciPy Cookbook's "Resampling and Monte Carlo Methods", part 2b.
const crossed = [23.5, 12, 21, 22, 19.125, 21.5, 22.125, 20.375, 18.25, 21.625, 23.25, 21, 22.125, 23, 12];
const selfed = [17.375, 20.375, 20, 20, 18.375, 18.625, 18.625, 15.25, 16.5, 18, 16.25, 18, 12.75, 15.5, 18];

test("Darwin's maize gives Fisher's p and t, also when each pair is run many times", () => {
  // With these makespans, the log ratios are the differences in height.
  const once = runsOf({ crossed: crossed.map(Math.exp), selfed: selfed.map(Math.exp) });
  const often = ["2+1", "4+1", "8+1"].flatMap((platform) => once.map((run) => ({ ...run, platform })));
  expect(comparePairs(once)).toMatchObject([{ p: (2 * 863) / 32768, wins: 2, ties: 0, losses: 13, better: "unclear" }]);
  expect(comparePairs(often)).toMatchObject([{ p: (2 * 863) / 32768, instances: 15, losses: 39 }]);

  const differences = crossed.map((height, instance) => ({ instance, gain: height - selfed[instance] }));
  const [summary] = summarise([...differences, ...differences], [], "gain");
  expect(Number(summary.mean) / Number(summary["standard error"])).toBeCloseTo(2.14798746, 7);
});

test("sampled signs agree with the binomial distribution, and a tiny p is never understated", () => {
  const signs = (plus: number, minus: number) => [...Array(plus).fill(1), ...Array(minus).fill(-1)];
  // Twice the chance of at least 26 heads in 40.
  expect(Math.abs(signFlipTest(signs(26, 14)) - 0.0807)).toBeLessThan(0.006);
  expect(signFlipTest(signs(40, 0))).toBeLessThan(1e-8);
  expect(signFlipTest(signs(40, 0))).toBeGreaterThan(2 ** -39);
  expect(signFlipTest([0, 0])).toBe(1);
});

test("Holm's correction rejects what the manual of R's HDLSSkST rejects, and keeps the order of the p-values", () => {
  const corrected = holm([0.5, 0.01, 0.001, 0.69, 0.02, 0.05, 0.0025]);
  expect(corrected.map((p) => Number(p < 0.05))).toEqual([0, 0, 1, 0, 0, 0, 1]);
  expect(holm([0.01, 0.04, 0.03])).toEqual([0.03, 0.06, 0.06]);
});

/** How often anything is found among equally good algorithms, each of which suits some instances on every platform. */
function falseFindings(algorithms: string[], instances: number, trials: number, unit?: null) {
  const random = seeded(2, `${algorithms}`);
  const found = Array.from({ length: trials }, () => {
    const runs = algorithms.flatMap((algorithm) =>
      Array.from({ length: instances }, () => 1 - 0.3 * Math.log(1 - random())).flatMap((suited, instance) =>
        [1, 2, 3, 4].map((platform) => ({ instance, platform, algorithm, makespan: suited + 0.1 * random() })),
      ),
    );
    return comparePairs(runs, { unit }).some(({ better }) => better !== "unclear");
  });
  return found.filter(Boolean).length / trials;
}

test("with no true difference and correlated runs, about 5% of comparisons find one", () => {
  expect(Math.abs(falseFindings(["A", "B"], 12, 1000) - 0.05)).toBeLessThan(0.02);
  expect(Math.abs(falseFindings(["A", "B", "C"], 10, 400) - 0.045)).toBeLessThan(0.03);
  // The runs are correlated enough to fool a test that takes them one by one.
  expect(falseFindings(["A", "B"], 4, 100, null)).toBeGreaterThan(0.2);
});

test("results and their ratios give the same comparison, and a geometric one can be turned round", () => {
  const results = storedResults("offline-2");
  const [row] = comparePairs(results, { of: "heft", over: "hlp-ols" });
  expect(row).toMatchObject({ algorithm: "HEFT", over: "HLP-OLS", instances: 105 });
  expect(row.mean).toBeCloseTo(ratios(results, { of: "heft", over: "hlp-ols" }).column("ratio").mean(), 6);
  const [again] = comparePairs(ratioRows(results), { of: "HEFT", over: "HLP-OLS" });
  expect(again).toMatchObject({ wins: row.wins, ties: row.ties, losses: 1680 - row.wins - row.ties });

  const geometric = (of: string, over: string) => comparePairs(results, { of, over, mean: "geometric" })[0];
  const [there, back] = [geometric("hlp-est", "hlp-ols"), geometric("hlp-ols", "hlp-est")];
  expect(there["geometric mean"] * back["geometric mean"]).toBeCloseTo(1, 12);
  expect(there["95% low"]! * back["95% high"]!).toBeCloseTo(1, 4);
  expect([there.better, back.better]).toEqual(["HLP-OLS", "HLP-OLS"]);
});

test("p is corrected for every row of the table", () => {
  const runs = runsOf({ A: Array(8).fill(1), B: Array(8).fill(2), C: Array(8).fill(3) });
  const twice = ["x", "y"].flatMap((family) => runs.map((run) => ({ ...run, family })));
  expect(comparePairs(runs, { over: "A" }).map(({ p }) => p)).toEqual([4 / 256, 4 / 256]);
  expect(comparePairs(twice, { by: "family" }).map(({ p }) => p)).toEqual(Array(6).fill(12 / 256));
  expect(() => comparePairs(twice)).toThrow(/A has several runs of 0/);
});

test("runs that cannot be paired are refused", () => {
  expect(() => comparePairs(runsOf({ A: [1, 2], B: [1] }))).toThrow(/B has no run of 1/);
  expect(() => comparePairs(runsOf({ A: [1], B: [0] }))).toThrow(/not a positive ratio/);
  expect(() => comparePairs(runsOf({ A: [1] }))).toThrow(/two algorithms/);
  expect(() => comparePairs(runsOf({ A: [1], B: [1] }), { over: "C" })).toThrow(/"C"/);
});

test("ratios keep the columns that describe a graph", () => {
  const { rows, record } = storedResults("offline-2");
  const [first] = ratioRows({ record, rows: rows.map((row) => ({ ...row, width: 7 })) });
  expect(first.width).toBe(7);
  expect(Object.keys(first).join()).toMatch(/^source,instance,application,platform,algorithm,over,ratio,/);
});

test("the words follow the numbers", () => {
  const factors = { 4: 0.5, 8: 1, 16: 2, 32: 2 };
  const runs = Object.entries(factors).flatMap(([width, factor]) =>
    runsOf({ A: Array(8).fill(factor), B: Array(8).fill(1) }).map((run) => ({ ...run, width: Number(width) })),
  );
  const rows = comparePairs(runs, { by: "width", mean: "geometric" });
  expect(describePair(rows[0])).toBe(
    "A / B has a geometric mean of 0.500 (95% interval 0.500 to 0.500) over 8 instances. " +
      "A wins 8 runs, ties 0 and loses 0. A is better (p = 0.031).",
  );
  expect(describeWinners(rows, "width")).toBe(
    "A is better than B at width = 4. B is better than A at width = 16 and 32. " +
      "Neither A nor B is shown to be better at width = 8.",
  );
});
