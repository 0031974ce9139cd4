import { on } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { installedPath } from "../support/files.js";
import { Kernel } from "./kernel.js";
import { runCells } from "./run.js";

// One kernel serves all of these, since it takes seconds to start. Its folder has no packages at all.
const folder = mkdtempSync(join(tmpdir(), "hetsched-test-"));
const kernel = new Kernel();

const lines = (traceback: unknown = []) => (traceback as string[]).map((line) => `${line}\n`).join("");

async function cell(code: string, where = kernel) {
  const { reply, published } = await where.request("execute_request", { code });
  const text = published.map(({ content }) => content.text ?? lines(content.traceback)).join("");
  const shown = published.flatMap(({ content }) => (content.data as Record<string, string>) ?? []);
  return { status: reply.status, count: reply.execution_count, text, shown };
}

/** Runs `work`, and interrupts it `after` some milliseconds, or after its progress has shown. */
async function interrupted(
  work: string,
  after: number | "progress",
  interrupt: () => unknown = () => kernel.interrupt(),
) {
  const begin = after === "progress" ? "" : 'display.text("begun");';
  const result = cell(`const partial = [1]; ${begin} ${work}`);
  const shown = async () => {
    for await (const [{ type }] of on(kernel["child"]!, "message")) if (type === "display_data") return;
  };
  await Promise.race([result, shown()]);
  await setTimeout(after === "progress" ? 0 : after);
  const start = performance.now();
  await interrupt();
  expect(await result).toMatchObject({ status: "error", text: "Interrupted. The variables are kept.\n" });
  return { ...(await result), seconds: (performance.now() - start) / 1000 };
}

async function expectIntactAndIdle() {
  const { text } = await cell(`
    await sleep(300);
    const loads: number[] = [];
    // A collection of garbage may fall in one of the two.
    while (loads.length < 2) {
      const used = process.cpuUsage();
      await sleep(250);
      loads.push(process.cpuUsage(used).user / 250_000);
    }
    console.log(JSON.stringify([small.size, partial, Math.min(...loads)]));`);
  const [size, partial, load] = JSON.parse(text);
  expect([size, partial]).toEqual([20, [1]]);
  expect(load).toBeLessThan(0.15);
}

beforeAll(async () => {
  await kernel.start(folder);
  const { text } = await cell(`
    import { display } from "tslab";
    import { setTimeout as sleep } from "node:timers/promises";
    import { campaign, frame, markdown, schedule, solveLp, tiled } from "hetsched";
    const small = tiled("potrf", { blocks: 4, blockSize: 320 });
    const large = tiled("potri", { blocks: 30, blockSize: 320 });`);
  expect(text).toBe("");
});

afterAll(() => {
  kernel.stop();
  rmSync(folder, { recursive: true });
});

describe("Interrupt", () => {
  test.each([
    [
      "best",
      'await schedule(tiled("getrf", { blocks: 12, blockSize: 960 }), "64+2", "best", { budget: 1e12, bound: false });',
    ],
    ["an LP", 'await solveLp(large, "128+16", { solver: "glpk" });'],
    ["a campaign", 'await campaign("beyond-2", { cache: false, jobs: 2 });'],
  ])("stops %s, which shows its progress until then", async (_, work) => {
    const { seconds, shown } = await interrupted(work, "progress");
    expect(seconds).toBeLessThan(2);
    expect(shown[0]["text/html"]).toMatch(/^<progress/);
    expect(shown.at(-1)).toEqual({ "text/plain": "" });
    await expectIntactAndIdle();
  });

  test("stops a loop of schedules, even one that skips its failures", async () => {
    const work = 'for (;;) try { await schedule(small, "2+1", "heft", { bound: false }); } catch {}';
    expect((await interrupted(work, 300)).seconds).toBeLessThan(2);
    await expectIntactAndIdle();
  });

  test.each([
    ["after an await", "await sleep(1); for (;;);"],
    ["in a scheduler", 'await schedule(small, "2+1", () => { for (;;); });'],
    ["in a timer", "await new Promise(() => setTimeout(() => { for (;;); }));"],
  ])("stops an endless loop %s by force", async (_, work) => {
    await interrupted(work, 100);
    await expectIntactAndIdle();
  });

  test("keeps a sleeping cell from going on, and the value that it was about to replace", async () => {
    await cell('let woke = false; const answer = "old";');
    await interrupted('await sleep(1000); woke = true; const answer = "new";', 0);
    expect((await cell("await sleep(1200); [woke, answer]")).text).toBe("[ false, 'old' ]\n");
  });

  test("comes as a message too, as on Windows", async () => {
    await interrupted("await new Promise(() => {});", 0, () => kernel.request("interrupt_request", {}));
  });
});

describe("cells", () => {
  test("an error names the cells' own lines, and none of ours", async () => {
    const first = await cell("interface Box {\n  inner?: Box;\n}\n\nconst open = (box: Box) =>\n  box.inner.inner;");
    const { text, count } = await cell("type Unused = 1;\n\nawait (sleep(1) as Promise<void>);\nopen({});");
    expect(text.split("\n")).toEqual([
      "TypeError: Cannot read properties of undefined (reading 'inner')",
      `    at cell [${first.count}], line 6: box.inner.inner;`,
      `    at cell [${count}], line 4: open({});`,
      "",
    ]);
    expect((await cell('\nawait schedule(small, "2+1", "hefty");')).text).toMatch(
      /^InputError: Unknown algorithm.*\n {4}at cell \[\d+\], line 2: await schedule.*\n$/,
    );
    expect((await cell('\n\nawait new Promise((_, fail) => setTimeout(() => fail(new Error("late"))));')).text).toMatch(
      /^Error: late\n {4}at cell \[\d+\], line 3: /,
    );
  });

  test.each([
    ['throw new RangeError("too far");', "RangeError", /^too far$/],
    ['const n: number = "one";', "CompileError", /^1:7 - Type 'string' is not/],
  ])("the failure of %s is named in the reply, and published", async (code, ename, evalue) => {
    const { reply, published } = await kernel.request("execute_request", { code });
    const failure = published.find(({ type }) => type === "error")!.content;
    expect(failure).toMatchObject({ ename, evalue: expect.stringMatching(evalue) });
    expect(lines(failure.traceback)).toContain(failure.evalue);
    expect(reply).toMatchObject({ status: "error", ...failure });
  });

  test("the history has the last cells", async () => {
    const { count } = await cell("6 * 7");
    const { reply } = await kernel.request("history_request", { hist_access_type: "tail", n: 1 });
    expect(reply).toEqual({ status: "ok", history: [[0, count, "6 * 7"]] });
  });

  test("a request that the kernel does not know gets an error, and no silence", async () => {
    const { reply } = await kernel.request("debug_request", {});
    expect(reply).toMatchObject({ status: "error", evalue: expect.stringMatching(/^Unknown request "debug"/) });
  });

  test("an error in a module of one's own names that file's line", async () => {
    writeFileSync(join(folder, "mine.ts"), 'type A = 1;\n\nexport function fail(): A {\n  throw new Error("mine");\n}');
    expect((await cell('import { fail } from "./mine"; fail();')).text).toMatch(
      /^Error: mine\n {4}at mine.ts, line 4\n/,
    );
  });

  test.each([
    ["small", "image/png"],
    ['schedule(small, "2+1", "heft")', "image/png"],
    ['({ data: [{ type: "bar", y: [1, 2] }] })', "image/png"],
    ['frame([{ a: 1 }]).column("a")', "text/html"],
    ["[{ a: 1 }, { a: 2 }]", "text/html"],
  ])("the last value %s is drawn", async (code, type) => {
    const { text, shown } = await cell(code);
    expect(text).toBe("");
    expect(shown.at(-1)).toHaveProperty([type]);
  });

  test("other last values are printed, and a graph that is too large to draw is named", async () => {
    expect((await cell("({ data: [1], rows: 2 })")).text).toBe("{ data: [ 1 ], rows: 2 }\n");
    expect(await cell("large")).toMatchObject({ status: "ok", text: expect.stringMatching(/^\S+ has \d+ tasks.*\n$/) });
  });

  test("Markdown is worded from values, which stay text", async () => {
    const { shown } = await cell('markdown`\n  **${1.23456}** of ${12345}\n    - ${["<a>", "b_", "c"]} $\\lambda$`');
    expect(shown[0]["text/markdown"]).toBe("**1.235** of 12,345\n  - &#60;a&#62;, b&#95; and c $\\lambda$");
  });

  test("glpk.js, simple-statistics and Plotly's types import with nothing installed", async () => {
    const { text } = await cell(`
      import GLPK from "glpk.js";
      import type { Data } from "plotly.js";
      import { mean } from "simple-statistics";
      const glpk = await GLPK();
      const vars = [{ name: "x", coef: 2 }];
      const subjectTo = [{ name: "row", vars, bnds: { type: glpk.GLP_UP, lb: 0, ub: mean([5, 9]) } }];
      glpk.solve({ name: "lp", objective: { name: "z", direction: glpk.GLP_MAX, vars }, subjectTo }).result.vars`);
    expect(text).toBe("{ x: 3.5 }\n");
    expect((await cell('const trace: Data = { type: "barr" };')).text).toMatch(/"barr"' is not assignable/);
  });

  test("the core imports alone, and its types are the root's", async () => {
    const code = 'import { heft as alone, type TaskGraph } from "hetsched/core"; const same: TaskGraph = small;';
    expect((await cell(`${code} alone(same, "2+1").end.length`)).text).toBe("20\n");
    expect((await cell('alone("small", "2+1")')).text).toMatch(/not assignable to parameter of type 'TaskGraph'/);
  });

  test("a manifest that npm writes again does not break the next cell", async () => {
    await cell("1");
    utimesSync(join(installedPath("@types/node")!, "package.json"), new Date(), new Date());
    await new Promise((resolve) => globalThis.setTimeout(resolve, 1000));
    expect((await cell("6 * 7")).text).toBe("42\n");
  });

  test("a package that is installed meanwhile is found, with the types that its exports name", async () => {
    const code = 'import { answer } from "late"; answer';
    expect((await cell(code)).text).toMatch(/Cannot find module 'late'/);
    const late = join(folder, "node_modules/late");
    mkdirSync(late, { recursive: true });
    writeFileSync(join(late, "package.json"), '{ "exports": { "types": "./a.d.ts", "default": "./b.js" } }');
    writeFileSync(join(late, "a.d.ts"), "export const answer: number;");
    writeFileSync(join(late, "b.js"), "exports.answer = 42;");
    expect((await cell(code)).text).toBe("42\n");
  });

  test.each([
    ["small.pre", ["predecessors"], 3],
    ['schedule(small, "2+1", "hlp-', ["hlp-b", "hlp-est", "hlp-ols"], 4],
  ])("%s completes", async (code, matches, typed) => {
    const { reply } = await kernel.request("complete_request", { code, cursor_pos: code.length });
    expect(reply).toMatchObject({ matches, cursor_start: code.length - typed });
  });
});

test("without type checks, cells share their variables in the same way, and errors name their lines", async () => {
  const quick = new Kernel();
  onTestFinished(() => quick.stop());
  await quick.start(folder, { HETSCHED_UNCHECKED: "1" });
  const first =
    'import { mean, type sum } from "simple-statistics"; interface A {}\nlet [n, performance] = [1, 2] as A';
  expect((await cell(first, quick)).text).toBe("");
  await cell("n += mean([2, 4]); function twice(): number {\n  return 2 * n.x.y\n}", quick);
  expect((await cell("await 0\n;({ n, performance }) // The end.", quick)).text).toBe("{ n: 4, performance: 2 }\n");
  expect((await cell("twice()", quick)).text).toMatch(/^TypeError.*\n +at cell \[2\], line 2: return 2/);
});

describe("a notebook that is run", () => {
  /** Returns the outputs of each cell. */
  async function run(...sources: string[]) {
    const path = join(folder, "test.ipynb");
    writeFileSync(path, JSON.stringify({ cells: sources.map((source) => ({ cell_type: "code", source })) }));
    return JSON.parse(await runCells(kernel, path, () => {})).cells.map(({ outputs }) => outputs);
  }

  test("loses no output, and a variable from an earlier cell works as a shorthand property", async () => {
    const [many, , shorthand] = await run("for (let i = 0; i < 3000; i++) console.log(i);", "const x = 7;", "({ x })");
    expect(many[0].text.trim().split("\n")).toHaveLength(3000);
    expect(shorthand[0].text).toBe("{ x: 7 }\n");
  });

  test("keeps a display as it was last updated, and no progress bar", async () => {
    const [first, second] = await run(
      'import { newDisplay } from "tslab"; const status = newDisplay(); status.text("begun"); status.text("half");',
      `import { withProgress } from "hetsched";
       await withProgress("Waiting", () => new Promise((done) => setTimeout(done, 1400)));
       status.text("done");`,
    );
    expect(first).toEqual([{ output_type: "display_data", data: { "text/plain": "done" }, metadata: {} }]);
    expect(second).toEqual([]);
  });

  test("redraws stored results without the traces, as one bundle of Plotly JSON and a picture", async () => {
    const [, [figure], [table]] = await run(
      'import { openStudy, ratioPlot, ratios, show } from "hetsched";\nconst heft = ratios(await openStudy({ stored: true }).campaign("offline-2"), { of: "heft" });',
      "await show(ratioPlot(heft));",
      "await show(heft);",
    );
    expect(figure.data["application/vnd.plotly.v1+json"].data[0].y).toHaveLength(1680);
    expect(figure.data["image/png"]).toMatch(/^iVBOR/);
    expect(JSON.stringify(figure).length).toBeLessThan(200_000);
    expect(table.data["text/html"]).toMatch(/^<table.*1620 more rows/s);
  });

  test.each([
    ["heft;", /Cannot find name 'heft'/],
    ['throw new Error("out of " + "luck");', /code cell 2 failed.*out of luck/s],
    [
      'import { tiled } from "hetsched"; tiled("potrf", { blocks: "many", blockSize: 64 });',
      /'string' is not assignable to type 'number'/,
    ],
    ['Promise.reject(new Error("for" + "gotten")); await new Promise((done) => setTimeout(done, 50));', /forgotten/],
    ["process.exit(3);", /The kernel stopped \(3\)/],
  ])("fails with its cell, and shows why (%#)", async (source, message) => {
    await expect(run("1;", source)).rejects.toThrow(message);
  });
});
