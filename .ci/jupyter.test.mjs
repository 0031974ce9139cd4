// What needs a browser or a package manager: Debian's Jupyter, JupyterLab's output area, and working folders under npm and pnpm.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { after, test } from "node:test";
import { fileURLToPath, URL } from "node:url";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { globSync } from "tinyglobby";
import { amendCompiler } from "../dist/jupyter/compiler.js";
import { lazy } from "../dist/support/lazy.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const MAIN = join(ROOT, "dist/cli/main.js");
const PNPM = join(ROOT, "node_modules/.bin/pnpm");
const work = mkdtempSync(join(tmpdir(), "hetsched-jupyter-"));
after(() => rmSync(work, { recursive: true, force: true }));

const env = {
  ...process.env,
  HETSCHED_CACHE: join(work, "cache"),
  HETSCHED_STUDY: '{ "builtin": true, "quick": true }',
};
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

function newFolder(name, main = MAIN) {
  run(work, process.execPath, main, "init", name);
  return join(work, name);
}

function writeNotebook(path, ...sources) {
  const cells = sources.map((source) => ({
    cell_type: "code",
    source,
    metadata: {},
    outputs: [],
    execution_count: null,
  }));
  const metadata = { kernelspec: { name: "tslab", display_name: "TypeScript", language: "typescript" } };
  writeFileSync(path, JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 4 }));
}

/** Runs, with the folder's own command, a notebook whose variables have Danfo's types and which uses lodash. */
function checkFolder(folder, ...command) {
  const path = join(folder, "notebooks/mine.ipynb");
  writeNotebook(
    path,
    'import { frame, tiled } from "hetsched"; import { concat } from "danfojs"; import { sum } from "lodash";',
    'const table = frame([{ n: tiled("potrf", { blocks: 4, blockSize: 320 }).size }]); const column = table.column("n");',
    "const twice = concat({ dfList: [column, column.mul(2)], axis: 0 });",
    "sum(twice.values as number[])",
  );
  run(folder, ...command, "hetsched", "run", "--save", path);
  assert.equal(JSON.parse(readFileSync(path, "utf8")).cells[3].outputs[0].text, "60\n");
}

test("the types in every notebook are right, since reproduce does not check them", (t) => {
  amendCompiler();
  const converter = lazy("tslab/dist/converter.js").createConverter({});
  t.after(() => converter.close());
  for (const name of globSync("notebooks/*.ipynb", { cwd: ROOT })) {
    let declarations = "";
    for (const { cell_type, source } of JSON.parse(readFileSync(join(ROOT, name), "utf8")).cells) {
      if (cell_type !== "code") continue;
      const { diagnostics, declOutput } = converter.convert(declarations, [source].flat().join(""));
      assert.deepEqual(
        diagnostics.map(({ messageText }) => `${name}: ${messageText}`),
        [],
      );
      declarations = declOutput;
    }
  }
});

test("a working folder survives npm install", () => {
  const folder = newFolder("npm");
  run(folder, "npm", "install", "lodash");
  checkFolder(folder, "npx", "--no");
});

test("a working folder survives pnpm add", () => {
  const folder = newFolder("pnpm");
  run(folder, PNPM, "add", "lodash");
  checkFolder(folder, PNPM, "exec");
});

test("notebook 02 runs where pnpm has installed hetsched", () => {
  const folder = join(work, "installed");
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  // Packing the checkout itself would build it again, under the other checks.
  const copy = copyOfPackage("packed", (manifest) => ({ ...manifest, scripts: {} }));
  const tarball = run(copy, "npm", "pack", "--silent").trim();
  run(folder, PNPM, "add", join(copy, tarball));
  run(folder, PNPM, "exec", "hetsched", "init", ".");
  run(folder, PNPM, "exec", "hetsched", "run", "notebooks/02-benchmark.ipynb");
  assert.ok(existsSync(join(folder, "figures/builtin/acceleration.pdf")));
});

function copyOfPackage(name, change = (manifest) => manifest) {
  const copy = join(work, name);
  for (const part of ["dist", "data", "notebooks"]) cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  writeFileSync(
    join(copy, "package.json"),
    JSON.stringify(change(JSON.parse(readFileSync(join(ROOT, "package.json"))))),
  );
  return copy;
}

test("a write-protected install with CRLF line ends makes a writable folder, and reads its own data", (t) => {
  const copy = copyOfPackage("protected");
  for (const path of globSync(["data/**/*.{csv,json,sha256}", "notebooks/*.ipynb"], { cwd: copy, absolute: true }))
    writeFileSync(path, readFileSync(path, "utf8").replaceAll("\n", "\r\n"));
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  run(work, "chmod", "-R", "a-w", copy);
  t.after(() => run(work, "chmod", "-R", "u+w", copy));

  const folder = newFolder("from-protected", join(copy, "dist/cli/main.js"));
  const made = globSync("**", { cwd: folder, dot: true, onlyFiles: false, absolute: true });
  assert.deepEqual(
    made.filter((path) => !(statSync(path).mode & 0o200)),
    [],
  );
  const script = `import { storedResults, tiled, traceFacts } from "hetsched";
    const { times } = tiled("potrf", { blocks: 4, blockSize: 320 });
    console.log(JSON.stringify([times, traceFacts(), storedResults("offline-2")]));`;
  const [theirs, ours] = [folder, ROOT].map((cwd) =>
    execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd, maxBuffer: 1e9 }),
  );
  assert.ok(theirs.equals(ours));
});

/** Starts `hetsched lab` on loopback, and returns its address. */
async function startJupyter(folder, context, ...more) {
  const token = randomUUID();
  const options = ["--no-browser", "--ip=127.0.0.1", `--NotebookApp.token=${token}`, ...more];
  if (process.getuid?.() === 0) options.push("--allow-root");
  const own = Object.fromEntries(
    ["CONFIG", "DATA", "RUNTIME"].map((kind) => [`JUPYTER_${kind}_DIR`, join(work, kind)]),
  );
  const server = spawn(process.execPath, [MAIN, "lab", ...options], {
    cwd: folder,
    env: { ...env, ...own },
    detached: true,
  });
  const closed = once(server, "close");
  context.after(() => (process.kill(-server.pid), closed));
  let log = "";
  const address = await new Promise((resolve, reject) => {
    closed.then(() => reject(new Error(log)));
    server.stderr.on("data", (text) => {
      const found = /http:\/\/127\.0\.0\.1:\d+(?=\/)/.exec((log += text));
      if (found) resolve(found[0]);
    });
  });
  return { address, token };
}

/** A page in Chromium, and the list of its requests to anywhere but `address`, which are refused. */
async function openPage(address, t) {
  const quiet = ["gpu", "quic", "background-networking", "component-update", "sync"].map((name) => `--disable-${name}`);
  const executablePath = run(ROOT, "which", "chromium").trim();
  const browser = await chromium.launch({ executablePath, args: [...quiet, "--no-first-run"] });
  t.after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1100, height: 1100 } });
  page.setDefaultTimeout(90_000);
  const outside = [];
  const isOutside = (url) => url.protocol.startsWith("http") && url.origin !== address;
  await page.route(isOutside, (route) => (outside.push(route.request().url()), route.abort()));
  return { page, outside };
}

const photograph = (page, name) =>
  process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });

/** Hovering over a point of the page's figure names its run, and dragging zooms. */
async function checkLive(page, name) {
  const point = await page.locator(".js-plotly-plot .point").first().boundingBox();
  await page.mouse.move(point.x + point.width / 2, point.y + point.height / 2);
  assert.match(await page.locator(".hovertext").first().textContent(), /s\w+-\d+-\d+.*\d+\+\d+/);
  await photograph(page, `hover-${name}`);

  const range = () => page.locator(".js-plotly-plot").evaluate(({ layout }) => layout.yaxis.range);
  const [low, high] = await range();
  const area = await page.locator(".nsewdrag").boundingBox();
  await page.mouse.move(area.x + 0.2 * area.width, area.y + 0.5 * area.height);
  await page.mouse.down();
  await page.mouse.move(area.x + 0.6 * area.width, area.y + 0.9 * area.height, { steps: 4 });
  await page.mouse.up();
  const [from, to] = await range();
  assert.ok(to - from < 0.5 * (high - low));
}

test("in Jupyter, points name their runs, zoom works, and long work shows a bar until it is interrupted", async (t) => {
  run(ROOT, ".ci/need", "jupyter-notebook", "chromium");
  const folder = newFolder("browser");
  const path = join(folder, "notebooks/live.ipynb");
  writeNotebook(
    path,
    'import { campaign, markdown, ratioPlot, ratios, storedResults } from "hetsched";\nconst stored = storedResults("offline-2");',
    'ratioPlot(ratios(stored, { of: "heft" }))',
    'await campaign("beyond-2", { jobs: 1 });',
    "markdown`There are still **${stored.rows.length}** rows.`",
  );
  const { address, token } = await startJupyter(folder, t);
  const { page, outside } = await openPage(address, t);

  await page.goto(`${address}/notebooks/notebooks/live.ipynb?token=${token}`);
  await page.waitForFunction("window.Jupyter?.notebook?.kernel?.info_reply.language_info");
  await page.evaluate("Jupyter.notebook.execute_cells([0, 1])");
  await checkLive(page, "notebook");

  await page.evaluate("Jupyter.notebook.execute_cells([2])");
  await page.locator(".output_html:has(progress[value])", { hasText: /\d+% in .* left/ }).waitFor();
  await photograph(page, "progress");
  await page.locator('[data-jupyter-action="jupyter-notebook:interrupt-kernel"]').click();
  await page.getByText("Interrupted.").waitFor();
  // The kernel can look idle sooner, but a cell that is sent before this one's reply counts as queued behind it.
  await page.waitForFunction("Jupyter.notebook.get_cell(2).input_prompt_number !== '*'");
  assert.equal(await page.locator(".output progress").count(), 0);
  await page.evaluate("Jupyter.notebook.execute_cells([3])");
  await page.locator(".output_markdown strong", { hasText: "5,040" }).waitFor();
  await photograph(page, "interrupted");

  await page.evaluate("Jupyter.notebook.save_notebook()");
  const saved = readFileSync(path, "utf8");
  assert.deepEqual(Object.keys(JSON.parse(saved).cells[1].outputs[0].data).sort(), [
    "application/vnd.plotly.v1+json",
    "image/png",
    "text/plain",
  ]);
  assert.ok(saved.length < 600_000, `${saved.length} bytes`);
  assert.deepEqual(outside, []);
});

/** JupyterLab's own output area and renderers, on its own client for kernels. `run` gives the reply to a cell. */
const LAB = `
  import { rendererFactory } from "@jupyterlab/javascript-extension";
  import { OutputArea, OutputAreaModel } from "@jupyterlab/outputarea";
  import { RenderMimeRegistry, standardRendererFactories } from "@jupyterlab/rendermime";
  import { KernelManager, ServerConnection } from "@jupyterlab/services";
  import { Widget } from "@lumino/widgets";

  const rendermime = new RenderMimeRegistry({ initialFactories: standardRendererFactories });
  rendermime.addFactory(rendererFactory, 0);
  window.start = async (token) => {
    const serverSettings = ServerConnection.makeSettings({ baseUrl: location.origin, token, appendToken: true });
    window.kernel = await new KernelManager({ serverSettings }).startNew({ name: "tslab" });
    await kernel.info;
  };
  window.run = async (code) => {
    const area = new OutputArea({ model: new OutputAreaModel({ trusted: true }), rendermime });
    Widget.attach(area, document.body);
    const { content } = await OutputArea.execute(code, area, { session: { kernel } });
    return { ...content, outputs: area.model.toJSON() };
  };`;

test(
  "in JupyterLab 4's output area, figures are live, errors show, and the history answers",
  { timeout: 400_000 },
  async (t) => {
    run(ROOT, ".ci/need", "jupyter-notebook", "chromium");
    const packages = join(work, "lab");
    mkdirSync(packages);
    writeFileSync(join(packages, "package.json"), "{}");
    run(
      packages,
      "npm",
      "install",
      "--ignore-scripts",
      "@jupyterlab/outputarea@4",
      "@jupyterlab/javascript-extension@4",
    );
    await build({
      stdin: { contents: LAB, resolveDir: packages },
      bundle: true,
      outfile: join(packages, "lab.js"),
      loader: { ".svg": "text" },
      logLevel: "error",
    });

    writeFileSync(
      join(packages, "lab.html"),
      '<!doctype html><meta charset="utf-8"><body><script src="lab.js"></script>',
    );

    const served = `--NotebookApp.extra_static_paths=${packages}`;
    const { address, token } = await startJupyter(newFolder("for-lab"), t, served);
    const { page, outside } = await openPage(address, t);
    await page.goto(`${address}/static/lab.html`);
    await page.evaluate(`start("${token}")`);
    const cell = (code) => page.evaluate(`run(${JSON.stringify(code)})`);

    await cell('import { ratioPlot, ratios, storedResults } from "hetsched";');
    const { outputs } = await cell('ratioPlot(ratios(storedResults("offline-2"), { of: "heft" }))');
    await checkLive(page, "lab");
    assert.deepEqual(
      outputs.map(({ data }) => Object.keys(data).sort()),
      [["application/vnd.plotly.v1+json", "image/png", "text/plain"]],
    );

    const failing = 'throw new RangeError("too far");';
    const { ename, evalue } = await cell(failing);
    assert.deepEqual([ename, evalue], ["RangeError", "too far"]);
    await page
      .locator('[data-mime-type="application/vnd.jupyter.stderr"]', { hasText: "RangeError: too far" })
      .waitFor();
    const { content } = await page.evaluate('kernel.requestHistory({ hist_access_type: "tail", n: 1, raw: true })');
    assert.deepEqual(content.history, [[0, 3, failing]]);
    assert.deepEqual(outside, []);
  },
);
