import { DEFAULTS, type Conventions } from "../core/algorithms.js";
import type { NetworkOptions } from "../core/model/network.js";
import { noteMixedArrivals } from "../core/notes.js";
import { InputError, only } from "../core/support/errors.js";
import { NETWORK_OPTIONS } from "../core/support/options.js";
import { benchmark } from "../instances/benchmark.js";
import { describe, networkCells, wordsOf, type Cells, type Facts } from "./columns.js";
import { measuresOf, networkFields, observed, versioned } from "./results.js";
import type { Provenance, ResultRow, Results } from "./results.js";

type Convention = keyof typeof DEFAULTS;
type Part = NonNullable<Provenance["parts"]>[number];

/** A graph on a network and in a setting. Rows of different results are on one instance if they agree in all of this. */
interface Instance extends Facts {
  readonly hash: string;
  readonly network: NetworkOptions;
}

/**
 * Joins results that differ in their graphs, platforms or algorithms. One graph is one instance, so its runs can be
 * paired. Different graphs of one name are told apart, as in `layered-4-5 ccr=10`. The network, the error, and a
 * convention under which one algorithm ran in two ways become columns if they differ.
 *
 * @example
 * ratios(joinResults(storedResults("offline-2"), storedResults("online")), { of: "eft", over: "heft" });
 */
export function joinResults<All extends readonly Results[]>(...given: All): All[number] {
  if (given.length === 0 || !given.every((one) => one?.record))
    throw new InputError("joinResults takes results one by one, as in joinResults(a, b) or joinResults(...list).");
  const all = given.map((results) => withOwnApart(results, given));
  const records = all.map(({ record }) => record);
  if (new Set(records.map(({ simulation }) => simulation === undefined)).size > 1)
    throw new InputError("Results from the simulator cannot be joined with others: they are on another machine model.");
  const parts = distinct(records.flatMap(partsOf));
  // With an error, the seed draws the actual times, so it is part of the instance for every algorithm.
  const drawn = records.some(({ simulation }) => simulation && simulation.error !== 0);
  const { instances, runs } = instancesOf(all, [...variedConventions(parts), ...(drawn ? ["seed" as const] : [])]);
  const measures = distinct(records.flatMap(measuresOf));
  const { names, cells, parameters } = describe(instances, measures);
  numberNamesakes(names);
  const { rows, columns } = rowsOf(runs, measures, (k) => ({ instance: names[k], cells: cells[k] }));

  const arrivals = agreed(
    records.map((record) => record.arrivals ?? {}),
    false,
  );
  noteMixedArrivals(Object.entries(arrivals));
  const own = Object.assign({}, ...records.map((record) => record.own));
  const source = distinct(records.map((record) => record.source)).join(" and ");
  const ofBenchmark = distinct(runs.filter(({ row }) => row.source !== "custom").map(({ k }) => instances[k].name));
  const record = versioned({
    campaign: new Set(parts.map(({ campaign }) => campaign)).size === 1 ? parts[0].campaign : "joined",
    source,
    subset: ofBenchmark.length > 0 && ofBenchmark.length < benchmark(2).length,
    platforms: distinct(rows.map(({ platform }) => platform)),
    algorithms: distinct(records.flatMap(({ algorithms }) => algorithms)),
    columns: ["source", "instance", "application", ...Object.keys(parameters), "platform", ...columns],
    ...(Object.keys(parameters).length > 0 && { parameters }),
    ...(Object.keys(own).length > 0 && { own }),
    ...(records[0].simulation && { simulation: agreed(records.map(({ simulation }) => simulation!)) }),
    ...networkFields(
      agreed(parts.map(({ conventions }) => conventions)),
      instances.map(({ network }, k) => ({ name: names[k], network })),
    ),
    versions: agreed(parts.map(({ versions }) => versions)),
    inputs: instances.map(({ hash }, k) => [names[k], hash] as const),
    parts,
    ...observed(arrivals),
  });
  return { rows, record };
}

/** A user's algorithm gets another name if ours of its name is among the other results. */
function withOwnApart({ rows, record }: Results, all: readonly Results[]): Results {
  const isOwn = ({ own = {} }: Provenance, name: string): boolean => Object.hasOwn(own, name);
  const clashing = record.algorithms.filter(
    (name) =>
      isOwn(record, name) && all.some((one) => one.record.algorithms.includes(name) && !isOwn(one.record, name)),
  );
  if (clashing.length === 0) return { rows, record };
  const renamed = (name: string): string => (clashing.includes(name) ? `${name} (own)` : name);
  const rekeyed = (values: object = {}): Record<string, string> =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [renamed(name), value]));
  const apart = <T extends Part>(one: T): T => {
    return { ...one, algorithms: one.algorithms.map(renamed), own: rekeyed(one.own), arrivals: rekeyed(one.arrivals) };
  };
  for (const name of clashing) console.warn(`note: your ${name} is called "${renamed(name)}", as ours is there too.`);
  return {
    rows: rows.map((row) => ({ ...row, algorithm: renamed(row.algorithm) })),
    record: { ...apart(record), parts: record.parts?.map(apart) },
  };
}

function partsOf({ parts, campaign, algorithms, own, arrivals, conventions, versions }: Provenance): readonly Part[] {
  const chosen = only(conventions, Object.keys(DEFAULTS));
  return (
    parts ?? [
      { campaign, algorithms, ...(own && { own }), ...(arrivals && { arrivals }), conventions: chosen, versions },
    ]
  );
}

/** The conventions under which some algorithm ran in two ways. It also says so if a user's ran in two versions. */
function variedConventions(parts: readonly Part[]): Convention[] {
  const varied = new Set<Convention>();
  for (const algorithm of new Set(parts.flatMap(({ algorithms }) => algorithms))) {
    const varies = (valueOf: (part: Part) => unknown): boolean =>
      new Set(parts.filter(({ algorithms }) => algorithms.includes(algorithm)).map(valueOf)).size > 1;
    for (const name of Object.keys(DEFAULTS) as Convention[]) {
      if (varies((part) => (name === "arrival" ? part.arrivals?.[algorithm] : part.conventions[name])))
        varied.add(name);
    }
    if (varies(({ own }) => own?.[algorithm]))
      console.warn(`note: these results come from different versions of the module of your ${algorithm}.`);
  }
  return [...varied];
}

/** The instances, and each row with the number of its instance. */
function instancesOf(
  all: readonly Results[],
  varied: readonly Convention[],
): { instances: Instance[]; runs: { row: ResultRow; k: number }[] } {
  const numbers = new Map<string, number>();
  const instances: Instance[] = [];
  const runs = all.flatMap(({ rows, record }) => {
    const hashes = new Map(record.inputs);
    return rows.map((row) => {
      const columns = Object.keys(record.parameters ?? {}).filter((name) => row[name] !== undefined);
      const parameters = only(row, columns) as Cells;
      const network = record.networks?.[row.instance] ?? only(record.conventions, NETWORK_OPTIONS);
      const { conventions } = record.parts?.find(({ algorithms }) => algorithms.includes(row.algorithm)) ?? record;
      const setting = {
        types: row.platform.split("+").length,
        ...networkCells(network),
        ...conventionCells(conventions, varied),
        ...record.simulation,
      };
      // Results that were joined before hold in columns what their record no longer can.
      if (record.parts) Object.assign(setting, only(parameters, [...Object.keys(setting), "error", "bus"]));
      const name = wordsOf(parameters).reduce(
        (rest, word) => `${rest} `.replace(` ${word} `, " ").slice(0, -1),
        row.instance,
      );
      const hash = hashes.get(row.instance);
      if (!hash)
        throw new InputError(`${row.instance} is not in its record. Give joinResults each campaign's own results.`);
      const key = JSON.stringify([name, hash, wordsOf(setting).sort()]);
      if (!numbers.has(key)) numbers.set(key, instances.push({ name, parameters, setting, hash, network }) - 1);
      return { row: only(row, ["source", "application", "platform", ...measuresOf(record)]), k: numbers.get(key)! };
    });
  });
  return { instances, runs };
}

/** Graphs have a seed of their own. */
function conventionCells(conventions: Conventions, names: readonly Convention[]): Cells {
  const cell = (value: unknown): string | number => (typeof value === "number" ? value : String(value));
  return Object.fromEntries(names.map((name) => [name === "seed" ? "campaign_seed" : name, cell(conventions[name])]));
}

/** Gives a number to each instance that no column tells from an earlier one. */
function numberNamesakes(names: string[]): void {
  const taken = new Set<string>();
  const renamed: string[] = [];
  names.forEach((name, k) => {
    for (let copy = 2; taken.has(names[k]); copy++) names[k] = `${name} #${copy}`;
    taken.add(names[k]);
    if (names[k] !== name) renamed.push(names[k]);
  });
  if (renamed.length > 0)
    console.warn(
      `note: ${renamed.length} graph(s) have the name of a different graph, and get a number: ${renamed[0]}.`,
    );
}

/** One row for each run. A bound serves every row of its case, and a measure that some row still lacks is left out. */
function rowsOf(
  runs: readonly { row: ResultRow; k: number }[],
  measures: readonly string[],
  describedAs: (k: number) => { instance: string; cells: Cells },
): { rows: ResultRow[]; columns: string[] } {
  const bounds = new Map<string, object>();
  const kept = new Map<string, { row: ResultRow; k: number }>();
  for (const { row, k } of runs) {
    const place = `${describedAs(k).instance} and ${row.platform}`;
    const run = `${row.algorithm} on ${place}`;
    const earlier = kept.get(run)?.row ?? row;
    if (earlier.makespan !== row.makespan)
      throw new InputError(`Cannot join: ${run} has the makespans ${earlier.makespan} and ${row.makespan}.`);
    kept.set(run, { row: { ...row, ...earlier }, k });
    bounds.set(`${k} ${row.platform}`, { ...only(row, ["lp", "bound"]), ...bounds.get(`${k} ${row.platform}`) });
  }
  const full = [...kept.values()].map(({ row, k }) => ({ row: { ...bounds.get(`${k} ${row.platform}`), ...row }, k }));
  const columns = measures.filter((name) => full.every(({ row }) => row[name] !== undefined));
  const lost = measures.filter((name) => !columns.includes(name));
  if (lost.length > 0) console.warn(`note: not all of the results have ${lost.join(", ")}, so that is left out.`);
  const rows = full.map(({ row, k }) => {
    const { instance, cells } = describedAs(k);
    const { source, application, platform } = row;
    return { source, instance, application, ...cells, platform, ...(only(row, columns) as object) } as ResultRow;
  });
  return { rows, columns };
}

/** The fields on which all agree. Unless `inAll` is false, all must have them. */
function agreed<T extends object>(all: readonly T[], inAll: boolean = true): T {
  const entries = Object.entries(Object.assign({}, ...all)) as [keyof T, unknown][];
  const holds = ([name, value]: [keyof T, unknown]): boolean =>
    all.every((one) => one[name] === value || !(inAll || name in one));
  return Object.fromEntries(entries.filter(holds)) as T;
}

function distinct<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
