import { createRequire } from "node:module";
import { inspect } from "node:util";
import { runInThisContext } from "node:vm";
import { enterCell, type Cell } from "../core/support/cell.js";
import { messageOf } from "../core/support/errors.js";
import { lazy } from "../support/lazy.js";
import { HOOKS, lineFinders } from "./compiler.js";
import { prepareImport, prepareImports, type Compiled } from "./imports.js";
import { entryOf, isProvided } from "./packages.js";
import { inCell, inModule, traceback, type Failure, type Locator } from "./traceback.js";
import { FORCING } from "./watchdog.js";

/** A cell as tslab compiles it: a CommonJS module that exports the notebook's variables. */
export interface Converted {
  readonly output?: string;
  /** The modules of the user's own that it imports, if they were not compiled before. */
  readonly sideOutputs?: readonly Compiled[];
  /** The export that holds the value of the cell's last expression. */
  readonly lastExpressionVar?: string;
  /** Whether it names the variables of earlier cells as if they were in scope, and not as `exports.name`. */
  readonly bare?: boolean;
}

/** Runs compiled cells. tslab's own way cannot stop a cell after an `await`, and forgets a stopped cell's variables. */
export class Executor {
  /** Where imports start from, even if a cell moves to another folder. */
  private readonly folder = process.cwd();
  private controller = new AbortController();
  /** By the file name that code has in a stack. */
  private readonly compiled = new Map<string, Locator>();
  private readonly awaitedAt = new WeakMap<object, string | undefined>();

  constructor(
    private readonly variables: Record<string, unknown>,
    private readonly load: NodeJS.Require,
  ) {
    Error.stackTraceLimit = 100;
    Object.defineProperty(globalThis, HOOKS, { value: { resume: this.resume.bind(this), rethrow } });
  }

  /** Returns nothing if the cell ran to its end. */
  async run(
    source: string,
    count: number,
    converted: Converted,
    display: Cell["display"],
  ): Promise<Failure | undefined> {
    // Until there is an interrupt the cells share a signal, so that one also stops what earlier cells left running.
    if (this.controller.signal.aborted) this.controller = new AbortController();
    const { signal } = this.controller;
    enterCell({ signal, display });
    const filename = `cell-${this.compiled.size + 1}`;
    this.compiled.set(filename, inCell(count, source, lineFinders.get(converted.output!)!));
    for (const { path, data } of converted.sideOutputs ?? [])
      this.compiled.set(path, inModule(path, lineFinders.get(data)!));
    lineFinders.clear();
    this.shareVariables();

    const before = { ...this.variables };
    let stop = (): void => {};
    try {
      await new Promise((resolve, reject) => {
        signal.addEventListener("abort", (stop = () => reject(signal.reason)));
        this.evaluate(converted, filename).then(resolve, reject);
      });
      return undefined;
    } catch (error) {
      // A cell starts by clearing what it declares. Those that it did not get to have their old values back.
      for (const [name, value] of Object.entries(before))
        if (this.variables[name] === undefined) this.variables[name] = value;
      const cause: unknown = signal.aborted ? signal.reason : error;
      const traceback = (signal.aborted ? messageOf(cause) : this.describe(cause)).split("\n");
      return { ename: cause instanceof Error ? cause.name : "Error", evalue: messageOf(cause), traceback };
    } finally {
      signal.removeEventListener("abort", stop);
    }
  }

  interrupt(forced: boolean): void {
    this.controller.abort(new Interrupt("Interrupted. The variables are kept."));
    if (!forced) return;
    // A module that was stopped while it loaded must load again.
    const { cache } = createRequire(import.meta.url);
    for (const [path, module] of Object.entries(cache)) if (!module?.loaded) delete cache[path];
  }

  /** Reports an error that no cell was waiting for. */
  reportStray(kind: string, error: unknown): void {
    if (!(error instanceof Interrupt) && error !== FORCING) console.error(`${kind}: ${this.describe(error)}`);
  }

  private async evaluate({ output, lastExpressionVar, bare }: Converted, filename: string): Promise<void> {
    // TypeScript compiles `import(name)` to a `require`, which cannot wait for a module to load anew.
    const code = output!.replaceAll("=> __importStar(require(", "=> require.importing(__importStar)((");
    const body = runInThisContext(
      `(async function (exports, require) { ${bare ? "with (exports)" : ""} {\n${code}\n} })`,
      { filename, lineOffset: -1 },
    );
    // A forced stop must not unwind through tslab's queue of cells.
    await new Promise(setImmediate);
    this.controller.signal.throwIfAborted();
    await this.resume(prepareImports(code, this.folder));
    const importing = (wrap: (exports: unknown) => unknown) => (specifier: string) =>
      prepareImport(specifier, this.folder).then(() => wrap(this.require(specifier)));
    await body(this.variables, Object.assign(this.require.bind(this), this.load, { importing }));
    if (!lastExpressionVar) return;
    const last = this.variables[lastExpressionVar];
    delete this.variables[lastExpressionVar];
    const value = await this.resume(last);
    if (value === undefined || value === null) return;
    if (typeof value !== "object") return console.log(value);
    await (await import("./show.js")).showValue(value);
  }

  private require(specifier: string): unknown {
    if (!isProvided(specifier)) return this.load(specifier);
    const entry = entryOf(specifier);
    try {
      this.load.resolve(entry);
    } catch {
      return lazy(entry);
    }
    return this.load(entry);
  }

  /** What a cell awaits. It does not go on if it was interrupted meanwhile, even when another cell has begun since. */
  private async resume(awaited: unknown): Promise<unknown> {
    const { signal } = this.controller;
    const cleaningUp = signal.aborted;
    try {
      return await awaited;
    } catch (error) {
      if (error instanceof Object && !this.awaitedAt.has(error)) this.awaitedAt.set(error, new Error().stack);
      throw error;
    } finally {
      if (!cleaningUp) signal.throwIfAborted();
    }
  }

  private describe(error: unknown): string {
    return process.env.HETSCHED_DEBUG
      ? inspect(error)
      : traceback(error, this.compiled, this.awaitedAt.get(error as object));
  }

  /** tslab compiles `{ graph }` as if `graph` were global when it comes from an earlier cell. This makes it so. */
  private shareVariables(): void {
    for (const name of Object.keys(this.variables).filter((name) => !(name in globalThis))) {
      const set = (value: unknown): unknown => Object.defineProperty(globalThis, name, { value, writable: true });
      Object.defineProperty(globalThis, name, { configurable: true, get: () => this.variables[name], set });
    }
  }
}

class Interrupt extends Error {
  override name = "AbortError";
}

/** A loop that skips its failures must not skip an interrupt. */
function rethrow(caught: unknown): void {
  if (caught instanceof Interrupt) throw caught;
}
