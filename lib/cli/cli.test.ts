import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { randomGraph, tasksOf, writeGraph } from "../index.js";
import { hetsched, scratch } from "../testing/cli.js";
import { diamond } from "../testing/graphs.js";

function workplace() {
  const cwd = scratch();
  writeGraph(diamond, join(cwd, "d.csv"));
  return { cwd, run: (line: string) => hetsched(line.split(" "), { cwd }) };
}

test("schedule --json follows the contract", () => {
  const { run } = workplace();
  const printed = JSON.parse(run("schedule d.csv --platform 1+1 --algorithm hlp-ols --solver glpk --json").stdout);
  expect(printed).toMatchObject({ algorithm: "hlp-ols", makespan: 5, lp: 5 });
  expect(printed.tasks[1]).toEqual({ id: "b", type: 1, processor: 0, start: 1, end: 3 });
  expect(JSON.parse(run("schedule d.csv --platform 1+1 --algorithm heft --json --no-bound").stdout).lp).toBeNull();
});

test("schedule says how near the optimum it is, and draws a Gantt chart", () => {
  const { cwd, run } = workplace();
  expect(run("schedule d.csv --platform 1+1 --algorithm heft --gantt g.svg").stdout).toContain("proven optimal");
  expect(readFileSync(join(cwd, "g.svg"), "utf8")).toContain("HEFT: makespan 5");
  expect(run("schedule d.csv --platform 1+1 --algorithm cpop").stdout).toContain("within 120% of optimal");
});

test("what generate prints can be compared, with only the algorithms that suit its types", () => {
  const { cwd, run } = workplace();
  writeFileSync(join(cwd, "g.txt"), run("generate fork-join --phases 2 --width 5 --types 3 --seed 4").stdout);
  const { stdout } = run("compare g.txt --platform 2+1+1");
  expect(stdout).toMatch(/algorithm +makespan +ratio +within % +cpu utilisation +gpu1 utilisation/);
  expect(stdout).toContain("hlp-est");
  expect(stdout).not.toContain("er-ls");
});

test("generate passes every control on, and what it prints tells of the bandwidth that its CCR needs", () => {
  const { cwd, run } = workplace();
  const options = { tasks: 30, fat: 0.6, density: 0.3, regularity: 0.7, jump: 2, types: 4, heterogeneity: 0.5, ccr: 5 };
  const flags = Object.entries(options).map(([name, value]) => `--${name} ${value}`);
  const { stdout, stderr } = run(`generate random ${flags.join(" ")} --seed 3`);
  expect([JSON.parse(stdout).tasks, stderr]).toEqual([tasksOf(randomGraph({ ...options, seed: 3 })), ""]);
  writeFileSync(join(cwd, "g.json"), stdout);
  expect(run("schedule g.json --platform *=1 --algorithm dls --no-bound").stderr).toMatch(/bandwidth/);
  expect(JSON.parse(run("generate gauss --size 5 --types 3").stdout).types).toEqual(["P1", "P2", "P3"]);
});

test("convert goes round the formats", () => {
  const { cwd, run } = workplace();
  for (const pair of ["d.csv d.dot", "d.dot d.json", "d.json d.tsv"]) run(`convert ${pair}`);
  expect(run("convert d.tsv").stdout).toBe(readFileSync(join(cwd, "d.csv"), "utf8"));
  expect(run("convert d.csv --to trace")).toMatchObject({
    stdout: expect.stringMatching(/^1 1 -1\n/),
    stderr: expect.stringMatching(/renumbered/),
  });
});

test.each([
  ["schedule none.csv --platform 1+1 --algorithm heft", /none.csv: there is no such file/],
  ["schedule d.csv --platform 1+1+1 --algorithm heft", /has 3 type\(s\), but the graph has times for 2/],
  ["schedule d.csv --platform 1+1 --algorithm heft --speedup fast", /"fast" is not understood/],
  ["schedule d.csv --platform 1+1", /--algorithm/],
  ["generate potrf --blocks 0 --block-size 64", /number of blocks/],
  ["generate fft --size 6", /power of 2/],
  ["campaign online --csv .", /Cannot write/],
  ["campaign offline-3 --csv r.csv --algorithms er-ls", /2 types, not 3/],
  ["campaign online --csv r.csv --jobs 0", /number of jobs/],
  ["reproduce --traces nowhere", /is missing/],
])("%s fails with one clear line", (line, message) => {
  const { status, stdout, stderr } = workplace().run(line);
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});
