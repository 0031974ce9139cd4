import { randomUUID } from "node:crypto";
import { existsSync, realpathSync, statSync } from "node:fs";
import { createRequire, register } from "node:module";
import { parse } from "node:path";
import { pathToFileURL } from "node:url";
import type { Algorithm, AlgorithmLike, Scheduler } from "../../core/algorithms.js";
import { InputError, messageOf } from "../../core/support/errors.js";
import { packagePath } from "../../support/files.js";
import { sourcesOf, type Sources } from "./sources.js";

/** One algorithm of one state of a module. A worker can load it from this. */
export interface Pinned {
  readonly path: string;
  readonly name: string;
  readonly hash: string;
  /** Tells this state from all others. It is the hash, unless that may have missed a file. */
  readonly mark: string;
}

/** Where the functions that `loadAlgorithms` gave out come from. */
const origins = new WeakMap<Scheduler, Pick<Pinned, "path" | "name">>();
const imported = new Map<string, Promise<Algorithm[]>>();

/**
 * The algorithms that a JavaScript or TypeScript module exports: functions under their exported names, and objects with
 * a `run` function. They follow the module: after an edit to it, or to a file that it imports, they run the new code.
 * A campaign runs them on all cores, and caches their results.
 *
 * @example
 * await campaign({ graphs, algorithms: ["heft", ...(await loadAlgorithms("mine.ts"))] });
 */
export async function loadAlgorithms(file: string): Promise<Algorithm[]> {
  const path = existsSync(file) ? realpathSync(file) : file;
  const load = async (): Promise<{ algorithms: Algorithm[]; edited(): boolean }> => {
    const sources = moduleSources(path);
    const stamps = (): string => sources.files.map((one) => statSync(one, { throwIfNoEntry: false })?.ctimeMs).join();
    const before = stamps();
    return { algorithms: await importFresh(path, markOf(sources)), edited: () => stamps() !== before };
  };
  let state = await load();
  return state.algorithms.map((algorithm) => {
    const { name } = algorithm;
    const run: Scheduler = async (...given) => {
      if (state.edited()) state = await load();
      return named(state.algorithms, path, name).run(...given);
    };
    origins.set(run, { path, name });
    return { ...algorithm, run };
  });
}

/** Turns the names that are among `own` into those algorithms. Ours give way, so a new one of ours breaks nothing. */
export function preferring(own: readonly Algorithm[], chosen: readonly AlgorithmLike[]): AlgorithmLike[] {
  return chosen.map((given) => own.find(({ name }) => name === given) ?? given);
}

/** The present state of each algorithm that comes from a module. */
export function pin(algorithms: readonly Algorithm[]): Map<Algorithm, Pinned> {
  const states = new Map<string, Pick<Pinned, "hash" | "mark">>();
  const pinned = new Map<Algorithm, Pinned>();
  for (const algorithm of algorithms) {
    const origin = origins.get(algorithm.run);
    if (!origin) continue;
    if (!states.has(origin.path)) {
      const sources = moduleSources(origin.path);
      if (sources.opaque)
        console.warn(`note: ${sources.opaque} computes the name of an import, so its results are not cached.`);
      states.set(origin.path, { hash: sources.hash, mark: markOf(sources) });
    }
    pinned.set(algorithm, { ...origin, ...states.get(origin.path)! });
  }
  return pinned;
}

export function isPinned(given: AlgorithmLike | Pinned): given is Pinned {
  return typeof given === "object" && !("run" in given);
}

/** Loads a pinned algorithm, in a worker. */
export async function unpin({ path, name, hash, mark }: Pinned): Promise<Algorithm> {
  return named(await importFresh(path, mark, hash), path, name);
}

function moduleSources(path: string): Sources {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new InputError(`Cannot load ${path}: there is no such file.`);
  return sourcesOf([path]);
}

function markOf({ hash, opaque }: Sources): string {
  return opaque ? randomUUID() : hash;
}

let hooked = false;

function importFresh(path: string, mark: string, hash?: string): Promise<Algorithm[]> {
  const url = `${pathToFileURL(path).href}?hetsched=${mark}`;
  const load = async (): Promise<Algorithm[]> => {
    if (!hooked) register(pathToFileURL(packagePath("dist", "experiments", "modules", "hooks.js")));
    hooked = true;
    // CommonJS files are remembered by path, whatever their URL.
    for (const file of moduleSources(path).files) delete createRequire(path).cache[file];
    const exported = await import(url).catch((cause: unknown) => {
      throw new InputError(`Cannot load ${path}: ${messageOf(cause)}`, { cause });
    });
    if (hash && hash !== moduleSources(path).hash)
      throw new InputError(`${path} was edited during the run. Run it again.`);
    return algorithmsIn(exported, path);
  };
  if (!imported.has(url)) imported.set(url, load());
  return imported.get(url)!;
}

/** The default export may be one algorithm, or a list or an object of them, as it is in CommonJS. */
function algorithmsIn({ default: main, ...others }: Record<string, unknown>, path: string): Algorithm[] {
  const from = (value: unknown, key?: string): Algorithm[] => {
    const given = Object(value) as Partial<Algorithm>;
    const name = given.name && given.name !== "default" ? given.name : undefined;
    if (typeof value === "function") return [{ name: key ?? name ?? parse(path).name, run: value as Scheduler }];
    if (typeof given.run === "function") return [{ ...given, name: name ?? key ?? parse(path).name, run: given.run }];
    return Array.isArray(value) ? value.flatMap((item) => from(item)) : [];
  };
  const entries = Object.entries({ ...(from(main).length === 0 && Object(main)), ...others });
  const all = [...from(main), ...entries.flatMap(([key, value]) => (key === "module.exports" ? [] : from(value, key)))];
  const found = all.filter((one, k) => all.findIndex(({ name, run }) => name === one.name && run === one.run) === k);
  const twice = found.find((one, k) => found.findIndex(({ name }) => name === one.name) !== k);
  if (twice) throw new InputError(`${path} exports two algorithms called "${twice.name}".`);
  if (found.length > 0) return found;
  throw new InputError(`${path} exports no algorithm: a function, or an object with a name and a run function.`);
}

function named(algorithms: readonly Algorithm[], path: string, name: string): Algorithm {
  const found = algorithms.find((algorithm) => algorithm.name === name);
  if (!found) throw new InputError(`${path} no longer exports the algorithm "${name}".`);
  return found;
}
