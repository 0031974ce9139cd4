import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { InputError, messageOf } from "../core/support/errors.js";
import { withProgress, type Report } from "../core/support/progress.js";
import { Kernel, type Message } from "./kernel.js";

interface Cell {
  readonly cell_type: string;
  readonly source: string | string[];
  execution_count?: number;
  outputs?: Output[];
}

interface Output {
  readonly output_type: string;
  readonly name?: string;
  text?: string;
  data?: object;
  metadata?: object;
}

/** Runs a notebook from top to bottom in a fresh kernel, and returns its text with the outputs. A failing cell throws. */
export async function runNotebook(path: string): Promise<string> {
  const notebook = readNotebook(path);
  const kernel = new Kernel();
  try {
    return await withProgress(basename(path), async (report) => {
      await kernel.start(dirname(path));
      return runCells(kernel, path, report, notebook);
    });
  } finally {
    kernel.stop();
  }
}

/** The same in a kernel that is running, whose variables are cleared first. `report` gets the share of cells done. */
export async function runCells(
  kernel: Kernel,
  path: string,
  report: Report,
  notebook = readNotebook(path),
): Promise<string> {
  await kernel.request("execute_request", { code: "%reset", silent: true });
  const cells = notebook.cells.filter(({ cell_type }) => cell_type === "code");
  const displays = new Map<unknown, Output[]>();
  for (const [k, cell] of cells.entries()) {
    const code = [cell.source].flat().join("");
    const failure = (cause: string): Error =>
      new InputError(`${path}, code cell ${k + 1} failed:\n\n${code}\n\n${cause.trim()}`);
    const { reply, published } = await kernel
      .request("execute_request", { code, silent: false })
      .catch((error: unknown) => {
        throw failure(messageOf(error));
      });
    const outputs = published.flatMap((message) => outputOf(message, displays));
    const errors = outputs.flatMap(({ name, text }) => (name === "stderr" ? text : [])).join("");
    // A fault of the kernel's own has no traceback.
    if (reply.status !== "ok") throw failure([reply.traceback].flat().join("\n") || `${reply.evalue}\n${errors}`);
    // The kernel writes a rejection that nobody awaited to its stderr, and lets it pass.
    if (/^(UnhandledPromiseRejection|UncaughtException):/m.test(errors)) throw failure(errors);
    Object.assign(cell, { execution_count: k + 1, outputs });
    report((k + 1) / cells.length);
  }
  for (const cell of cells) cell.outputs = tidied(cell.outputs!);
  return notebookText(notebook);
}

function readNotebook(path: string): { cells: Cell[] } {
  try {
    const notebook = JSON.parse(readFileSync(path, "utf8"));
    if (!Array.isArray(notebook?.cells)) throw new Error("it has no cells");
    return notebook;
  } catch (error) {
    throw new InputError(`Cannot read the notebook ${path}: ${messageOf(error)}`);
  }
}

/** The output that a message adds, if any. An update changes the earlier displays of its id, in whichever cell. */
function outputOf({ type, content }: Message, displays: Map<unknown, Output[]>): Output[] {
  if (type === "stream") return [{ output_type: type, ...content }];
  const { data, metadata, transient } = content as Partial<Output> & { transient?: { display_id?: string } };
  const namesakes = displays.get(transient?.display_id) ?? [];
  if (type === "update_display_data") for (const output of namesakes) Object.assign(output, { data, metadata });
  if (type !== "display_data") return [];
  const output = { output_type: type, data, metadata };
  if (transient?.display_id) displays.set(transient.display_id, [...namesakes, output]);
  return [output];
}

/** Drops what is left of progress bars, and joins the pieces of a stream. */
function tidied(outputs: readonly Output[]): Output[] {
  const kept: Output[] = [];
  for (const output of outputs) {
    const last = kept.at(-1);
    if (output.name && last?.name === output.name) last.text += `${output.text}`;
    else if (output.name || Object.values(output.data ?? {}).some(Boolean)) kept.push(output);
  }
  return kept;
}

/** Indented as Jupyter does it, except that a figure stays on one line: a line for each point would double the file. */
function notebookText(notebook: object): string {
  const figures: string[] = [];
  const marker = (k: number | string): string => `\0figure ${k}`;
  const hide = (key: string, value: unknown): unknown =>
    key.includes("vnd.plotly") ? marker(figures.push(JSON.stringify(value))) : value;
  return `${JSON.stringify(notebook, hide, 1).replace(/"\\u0000figure (\d+)"/g, (text, k) => figures[k - 1] ?? text)}\n`;
}
