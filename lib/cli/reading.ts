import { Option, type Command } from "commander";
import { FILE_EDGES } from "../formats/format.js";
import { READ_OPTIONS, readGraphFile, type GraphFile, type ReadOptions } from "../formats/read.js";
import { FORMATS } from "../formats/recognise.js";
import { parsePerTask, type PerTask } from "../formats/speedups.js";
import { hasTraceIds } from "../formats/trace.js";
import { UNITS } from "../formats/units.js";
import { formatGraph, formatOf, GRAPH_FORMATS, writeGraph, type GraphFormat } from "../formats/write.js";
import type { TaskGraph } from "../core/model/graph.js";
import type { NetworkOptions } from "../core/model/network.js";
import { only } from "../core/support/errors.js";
import { inspection } from "./inspect.js";
import { list, withSeed } from "./options.js";

/** The flags of `withReading`, as commander hands them over. */
export type Reading = ReadOptions & NetworkOptions & { readonly speedup?: ReadOptions["speedups"] };

/** The flags as `readGraph` takes them. */
export function readOptions(flags: Reading): ReadOptions {
  return only({ ...flags, speedups: flags.speedup, checkAgainst: flags }, READ_OPTIONS);
}

/** Reads a file, and reports on standard error what was understood. */
export function readFile(file: string, flags: Reading): GraphFile {
  return readGraphFile(file, { ...readOptions(flags), report: console.warn });
}

export function read(file: string, flags: Reading): TaskGraph {
  return readFile(file, flags).graph;
}

export function withFile(command: Command): Command {
  return withReading(command.argument("<file>", "a graph in any format that we read, or - for standard input"));
}

/** The options of `ReadOptions`. */
export function withReading(command: Command): Command {
  const more = (text: string, earlier: PerTask[] = []): PerTask[] => [...earlier, parsePerTask(text)];
  const options = [
    new Option("--format <name>", `${FORMATS.join(", ")} (default: recognised)`),
    new Option("--time <amount>", "CPU times for a file that has none, written like --speedup").argParser(parsePerTask),
    new Option("--speedup <amount>", "adds a GPU type: 10, 2..50 or gemm=20,potrf=none,*=5; repeat for more").argParser(
      more,
    ),
    new Option(
      "--time-columns <a,b>",
      "the columns or attributes that are times, such as cpu=t1,gpu=t2, or none",
    ).argParser(list),
    new Option("--id-column <name>", "the column of ids"),
    new Option("--kind-column <name>", "the column or attribute of kinds"),
    new Option("--type-column <name>", "with a row for each task and type, the column of types"),
    new Option(
      "--edges <file>",
      "for a table of tasks or a matrix of times: a table, list or matrix of edges, or none",
    ),
    new Option("--edge-data <name>", "the column or attribute of the data on edges, or none"),
    new Option("--unit <unit>", "converts times to it; numbers without a unit are in it").choices(UNITS),
    new Option("--decimal <mark>", "the decimal mark, where the file leaves it open"),
    new Option("--negative-as-zero", "takes negative times as zero"),
    new Option("--all-nodes", "in DOT, takes channels, data and tags for tasks too"),
    new Option("--file-edges <which>", "a workflow's edges that follow from its files (default: missing)").choices(
      FILE_EDGES,
    ),
    new Option("--platform-file <file>", "StarPU's platform.rec, or none (default: the one beside the file)"),
  ];
  return options.reduce((all, option) => all.addOption(option.helpGroup("Reading the file:")), command);
}

/** The commands that only read and write graphs. */
export function addFileCommands(program: Command): void {
  withSeed(withFile(program.command("convert").description("write a graph in another format")))
    .argument("[output]", "its extension names the format: .csv, .tsv, .json, .dot or .txt (default: standard output)")
    .addOption(new Option("--to <format>", "the format, whatever the extension").choices(GRAPH_FORMATS))
    .action((file: string, output: string | undefined, options: Reading & { to?: GraphFormat }) => {
      const format = options.to ?? (output === undefined ? "csv" : formatOf(output));
      const graph = read(file, options);
      if (format === "trace" && !hasTraceIds(graph))
        console.warn("note: a trace's ids are numbers, so tasks are renumbered.");
      if (output === undefined) process.stdout.write(formatGraph(graph, format));
      else writeGraph(graph, output, format);
    });

  withSeed(withFile(program.command("inspect").description("show how a file is read, and the shape of its graph")))
    .option("--platform <counts>", "shows which count goes to which type")
    .option("--json", "print JSON")
    .action((file: string, options: Reading & { json?: boolean; platform?: string }) => {
      console.log(inspection(readFile(file, options), options));
    });
}
