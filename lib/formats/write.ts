import { extname } from "node:path";
import type { TaskGraph } from "../core/model/graph.js";
import { oneOf } from "../core/support/errors.js";
import { writeWhole } from "../support/files.js";
import { writeDot } from "./dot/write.js";
import { printNote } from "./format.js";
import { writeJson } from "./json.js";
import { writeTable } from "./table/write.js";
import { writeTrace } from "./trace.js";

const WRITERS = {
  csv: (graph: TaskGraph) => writeTable(graph),
  tsv: (graph: TaskGraph) => writeTable(graph, "\t"),
  json: writeJson,
  dot: writeDot,
  trace: writeTrace,
};
export type GraphFormat = keyof typeof WRITERS;
export const GRAPH_FORMATS = Object.keys(WRITERS) as GraphFormat[];

export interface WriteOptions {
  /** Hears of what the format cannot hold. By default that goes to standard error. */
  readonly note?: (message: string) => void;
}

/** A graph as the text of a file. */
export function formatGraph(graph: TaskGraph, format: GraphFormat, { note = printNote }: WriteOptions = {}): string {
  const text = WRITERS[oneOf("format", format, GRAPH_FORMATS)](graph);
  if (format === "trace" && graph.data?.some((amount) => amount > 0)) {
    note(`${graph.name}: a trace cannot hold the data on edges, so they are left out. CSV, JSON and DOT keep them.`);
  }
  if (format !== "json" && (graph.handles || graph.priorities))
    note(`${graph.name}: the handles and priorities, which only the simulator uses, are left out. JSON keeps them.`);
  if (graph.network) note(`${graph.name}: the network is not written. Give it again when the file is read.`);
  return text;
}

/** Writes a graph in the format that the file's extension names. A trace is `.txt`. */
export function writeGraph(
  graph: TaskGraph,
  path: string,
  format: GraphFormat = formatOf(path),
  options?: WriteOptions,
): void {
  writeWhole(path, formatGraph(graph, format, options));
}

export function formatOf(path: string): GraphFormat {
  const extension = extname(path).slice(1).toLowerCase();
  return oneOf("format", { txt: "trace", gv: "dot" }[extension] ?? extension, GRAPH_FORMATS);
}
