import { existsSync } from "node:fs";
import { join } from "node:path";
import picomatch from "picomatch";
import { InputError, noteUnknown } from "../core/support/errors.js";
import { BLOCK_SIZES } from "./generators/kernel-times.js";
import { TILED, TILED_APPLICATIONS, type TiledApplication } from "./generators/tile-algorithms.js";
import { tiledName } from "./generators/tiled.js";

type Shape =
  | { readonly application: TiledApplication; readonly blocks: number; readonly blockSize: number }
  | { readonly application: "fork-join"; readonly phases: number; readonly width: number };

/** One of the paper's 105 instances. It is a description: `loadInstance` makes the graph. */
export type Instance = Shape & {
  readonly name: string;
  readonly types: number;
  readonly tasks: number;
  /** The authors' file. Without one, the graph is generated from `seed`. */
  readonly path?: string;
  readonly seed: number;
};

export interface BenchmarkOptions {
  /** The root of the authors' repository. Without it, the instances are our own, generated. */
  readonly traces?: string;
  /** Keeps the instances whose name matches this glob, or any of these. */
  readonly only?: string | readonly string[];
  /** Leaves out those that match this one. */
  readonly exclude?: string;
  /** The default is 1. */
  readonly seed?: number;
}

/** The paper's benchmark (Section 6.1) for 2 or 3 types. */
export function benchmark(types: 2 | 3, options: BenchmarkOptions = {}): Instance[] {
  noteUnknown(options, ["traces", "only", "exclude", "seed"], "benchmark");
  const { traces, seed = 1 } = options;
  const all = [
    ...TILED_APPLICATIONS.flatMap((application) =>
      BLOCK_SIZES.flatMap((blockSize) =>
        [5, 10, 20].map((blocks) => {
          const name = tiledName(application, blockSize, blocks);
          return { name, application, blockSize, blocks, tasks: TILED[application].tasks(blocks) };
        }),
      ),
    ),
    ...[2, 5, 10].flatMap((phases) =>
      [100, 200, 300, 400, 500].map((width) => {
        const name = `forkJoin-${phases}-${width}`;
        return { name, application: "fork-join" as const, phases, width, tasks: phases * (width + 1) + 1 };
      }),
    ),
  ];
  return select(all, options).map((shape) => {
    const path = traces === undefined ? undefined : join(traces, tracePath(shape.name, types));
    if (path && !existsSync(path)) {
      throw new InputError(`${path} is missing. --traces takes the root of the authors' repository.`);
    }
    return { ...shape, types, path, seed };
  });
}

/** Those whose name `only` matches and `exclude` does not. */
export function select<T extends { readonly name: string }>(
  all: readonly T[],
  { only, exclude }: BenchmarkOptions,
): T[] {
  const matcher = (globs: string | readonly string[]): picomatch.Matcher => picomatch([globs].flat().filter(Boolean));
  const [wanted, unwanted] = [only === undefined ? () => true : matcher(only), matcher(exclude ?? [])];
  const chosen = all.filter(({ name }) => wanted(name) && !unwanted(name));
  if (chosen.length > 0) return chosen;
  const examples = `${all[0].name} and ${all.at(-1)!.name}`;
  throw new InputError(`No instance matches "${[only ?? "*"].flat().join(", ")}". Names are like ${examples}.`);
}

/** Where an instance is in the authors' repository. */
export function tracePath(name: string, types: number): string {
  return `${types}_resources/formatedTasks_${types}/${name.split("-")[0]}/${name}.txt`;
}
