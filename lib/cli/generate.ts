import { InvalidArgumentError, Option, type Command } from "commander";
import { formatGraph, GRAPH_FORMATS, type GraphFormat } from "../formats/write.js";
import { TILED_APPLICATIONS } from "../instances/generators/tile-algorithms.js";
import type * as Generators from "../instances/index.js";
import type { TaskGraph } from "../core/model/graph.js";
import { InputError } from "../core/support/errors.js";
import { integer, withSeed } from "./options.js";

type Options = Record<"blocks" | "blockSize" | "phases" | "width" | "layers" | "tasks" | "size", number> & {
  ccr?: number;
};
type Make = (generators: typeof Generators, options: Options) => TaskGraph;

function ratio(text: string): number {
  if (!(Number(text.trim() || NaN) >= 0)) throw new InvalidArgumentError("It must be a number of zero or more.");
  return Number(text);
}

/** `generate`, with a subcommand for each kind of graph. */
export function addGenerateCommand(program: Command): void {
  const generate = program.command("generate").description("print a generated graph");
  const add = (name: string, sizes: Record<string, string>, make: Make, usual: GraphFormat = "trace"): Command => {
    const command = generate.command(name);
    for (const [flag, meaning] of Object.entries(sizes)) command.requiredOption(`--${flag} <n>`, meaning, integer);
    const format = `the format (default: ${usual === "trace" ? "trace, or json with --ccr" : usual})`;
    return withSeed(command)
      .option("--types <q>", "types of processor (default: 2)", integer)
      .option("--ccr <ratio>", "data on the edges: communication over computation, at --bandwidth 1", ratio)
      .addOption(new Option("--to <format>", format).choices(GRAPH_FORMATS))
      .action(async ({ to, ...options }: Options & { to?: GraphFormat }) => {
        if (options.ccr !== undefined && to === "trace")
          throw new InputError("A trace holds no data, so --ccr needs another format.");
        const graph = make(await import("../instances/index.js"), options);
        // Nobody who asks for a trace misses the tiles' bytes.
        process.stdout.write(
          formatGraph(graph, to ?? (options.ccr === undefined ? usual : "json"), { note: () => {} }),
        );
      });
  };
  const tiles = { blocks: "tiles along a side", "block-size": "a tile's side, from 64 to 960" };
  for (const name of TILED_APPLICATIONS) add(name, tiles, ({ tiled }, options) => tiled(name, options));
  add("fork-join", { phases: "forks", width: "tasks in a fork" }, ({ forkJoin }, options) => forkJoin(options));
  add("layered", { layers: "layers", width: "tasks in a layer" }, ({ layered }, options) => layered(options));

  // A trace would lose the names P1, P2, … and the parameters.
  const addUnrelated = (name: string, sizes: Record<string, string>, make: Make): Command =>
    add(name, sizes, make, "json").option("--heterogeneity <b>", "times vary by ±b/2, from 0 to 2 (default: 1)", ratio);
  addUnrelated("gauss", { size: "columns" }, ({ gaussianElimination }, options) => gaussianElimination(options));
  addUnrelated("fft", { size: "points, a power of 2" }, ({ fft }, options) => fft(options));
  addUnrelated("random", { tasks: "tasks" }, ({ randomGraph }, options) => randomGraph(options))
    .option("--fat <f>", "DAGGEN's width: levels of tasks^f (default: 0.5)", ratio)
    .option("--shape <s>", "Topcuoglu's width: levels of s × √tasks", ratio)
    .option("--regularity <r>", "levels vary by ±(1 − r) (default: 0.9)", ratio)
    .option("--density <d>", "parents, as a share of the level above, at most (default: 0.5)", ratio)
    .option("--jump <j>", "levels that an edge may span (default: 1)", integer);
}
