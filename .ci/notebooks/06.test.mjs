import assert from "node:assert/strict";
import { claimsOf, figureData, storedTable } from "./claims.mjs";

const claim = claimsOf("06");
const all = (rows, holds) => {
  assert.ok(rows.length > 0);
  for (const row of rows) assert.ok(holds(row), JSON.stringify(row));
};
const where = (rows, values) =>
  rows.filter((row) => Object.entries(values).every(([key, value]) => row[key] === value));
const rising = (values) => values.length > 1 && values.slice(1).every((value, k) => value > values[k]);

claim("The A tasks gain nothing on a GPU, and the B tasks gain a lot", () => {
  all(storedTable("table1-heft-worst-case"), ({ set, cpu, gpu }) => (set[0] === "A" ? cpu === gpu : cpu > 10 * gpu));
});

claim("the A tasks take the GPUs and the B tasks run on the CPUs. The good schedule swaps the two", () => {
  const runs = figureData("fig1-heft-worst-case");
  all(where(runs, { schedule: "HEFT" }), ({ kind, type }) => (kind === "A") === (type === "gpu"));
  all(where(runs, { schedule: "good schedule" }), ({ kind, type }) => (kind === "A") === (type === "cpu"));
});

claim("Both algorithms meet the exact formula to the last digit", () => {
  all(storedTable("theorem1-ratios"), ({ HEFT, EFT, exact }) => HEFT === exact && EFT === exact);
});

claim("is always a little too high", () => {
  all(storedTable("theorem1-ratios"), ({ exact, stated }) => exact < stated && stated < 1.02 * exact);
});

claim("Twice as many CPUs nearly double the ratio", () => {
  const rows = where(figureData("theorem1-heft"), { algorithm: "HEFT" });
  const growth = rows.flatMap(({ m, k, ratio }) => where(rows, { m: 2 * m, k }).map((next) => next.ratio / ratio));
  all(growth, (factor) => factor > 1.8 && factor < 2);
});

claim("They are equal, so a solver may well return this solution", () => {
  all(storedTable("theorem2-optimum"), (row) => row["λ of Proposition 1"] === row["LP* by GLPK"]);
});

claim("The B1 tasks crawl through the CPUs while the GPUs wait, and then the B2 tasks do the reverse", () => {
  const [first, second] = ["B1", "B2"].map((kind) => where(figureData("fig2-hlp-est-worst-case"), { kind }));
  all(first, ({ type }) => type === "cpu");
  all(second, ({ type, start }) => type === "gpu" && first.every(({ end }) => end <= start));
});

claim("OLS does no better than EST, and both climb towards the dashed guarantee of 6", () => {
  const [ols, est] = ["HLP-OLS", "HLP-EST"].map((algorithm) =>
    where(figureData("theorem2-hlp"), { rounding: "Proposition 1", algorithm }).map(({ ratio }) => ratio),
  );
  assert.deepEqual(ols, est);
  assert.ok(rising(ols) && ols.at(-1) > 5.8 && ols.at(-1) < 6);
});

claim("From the least-work optimum, both are optimal for every m", () => {
  all(where(figureData("theorem2-hlp"), { rounding: "least work" }), ({ ratio }) => Math.abs(ratio - 1) < 1e-9);
});

claim("The ratio is √(m/k) on every platform", () => {
  all(storedTable("theorem4-ratios"), (row) => Math.abs(row["ER-LS / optimal"] - Math.sqrt(row.m / row.k)) < 1e-3);
});

claim("all GPUs but one stand idle. With ready arrivals the long tasks run side by side", () => {
  const long = (schedule) => where(figureData("theorem3-premise"), { schedule, kind: "long" });
  const inTurn = long("file order");
  all([...inTurn.keys()].slice(1), (k) => inTurn[k].start >= inTurn[k - 1].end);
  all(long("ready arrivals"), ({ start }) => start === 0);
});

claim("In file order the ratio is nearly m, and a random order passes the bound of 4 as well", () => {
  const rows = storedTable("theorem3-arrivals");
  all(rows, ({ m, file }) => file > 0.98 * m && file <= m);
  assert.ok(rows.at(-1).random > 4);
});

claim("With ready arrivals the premise holds, and so does the theorem", () => {
  all(storedTable("theorem3-arrivals"), ({ ready }) => ready <= 4);
});
