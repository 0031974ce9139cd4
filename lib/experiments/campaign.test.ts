import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { tracePath } from "../instances/benchmark.js";
import { layered, tiled } from "../instances/index.js";
import { taskGraph } from "../core/model/graph.js";
import { heft } from "../core/offline/heft.js";
import { schedule } from "../core/schedule.js";
import { packagePath } from "../support/files.js";
import { hetsched, MAIN, scratch } from "../testing/cli.js";
import { expectClose } from "../testing/expect.js";
import { campaign } from "./campaign.js";
import { CAMPAIGN_NAMES } from "./campaigns.js";
import { loadResults, saveResults, storedResults } from "./results.js";
import { shardOf } from "./shards.js";
import { sweep } from "./sweep.js";

const SMALL = "campaign offline-2 --only s*-{512,960}-5 --platforms 2+1,4+2 --jobs 1".split(" ");
const argumentsFor = (csv: string, ...more: string[]) => [...SMALL, "--csv", csv, ...more];

/** A folder with a cache of its own, and a way to run the campaign in it. */
function workplace() {
  const cwd = scratch();
  const env = { HETSCHED_CACHE: join(cwd, "cache") };
  const text = (file: string) => readFileSync(join(cwd, file), "utf8");
  const run = (csv: string, ...more: string[]) => {
    const { status, stderr } = hetsched(argumentsFor(csv, ...more), { cwd, env });
    expect(status, stderr).toBe(0);
    return text(csv);
  };
  const entries = () =>
    (existsSync(env.HETSCHED_CACHE) ? readdirSync(env.HETSCHED_CACHE, { recursive: true, encoding: "utf8" }) : [])
      .filter((file) => file.endsWith(".json"))
      .map((file) => join(env.HETSCHED_CACHE, file));
  return { cwd, env, options: { cwd, env: { ...process.env, ...env } }, run, text, entries };
}

function writeTrace(root: string, text: string) {
  const path = join(root, tracePath("spotrf-64-5", 2));
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

test("a row holds what scheduling that one case gives", async () => {
  const { rows, record } = await campaign("offline-2", { only: "spotrf-960-10", jobs: 1 });
  expect([rows.length, record.source, record.subset]).toEqual([48, "builtin", true]);
  for (const row of rows.filter(({ platform }) => platform === "32+2")) {
    const plan = await schedule(tiled("potrf", { blocks: 10, blockSize: 960 }), "32+2", row.algorithm);
    expectClose(row.makespan, plan.makespan);
    expectClose(row.lp, plan.lp!);
  }
});

test("users' own algorithms and graphs run beside ours, and names cannot clash", async () => {
  const mine = (graph, platform) => heft(graph, platform);
  const options = { graphs: [layered({ layers: 3, width: 9 })], platforms: [{ cpu: 2, gpu: 1 }], jobs: 1 };
  const { rows } = await campaign("offline-2", { ...options, algorithms: ["heft", mine] });
  expect(rows[1]).toEqual({ ...rows[0], source: "custom", algorithm: "mine" });
  await expect(campaign("offline-2", { ...options, algorithms: [{ name: "heft", run: mine }] })).rejects.toThrow(
    /"heft" is taken/,
  );
});

test("a sweep covers every combination, no GPU included", async () => {
  const rows = await sweep(layered({ layers: 2, width: 6 }), { cpu: [1, 2], gpu: [0, 1] }, "heft");
  expect(rows.map(({ cpu, gpu }) => `${cpu}+${gpu}`)).toEqual(["1+0", "1+1", "2+0", "2+1"]);
  expectClose(rows[0].makespan, rows[0].lp);
});

test("a sweep reports LP*, also when the integer optimum is rounded", async () => {
  const twins = taskGraph([1, 2].map((id) => ({ id, times: [2, 1] })));
  expectClose((await sweep(twins, { cpu: [1], gpu: [1] }, "hlp-ols", { optimum: "integer" }))[0].lp, 4 / 3);
});

describe("the cache", () => {
  test("and the number of jobs leave no trace in the output", () => {
    const { run, text, entries } = workplace();
    const expected = run("a.csv", "--no-cache");
    expect(entries()).toEqual([]);
    expect(run("b.csv", "--jobs", "3")).toBe(expected);
    const written = entries().map((path) => statSync(path).mtimeMs);
    expect(run("c.csv")).toBe(expected);
    expect(entries().map((path) => statSync(path).mtimeMs)).toEqual(written);
    expect(text("c.record.json")).toBe(text("a.record.json"));
  });

  test("lets a run that was killed resume to the same result", async () => {
    const { cwd, options, run, entries } = workplace();
    const wider = ["--only", "s*-{512,960}-*", "--exclude", "*-20"];
    const child = spawn(process.execPath, [MAIN, ...argumentsFor("a.csv", ...wider)], options);
    while (entries().length < 4 && child.exitCode === null) await sleep(5);
    child.kill("SIGKILL");
    await once(child, "close");
    expect(existsSync(join(cwd, "a.csv"))).toBe(false);
    const saved = entries().map((path) => [path, statSync(path).mtimeMs] as const);
    expect(run("a.csv", ...wider)).toBe(run("b.csv", ...wider, "--no-cache"));
    for (const [path, time] of saved) expect(statSync(path).mtimeMs).toBe(time);
  });

  test("computes again an entry that is cut short or altered", () => {
    const { run, entries } = workplace();
    const expected = run("a.csv");
    const [cut, altered] = entries();
    truncateSync(cut, 40);
    writeFileSync(altered, readFileSync(altered, "utf8").replace(/"(makespan|lp)":/, "$&9"));
    expect(run("b.csv")).toBe(expected);
    expect(statSync(cut).size).toBeGreaterThan(40);
  });

  test("is not corrupted by two runs at once", async () => {
    const { options, run, text, entries } = workplace();
    await Promise.all(
      ["a.csv", "b.csv"].map((csv) => promisify(execFile)(process.execPath, [MAIN, ...argumentsFor(csv)], options)),
    );
    expect(entries().map((path) => JSON.parse(readFileSync(path, "utf8")).version)).toEqual(Array(40).fill(2));
    const expected = run("c.csv", "--no-cache");
    expect([text("a.csv"), text("b.csv"), run("d.csv")]).toEqual([expected, expected, expected]);
  });

  test("is not used for a changed input or convention", () => {
    const { cwd, run } = workplace();
    const withTime = (time: number) => {
      writeTrace(cwd, `1 ${time} -1\n`);
      return run("a.csv", "--traces", ".", "--only", "spotrf-64-5");
    };
    expect(withTime(3)).toContain("heft,3,3");
    expect(withTime(4)).toContain("heft,4,4");
    expect(run("a.csv", "--no-insertion")).not.toBe(run("a.csv"));
  });

  test("is not used for a changed algorithm", async () => {
    const { cwd, options, text } = workplace();
    for (const name of ["dist", "package.json"]) cpSync(packagePath(name), join(cwd, name), { recursive: true });
    for (const name of ["node_modules", "data"]) symlinkSync(packagePath(name), join(cwd, name));
    const run = (csv: string) =>
      promisify(execFile)(process.execPath, ["dist/cli/main.js", ...argumentsFor(csv)], options);
    await run("a.csv");
    writeFileSync(join(cwd, "dist/core/offline/ols.js"), 'export { est as ols } from "./est.js";');
    await run("b.csv");
    expect(text("b.csv")).not.toBe(text("a.csv"));
  });
});

test("a worker's failure is reported with its instance, and writes nothing", () => {
  const { cwd, env } = workplace();
  const { status, stderr } = hetsched(
    argumentsFor("a.csv", "--jobs", "2", "--solver", "glpk", "--time-limit", "1e-9"),
    { cwd, env },
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error: offline-2 failed on s\w+-(512|960)-5: hlp-est on \d+\+\d+: .*not solved within/);
  expect(existsSync(join(cwd, "a.csv"))).toBe(false);
});

describe("shards", () => {
  test("are balanced by cost, and cover everything once", () => {
    const shards = [1, 2, 3].map((index) => shardOf([9, 1, 8, 2, 7, 3], (cost) => cost, [index, 3]));
    expect(shards).toEqual([
      [9, 1],
      [8, 2],
      [7, 3],
    ]);
    expect(() => shardOf([1], Number, [0, 3])).toThrow(/from 1 to 3/);
  });

  test("merge to the bytes of a single run, and faults are named", () => {
    const { cwd, run, text } = workplace();
    for (const index of [1, 2, 3]) run(`${index}.csv`, "--shard", `${index}/3`, "--no-cache");
    const merge = (...files: string[]) => hetsched(["merge", ...files, "--csv", "all.csv"], { cwd }).stderr;
    expect(merge("1.csv", "3.csv")).toMatch(/Missing shards: 2\/3/);
    expect(merge("1.csv", "2.csv", "3.csv", "2.csv")).toMatch(/Shard 2\/3 is repeated/);
    run("other.csv", "--shard", "3/3", "--rank", "types");
    expect(merge("1.csv", "2.csv", "other.csv")).toMatch(/other.csv does not match 1.csv: they differ in conventions/);
    expect(existsSync(join(cwd, "all.csv"))).toBe(false);

    expect(merge("3.csv", "1.csv", "2.csv")).toBe("");
    expect(text("all.csv")).toBe(run("single.csv"));
    expect(text("all.record.json")).toBe(text("single.record.json"));
    truncateSync(join(cwd, "2.csv"), 500);
    expect(merge("1.csv", "2.csv", "3.csv")).toMatch(/2.csv has been changed or cut short/);
  });
});

describe("results", () => {
  test.each(["r.csv", "r.csv.gz"])("come back whole from %s, awkward names too", async (file) => {
    const results = await campaign("online", {
      graphs: [{ ...layered({ layers: 2, width: 2 }), name: '=1+1, "x"' }],
      jobs: 1,
    });
    const path = join(scratch(), file);
    saveResults(results, path);
    expect(loadResults(path)).toEqual(results);
  });

  test.each(CAMPAIGN_NAMES)("on the traces are stored in full for %s", (name) => {
    const { rows, record } = storedResults(name);
    expect([record.source, record.subset]).toEqual(["traces", false]);
    expect(rows).toHaveLength(105 * (name.endsWith("3") ? 64 : 16) * record.algorithms.length);
    expect(rows.filter(({ makespan, lp, bound = lp }) => makespan < bound * (1 - 1e-9) || bound < lp)).toEqual([]);
  });
});
