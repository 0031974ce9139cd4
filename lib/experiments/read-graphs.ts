import { existsSync, statSync } from "node:fs";
import { basename, dirname, extname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { printNote } from "../formats/format.js";
import { READ_OPTIONS, readGraph, type ReadOptions } from "../formats/read.js";
import type { TaskGraph } from "../core/model/graph.js";
import { changed } from "../core/model/links.js";
import { InputError, noteUnknown, only } from "../core/support/errors.js";
import { pause, type Interruptible } from "../core/support/interrupt.js";
import { withProgress } from "../core/support/progress.js";
import { recordPath } from "./results.js";

/**
 * Reads the graphs of a campaign from files, folders or globs. Each is named by its path from the folder that holds them
 * all, without the extension. One that states no family takes its subfolder for it. A warning or a report that several
 * files share is given once.
 *
 * @example
 * const graphs = await readGraphs("workflows/*.json", { speedups: [10] });
 */
export async function readGraphs(
  patterns: string | readonly string[],
  options: ReadOptions & Interruptible = {},
): Promise<TaskGraph[]> {
  noteUnknown(options, [...READ_OPTIONS, "signal"], "readGraphs");
  const files = await filesOf([patterns].flat());
  const [reports, notes] = [new Digest(), new Digest()];
  const graphs: TaskGraph[] = [];
  try {
    await withProgress("Reading graphs", async (progress) => {
      for (const { file, name, folder } of namesOf(files)) {
        await pause(options.signal);
        const report = options.report && reports.listenerFor(file);
        const graph = readGraph(file, { ...only(options, READ_OPTIONS), report, note: notes.listenerFor(file) });
        progress(graphs.push(changed(graph, { name, family: graph.family ?? folder })) / files.length);
      }
    });
  } finally {
    for (const line of reports.lines()) options.report?.(line);
    for (const line of notes.lines()) (options.note ?? printNote)(line);
  }
  return graphs;
}

/** Messages about many files. Those that differ only in the file and in numbers become one. */
class Digest {
  private readonly heard = new Map<string, { message: string; files: Set<string> }>();

  listenerFor(file: string): (message: string) => void {
    return (message) => {
      const gist = message.replaceAll(file, "").replace(/\d+(\.\d+)?/g, "");
      const known = this.heard.get(gist);
      if (known) known.files.add(file);
      else this.heard.set(gist, { message, files: new Set([file]) });
    };
  }

  lines(): string[] {
    return [...this.heard.values()].map(({ message, files: [, ...others] }) => {
      const some = others.slice(0, 3).join(", ") + (others.length > 3 ? ` and ${others.length - 3} more` : "");
      return others.length > 0 ? `${message} Similarly in ${some}.` : message;
    });
  }
}

/** What lies among graphs without being one: StarPU's description of the machine, and the results of a campaign. */
function isCompanion(file: string): boolean {
  return basename(file) === "platform.rec" || file.endsWith(".record.json") || existsSync(recordPath(file));
}

/** In an order that no file system or locale changes, so that shards agree. Numbers count by value. */
async function filesOf(patterns: readonly string[]): Promise<string[]> {
  const { convertPathToPattern, glob } = await import("tinyglobby");
  const files = new Map<string, string>();
  for (const pattern of patterns) {
    const stats = statSync(pattern, { throwIfNoEntry: false });
    const inside = stats?.isDirectory()
      ? `${convertPathToPattern(join(pattern, "."))}/**`
      : pattern.replaceAll(sep, "/");
    const found =
      stats && !stats.isDirectory()
        ? [pattern]
        : (await glob(inside, { expandDirectories: false, absolute: isAbsolute(pattern) })).filter(
            (file) => !isCompanion(file),
          );
    if (found.length === 0) throw new InputError(`No file matches "${pattern}".`);
    for (const file of found) files.set(resolve(file), file);
  }
  const keyOf = (path: string): string =>
    `${path.replaceAll(sep, "/").replace(/\d+/g, (digits) => digits.padStart(20, "0"))}\0${path}`;
  return [...files].sort(([a], [b]) => (keyOf(a) < keyOf(b) ? -1 : 1)).map(([, file]) => file);
}

function namesOf(files: readonly string[]): { file: string; name: string; folder?: string }[] {
  let root = dirname(resolve(files[0] ?? "."));
  while (root !== dirname(root) && !files.every((file) => resolve(file).startsWith(root + sep))) root = dirname(root);
  const paths = files.map((file) => relative(root, file).replaceAll(sep, "/"));
  const stems = paths.map((path) => path.slice(0, path.length - extname(path).length));
  const names = new Set(stems).size === stems.length ? stems : paths;
  return files.map((file, k) => ({
    file,
    name: names[k],
    folder: paths[k].includes("/") ? dirname(paths[k]) : undefined,
  }));
}
