import { existsSync } from "node:fs";
import { InvalidArgumentError, Option, type Command } from "commander";
import { DEFAULTS, type AlgorithmLike } from "../core/algorithms.js";
import { OPTIMA, SOLVERS } from "../core/lp/solve.js";
import { EDGE_RANKS } from "../core/model/network.js";
import { RANKS } from "../core/offline/heft.js";
import { ARRIVALS } from "../core/online/simulate.js";
import { readSquare } from "../formats/table/matrix.js";

export function integer(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

export function list(text: string): string[] {
  return text.split(",").map((item) => item.trim());
}

function positive(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("It must be a number above zero.");
  return Number(text);
}

export function withSeed(command: Command): Command {
  return command.option("--seed <s>", `for everything random (default: ${DEFAULTS.seed})`, integer);
}

export function withJobs(command: Command): Command {
  return command.option("--jobs <n>", "worker threads (default: one a core)", integer);
}

export function withSolver(command: Command): Command {
  return command
    .addOption(new Option("--solver <name>", `the LP solver (default: ${DEFAULTS.solver})`).choices(SOLVERS))
    .option("--time-limit <seconds>", "for each LP (default: 600)", positive);
}

/** One number, or rows such as `100,10/10,50`, or a file with that matrix. */
function perPair(text: string): number | number[][] {
  if (Number.isNaN(Number(text)) && existsSync(text)) return readSquare(text);
  const rows = text
    .split("/")
    .map((row) => list(row).map((cell) => (/^inf/i.test(cell) ? Infinity : Number(cell || NaN))));
  if (rows.flat().some(Number.isNaN))
    throw new InvalidArgumentError("Write a number, rows such as 100,10/10,50, or the name of a file.");
  return rows.flat().length === 1 ? rows[0][0] : rows;
}

/** The options of `NetworkOptions`. */
export function withNetworkFlags(command: Command): Command {
  return command
    .option(
      "--bandwidth <b>",
      "data per unit of time; for pairs of types, rows such as 100,10/10,50 or a file with them",
      perPair,
    )
    .option("--latency <l>", "the time that each transfer takes on top, written like --bandwidth", perPair)
    .option("--shared-memory <types>", "the types whose processors share one memory, such as cpu", list)
    .addOption(
      new Option("--edge-rank <over>", "the pairs that ranks average over (default: distinct)").choices(EDGE_RANKS),
    );
}

/** The options of `Conventions`. */
export function withConventions(
  command: Command,
  budget: string = `steps for best (default: ${DEFAULTS.budget})`,
): Command {
  return withNetworkFlags(withSeed(withSolver(command)))
    .addOption(
      new Option("--optimum <which>", `the LP optimum to round (default: ${DEFAULTS.optimum})`).choices(OPTIMA),
    )
    .addOption(new Option("--rank <over>", `what HEFT averages over (default: ${DEFAULTS.rank})`).choices(RANKS))
    .option("--no-insertion", "HEFT only appends tasks")
    .addOption(
      new Option("--arrival <order>", `how tasks reach online algorithms (default: ${DEFAULTS.arrival})`).choices(
        ARRIVALS,
      ),
    )
    .option("--budget <n>", budget, integer);
}

function share(text: string): number {
  if (!(Number(text || NaN) >= 0)) throw new InvalidArgumentError("It must be a number from zero, such as 0.3.");
  return Number(text);
}

/** The options that only the simulator has. */
export function withRuntimeFlags(command: Command): Command {
  return command
    .option("--bus <b>", "the bandwidth that all transfers share", positive)
    .option("--error <e>", "the standard deviation of an actual time, as a share of its estimate", share);
}

export function withModule(command: Command): Command {
  return command.option("--module <file>", "a JavaScript or TypeScript file that exports algorithms of your own");
}

/** The algorithms of these names, those of a module in preference to ours. No names mean all of its own and `usual`. */
export async function chosenAlgorithms(
  names: readonly string[] | undefined,
  module: string | undefined,
  usual: readonly string[] = [],
): Promise<readonly AlgorithmLike[]> {
  if (module === undefined) return names ?? usual;
  const { loadAlgorithms, preferring } = await import("../experiments/modules/load.js");
  const own = await loadAlgorithms(module);
  return preferring(own, names ?? [...new Set([...own.map(({ name }) => name), ...usual])]);
}

export function withTraces(command: Command): Command {
  return command
    .option("--traces <dir>", "use the authors' traces, from the root of their repository")
    .addOption(new Option("--download", "fetch the authors' traces, and keep them for later runs").conflicts("traces"))
    .addOption(
      new Option("--builtin", "use our generated benchmark even after a download").conflicts(["traces", "download"]),
    );
}
