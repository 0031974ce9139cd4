// The core stands alone: bundled with no shims, it gives in a browser what it gives under Node.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { fileURLToPath, URL } from "node:url";
import { test } from "node:test";
import { build } from "esbuild";
import * as root from "hetsched";
import * as core from "hetsched/core";
import { chromium } from "playwright-core";

async function bundle(options) {
  const stdin = { contents: 'export * from "hetsched/core";', resolveDir: "." };
  const common = { stdin, bundle: true, minify: true, format: "esm", platform: "browser", write: false };
  return (await build({ ...common, ...options })).outputFiles[0].text;
}

/** Runs in Node and in the page, so it uses nothing but its arguments. */
async function makespans(library, tasks) {
  const { ALGORITHMS, optimalSchedule, schedule, simulate, taskGraph } = library;
  const graph = taskGraph(tasks);
  const network = { bandwidth: 1e6, sharedMemory: "cpu" };
  const found = { optimum: optimalSchedule(taskGraph(tasks.slice(0, 7)), "2+1").makespan };
  const record = async (name, ...rest) => {
    const { makespan, lp, bound } = await schedule(graph, "3+1", ...rest);
    found[name] = [makespan, lp, bound];
  };
  for (const { name, delays } of ALGORITHMS) {
    const options = name === "best" ? { budget: 100_000 } : {};
    await record(name, name, options);
    if (delays !== false) await record(`${name} on a network`, name, { ...options, ...network });
  }
  for (const solver of ["highs", "glpk"]) await record(solver, "hlp-ols", { solver });
  for (const name of ["dm", "dmda", "dmdas"]) found[name] = (await simulate(graph, "3+1", name, network)).makespan;
  return found;
}

test("under Node, the core's exports are the root's", () => {
  assert.ok(Object.keys(core).length > 30);
  for (const [name, value] of Object.entries(core)) assert.equal(root[name], value, name);
});

test("the bundle is under 200 kB without the solvers' packages", async (t) => {
  const { length } = await bundle({ external: ["highs", "glpk.js"] });
  t.diagnostic(`${length} bytes`);
  assert.ok(length < 200_000);
});

test("in Chromium, every algorithm gets the makespan that it gets under Node", async (t) => {
  execFileSync(".ci/need", ["chromium"], { stdio: "inherit" });
  // HiGHS fetches its WebAssembly from beside its script, so the two are served as they come.
  const beside = (name) => readFileSync(fileURLToPath(new URL(name, import.meta.resolve("highs"))));
  const files = {
    "/": ["text/html", '<script type="importmap">{ "imports": { "highs": "/highs.mjs" } }</script>'],
    "/core.js": ["text/javascript", await bundle({ external: ["highs"] })],
    "/highs.mjs": ["text/javascript", beside("highs.mjs")],
    "/highs.wasm": ["application/wasm", beside("highs.wasm")],
  };
  const server = createServer(({ url }, response) => {
    const [type, content] = files[url] ?? ["text/plain", ""];
    response.writeHead(content ? 200 : 404, { "content-type": type }).end(content);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  t.after(() => server.close());

  const quiet = ["gpu", "quic", "background-networking", "component-update", "sync"].map((name) => `--disable-${name}`);
  const executablePath = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: [...quiet, "--no-first-run"] });
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);

  const tasks = root.tasksOf(root.tiled("potrf", { blocks: 6, blockSize: 960 }));
  const theirs = await page.evaluate(
    `import("/core.js").then((core) => (${makespans})(core, ${JSON.stringify(tasks)}))`,
  );
  assert.deepEqual(theirs, await makespans(core, tasks));
  assert.ok(Object.keys(theirs).length > 2 * core.ALGORITHMS.length);
});
