import { InvalidArgumentError, Option, type Command } from "commander";
import { formatGraph, GRAPH_FORMATS, type GraphFormat } from "../formats/write.js";
import { TILED_APPLICATIONS } from "../instances/generators/tile-algorithms.js";
import type * as Generators from "../instances/index.js";
import type { TaskGraph } from "../core/model/graph.js";
import { InputError } from "../core/support/errors.js";
import { integer, withSeed } from "./options.js";

type Options = Record<"blocks" | "blockSize" | "phases" | "width" | "layers", number> & {
  to?: GraphFormat;
  ccr?: number;
};
type Make = (generators: typeof Generators, options: Options) => TaskGraph;

function ratio(text: string): number {
  if (!(parseFloat(text) >= 0)) throw new InvalidArgumentError("It must be a number of zero or more.");
  return Number(text);
}

/** `generate`, with a subcommand for each kind of graph. */
export function addGenerateCommand(program: Command): void {
  const generate = program.command("generate").description("print a generated graph");
  const add = (name: string, sizes: Record<string, string>, make: Make): void => {
    const command = generate.command(name);
    for (const [flag, meaning] of Object.entries(sizes)) command.requiredOption(`--${flag} <n>`, meaning, integer);
    withSeed(command)
      .option("--types <q>", "types of processor (default: 2)", integer)
      .option(
        "--ccr <ratio>",
        "data on the edges, for this ratio of communication to computation at bandwidth 1",
        ratio,
      )
      .addOption(new Option("--to <format>", "the format (default: trace, or json with --ccr)").choices(GRAPH_FORMATS))
      .action(async (options: Options) => {
        const { ccr, to = ccr === undefined ? "trace" : "json" } = options;
        if (ccr !== undefined && to === "trace")
          throw new InputError("A trace holds no data, so --ccr needs another format.");
        const graph = make(await import("../instances/index.js"), options);
        // Nobody who asks for a trace misses the tiles' bytes.
        process.stdout.write(formatGraph(graph, to, { note: () => {} }));
      });
  };
  const tiles = { blocks: "tiles along a side", "block-size": "a tile's side, from 64 to 960" };
  for (const name of TILED_APPLICATIONS) add(name, tiles, ({ tiled }, options) => tiled(name, options));
  add("fork-join", { phases: "forks", width: "tasks in a fork" }, ({ forkJoin }, options) => forkJoin(options));
  add("layered", { layers: "layers", width: "tasks in a layer" }, ({ layered }, options) => layered(options));
}
