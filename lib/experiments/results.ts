import { existsSync, readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import Papa from "papaparse";
import type { Conventions } from "../core/algorithms.js";
import type { NetworkOptions } from "../core/model/network.js";
import { csvText, unguard } from "../support/csv.js";
import { InputError, messageOf } from "../core/support/errors.js";
import { packagePath, writeWhole } from "../support/files.js";
import { sha256 } from "../support/hash.js";
import type { CampaignName } from "./campaigns.js";

const FORMAT = "hetsched-results";
const VERSIONS = [1, 2];

/** One algorithm on one instance and platform. */
export interface ResultRow {
  /** `traces` (the authors' benchmark), `builtin` (ours, generated) or `custom` (your graphs). */
  readonly source: string;
  readonly instance: string;
  /** The graph's family, or else its name. */
  readonly application: string;
  readonly platform: string;
  readonly algorithm: string;
  readonly makespan: number;
  /** LP*. Only a campaign with `bound: false` leaves it out. */
  readonly lp: number;
  readonly bound?: number;
  readonly seconds?: number;
  /** The parameters of your own graphs, such as `seed`. The record lists them. */
  readonly [parameter: string]: string | number | undefined;
}

/** How results were made. Two runs with equal records have equal rows, apart from `seconds`. */
export interface Provenance {
  readonly format: string;
  readonly version: number;
  readonly campaign: string;
  readonly source: string;
  /** Whether only some of the benchmark's instances were run. */
  readonly subset: boolean;
  readonly platforms: readonly string[];
  readonly algorithms: readonly string[];
  readonly columns: readonly string[];
  /** The columns that hold the graphs' parameters, and what each holds. */
  readonly parameters?: Readonly<Record<string, "number" | "string">>;
  /** The algorithms that are not hetsched's, each with the SHA-256 of its module, or "function" if it has none. */
  readonly own?: Readonly<Record<string, string>>;
  /** They include the network, if all instances are on the same one. */
  readonly conventions: Conventions;
  /** Each instance's network, if they differ. */
  readonly networks?: Readonly<Record<string, NetworkOptions>>;
  readonly versions: Readonly<Record<string, string>>;
  /** The SHA-256 of each instance's input, in the order of the rows. A shard lists the other shards' too. */
  readonly inputs: readonly (readonly [instance: string, sha256: string])[];
  readonly shard?: readonly [index: number, count: number];
}

export interface Results {
  readonly rows: readonly ResultRow[];
  readonly record: Provenance;
}

const NUMBERS = ["makespan", "lp", "bound", "seconds"];

/**
 * Completes a record with the lowest version that describes it. A reader of version 1 would take parameters for text,
 * count on LP*, and pass off results on a network as the paper's.
 */
export function versioned(record: Omit<Provenance, "format" | "version">): Provenance {
  const { parameters, networks, conventions, columns } = record;
  const plain = !parameters && !networks && conventions.latency === undefined && columns.includes("lp");
  return { format: FORMAT, version: plain ? 1 : 2, ...record };
}

export function recordPath(csv: string): string {
  return `${csv.replace(/\.csv(\.gz)?$/i, "")}.record.json`;
}

/** Writes the rows as CSV, compressed if the name ends in .gz, and the record beside them as `….record.json`. */
export function saveResults({ rows, record }: Results, path: string): void {
  const csv = csvText(rows, record.columns);
  writeWhole(path, path.endsWith(".gz") ? gzipSync(csv, { level: 9 }) : csv);
  if (path.startsWith("/dev/")) return;
  const json = JSON.stringify({ ...record, sha256: sha256(csv) }, null, 2);
  writeWhole(recordPath(path), `${json.replace(/\[\n\s+("[^\n]*),\n\s+("\w{64}")\n\s+\]/g, "[$1, $2]")}\n`);
}

/** Reads what `saveResults` wrote, and refuses rows that are not the ones its record describes. */
export function loadResults(path: string): Results {
  const read = <T>(file: string, parse: (bytes: Buffer) => T): T => {
    try {
      return parse(readFileSync(file));
    } catch (error) {
      throw new InputError(`Cannot read ${file}: ${existsSync(file) ? messageOf(error) : "there is no such file"}.`);
    }
  };
  const csv = read(path, (bytes) => String(path.endsWith(".gz") ? gunzipSync(bytes) : bytes));
  const { sha256: sum, ...record } = read(recordPath(path), (bytes) => Object(JSON.parse(String(bytes), revive)));
  if (record.format !== FORMAT || !VERSIONS.includes(record.version)) {
    throw new InputError(
      `${recordPath(path)} is not version ${VERSIONS.join(" or ")} of ${FORMAT}, which this hetsched reads.`,
    );
  }
  // Git may have changed the line ends.
  if (sum !== sha256(csv) && sum !== sha256(csv.replaceAll("\r\n", "\n"))) {
    throw new InputError(`${path} has been changed or cut short: its SHA-256 is not the one in ${recordPath(path)}.`);
  }
  return { rows: rowsIn(csv, record), record };
}

/** JSON writes an unlimited bandwidth as null. */
function revive(_key: string, value: unknown): unknown {
  return value ?? Infinity;
}

/** An empty cell is a parameter that the row's graph does not have. */
function rowsIn(csv: string, { parameters = {} }: Provenance): ResultRow[] {
  const [header, ...lines] = Papa.parse<string[]>(csv, { delimiter: ",", skipEmptyLines: true }).data;
  const columns = header.map(unguard);
  const readers = columns.map((name) => (NUMBERS.includes(name) || parameters[name] === "number" ? Number : unguard));
  return lines.map((cells) => {
    const row: Record<string, string | number> = {};
    cells.forEach((cell, c) => {
      if (cell !== "" || !Object.hasOwn(parameters, columns[c])) row[columns[c]] = readers[c](cell);
    });
    return row as ResultRow;
  });
}

/** The results on the authors' traces that come with hetsched. They need neither the traces nor any computing. */
export function storedResults(campaign: CampaignName): Results {
  const path = packagePath("data", "results", "traces", `${campaign}.csv`);
  return loadResults(existsSync(`${path}.gz`) ? `${path}.gz` : path);
}
