// Each way in which a user's code can take something in, edited between two runs. npm test tries the commonest.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { loadResults, taskGraph, writeGraph } from "hetsched";
import { Kernel } from "../dist/jupyter/kernel.js";

function workplace(t) {
  const cwd = mkdtempSync(join(tmpdir(), "hetsched-"));
  t.after(() => rmSync(cwd, { recursive: true, force: true }));
  const env = { ...process.env, HETSCHED_CACHE: join(cwd, "cache") };
  const write = (name, text) => {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), String(text));
  };
  const hetsched = (line) =>
    spawnSync(process.execPath, [resolve("dist/cli/main.js"), ...line.split(" ")], { cwd, env, encoding: "utf8" });
  /** Its algorithm starts the graph's one task, of time 1, at the time that `start` gives. */
  const writeModule = (head, start) =>
    write(
      "mine.mjs",
      `import fs from "node:fs"; import "hetsched/core"; ${head}
      export async function mine(graph) {
        fs.appendFileSync("calls", ".");
        const t = Number(${start});
        return { type: [0], processor: [0], start: [t], end: [t + 1], makespan: t + 1 };
      }`,
    );
  const run = (csv, ...flags) => {
    const common = "campaign --graphs graphs --platforms 1 --module mine.mjs --algorithms mine --jobs 1 --csv";
    const { status, stderr } = hetsched([common, csv, ...flags].join(" "));
    assert.equal(status, 0, stderr);
    assert.doesNotMatch(stderr, /Warning/);
    return { start: loadResults(join(cwd, csv)).rows[0].makespan - 1, stderr };
  };
  mkdirSync(join(cwd, "graphs"));
  for (const name of ["a", "b"]) writeGraph(taskGraph([{ id: name, times: [1] }]), join(cwd, `graphs/${name}.json`));
  return { cwd, env, write, writeModule, hetsched, run, calls: () => readFileSync(join(cwd, "calls")).length };
}

const inFile =
  (name, prefix = "") =>
  ({ write }, value) =>
    write(name, prefix + value);

// prettier-ignore
const WAYS = {
  "a file read while loading": ['const x = fs.readFileSync(["x", "txt"].join("."));', "x", inFile("x.txt")],
  "a file read while running": ['import { readFile } from "node:fs/promises";', 'await readFile("x.txt")', inFile("x.txt")],
  "a stream": ["", 'await fs.createReadStream("x.txt").toArray()', inFile("x.txt")],
  "a file that appears": ["", 'fs.existsSync("2.txt") ? 2 : 1', ({ write }, value) => write(`${value}.txt`, "")],
  "a folder's names": ["", 'fs.readdirSync("some").length', ({ write }, value) => write(`some/${value}`, "")],
  "a computed import": ["", '(await import("./" + "x.mjs")).default', inFile("x.mjs", "export default ")],
  "a JSON import": ['import x from "./x.json" with { type: "json" };', "x", inFile("x.json")],
  "a require": ['import { createRequire } from "node:module";', 'createRequire(import.meta.url)("./x.cjs")', inFile("x.cjs", "module.exports = ")],
  "an installed package": ['import x from "x";', "x", inFile("node_modules/x/index.js", "module.exports = ")],
  "an environment variable": ["", "process.env.START", ({ env }, value) => (env.START = value)],
  "a link that is moved": ['import x from "x";', "x", ({ cwd, write }, value) => {
    write(`x${value}/index.js`, `module.exports = ${value}`);
    write("node_modules/.keep", "");
    rmSync(join(cwd, "node_modules/x"), { force: true });
    symlinkSync(`../x${value}`, join(cwd, "node_modules/x"));
  }],
};

for (const [way, [head, start, set]] of Object.entries(WAYS)) {
  test(`the cache and merge notice ${way}`, (t) => {
    const place = workplace(t);
    place.writeModule(head, start);
    set(place, 1);
    assert.equal(place.run("old.csv", "--shard 1/2").start, 1);
    assert.deepEqual([place.run("all.csv").start, place.calls()], [1, 2]);
    set(place, 2);
    assert.equal(place.run("all.csv").start, 2);
    place.run("new.csv", "--shard 2/2");
    assert.match(place.hetsched("merge old.csv new.csv --csv merged.csv").stderr, /new.csv does not match old.csv/);
  });
}

test("shards that read different files merge to the bytes of a single run", (t) => {
  const { cwd, write, writeModule, run, hetsched } = workplace(t);
  writeModule("", "fs.readFileSync(`${graph.name}.txt`)");
  for (const name of ["a", "b"]) write(`${name}.txt`, 3);
  for (const index of [1, 2]) run(`${index}.csv`, `--shard ${index}/2`);
  run("single.csv", "--no-cache");
  assert.equal(hetsched("merge 2.csv 1.csv --csv merged.csv").stderr, "");
  const text = (name) => readFileSync(join(cwd, name), "utf8");
  for (const ending of ["csv", "record.json"]) assert.equal(text(`merged.${ending}`), text(`single.${ending}`));
});

test("an ES module behind a require is seen or not cached, and merge tells of another program", (t) => {
  const { write, writeModule, run, hetsched } = workplace(t);
  writeModule('import x from "./a.cjs";', "x.default");
  write("a.cjs", 'module.exports = { ...require("./b.mjs") };');
  write("b.mjs", 'export { default } from "./c.mjs";');
  for (const value of [1, 2]) {
    write("c.mjs", `export default ${value}`);
    assert.equal(run("all.csv").start, value);
  }
  writeModule('import { execSync } from "node:child_process";', 'execSync("echo 1")');
  for (const index of [1, 2]) assert.match(run(`${index}.csv`, `--shard ${index}/2`).stderr, /not cached.*program/);
  assert.match(hetsched("merge 1.csv 2.csv --csv merged.csv").stderr, /^note: .* depend on another program/);
});

test("a module's policy runs in the simulator, with the cache", (t) => {
  const { write, run, calls } = workplace(t);
  for (const [value, callsSoFar] of [
    [1, 2],
    [1, 2],
    [2, 4],
  ]) {
    write("x.txt", value);
    write(
      "mine.mjs",
      `import fs from "node:fs";
      export const mine = { policy: ({ place, workers }) => ({ ready(task) {
        fs.appendFileSync("calls", "."), fs.readFileSync("x.txt"), place(task, workers[0]);
      } }) };`,
    );
    assert.deepEqual([run("all.csv", "--simulate").start, calls()], [0, callsSoFar]);
  }
});

test("a cell imports the present state of a file, also through other files", async (t) => {
  const { cwd, write } = workplace(t);
  const kernel = new Kernel();
  t.after(() => kernel.stop());
  await kernel.start(cwd);
  const cell = async (code) =>
    (await kernel.request("execute_request", { code })).published.map(({ content }) => content.text ?? "").join("");
  write("a.mjs", 'export { b as a } from "./b.mjs";');
  write("typed.ts", 'export { b as typed } from "./b.mjs";');
  for (const value of [1, 2]) {
    write("b.mjs", `export const b = ${value};`);
    write("c.cjs", `exports.c = ${value};`);
    await sleep(500);
    const imports = 'import { a } from "./a.mjs"; import { c } from "./c.cjs"; import { typed } from "./typed";';
    const late = `fs.writeFileSync("d.mjs", "export const d = ${value}"); const name = "./d.mjs";`;
    const code = `${imports} import fs from "node:fs"; ${late} console.log(a, c, typed, (await import(name)).d);`;
    assert.equal(await cell(code), `${value} ${value} ${value} ${value}\n`);
  }
});
