import Module, { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { isModuleNamespaceObject } from "node:util/types";
import { MessageChannel, receiveMessageOnPort, type MessagePort } from "node:worker_threads";
import { packagePath } from "../../support/files.js";
import { load, resolve } from "./hooks.js";
import { areCurrent, parseInput } from "./inputs.js";
import { isInstalled, isOurs, see, seen, watching } from "./watch.js";

const { cache } = createRequire(import.meta.url);

/** Counts the times that users' modules have been forgotten. Between two, each file is loaded once. */
let generation = 0;
let hooked = false;
let reports: MessagePort | undefined;

/** Runs a user's code, and adds all that it imports or reads to `seen`. */
export function running<T>(work: () => T | Promise<T>): Promise<T> {
  if (!hooked) hook();
  // Imports that came before are not this code's.
  receiveReports();
  return watching(async () => {
    try {
      return await work();
    } finally {
      receiveReports();
    }
  });
}

/** Imports a user's module. After a failure the next import starts afresh, as the cure may be a file never seen. */
export function importModule(path: string): Promise<Record<string, unknown>> {
  return running(() => import(`${pathToFileURL(path).href}?hetsched=${generation}`)).catch((error: unknown) => {
    forget();
    throw error;
  });
}

/** If anything that users' modules have read has changed, the next import loads them anew. Returns their generation. */
export function refresh(): number {
  if (!areCurrent(seen)) forget();
  return generation;
}

/** Hooks in a thread of their own do not hear what an ES module imports if it was loaded by `require`. */
export function noteRequiredModules(): void {
  const own = Object.keys(cache).filter((path) => !isOurs(path) && !isInstalled(path));
  if (reports && own.some((path) => isModuleNamespaceObject(cache[path]?.exports))) {
    seen["unseen:an ES module through require"] = "unseen";
  }
}

export function forget(): void {
  generation++;
  for (const input of Object.keys(seen)) {
    // CommonJS files are remembered by path, whatever their URL.
    delete cache[parseInput(input).name];
    delete seen[input];
  }
}

function hook(): void {
  hooked = true;
  const { registerHooks } = Module as { registerHooks?: (hooks: object) => void };
  if (registerHooks) return registerHooks({ resolve, load });
  const { port1, port2 } = new MessageChannel();
  reports = port1;
  const hooks = pathToFileURL(packagePath("dist", "experiments", "modules", "hooks.js"));
  Module.register(hooks, { data: port2, transferList: [port2] });
}

function receiveReports(): void {
  for (let next; reports && (next = receiveMessageOnPort(reports));) see(...(next.message as [string, string]));
}
