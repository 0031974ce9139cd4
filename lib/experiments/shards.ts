import { InputError, wholeNumber } from "../core/support/errors.js";
import { unseenAmong } from "./modules/inputs.js";
import { loadAsWritten, observed, type Provenance, type ResultRow, type Results } from "./results.js";

/** Deals items into `count` shards, the costliest first, each to the shard with the least so far. Returns one. */
export function shardOf<T>(
  items: readonly T[],
  cost: (item: T) => number,
  [index, count]: readonly [number, number],
): T[] {
  wholeNumber("The shard's number", index, 1, wholeNumber("The number of shards", count, 1, 10_000));
  const loads = new Array<number>(count).fill(0);
  const mine = new Set<T>();
  for (const item of items.toSorted((a, b) => cost(b) - cost(a))) {
    const lightest = loads.indexOf(Math.min(...loads));
    loads[lightest] += cost(item);
    if (lightest === index - 1) mine.add(item);
  }
  return items.filter((item) => mine.has(item));
}

/** Joins the files of a campaign's shards into what a single run gives. Every shard must be there exactly once. */
export function mergeShards(paths: readonly string[]): Results {
  const shards = paths.map((path) => ({ path, ...loadAsWritten(path) }));
  const common = (record: Provenance): Record<string, unknown> => ({
    ...record,
    ...{ version: undefined, arrivals: undefined, moduleInputs: undefined, shard: undefined },
    "number of shards": record.shard?.[1],
  });
  const [first] = shards;
  const seen = new Map<number, string>();
  for (const { path, record } of shards) {
    if (!record.shard) throw new InputError(`${path} is a whole run, not a shard.`);
    const [ours, theirs] = [common(record), common(first.record)];
    const differs = Object.keys({ ...ours, ...theirs }).find(
      (key) => JSON.stringify(ours[key]) !== JSON.stringify(theirs[key]),
    );
    const what = differs === "own" ? "own: your algorithms' module, or a file that it reads" : differs;
    if (differs) throw new InputError(`${path} does not match ${first.path}: they differ in ${what}.`);
    const [index] = record.shard;
    if (seen.has(index))
      throw new InputError(`Shard ${record.shard.join("/")} is repeated: ${seen.get(index)} and ${path}.`);
    seen.set(index, path);
  }
  const { shard, arrivals, moduleInputs, ...record } = first.record;
  const missing = Array.from({ length: shard![1] }, (_, k) => k + 1).filter((index) => !seen.has(index));
  if (missing.length > 0)
    throw new InputError(`Missing shards: ${missing.map((index) => `${index}/${shard![1]}`).join(", ")}.`);

  const position = new Map(record.inputs.map(([instance], k) => [instance, k]));
  const byInstance = (a: ResultRow, b: ResultRow): number => position.get(a.instance)! - position.get(b.instance)!;
  const version = Math.max(...shards.map((one) => one.record.version));
  const fields = observed(unionOf(shards, "arrivals", arrivals), unionOf(shards, "moduleInputs", moduleInputs));
  const unseen = unseenAmong(fields.moduleInputs ?? {});
  if (unseen) console.warn(`note: your algorithms depend on ${unseen}. Be sure that it was the same for all shards.`);
  return { rows: shards.flatMap(({ rows }) => rows).sort(byInstance), record: { ...record, version, ...fields } };
}

/** What the shards have seen between them, starting from the first one's. They must agree wherever two have seen one thing. */
function unionOf(
  shards: readonly { path: string; record: Provenance }[],
  field: "arrivals" | "moduleInputs",
  first: Readonly<Record<string, string>> = {},
): Record<string, string> {
  const union = { ...first };
  for (const { path, record } of shards) {
    for (const [name, value] of Object.entries(record[field] ?? {})) {
      if ((union[name] ??= value) === value) continue;
      const other = shards.find((shard) => shard.record[field]?.[name] === union[name])!;
      throw new InputError(`${path} does not match ${other.path}: they differ in ${field}, at ${name}.`);
    }
  }
  return union;
}
