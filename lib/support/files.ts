import { accessSync, constants, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import writeFileAtomic from "write-file-atomic";
import { InputError, messageOf } from "../core/support/errors.js";

/** A path inside the installed package, such as `packagePath("data", "results")`. */
export function packagePath(...parts: string[]): string {
  return join(fileURLToPath(new URL("../..", import.meta.url)), ...parts);
}

/** A path inside the user's cache: `$HETSCHED_CACHE`, or else `hetsched` under `$XDG_CACHE_HOME` or `~/.cache`. */
export function cachePath(...parts: string[]): string {
  const { HETSCHED_CACHE, XDG_CACHE_HOME } = process.env;
  return join(HETSCHED_CACHE || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "hetsched"), ...parts);
}

/** Writes a file whole or not at all, and makes its folder. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    // A pipe or a device such as /dev/stdout must be written to, not replaced.
    if (existsSync(path) && !statSync(path).isFile()) writeFileSync(path, content);
    else writeFileAtomic.sync(path, typeof content === "string" ? content : Buffer.from(content), { fsync: false });
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${messageOf(error)}`);
  }
}

/** Fails now, rather than after a long computation, if a file could not be written. */
export function checkWritable(path: string): void {
  try {
    if (existsSync(path) && statSync(path).isDirectory()) throw new Error("it is a folder");
    mkdirSync(dirname(path), { recursive: true });
    accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${messageOf(error)}`);
  }
}

/** The folder of a package that code in the folder `from` can import. */
export function installedPath(name: string, from: string = packagePath()): string | undefined {
  const roots = createRequire(join(from, "index.js")).resolve.paths(name) ?? [];
  return roots.map((root) => join(root, name)).find((folder) => existsSync(folder));
}

/** The version of the package in a folder. */
export function versionAt(folder: string): string {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).version;
}
