// The manual's standard evaluation, from a fresh working folder to a typeset page.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import { test } from "node:test";

const ARTICLE = String.raw`\documentclass[conference]{IEEEtran}
\usepackage{booktabs,graphicx}
\begin{document}
\begin{figure}\includegraphics[width=\columnwidth]{slr.pdf}\caption{Mean SLR.}\end{figure}
\input{pairwise.tex}
The evaluation.
\end{document}`;

test("at most twenty lines go from a grid to an SLR figure and the pairwise table, and pdflatex sets both", (context) => {
  const tex = ["texlive-latex-base", "texlive-latex-recommended", "texlive-fonts-recommended", "texlive-publishers"];
  execFileSync(".ci/need", ["--no-install-recommends", ...tex, "poppler-utils"]);
  const [, code] = readFileSync("docs/evaluation.md", "utf8").match(/^```ts\n([^]*?)\n```/m);
  assert.ok(code.split("\n").length <= 20 && code.split("\n").every((line) => line.length <= 120));

  const cwd = mkdtempSync(join(tmpdir(), "hetsched-evaluation-"));
  context.after(() => rmSync(cwd, { recursive: true, force: true }));
  const env = { ...process.env, JUPYTER_DATA_DIR: cwd, HETSCHED_CACHE: join(cwd, "cache") };
  const run = (command, ...args) => {
    const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
    assert.equal(status, 0, `${args.join(" ")}\n${stdout}${stderr}`);
    return stdout + stderr;
  };
  run(process.execPath, resolve("dist/cli/main.js"), "init", ".");
  writeFileSync(join(cwd, "evaluation.mts"), code);
  const options = "--strict --skipLibCheck --module nodenext --target es2022 evaluation.mts".split(" ");
  run(process.execPath, resolve("node_modules/typescript/bin/tsc"), ...options);
  assert.doesNotMatch(run(process.execPath, "evaluation.mjs"), /note:/);

  writeFileSync(join(cwd, "article.tex"), ARTICLE);
  const log = run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "article.tex");
  assert.doesNotMatch(log, /Overfull|Float too large|Missing character/);
  const page = run("pdftotext", "-layout", "article.pdf", "-");
  for (const word of ["CCR", "better", "equal", "worse"]) assert.match(page, new RegExp(word, "i"));
  for (const name of ["HEFT", "PEFT", "CPOP", "DLS", "Min-Min", "mine"]) {
    assert.ok(page.split(name).length > 2, `${name} is not in both the figure and the table:\n${page}`);
  }
  assert.doesNotMatch(page, /QHEFT|Data:|NaN/);
});
