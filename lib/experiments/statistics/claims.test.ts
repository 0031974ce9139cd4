import { expect, test } from "vitest";
import { storedResults } from "../results.js";
import { claims } from "./claims.js";

const results = {
  "offline-2": storedResults("offline-2"),
  "offline-3": storedResults("offline-3"),
  online: storedResults("online"),
};

test("a verdict follows the results, and a claim that differs has a cause", () => {
  const verdictOn = (all: typeof results) => claims(all).find(({ claim }) => claim === "HEFT / HLP-OLS, mean")!;
  const rows = results["offline-2"].rows.map((row) =>
    row.algorithm === "heft" ? { ...row, makespan: 2 * row.makespan } : row,
  );
  const [usual, slow] = [verdictOn(results), verdictOn({ ...results, "offline-2": { ...results["offline-2"], rows } })];
  expect([usual.verdict, slow.verdict]).toEqual(["reproduced", "differs"]);
  expect(slow.ours).toBeCloseTo(2 * usual.ours, 9);
  expect(claims(results).filter(({ verdict, cause }) => (verdict === "differs") !== (cause !== ""))).toEqual([]);
});

test("results with communication say nothing of the claims", () => {
  const record = { ...results.online.record, network: true as const };
  expect(() => claims({ ...results, online: { ...results.online, record } })).toThrow(/these online results count it/);
});

test("a sample of the platforms leaves open the extremes that it does not reach, and only those", () => {
  const three = results["offline-3"];
  const rows = three.rows.filter(({ platform }) => platform === "128+16+16");
  const verdicts = claims(results, { ...results, "offline-3": { ...three, rows } });
  const limit = verdicts.find(({ claim }) => claim === "Makespan / LP*, maximum, 3 types")!;
  expect([limit.verdict, limit.literal! < 2, limit["literal verdict"]]).toEqual(["differs", true, "open"]);
  const open = verdicts.filter((row) => row["literal verdict"] === "open");
  expect(open.filter(({ claim }) => !/(minimum|maximum)/.test(claim) || !/Q|3 types/.test(claim))).toEqual([]);
});
