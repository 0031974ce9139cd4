import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { packagePath } from "../../support/files.js";
import { scratch } from "../../testing/cli.js";

/**
 * Runs a script in a process of its own, since Vitest has its own way to load modules, and returns what it has `seen`.
 * `late(code)` is an algorithm that starts the graph's one task, of time 1, at the time that the code gives.
 */
function session(script: string) {
  const text = `
    import { mkdirSync, readFileSync, symlinkSync, writeFileSync as write } from "node:fs";
    import { campaign, loadAlgorithms, schedule, taskGraph } from "${pathToFileURL(packagePath("dist/index.js"))}";
    const graph = taskGraph([{ id: 1, times: [1] }]);
    const late = (code) => \`(graph, platform) => { const t = \${code};
      return { type: [0], processor: [0], start: [t], end: [t + 1], makespan: t + 1 } }\`;
    const run = (options) => campaign({ graphs: [graph], platforms: ["1"], algorithms: ["mine"], jobs: 1, ...options })
      .then(({ rows }) => rows[0].makespan - 1, (error) => error.message);
    const seen = [];
    ${script}
    console.log(JSON.stringify(seen));`;
  const cwd = scratch();
  const options = { cwd, env: { ...process.env, HETSCHED_CACHE: cwd }, encoding: "utf8", timeout: 150_000 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", text], options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test("an edit to anything that a module takes in reaches the cache, the workers and algorithms loaded before", () => {
  const seen = session(`
    mkdirSync("node_modules"), mkdirSync("package"), symlinkSync("../package", "node_modules/linked");
    write("package/package.json", '{ "type": "module", "exports": "./main.js" }');
    write("package/main.js", 'export { default } from "./inner.js";');
    write("mine.mjs", \`import linked from "linked"; import b from "./b.cjs";
      import { readFileSync } from "node:fs"; import { join } from "node:path";
      const name = "variable.txt";
      const early = Number(readFileSync(name)) + Number(readFileSync(
        "wrapped.txt",
      ));
      export const mine = \${late('linked + b + early + Number(readFileSync(join("package", "joined.txt")))')};\`);
    write("b.cjs", 'module.exports = require("./b.json");');
    const files = ["variable.txt", "wrapped.txt", "package/joined.txt", "package/inner.js", "b.json"];
    const set = (file, value) => write(file, (file.endsWith(".js") ? "export default " : "") + value);
    for (const file of files) set(file, 0);
    const algorithms = await loadAlgorithms("mine.mjs");
    const look = async () => seen.push([await run({ algorithms }), (await schedule(graph, "1", algorithms[0])).makespan - 1]);
    await look();
    for (const file of files) set(file, 1), await look();`);
  expect(seen).toEqual([0, 1, 2, 3, 4, 5].map((start) => [start, start]));
});

test("a module runs in a worker, and is cached by platform unless it is timed or has inputs that cannot be seen", () => {
  const seen = session(`
    write("calls", "");
    write("mine.mjs", \`import { threadId } from "node:worker_threads"; import { appendFileSync } from "node:fs";
      export default { name: "mine", run: \${late('(appendFileSync("calls", "."), Math.sign(threadId))')} };\`);
    for (const timing of [false, false, true])
      seen.push([await run({ module: "mine.mjs", timing }), readFileSync("calls").length]);
    seen.push([await run({ module: "mine.mjs", platforms: ["2", "1"] }), readFileSync("calls").length]);
    write("asks.mjs", \`import { execSync } from "node:child_process";
      export const mine = \${late('Number(execSync("cat a.txt"))')};\`);
    for (const a of ["5", "6"]) write("a.txt", a), seen.push(await run({ module: "asks.mjs" }));`);
  expect(seen).toEqual([[1, 1], [1, 1], [1, 2], [1, 3], 5, 6]);
});

test("an abort ends a worker that never yields, and a module's faults are named", () => {
  const seen = session(`
    write("spin.mjs", \`import { appendFileSync } from "node:fs";
      export function mine() { for (;;) appendFileSync("beats", "."); }\`);
    write("beats", "");
    const beats = () => new Promise((resolve) => setTimeout(() => resolve(readFileSync("beats").length), 300));
    const stop = new AbortController();
    const running = run({ module: "spin.mjs", signal: stop.signal });
    while ((await beats()) === 0);
    stop.abort(new Error("enough"));
    seen.push(await running, (await beats()) === (await beats()));
    const faulty = ["export function mine() { process.exit(3); }", "export const x = 1;", "export function heft() {}", "a b"];
    for (const text of faulty) {
      write("bad.mjs", text);
      seen.push(await run({ module: "bad.mjs", algorithms: undefined }));
    }`);
  const faults = [/exit code 3/, /bad.mjs exports no algorithm/, /"heft" is taken/, /Cannot load .*bad.mjs/];
  expect(seen).toEqual(["enough", true, ...faults.map((fault) => expect.stringMatching(fault))]);
});
