import { spawnSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { saveResults, storedResults } from "../experiments/results.js";
import { installedPath, packagePath, versionAt } from "../support/files.js";
import { hetsched, scratch } from "../testing/cli.js";
import { initFolder } from "./folder.js";
import { openStudy } from "./study.js";

test("kernel install writes absolute paths, and replaces another tslab only when forced", () => {
  const env = { JUPYTER_DATA_DIR: scratch() };
  const path = join(env.JUPYTER_DATA_DIR, "kernels/tslab/kernel.json");
  mkdirSync(join(path, ".."), { recursive: true });
  writeFileSync(path, '{"argv":["tslab"]}');
  expect(hetsched(["kernel", "install"], { env }).stderr).toMatch(/another tslab kernel/);
  expect(hetsched(["kernel", "install", "--force"], { env }).status).toBe(0);
  expect(JSON.parse(readFileSync(path, "utf8")).argv.slice(0, 2).map(existsSync)).toEqual([true, true]);
  expect(hetsched(["kernel", "install"], { env }).status).toBe(0);
});

test("lab says how to get Jupyter when there is none", () => {
  expect(hetsched(["lab"], { env: { PATH: scratch() } }).stderr).toMatch(/not installed.*pipx install jupyterlab/);
});

test("init keeps a notebook that is already there", () => {
  const folder = scratch();
  initFolder(folder);
  writeFileSync(join(folder, "notebooks/01-tour.ipynb"), "mine");
  expect(initFolder(folder)).toEqual(readdirSync(join(folder, "notebooks")));
  expect(readFileSync(join(folder, "notebooks/01-tour.ipynb"), "utf8")).toBe("mine");
});

function node(folder: string, ...args: string[]) {
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
  return (stdout + stderr).trim();
}

test("in a new folder, scripts import hetsched and its companions, and the command runs", () => {
  const folder = scratch();
  initFolder(folder);
  writeFileSync(
    join(folder, "script.js"),
    `import { tiled, heft } from "hetsched"; import * as core from "hetsched/core"; import { mean } from "simple-statistics"; import GLPK from "glpk.js";
     console.log(tiled("potrf", { blocks: 4, blockSize: 320 }).size, mean([1, 2]), (await GLPK()).version, core.heft === heft);`,
  );
  expect(node(folder, "script.js")).toBe("20 1.5 5.0 true");
  expect(node(folder, "node_modules/.bin/hetsched", "--version")).toBe(versionAt(packagePath()));
  expect(readFileSync(join(folder, "node_modules/.bin/hetsched.cmd"), "utf8")).toContain('"%~dp0hetsched" %*');
});

test("init mends a folder of release 0.1.0, and leaves the user's own packages and scripts as they are", () => {
  const folder = scratch();
  for (const part of ["node_modules/hetsched/dist", "notebooks"]) mkdirSync(join(folder, part), { recursive: true });
  writeFileSync(join(folder, "node_modules/hetsched/stand-in.js"), 'export * from "file:///moved/index.js";');
  symlinkSync(installedPath("danfojs")!, join(folder, "node_modules/danfojs"));
  writeFileSync(join(folder, "notebooks/01-tour.ipynb"), "mine", { mode: 0o444 });
  chmodSync(join(folder, "node_modules/hetsched/dist"), 0o555);
  writeFileSync(join(folder, "package.json"), '{ "name": "mine", "devDependencies": { "glpk.js": "4" } }');
  initFolder(folder);
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  expect(manifest).toMatchObject({ name: "mine", dependencies: { hetsched: "file:.hetsched/hetsched" } });
  expect([manifest.type, manifest.dependencies["glpk.js"]]).toEqual([undefined, undefined]);
  expect(statSync(join(folder, "notebooks/01-tour.ipynb")).mode & 0o200).toBe(0o200);
  expect(existsSync(join(installedPath("danfojs")!, "dist"))).toBe(true);
  expect(node(folder, "-e", 'import("hetsched").then(({ heft }) => console.log(heft.name))')).toBe("heft");
});

test("init changes nothing if package.json is damaged", () => {
  const folder = scratch();
  writeFileSync(join(folder, "package.json"), "{");
  expect(() => initFolder(folder)).toThrow(/Cannot read .*package.json/);
  expect(readdirSync(folder)).toEqual(["package.json"]);
});

test("a quick study does not write over a full one", () => {
  const out = scratch();
  expect(openStudy({ out, traces: ".", quick: true }).figures).toBe(join(out, "figures/traces"));
  saveResults(storedResults("offline-2"), join(out, "data/results/traces/offline-2.csv"));
  expect(openStudy({ out, traces: ".", quick: true }).figures).toBe(join(out, "figures/traces-quick"));
});
