import assert from "node:assert/strict";
import { starpuErrors } from "hetsched";
import { claimsOf, figureData, storedTable } from "./claims.mjs";

const claim = claimsOf("14");
const byAlgorithm = (name) => Object.fromEntries(storedTable(name).map(({ algorithm, ...row }) => [algorithm, row]));
const errors = (kind, mode) => starpuErrors().filter((row) => row.kind === kind && row.mode === mode);
const [dynamic, rivals, bytes] = ["runtime-dynamic", "runtime-rivals", "runtime-bytes"].map(byAlgorithm);
const [plans, overDmdas] = ["runtime-plans", "runtime-plans-over-dmdas"].map(byAlgorithm);
const sweep = figureData("runtime-bus");
const rankingAt = (bus) => sweep.filter((row) => row.bus === bus).sort((a, b) => a.makespan - b.makespan);
const PENALTY = "ER-LS with penalty";

claim("ER-LS moves more data, waits longer for them, and ends later", () => {
  const { "ER-LS": erLs, dmdas } = byAlgorithm("runtime-cholesky");
  for (const column of ["MB moved", "waiting for data", "makespan"]) assert.ok(erLs[column] > dmdas[column]);
});

claim("In 75 of them StarPU 1.4.8 ran on SimGrid's simulation of three machines. The other 8", () => {
  assert.deepEqual([errors("simulated", "replayed").length, errors("real", "replayed").length], [75, 8]);
  assert.equal(new Set(errors("simulated", "replayed").map(({ run }) => run.split("-")[2])).size, 3);
});

claim("with data, most runs are within one percent", () => {
  const replays = storedTable("runtime-accuracy").filter((row) => row.mode === "replayed" && row.model === "with data");
  assert.deepEqual(
    replays.map((row) => row["median %"] < 1),
    [true, true],
  );
});

claim("a single run can be off by more than a tenth", () =>
  assert.ok(errors("simulated", "predicted").some(({ error }) => Math.abs(error) > 10)),
);

claim("On the three real runs that we can predict, the data do not help: we are too long on all of them", () => {
  const real = errors("real", "predicted");
  const total = (column) => real.reduce((sum, row) => sum + Math.abs(row[column]), 0);
  assert.deepEqual(
    real.map(({ error }) => error > 0),
    [true, true, true],
  );
  assert.ok(total("error") >= total("errorWithoutData"));
});

claim("we can be short by half", () =>
  assert.ok(errors("simulated", "predicted").some(({ errorWithoutData }) => errorWithoutData < -50)),
);

claim("With the links alone, ER-LS, EFT and HeteroPrio are level with dmdas", () => {
  for (const name of ["ER-LS", "EFT", "HeteroPrio"]) assert.ok(Math.abs(dynamic[name].links - 1) < 0.05);
});

claim("all three fall more than a fifth behind", () => {
  for (const name of ["ER-LS", "EFT", "HeteroPrio"]) assert.ok(dynamic[name].bus > 1.2);
});

claim("ER-LS loses to dmdas on nearly every graph", () => {
  const { losses, instances, better } = rivals["ER-LS"];
  assert.ok(losses > 0.9 * instances && better === "dmdas");
});

claim("ER-LS sends about half as much again as dmdas, or more, on every application", () => {
  for (const [application, sent] of Object.entries(bytes["ER-LS"])) assert.ok(sent > 1.45 * bytes.dmdas[application]);
});

claim("With the penalty it sends far less, and most of the gap closes", () => {
  for (const [application, sent] of Object.entries(bytes[PENALTY])) assert.ok(sent < 0.7 * bytes["ER-LS"][application]);
  assert.ok(dynamic[PENALTY].bus - 1 < (dynamic["ER-LS"].bus - 1) / 2);
});

claim("it is no better than dmda", () => assert.ok(dynamic[PENALTY].bus >= dynamic.dmda.bus));

claim("On the links alone a plan nearly holds", () =>
  assert.ok(plans.HEFT.links < 1.12 && plans["HLP-OLS"].links < 1.12),
);

claim("it takes over half as long again as it promised, and HLP-OLS's plan stretches more than HEFT's", () =>
  assert.ok(plans["HLP-OLS"].bus > plans.HEFT.bus && plans.HEFT.bus > 1.5),
);

claim("both plans lose to dmdas on every application. They lose most on potrs", () => {
  for (const row of [overDmdas.HEFT, overDmdas["HLP-OLS"]]) {
    assert.ok(Object.values(row).every((ratio) => ratio > 1 && ratio <= row.potrs));
  }
});

claim("dmdas keeps nearly all the work on the CPUs", () => assert.ok(bytes.dmdas.potrs < 0.01));

claim("On a slow bus dmdas is far ahead of all", () => {
  const [first, second] = rankingAt(5);
  assert.ok(first.algorithm === "dmdas" && second.makespan > 1.2 * first.makespan);
});

claim(
  "From about the speed of one link, HLP-OLS's plan is the best on this graph, and on a fast bus it leads by a wide",
  () => {
    for (const { bus } of sweep) assert.equal(rankingAt(bus)[0].algorithm === "HLP-OLS", bus >= 10);
    assert.ok(rankingAt(40)[1].makespan > 1.3 * rankingAt(40)[0].makespan);
  },
);

claim("ER-LS is last at every speed", () => {
  for (const { bus } of sweep) assert.equal(rankingAt(bus).at(-1).algorithm, "ER-LS");
});
