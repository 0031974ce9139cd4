// Sees what a user's code reads, by standing between it and Node's functions. Its imports are reported by hooks.ts.
import childProcess from "node:child_process";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { Socket } from "node:net";
import { resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import threads from "node:worker_threads";
import { installedPath, packagePath } from "../../support/files.js";
import { PACKAGES } from "../versions.js";
import { parseInput, stateOf, type Inputs, type Kind } from "./inputs.js";

/** What `versions` covers already. */
const OURS = [packagePath("dist"), ...PACKAGES.map((name) => fs.realpathSync(installedPath(name)!))];
/** The variables that Node itself looks up. */
const NODES_OWN = /^(NODE_|WATCH_REPORT_|FORCE_COLOR$|NO_COLOR$)/;

/** What has been read in this thread while `watching`. */
export const seen: Inputs = {};
let watchers = 0;
let hidden = false;
let installed = false;

export function isOurs(path: string): boolean {
  return OURS.some((folder) => path.startsWith(folder + sep));
}

export function isInstalled(path: string): boolean {
  return path.includes(`${sep}node_modules${sep}`);
}

/** Runs a user's code, and adds what it reads to `seen`. */
export async function watching<T>(work: () => T | Promise<T>): Promise<T> {
  if (!installed) install();
  watchers++;
  try {
    return await work();
  } finally {
    watchers--;
  }
}

/** Runs code whose reading is no input, such as the compiler or Node's own. */
export function unwatched<T>(work: () => T): T {
  const before = hidden;
  hidden = true;
  try {
    return work();
  } finally {
    hidden = before;
  }
}

/** Notes an input. Only workers fill the cache, so the main thread spares itself the files of installed packages. */
export function see(input: string, state?: string): void {
  if (watchers === 0 || hidden || input in seen) return;
  const { name } = parseInput(input);
  if (isOurs(name) || (threads.isMainThread && isInstalled(name))) return;
  seen[input] = state ?? unwatched(() => stateOf(input));
}

function install(): void {
  installed = true;
  const onFiles = (names: string[], listener: (...given: unknown[]) => void): void => {
    for (const name of names) for (const owner of [fs, fs.promises]) listen(owner, [name, `${name}Sync`], listener);
  };
  onFiles(["readFile", "createReadStream", "openAsBlob", "copyFile"], (path) => seePath("file", path));
  onFiles(["stat", "lstat", "exists", "access", "readlink"], (path) => seePath("file", path));
  onFiles(["open"], (path, flags) => /^[aw]/.test(typeof flags === "string" ? flags : "") || seePath("file", path));
  onFiles(["readdir", "opendir"], (path, options) =>
    Object(options).recursive ? see("unseen:a tree of folders") : seePath("folder", path),
  );
  onFiles(["glob", "cp"], () => see("unseen:a tree of folders"));
  const starters = ["spawn", "exec", "execFile", "fork"].flatMap((name) => [name, `${name}Sync`]);
  listen(childProcess, starters, () => see("unseen:another program"));
  listen(Socket.prototype, ["connect"], () => see("unseen:the network"));
  listen(process, ["dlopen"], () => see("unseen:a native addon"));
  listen(threads, ["Worker"], (script) => isOurs(String(script)) || see("unseen:a thread of its own"));
  if (!threads.isMainThread) watchEnvironment();
  syncBuiltinESMExports();
}

/** Tells `listener` of each call of these functions. */
function listen(owner: object, names: readonly string[], listener: (...given: unknown[]) => void): void {
  for (const name of names.filter((one) => one in owner)) {
    const spy = new Proxy(Reflect.get(owner, name), {
      apply(original, self, given) {
        listener(...given);
        return unwatched(() => Reflect.apply(original, self, given));
      },
      construct(original, given, target) {
        listener(...given);
        return unwatched(() => Reflect.construct(original, given, target));
      },
    });
    Reflect.set(owner, name, spy);
  }
}

/** A file descriptor was seen when it was opened, unless it is the standard input. */
function seePath(kind: Kind, path: unknown): void {
  if (path === 0) see("unseen:the standard input");
  else if (path instanceof URL) see(`${kind}:${fileURLToPath(path)}`);
  else if (typeof path === "string" || Buffer.isBuffer(path)) see(`${kind}:${resolve(String(path))}`);
}

function watchEnvironment(): void {
  const looking = <T>(name: string | symbol, found: T): T => {
    if (typeof name === "string" && !NODES_OWN.test(name)) see(`env:${name}`);
    return found;
  };
  process.env = new Proxy(process.env, {
    get: (env, name) => looking(name, Reflect.get(env, name)),
    has: (env, name) => looking(name, name in env),
    set: (env, name, value) => Reflect.set(env, name, value),
  });
}
