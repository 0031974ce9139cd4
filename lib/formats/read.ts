import { existsSync } from "node:fs";
import { dirname, join, parse } from "node:path";
import { joinedGraph, type TaskGraph } from "../core/model/graph.js";
import { linksOf } from "../core/model/links.js";
import type { NetworkOptions } from "../core/model/network.js";
import { typesOf, type PlatformLike } from "../core/model/platform.js";
import { InputError, noteUnknown, oneOf } from "../core/support/errors.js";
import { readDot } from "./dot/read.js";
import { checkNetwork } from "./edge-data.js";
import { FILE_EDGES, printNote, type Choices, type Listing, type Source, type Understood } from "./format.js";
import { readJson } from "./json.js";
import { FORMATS, recognise, type Format } from "./recognise.js";
import { reportOf } from "./report.js";
import { completeTimes, withoutNegatives, type TimeOptions } from "./speedups.js";
import { readStarpu } from "./starpu/tasks.js";
import { readStg } from "./stg.js";
import { readEdgeList } from "./table/edge-list.js";
import { explainingMatrices } from "./table/matrix.js";
import { readTable } from "./table/read.js";
import { readText, shown, STDIN } from "./text.js";
import { readTrace } from "./trace.js";
import { convert, UNITS, type Unit } from "./units.js";
import { readDax } from "./workflows/dax.js";

/** Each format's reader, and the choices that it heeds. */
const READERS: Record<Format, [(source: Source) => Listing, ...(keyof Choices)[]]> = {
  csv: [readTable, "timeColumns", "idColumn", "kindColumn", "typeColumn", "edges"],
  json: [readJson, "timeColumns", "idColumn", "kindColumn", "fileEdges"],
  trace: [readTrace],
  dot: [readDot, "timeColumns", "kindColumn", "allNodes"],
  stg: [readStg],
  dax: [readDax, "kindColumn", "fileEdges"],
  starpu: [readStarpu, "kindColumn", "platformFile"],
  edges: [readEdgeList],
};

export interface ReadOptions extends TimeOptions, Choices {
  /** By default the content tells. `csv` covers any delimiter, and `json` every layout. */
  readonly format?: Format;
  /** Hears warnings. By default they go to standard error. */
  readonly note?: (message: string) => void;
  /**
   * Hears the report: one line on what was read, and a second if anything was left out or assumed. Without it, only
   * that second line is given, to `note`.
   */
  readonly report?: (line: string) => void;
  /** The report then says which count goes to which type. The number of types may also settle which columns are times. */
  readonly platform?: PlatformLike;
  /** The network that you will schedule on. It is not applied: there is a warning if the file's data do not suit it. */
  readonly checkAgainst?: NetworkOptions;
}

export const READ_OPTIONS = [
  ...new Set(Object.values(READERS).flatMap(([, ...choices]) => choices)),
  ...["format", "edgeData", "unit", "decimal", "time", "speedups", "seed", "negativeAsZero"],
  ...["note", "report", "platform", "checkAgainst"],
];

/** A graph, with how its file was read. */
export interface GraphFile extends Understood {
  readonly graph: TaskGraph;
  /** What was left out or assumed. */
  readonly remarks: readonly string[];
}

/** Reads a task graph from a file in any of our formats. The path `-` is standard input. */
export function readGraph(path: string, options: ReadOptions = {}): TaskGraph {
  return readGraphFile(path, options).graph;
}

/**
 * The same, with how the file was read.
 *
 * @example
 * const { graph, recorded } = readGraphFile("run/tasks.rec");
 * (await schedule(graph, recorded.platform, "heft")).makespan / recorded.makespan;
 */
export function readGraphFile(path: string, options: ReadOptions = {}): GraphFile {
  noteUnknown(options, READ_OPTIONS, "readGraph");
  const file = path === STDIN ? undefined : path;
  return interpret(readText(path, options.note ?? printNote), shown(path), file && dirname(file), options);
}

/** The same for text. `file` names it in errors. */
export function parseGraph(content: string, options: ReadOptions & { readonly file?: string } = {}): TaskGraph {
  noteUnknown(options, [...READ_OPTIONS, "file"], "parseGraph");
  return interpret(content, options.file ?? "graph", undefined, options).graph;
}

function interpret(content: string, file: string, folder: string | undefined, options: ReadOptions): GraphFile {
  const { note = printNote, report } = options;
  const remarks: string[] = [];
  const sourceOf = (content: string, file: string): Source => ({
    ...options,
    file,
    text: tidy(content),
    decimal: options.decimal && oneOf("decimal mark", options.decimal, [".", ","] as const),
    unit: options.unit && oneOf("unit", options.unit, UNITS),
    fileEdges: options.fileEdges && oneOf("choice of file edges", options.fileEdges, FILE_EDGES),
    typeCount: typeCountOf(options),
    remark: (clause) => remarks.push(clause),
    warn: (sentence) => note(`${file}: ${sentence}`),
    beside: (names) => (folder === undefined ? undefined : names.map((name) => join(folder, name)).find(existsSync)),
    open: (path) => sourceOf(readText(path, note), shown(path)),
  });
  try {
    const source = sourceOf(content, file);
    const read = { ...explainingMatrices(source, () => build(source, options)), remarks };
    report?.(`${file}: ${reportOf(read, options.platform)}`);
    return read;
  } finally {
    // Also before an error, which they may explain.
    if (remarks.length > 0) (report ?? note)(`${file}: ${remarks.join("; ")}.`);
  }
}

/** A platform that is not understood is left for the scheduler to refuse. */
function typeCountOf({ platform, speedups }: ReadOptions): number | undefined {
  try {
    return platform === undefined || speedups?.length ? undefined : typesOf(platform).length;
  } catch {
    return undefined;
  }
}

/** A byte-order mark can survive decoding, and DOS ended files with Ctrl-Z. */
function tidy(content: string): string {
  const text = content.replace(/^\uFEFF+/, "").replace(/\r(\r?\n)?/g, "\n");
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}

function build(source: Source, options: ReadOptions): Omit<GraphFile, "remarks"> {
  const { file } = source;
  const [reader, ...heeded] = READERS[oneOf("format", options.format ?? recognise(source), FORMATS)];
  let listing = reader(source);
  if (listing.tasks.length === 0) throw new InputError(`${file}: there are no tasks.`);
  const { format, name = parse(file).name, family, parameters, lineOf } = listing;
  for (const choice of new Set(Object.values(READERS).flatMap(([, ...choices]) => choices))) {
    if (!options[choice] || heeded.includes(choice)) continue;
    source.warn(`--${choice.replace(/[A-Z]/, "-$&").toLowerCase()} does not apply to this format (${format}).`);
  }
  listing = inUnit({ ...listing, tasks: withoutNegatives(source, listing, options) }, source.unit);
  if (options.edgeData === "none")
    listing = {
      ...listing,
      dataFrom: undefined,
      tasks: listing.tasks.map((task) => ({ ...task, data: undefined, handles: undefined })),
    };
  else checkNetwork(source, listing, options.checkAgainst);

  const tasks = completeTimes(source, listing, options);
  const own = tasks === listing.tasks;
  const locate = (position: number): string => `${file}, line ${lineOf(position)}`;
  const graph = joinedGraph(
    tasks,
    { name, family, parameters, types: own ? listing.types : undefined, locate },
    listing.edges,
  );
  if (
    graph.size > 1 &&
    linksOf(graph).before.others.length === 0 &&
    !format.startsWith("hetsched") &&
    source.edges !== "none"
  ) {
    source.warn(
      `this ${format} has no edges, so its ${graph.size} tasks are independent. ${listing.withoutEdges ?? ""}`.trimEnd(),
    );
  }
  const first = options.time === undefined ? (listing.timesFrom?.[0] ?? "the file") : "--time";
  const timesFrom = own ? listing.timesFrom : graph.types.map((_, q) => (q === 0 ? first : "--speedup"));
  return {
    graph,
    format,
    timesFrom,
    unit: listing.unit,
    dataFrom: listing.dataFrom,
    recorded: own ? listing.recorded : undefined,
  };
}

/** For the formats whose times are in a unit of their own. */
function inUnit(listing: Listing, to: Unit | undefined): Listing {
  const { unit: from, recorded } = listing;
  if (!from || !to || from === to) return { ...listing, unit: from ?? to };
  const scale = (time: number): number => convert(time, from, to);
  const { bandwidth, latency } = recorded?.network ?? {};
  const network = recorded?.network && {
    ...recorded.network,
    bandwidth: convert(Number(bandwidth), to, from),
    latency: scale(Number(latency)),
  };
  return {
    ...listing,
    unit: to,
    tasks: listing.tasks.map((task) => ({ ...task, times: task.times.map((time) => time && scale(time)) })),
    recorded: recorded && { ...recorded, makespan: scale(recorded.makespan), network },
  };
}
