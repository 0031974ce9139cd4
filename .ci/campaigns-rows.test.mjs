import { execFileSync } from "node:child_process";
import process from "node:process";
import { test } from "node:test";

test("on many more graphs than npm test draws, every row of a campaign is what schedule gives alone", () => {
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "lib/experiments/rows.test.ts", "-t", "every row"];
  const env = { ...process.env, HETSCHED_RUNS: "30" };
  execFileSync(process.execPath, [...vitest, "--testTimeout", "900000"], { env, encoding: "utf8" });
});
