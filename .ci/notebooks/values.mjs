// For the notebooks that rest on no stored results: their claims are checked on what their own cells compute.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, URL } from "node:url";
import { Kernel } from "../../dist/jupyter/kernel.js";
import { runCells } from "../../dist/jupyter/run.js";

/** Runs a notebook in an empty folder, and returns its variables of these names as JSON, with typed arrays as plain. */
export async function valuesOf(notebook, names) {
  const [kernel, folder] = [new Kernel(), mkdtempSync(join(tmpdir(), "hetsched-claims-"))];
  try {
    await kernel.start(folder, { HETSCHED_UNCHECKED: "1" });
    await runCells(kernel, fileURLToPath(new URL(`../../notebooks/${notebook}`, import.meta.url)), () => {});
    const code = `JSON.stringify({ ${names} }, (_, value) => (ArrayBuffer.isView(value) ? [...value] : value))`;
    const { reply, published } = await kernel.request("execute_request", { code });
    assert.equal(reply.status, "ok", reply.evalue);
    return JSON.parse(published.map(({ content }) => content.text ?? "").join(""));
  } finally {
    kernel.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}
