// Keeps the files that cells import up to date. Node loads each once, and tslab reloads a module that was edited but not
// those that import it.
import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { importModule, refresh, running } from "../experiments/modules/import.js";

/** A module of the user's that tslab has compiled. */
export interface Compiled {
  readonly path: string;
  readonly data: string;
}

/** The import of a file, as TypeScript compiles it. */
const IMPORT = /^(?:(?:const|var) \S+ = )?(?:__import\w+\(|__exportStar\()?require\("([./][^"]*)"\)/gm;

const require = createRequire(import.meta.url);
const compiled = new Map<string, Compiled>();
let generation = 0;

/** The compiled modules that must be loaded anew: all, if one of them or a file that they import has been edited. */
export function modulesToReload(edited: readonly Compiled[] = []): Compiled[] {
  const same = edited.every(({ path, data }) => (compiled.get(path)?.data ?? data) === data);
  for (const module of edited) compiled.set(module.path, module);
  const before = generation;
  generation = refresh();
  return same && generation === before ? [...edited] : [...compiled.values()];
}

/** Loads the present state of the files that a cell and the compiled modules import, for `require` to find. */
export async function prepareImports(cell: string, folder: string): Promise<void> {
  for (const { path, data } of [{ path: resolve(folder, "cell"), data: cell }, ...compiled.values()]) {
    for (const [, specifier] of data.matchAll(IMPORT)) {
      // A module that this cell does not use must not fail it. If it does use it, `require` fails in turn.
      await prepareImport(specifier, dirname(path)).catch((error) => data === cell && Promise.reject(error));
    }
  }
}

export async function prepareImport(specifier: string, folder: string): Promise<void> {
  const named = resolve(folder, specifier);
  if (!/^[./].*\.(mjs|cjs|json)$/.test(specifier) || !existsSync(named)) return;
  const path = realpathSync(named);
  refresh();
  if (!path.endsWith(".mjs")) return void (await running(() => require(path)));
  const namespace = await importModule(path);
  const exports = Object.defineProperty({}, "__esModule", { value: true });
  for (const name in namespace) Object.defineProperty(exports, name, { enumerable: true, get: () => namespace[name] });
  require.cache[path] = { exports, loaded: true } as NodeJS.Module;
}
