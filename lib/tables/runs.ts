import { ALGORITHMS, labelOf, nameOf, type Conventions } from "../core/algorithms.js";
import type { NetworkOptions } from "../core/model/network.js";
import { parsePlatform } from "../core/model/platform.js";
import { arrivalFor } from "../core/notes.js";
import type { Row } from "../support/csv.js";

/** What tables and figures read of a campaign's results. */
export interface ResultsLike {
  readonly rows: readonly Pick<RunRow, "source" | "instance" | "application" | "platform" | "algorithm">[];
  readonly record: {
    readonly subset: boolean;
    readonly shard?: unknown;
    readonly platforms: readonly string[];
    readonly algorithms: readonly string[];
    readonly inputs: readonly (readonly [instance: string, sha256: string])[];
    readonly own?: object;
    readonly arrivals?: Readonly<Record<string, string>>;
    readonly simulation?: object;
    readonly parts?: unknown;
    readonly conventions: Conventions;
    readonly networks?: Readonly<Record<string, NetworkOptions>>;
  };
}

/** What was run, and on what terms. A graph's parameter of one of these names keeps its own value. */
export type RunRow = {
  readonly source: string;
  readonly instance: string;
  readonly application: string;
  readonly platform: string;
  /** The label, as it is printed. */
  readonly algorithm: string;
  readonly processors: number;
  /** Those of the first type, and all the others. Past two types, `gpus1`, `gpus2`, … count each. */
  readonly cpus: number;
  readonly gpus: number;
  /** "offline", or the order in which an online algorithm got its tasks. It is not known for your own. */
  readonly arrival?: string;
  /** Only if communication can cost anything. */
  readonly network?: string;
  /** Only in the simulator: its error of the estimates, and its bus. */
  readonly simulation?: string;
  /** Set if the algorithm is yours, and has the name or the label of one of ours. */
  readonly own?: boolean;
};

/** A campaign's rows, with what only its record knows. They can then be filtered, or set beside another campaign's. */
export function runsOf({ rows, record }: ResultsLike): Row[] {
  noteJoinedByHand({ rows, record });
  const each = <T>(column: keyof (typeof rows)[number], describe: (value: string) => T): Map<string, T> =>
    new Map([...new Set(rows.map((row) => row[column]))].map((value) => [value, describe(value)]));
  const platforms = each("platform", parsePlatform);
  const sizes = [...platforms.values()].map(({ length }) => length);
  const unrelated = Math.max(...sizes) > 3 && [...platforms.values()].flat().every((count) => count === 1);
  const counts = each("platform", (name) => countsIn(platforms.get(name)!, unrelated));
  const networks = each("instance", (name) => networkIn(record, name));
  // Only on the paper's benchmark with three types do its algorithms get a Q.
  const types = rows.some(({ source }) => source === "custom") ? 2 : Math.min(...sizes);
  const algorithms = each("algorithm", (name) => {
    const ours = Object.hasOwn(record.own ?? {}, name) ? undefined : ALGORITHMS.find((one) => one.name === name);
    const recorded = Object.hasOwn(record.arrivals ?? {}, name) ? record.arrivals![name] : undefined;
    const arrival = recorded ?? (ours && (arrivalFor(ours, record.conventions) ?? "offline"));
    const terms = { ...(arrival && { arrival }), ...(!ours && nameOf(name) && { own: true }) };
    // A column `arrival` of joined results holds each campaign's option, which some algorithms do not heed.
    const overruling = record.parts && (recorded || arrival === "offline") ? { arrival } : {};
    return { label: ours ? labelOf(name, types) : name, terms, overruling };
  });
  const part = record.subset || record.shard ? ", a subset" : "";
  const simulation = record.simulation && { simulation: Object.entries(record.simulation).flat().join(" ") };
  return rows.map((row) => {
    const [{ label, terms, overruling }, network] = [algorithms.get(row.algorithm)!, networks.get(row.instance)];
    // The row's own columns come first, and keep their values.
    const run = Object.assign({}, row, counts.get(row.platform), terms, network && { network }, simulation, row);
    return Object.assign(run, overruling, { source: row.source + part, algorithm: label });
  });
}

/** Many types with one processor each are unrelated processors, not CPUs and GPUs. */
function countsIn([cpus, ...others]: readonly number[], unrelated: boolean): Row {
  const gpus = others.reduce((total, count) => total + count, 0);
  const byType = others.length > 1 ? others.map((count, q) => [`gpus${q + 1}`, count]) : [];
  return { processors: cpus + gpus, ...(!unrelated && { cpus, gpus, ...Object.fromEntries(byType) }) };
}

/** An instance's network in words, if it can cost anything. */
export function networkIn({ networks, conventions }: ResultsLike["record"], instance: string): string | undefined {
  const { bandwidth = Infinity, latency = 0, sharedMemory = [] } = networks?.[instance] ?? conventions;
  if (bandwidth === Infinity && latency === 0) return undefined;
  const shared = sharedMemory.length > 0 ? `, shared memory for ${sharedMemory}` : "";
  return `bandwidth ${bandwidth}, latency ${latency}${shared}`;
}

/** Another campaign's rows may be other graphs under the same names, or have had other arrivals or another network. */
function noteJoinedByHand({ rows, record: { algorithms, inputs, platforms } }: ResultsLike): void {
  const numbered = (names: readonly string[]): Map<string, number> => new Map(names.map((name, k) => [name, k]));
  const [ofInstance, ofPlatform, ofAlgorithm] = [inputs.map(([name]) => name), platforms, algorithms].map(numbered);
  const seen = new Set<number>();
  for (const { algorithm, instance, platform } of rows) {
    // It is NaN for a run that the record does not list.
    const run =
      (ofInstance.get(instance)! * platforms.length + ofPlatform.get(platform)!) * algorithms.length +
      ofAlgorithm.get(algorithm)!;
    if (seen.has(run) || Number.isNaN(run)) {
      const fault = seen.has(run) ? "hold several runs" : "have a record that lists no run";
      const place = `${algorithm} on ${instance} and ${platform}`;
      return console.warn(`note: these results ${fault} of ${place}. Join campaigns with joinResults, not by hand.`);
    }
    seen.add(run);
  }
}
