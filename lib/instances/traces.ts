import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError, messageOf } from "../core/support/errors.js";
import { cachePath, packagePath, writeWhole } from "../support/files.js";
import { sha256 } from "../support/hash.js";
import { activeSignal } from "../core/support/interrupt.js";
import { eachAtOnce } from "../support/parallel.js";
import { withProgress } from "../core/support/progress.js";
import { Downloader } from "./download.js";

const COMMIT = "c115d1a0a730371377ba9e83ae7e127baedaf535";
const ORIGIN = `https://raw.githubusercontent.com/marcosamaris/heterogeneous-SWF/${COMMIT}`;

/** The SHA-256 of each of the authors' files, by its path in their repository. */
export function publishedSums(): Map<string, string> {
  const lines = readFileSync(packagePath("data", "traces.sha256"), "utf8").trim().split("\n");
  return new Map(lines.map((line) => line.trim().split(/\s+/).reverse() as [string, string]));
}

/** The folder of the traces, if an earlier download fetched them all. */
export function downloadedTraces(): string | undefined {
  const folder = cachePath("traces", COMMIT);
  return [...publishedSums().keys()].every((path) => existsSync(join(folder, path))) ? folder : undefined;
}

/**
 * Fetches the authors' traces into the cache and returns their folder. A file is kept only if its checksum is right,
 * and is not fetched again. `$HETSCHED_TRACES_URL` names a mirror.
 */
export async function downloadTraces(
  origin: string = process.env.HETSCHED_TRACES_URL || ORIGIN,
  sums: ReadonlyMap<string, string> = publishedSums(),
  signal?: AbortSignal,
): Promise<string> {
  const folder = cachePath("traces", COMMIT);
  const missing = [...sums].filter(([path, sum]) => {
    return !existsSync(join(folder, path)) || sha256(readFileSync(join(folder, path))) !== sum;
  });
  if (missing.length === 0) return folder;
  console.warn(`Downloading ${missing.length} traces from ${origin} …`);
  const stop = activeSignal(signal);
  const downloader = new Downloader(stop);
  let done = 0;
  await withProgress("Download", (report) =>
    eachAtOnce(missing, 4, async ([path, sum]) => {
      const url = `${origin.replace(/\/$/, "")}/${path}`;
      const content = await downloader.fetch(url, sum).catch((cause: unknown) => {
        stop.throwIfAborted();
        const advice = "Run again to resume, or give a clone with --traces.";
        throw new InputError(`Cannot download ${url}: ${messageOf(cause)}. ${advice}`, { cause });
      });
      writeWhole(join(folder, path), content);
      report(++done / missing.length);
    }),
  ).finally(() => downloader.close());
  return folder;
}

export interface SourceOptions {
  readonly traces?: string;
  readonly download?: boolean;
  readonly builtin?: boolean;
}

/** The folder of the traces to use, or `undefined` for the builtin benchmark. Only `download` uses the network. */
export async function chooseTraces({ traces, download, builtin }: SourceOptions): Promise<string | undefined> {
  if (builtin) return undefined;
  return traces ?? (download ? downloadTraces() : downloadedTraces());
}

export function describeSource(traces: string | undefined): string {
  return traces === undefined
    ? "Source: builtin, our generated benchmark. These are not the authors' data: for those, add --download or --traces DIR."
    : "Source: traces, the authors' benchmark. For our generated one, use --builtin instead.";
}
