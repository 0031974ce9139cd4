import { LIMITS } from "../../core/model/limits.js";
import { checkCount, type Source } from "../format.js";
import { mean, type MeasuredLinks } from "./links.js";
import { recordsOf } from "./records.js";

/** Far more than StarPU can be built for. */
const MOST_MEMORIES = 1000;

/** A task that ran on a worker. */
export interface Execution {
  readonly worker: number;
  readonly memory?: string;
  /** Its model and footprint, which tell what it costs. */
  readonly cost: string;
  /** `EstimatedTime`: in µs, for each worker. */
  readonly estimates?: string;
}

/** What StarPU knew of the machine. Equal GPUs are one type to us, with the mean of their times. */
export interface Hardware {
  /** The CPU first. */
  readonly types: readonly string[];
  /** The type of each worker, by its id. */
  readonly workers: readonly (string | undefined)[];
  /** For each type, and for one worker. In ms, or `null` where StarPU has no estimate. */
  readonly timesOf: (task: Execution) => (number | null)[];
  readonly timeOn: (task: Execution, worker: number) => number | null;
  readonly timesFrom: string;
  readonly links?: MeasuredLinks;
}

/** From platform.rec, which `starpu_perfmodel_recdump` writes. Its times are in µs. */
export function readHardware(source: Source): Hardware {
  const workers: string[] = [];
  const links: MeasuredLinks = { nodes: [], links: [] };
  const means = new Map<string, Map<string, number>>();
  /** For each worker, in the order of their ids. */
  const architectures: string[] = [];
  for (const record of recordsOf(source)) {
    const has = (name: string): boolean => record.fields.has(name);
    if (has("NbWorkers")) {
      const count = record.number("NbWorkers");
      checkCount(source, record.line, architectures.length + count, "workers", LIMITS.processors);
      for (let k = 0; k < count; k++) architectures.push(record.text("Architecture"));
    } else if (has("MemoryNode")) {
      const type = typeNamed(record.text("Name"));
      const ids = record
        .list("Workers")
        .map((id) => (/^\d{1,6}$/.test(id) ? +id : record.fail("a worker's id is not a number.")));
      for (const id of ids) workers[id] = type;
      checkCount(
        source,
        record.line,
        links.nodes.push({ id: record.text("MemoryNode"), type, workers: ids }),
        "memories",
        MOST_MEMORIES,
      );
    } else if (has("Bandwidth")) {
      const [from, to] = [record.text("MemoryNodeSrc"), record.text("MemoryNodeDst")];
      const [bandwidth, latency] = [Number(record.text("Bandwidth")), Number(record.text("Latency"))];
      if (bandwidth > 0 && latency >= 0) links.links.push({ from, to, bandwidth, latency });
    } else if (has("Model") || has("Mean")) {
      const cost = record.cost();
      const byArchitecture = means.get(cost) ?? means.set(cost, new Map()).get(cost)!;
      // Of a kernel's implementations, StarPU takes the fastest.
      const architecture = record.text("Architecture").replace(/_impl.*/, "");
      byArchitecture.set(architecture, Math.min(record.number("Mean"), byArchitecture.get(architecture) ?? Infinity));
    }
  }
  const all = workers.length > 0 ? workers : architectures.map(typeNamed);
  const types = typesAmong(all);
  checkCount(source, 1, types.length, "types", LIMITS.types);
  const times = new Map<string, (number | null)[]>();
  for (const [cost, byArchitecture] of means) {
    const on = (type: string): number[] =>
      [...byArchitecture].flatMap(([name, time]) => (typeNamed(name) === type ? time : []));
    times.set(
      cost,
      types.map((type) => meanTime(on(type))),
    );
  }
  return {
    ...{ types, workers: all, links, timesFrom: "the models in platform.rec" },
    timesOf: ({ cost }) => [...(times.get(cost) ?? types.map(() => null))],
    timeOn: ({ cost }, worker) => meanTime([means.get(cost)?.get(architectures[worker]) ?? NaN]),
  };
}

/**
 * From the tasks' own estimates. StarPU numbers the CPUs last, and gives them all the same estimates. But if the last
 * workers each have a memory of their own, and no task ran in the main one, there were no CPUs.
 */
export function estimatedHardware(tasks: readonly Execution[]): Hardware {
  const texts = new Set(tasks.map(({ estimates }) => estimates));
  const lists = new Map([...texts].map((text) => [text, text?.split(/\s+/) ?? []]));
  const count = [...lists.values()].reduce((most, list) => Math.max(most, list.length), 0);
  let firstCpu = 0;
  for (const list of lists.values())
    firstCpu = Math.max(firstCpu, list.findLastIndex((time) => time !== list.at(-1)) + 1);
  const offHost = tasks.filter(({ memory = "0" }) => memory !== "0");
  const lastOwners = new Map(
    offHost.filter(({ worker }) => worker >= firstCpu).map(({ worker, memory }) => [worker, memory]),
  );
  if (offHost.length === tasks.length && lastOwners.size > 0 && new Set(lastOwners.values()).size === lastOwners.size)
    firstCpu = count;

  const workers = Array.from({ length: count }, (_, worker) => (worker < firstCpu ? "gpu" : "cpu"));
  const types = typesAmong(workers);
  const timesOf = ({ estimates }: Execution): (number | null)[] =>
    types.map((type) =>
      meanTime(
        lists
          .get(estimates)!
          .filter((_, worker) => workers[worker] === type)
          .map(Number),
      ),
    );
  const timeOn: Hardware["timeOn"] = ({ estimates }, worker) => meanTime([Number(lists.get(estimates)![worker])]);
  return { types, workers, timesOf, timeOn, timesFrom: '"EstimatedTime"' };
}

/** `cuda1` and `CUDA 1` are "gpu"; `cpu0`, `NUMA 0` and `RAM` are "cpu". */
function typeNamed(name: string): string {
  const word = /[a-z]+/.exec(name.toLowerCase())?.[0] ?? name;
  return /^(numa|ram)$/.test(word) ? "cpu" : word === "cuda" ? "gpu" : word;
}

function typesAmong(workers: readonly string[]): string[] {
  return [...new Set(workers.filter(Boolean))].sort((a, b) => Number(b === "cpu") - Number(a === "cpu"));
}

/** In ms, from those of the times in µs that are known. */
function meanTime(times: readonly number[]): number | null {
  const known = times.filter((time) => time > 0 && time < Infinity);
  return known.length === 0 ? null : mean(known) / 1000;
}
