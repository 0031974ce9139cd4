import { existsSync, readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import Papa from "papaparse";
import { ALGORITHMS, type Conventions } from "../core/algorithms.js";
import type { NetworkOptions } from "../core/model/network.js";
import { arrivalFor } from "../core/notes.js";
import { csvText, unguard } from "../support/csv.js";
import { InputError, messageOf } from "../core/support/errors.js";
import { packagePath, writeWhole } from "../support/files.js";
import { sha256 } from "../support/hash.js";
import { CAMPAIGNS, type CampaignName, type PAPER_CAMPAIGNS } from "./campaigns.js";
import type { Metrics } from "./metrics.js";

const FORMAT = "hetsched-results";
const VERSIONS = [1, 2, 3];

/** One algorithm on one instance and platform. */
export interface ResultRow extends Partial<Metrics> {
  /** `traces` (the authors' benchmark), `builtin` (ours, generated) or `custom` (your graphs). */
  readonly source: string;
  readonly instance: string;
  /** The graph's family, or else its name. */
  readonly application: string;
  /** The number of processors of each type, such as "16+2". */
  readonly platform: string;
  readonly algorithm: string;
  readonly makespan: number;
  /** LP*. Only a campaign with `bound: false`, or with `metrics` and no `bound`, leaves it out. */
  readonly lp: number;
  readonly bound?: number;
  /** In the simulator: the data sent to processors of any type but the first. */
  readonly bytesToGpus?: number;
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
  /** An instance need not have run on all of them. */
  readonly platforms: readonly string[];
  readonly algorithms: readonly string[];
  readonly columns: readonly string[];
  /** The columns that hold the graphs' parameters, and what each holds. */
  readonly parameters?: Readonly<Record<string, "number" | "string">>;
  /** The algorithms that are not hetsched's, each with the SHA-256 of all that loading the modules reads, or "function". */
  readonly own?: Readonly<Record<string, string>>;
  /** What else the modules read, each with its SHA-256. */
  readonly moduleInputs?: Readonly<Record<string, string>>;
  /** How tasks reached each online algorithm. */
  readonly arrivals?: Readonly<Record<string, string>>;
  /** Set if any instance is on a network. */
  readonly network?: true;
  /** Set if the algorithms ran in the simulator. Bounds and metrics are then those of the actual times, without delays. */
  readonly simulation?: { readonly error?: number; readonly bus?: number };
  /** They include the network, if all instances are on the same one. */
  readonly conventions: Conventions;
  /** Each instance's network, if they differ. */
  readonly networks?: Readonly<Record<string, NetworkOptions>>;
  readonly versions: Readonly<Record<string, string>>;
  /** The SHA-256 of each instance's input, in the order of the rows. A shard lists the other shards' too. */
  readonly inputs: readonly (readonly [instance: string, sha256: string])[];
  readonly shard?: readonly [index: number, count: number];
  /** Of joined results, the ways in which their parts were made. The fields above hold what all have in common. */
  readonly parts?: readonly Pick<
    Provenance,
    "campaign" | "algorithms" | "own" | "arrivals" | "conventions" | "versions"
  >[];
}

/** One row for each instance, platform and algorithm that was run. `Columns` is what more is known of their types. */
export interface Results<Columns = unknown> {
  readonly rows: readonly (ResultRow & Columns)[];
  readonly record: Provenance;
}

/** The columns that say what ran and how it did. The others describe the instance and the platform. */
export function measuresOf({ columns }: Provenance): string[] {
  return columns.slice(columns.indexOf("algorithm"));
}

/** The algorithms that versions 1 and 2 know as ours. */
const EARLY_ALGORITHMS = [
  ...CAMPAIGNS["offline-2"].algorithms,
  ...CAMPAIGNS.online.algorithms,
  ..."hlp-b heteroprio peft cpop best qa mixeft".split(" "),
];

/**
 * Completes a record with the lowest version that describes it. A reader of version 1 would take parameters for text,
 * count on LP*, and pass off results on a network as the paper's.
 */
export function versioned(record: Omit<Provenance, "format" | "version">): Provenance {
  const { parameters, columns, algorithms, own = {} } = record;
  const needsThird =
    (["moduleInputs", "arrivals", "network", "simulation", "parts"] as const).some((field) => record[field]) ||
    columns.includes("slr") ||
    new Set(record.platforms.map((platform) => platform.split("+").length)).size > 1 ||
    algorithms.some((name) => !EARLY_ALGORITHMS.includes(name) && !Object.hasOwn(own, name));
  return { format: FORMAT, version: needsThird ? 3 : parameters || !columns.includes("lp") ? 2 : 1, ...record };
}

/** The network is among the conventions if all instances share it, and otherwise listed for each. */
export function networkFields(
  conventions: Conventions,
  instances: readonly { readonly name: string; readonly network: NetworkOptions }[],
): Pick<Provenance, "network" | "conventions" | "networks"> {
  const shared = new Set(instances.map(({ network }) => JSON.stringify(network))).size === 1;
  return {
    ...(instances.some(({ network }) => Object.keys(network).length > 0) && { network: true }),
    conventions: { ...conventions, ...(shared && instances[0].network) },
    ...(!shared && { networks: Object.fromEntries(instances.map(({ name, network }) => [name, network])) }),
  };
}

/** The fields that only running tells, and in which shards may differ. They are sorted, so that merging gives the same. */
export function observed(
  arrivals: Provenance["arrivals"] = {},
  moduleInputs: Provenance["moduleInputs"] = {},
): Pick<Provenance, "arrivals" | "moduleInputs"> {
  const fields = Object.entries({ arrivals, moduleInputs }).filter(([, values]) => Object.keys(values).length > 0);
  return Object.fromEntries(fields.map(([name, values]) => [name, Object.fromEntries(Object.entries(values).sort())]));
}

/** Spells out what versions 1 and 2 only imply. */
function completed(record: Provenance): Provenance {
  if (record.version >= 3) return record;
  const { algorithms, conventions, networks } = record;
  const theirs = algorithms.filter((name) => !EARLY_ALGORITHMS.includes(name));
  const own = { ...Object.fromEntries(theirs.map((name) => [name, "function"])), ...record.own };
  const online = ALGORITHMS.filter(
    ({ name, setting }) => setting === "online" && algorithms.includes(name) && !Object.hasOwn(own, name),
  );
  const arrivals = Object.fromEntries(online.map((one) => [one.name, arrivalFor(one, conventions)!]));
  return {
    ...record,
    ...(theirs.length > 0 && { own }),
    ...(online.length > 0 && { arrivals }),
    ...((networks !== undefined || conventions.latency !== undefined) && { network: true }),
  };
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
  const { rows, record } = loadAsWritten(path);
  return { rows, record: completed(record) };
}

export function loadAsWritten(path: string): Results {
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
      `${recordPath(path)} is not in version 1 to ${VERSIONS.at(-1)} of ${FORMAT}, which this hetsched reads.`,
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
function rowsIn(csv: string, record: Provenance): ResultRow[] {
  const { parameters = {} } = record;
  const numbers = measuresOf(record).slice(1);
  const [header, ...lines] = Papa.parse<string[]>(csv, { delimiter: ",", skipEmptyLines: true }).data;
  const columns = header.map(unguard);
  const readers = columns.map((name) => (numbers.includes(name) || parameters[name] === "number" ? Number : unguard));
  return lines.map((cells) => {
    const row: Record<string, string | number> = {};
    cells.forEach((cell, c) => {
      if (cell !== "" || !Object.hasOwn(parameters, columns[c])) row[columns[c]] = readers[c](cell);
    });
    return row as ResultRow;
  });
}

/** The results on the authors' traces that come with hetsched. They need neither the traces nor any computing. */
export function storedResults(campaign: CampaignName | `${(typeof PAPER_CAMPAIGNS)[number]}-literal`): Results {
  const path = packagePath("data", "results", "traces", `${campaign}.csv`);
  return loadResults(existsSync(`${path}.gz`) ? `${path}.gz` : path);
}
