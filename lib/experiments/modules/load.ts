import { realpathSync, statSync } from "node:fs";
import { parse } from "node:path";
import type { Algorithm, Scheduler } from "../../core/algorithms.js";
import { isPolicy, type Policy } from "../../core/runtime/policy.js";
import { InputError, messageOf } from "../../core/support/errors.js";
import { forget, importModule, refresh, running } from "./import.js";
import { unseenAmong } from "./inputs.js";
import { seen } from "./watch.js";

/** Where a module exports an algorithm. A worker can load it from this. */
export interface Origin {
  readonly path: string;
  readonly name: string;
}

/**
 * The algorithms that a JavaScript or TypeScript module exports: functions under their exported names, and objects with
 * a `run` or a `policy` function. They follow the module: after an edit to it, or to a file that it reads, they run the new code.
 * A campaign runs them on all cores, and caches their results.
 *
 * @example
 * await campaign({ graphs, algorithms: ["heft", ...(await loadAlgorithms("mine.ts"))] });
 */
export async function loadAlgorithms(file: string): Promise<Algorithm[]> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new InputError(`Cannot load ${file}: there is no such file.`);
  const path = realpathSync(file);
  if (unseenAmong(seen)) forget();
  const loadedIn = refresh();
  let generation = loadedIn;
  let algorithms = await algorithmsAt(path);
  return algorithms.map((algorithm) => {
    const { name } = algorithm;
    const run: Scheduler = async (...given) => {
      const now = refresh();
      if (now !== generation) [algorithms, generation] = [await algorithmsAt(path), now];
      return running(() => named(algorithms, { path, name }).run(...given));
    };
    // On the function, so that a copy of the algorithm with another `run` is not taken for this one.
    const followed = { ...algorithm, run: Object.assign(run, { origin: { path, name } }) };
    if (!isPolicy(algorithm)) return followed;
    // The simulator cannot wait for an import.
    const policy: Policy["policy"] = (runtime) => {
      if (refresh() === loadedIn) return algorithm.policy(runtime);
      throw new InputError(`A module has been edited since ${name} was loaded. Call loadAlgorithms again.`);
    };
    return { ...followed, policy };
  });
}

/** A policy that can be listed among algorithms. */
export function asAlgorithm(policy: Policy): Algorithm & Policy {
  const run = (): never => {
    throw new InputError(`${policy.name} runs only in the simulator: use simulate.`);
  };
  return { ...policy, run };
}

export function originOf({ run }: Algorithm): Origin | undefined {
  return (run as { origin?: Origin }).origin;
}

/** Turns the names that are among `own` into those algorithms. Ours give way, so a new one of ours breaks nothing. */
export function preferring<T>(own: readonly Algorithm[], chosen: readonly T[]): (T | Algorithm)[] {
  return chosen.map((given) => own.find(({ name }) => name === given) ?? given);
}

export async function algorithmsAt(path: string): Promise<Algorithm[]> {
  const exported = await importModule(path).catch((cause: unknown) => {
    throw new InputError(`Cannot load ${path}: ${messageOf(cause)}`, { cause });
  });
  return algorithmsIn(exported, path);
}

/** The default export may be one algorithm, or a list or an object of them, as it is in CommonJS. */
function algorithmsIn({ default: main, ...others }: Record<string, unknown>, path: string): Algorithm[] {
  const from = (value: unknown, key?: string): Algorithm[] => {
    const given = Object(value) as Partial<Algorithm>;
    const name = given.name && given.name !== "default" ? given.name : undefined;
    if (typeof value === "function") return [{ name: key ?? name ?? parse(path).name, run: value as Scheduler }];
    if (isPolicy(value)) return [asAlgorithm({ ...value, name: name ?? key ?? parse(path).name })];
    if (typeof given.run === "function") return [{ ...given, name: name ?? key ?? parse(path).name, run: given.run }];
    return Array.isArray(value) ? value.flatMap((item) => from(item)) : [];
  };
  const entries = Object.entries({ ...(from(main).length === 0 && Object(main)), ...others });
  const all = [...from(main), ...entries.flatMap(([key, value]) => (key === "module.exports" ? [] : from(value, key)))];
  const codeOf = (one: Algorithm): unknown => (isPolicy(one) ? one.policy : one.run);
  const found = all.filter(
    (one, k) => all.findIndex((other) => other.name === one.name && codeOf(other) === codeOf(one)) === k,
  );
  const twice = found.find((one, k) => found.findIndex(({ name }) => name === one.name) !== k);
  if (twice) throw new InputError(`${path} exports two algorithms called "${twice.name}".`);
  if (found.length > 0) return found;
  throw new InputError(`${path} exports no algorithm: a function, or an object with a name and a run function.`);
}

export function named(algorithms: readonly Algorithm[], { path, name }: Origin): Algorithm {
  const found = algorithms.find((algorithm) => algorithm.name === name);
  if (!found) throw new InputError(`${path} no longer exports the algorithm "${name}".`);
  return found;
}
