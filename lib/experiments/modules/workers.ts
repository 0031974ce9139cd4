import { dirname, relative, sep } from "node:path";
import { InputError } from "../../core/support/errors.js";
import { sha256 } from "../../support/hash.js";
import { Pool } from "../../support/pool.js";
import type { Series, Unit } from "../unit.js";
import { parseInput, stateOf, unseenAmong, type Inputs } from "./inputs.js";

export interface Request {
  readonly paths: readonly string[];
  /** Without one, the modules are only loaded. */
  readonly unit?: Unit;
}

export interface Answer {
  readonly series: Series[];
  /** All that the modules have read in that worker so far: they may remember it from one unit to the next. */
  readonly inputs: Inputs;
}

/** Runs the users' modules of one campaign, in workers that are new, and so hold nothing of an earlier state of them. */
export class ModuleWorkers {
  /** What the modules have read for this campaign's rows, apart from `loaded`. */
  readonly inputs: Inputs = {};
  /** The files that loading them reads. */
  private loaded: Inputs = {};
  private readonly pool = new Pool<Request, Answer>("experiments/modules/worker.js");
  private cacheable = true;

  constructor(private readonly paths: readonly string[]) {}

  /** Loads the modules, and returns the SHA-256 of the files that this reads. It is the same in any folder. */
  async start(signal: AbortSignal): Promise<string> {
    const { inputs } = await this.pool.run({ paths: this.paths }, signal);
    this.loaded = Object.fromEntries(Object.entries(inputs).filter(([input]) => parseInput(input).kind === "file"));
    return sha256(Object.values(this.loaded).sort().join());
  }

  /** What a cache's key needs. A module may name a file from the current folder. */
  get key(): unknown {
    return [process.cwd(), Object.entries(this.loaded).sort()];
  }

  /** A unit's series, and the inputs under which they may be cached, if they may. */
  async run(unit: Unit, signal: AbortSignal): Promise<{ series: Series[]; inputs?: Inputs }> {
    const { series, inputs: all } = await this.pool.run({ paths: this.paths, unit }, signal);
    const inputs = Object.fromEntries(Object.entries(all).filter(([input, state]) => this.loaded[input] !== state));
    const changed = Object.keys(inputs).find((input) => inputs[input] !== (this.loaded[input] ?? stateOf(input)));
    const edited = changed && parseInput(changed).name;
    if (edited && /\.[cm]?[jt]s$/.test(edited))
      throw new InputError(`${edited} was edited during the run. Run it again.`);
    if (edited) all[changed] = inputs[changed] = "unseen";
    const unseen = unseenAmong(all);
    if (unseen && this.cacheable) {
      const cause = edited ? `${edited}, which changed during the run` : `${unseen}, which we cannot watch for changes`;
      console.warn(`note: the results of ${this.paths.join(" and ")} are not cached. They depend on ${cause}.`);
      this.cacheable = false;
    }
    Object.assign(this.inputs, inputs);
    return { series, inputs: unseen ? undefined : inputs };
  }

  /** `inputs` for a record. Paths start from the first module's folder, so that shards agree wherever they ran. */
  recorded(): Inputs {
    const portable = (input: string): string => {
      const { kind, name } = parseInput(input);
      if (kind === "env" || kind === "unseen") return input;
      return `${kind}:${relative(dirname(this.paths[0]), name).replaceAll(sep, "/")}`;
    };
    return Object.fromEntries(Object.entries(this.inputs).map(([input, state]) => [portable(input), state]));
  }

  close(): void {
    this.pool.close();
  }
}
