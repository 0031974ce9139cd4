import assert from "node:assert/strict";
import { claims, comparePairs, storedResults } from "hetsched";
import { platformsOf } from "../../data/literal-setting.mjs";
import { claimsOf, storedTable } from "./claims.mjs";

const claim = claimsOf("07");
const stored = (suffix) =>
  Object.fromEntries(["offline-2", "offline-3", "online"].map((name) => [name, storedResults(name + suffix)]));
const [defaults, literal] = [stored(""), stored("-literal")];
const verdicts = claims(defaults, literal);
const about = (text) => verdicts.filter(({ claim }) => claim === text);
const pairsIn = (all) =>
  [
    ["offline-2", "hlp-est", "hlp-ols"],
    ["offline-2", "heft", "hlp-ols"],
    ["offline-3", "hlp-est", "hlp-ols"],
    ["offline-3", "heft", "hlp-ols"],
    ["online", "greedy", "er-ls"],
    ["online", "eft", "er-ls"],
  ].map(([name, of, over]) => comparePairs(all[name], { of, over })[0]);
const [ours, theirs] = [pairsIn(defaults), pairsIn(literal)];
const PAPER = ["HLP-OLS", "HLP-OLS", "QHLP-OLS", "QHEFT", "ER-LS", "EFT"];
const ahead = ({ mean, algorithm, over }) => (mean < 1 ? algorithm : over);
const mended = (row) => row.verdict === "differs" && row["literal verdict"] === "reproduced";

claim("backs them with 21 numbers", () => assert.equal(verdicts.length, 21));
claim("All six conclusions stand", () => {
  assert.deepEqual(
    ours.map(({ better }) => better),
    PAPER,
  );
  for (const [name, rows] of Object.entries({ conclusions: ours, "conclusions-literal": theirs })) {
    assert.deepEqual(
      storedTable(name).map(({ mean, better }) => [mean, better]),
      rows.map(({ mean, better }) => [Number(mean.toFixed(3)), better]),
    );
  }
});
claim("The two narrowest margins are those between HEFT and HLP-OLS, which change sign", () => {
  const narrowest = ours.toSorted((a, b) => Math.abs(a.mean - 1) - Math.abs(b.mean - 1)).slice(0, 2);
  assert.deepEqual(narrowest.map(({ algorithm }) => algorithm).sort(), ["HEFT", "QHEFT"]);
  assert.ok(ours[1].mean > 1 && ours[3].mean < 1);
});
claim("Fewer than half of the numbers are within their tolerance, and none of those in the introduction is", () => {
  const within = verdicts.filter(({ verdict }) => verdict === "reproduced");
  assert.ok(within.length < verdicts.length / 2 && within.every(({ where }) => where !== "Introduction"));
});
claim("But the means of QHEFT and of Greedy miss outright", () => {
  for (const row of [...about("QHEFT / QHLP-OLS, mean"), ...about("Greedy / ER-LS, mean")])
    assert.equal(row.verdict, "differs");
});
claim("All 105 instances are there. Offline, each ran on four platforms", () => {
  for (const types of [2, 3]) {
    const { rows, record } = literal[`offline-${types}`];
    assert.deepEqual([record.conventions.solver, record.conventions.optimum], ["glpk", "vertex"]);
    const expected = defaults[`offline-${types}`].record.inputs.flatMap(([name], i) =>
      platformsOf(i, types).map((platform) => `${name} ${platform.join("+")}`),
    );
    const found = rows.filter((row) => row.algorithm === "heft").map((row) => `${row.instance} ${row.platform}`);
    assert.deepEqual(found.sort(), expected.sort());
    assert.equal(found.length, 420);
  }
});
claim("Online, each ran on all 16", () => {
  assert.deepEqual([literal.online.rows.length, literal.online.record.conventions.arrival], [105 * 16 * 3, "ready"]);
});
claim("With GLPK's vertex the mean of QHEFT reproduces", () =>
  assert.ok(about("QHEFT / QHLP-OLS, mean").every(mended)),
);
claim("With ready arrivals so does the mean of Greedy, and its striking maximum on potri", () => {
  assert.ok([...about("Greedy / ER-LS, mean"), ...about("Greedy / ER-LS, maximum on potri")].every(mended));
});
claim("One number moves the other way: the mean of EFT now meets the introduction's value", () => {
  const [section, introduction] = about("EFT / ER-LS, mean");
  const lost = verdicts.filter((row) => row.verdict === "reproduced" && row["literal verdict"] === "differs");
  assert.deepEqual(lost, [section]);
  assert.ok(mended(introduction) && section.literal - Number(section.paper) < 0.02);
});
claim("the introduction's round figure for HLP-EST, and three limits", () => {
  const stubborn = verdicts.filter((row) => row.verdict === "differs" && row["literal verdict"] === "differs");
  const [limits, others] = [true, false].map((limit) => stubborn.filter(({ paper }) => /[≤≥]/.test(paper) === limit));
  assert.equal(limits.length, 3);
  assert.ok(others.length > 0 && others.every(({ claim, where }) => /EST/.test(claim) && where === "Introduction"));
});
claim("Every mean is on the paper's side of 1", () => assert.deepEqual(theirs.map(ahead), PAPER));
claim("the lead of HLP-OLS over HEFT is about halved, and is no longer clear", () => {
  assert.ok(Math.abs((theirs[1].mean - 1) / (ours[1].mean - 1) - 0.5) < 0.15);
  assert.equal(theirs[1].better, "unclear");
});
claim("so does nearly every mean of its Section 6", () => {
  const means = verdicts.filter(({ where, tolerance }) => where !== "Introduction" && tolerance === "± 0.015");
  assert.equal(means.filter((row) => row["literal verdict"] !== "reproduced").length, 1);
});
