import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { benchmark, forkJoin, layered, loadInstance, readGraph, schedule, show, tiled } from "hetsched";
import type { Plan, TaskGraph } from "hetsched";
import Papa from "papaparse";
import { max, mean } from "simple-statistics";
import { seconds, type Settings } from "./timing.js";

export interface BestSettings extends Settings {
  /** Files to measure beside the generated graphs. Those of one type get a GPU that is 2 to 8 times as fast. */
  readonly graphs?: readonly string[];
  /** A CSV of known optima, with the columns file, processors and optimum. Files are in the folder of its name. */
  readonly optima?: string;
  /** A folder of Braun's matrices as task tables, with a column for each machine. */
  readonly braun?: string;
}

type Case = readonly [graph: TaskGraph, platform: string];

/** best / bound on every `step`-th case of the 2-type campaign. */
export async function gap(settings: BestSettings, step: number): Promise<void> {
  const platforms = [16, 32, 64, 128].flatMap((cpus) => [2, 4, 8, 16].map((gpus) => `${cpus}+${gpus}`));
  // Each instance starts one platform further on, so that any step meets them all.
  const cases = benchmark(2, { traces: settings.traces }).flatMap((instance, k) => {
    const graph = loadInstance(instance);
    return platforms.filter((_, p) => (p + k) % step === 0).map((platform): Case => [graph, platform]);
  });
  await show([await measure("campaign", cases)], { digits: 5 });
}

/** The same on graphs and platforms unlike those on which the search was tuned. */
export async function untunedGap(settings: BestSettings): Promise<void> {
  const on = (platforms: string[], graphs: TaskGraph[]): Case[] =>
    graphs.flatMap((graph) => platforms.map((platform): Case => [graph, platform]));
  const shapes = [
    [6, 10],
    [10, 30],
    [40, 25],
  ];
  const sets = {
    layered: on(
      ["6+1", "24+3"],
      shapes.map(([layers, width]) => layered({ layers, width, seed: 2 })),
    ),
    tiled: on(
      ["12+1", "40+3"],
      [tiled("getrf", { blocks: 12, blockSize: 512 }), tiled("potri", { blocks: 8, blockSize: 320 })],
    ),
    "3 types": on(
      ["24+1+1"],
      [tiled("posv", { blocks: 14, blockSize: 768, types: 3 }), forkJoin({ phases: 3, width: 150, types: 3 })],
    ),
    files: on(
      ["4+1", "64+4"],
      (settings.graphs ?? []).map((path) => onTwoTypes(path)),
    ),
  };
  const rows = [];
  for (const [name, cases] of Object.entries(sets)) if (cases.length > 0) rows.push(await measure(name, cases));
  await show(rows, { digits: 5 });
}

/** The same on graphs whose optima are published. */
export async function knownOptima(settings: BestSettings): Promise<void> {
  const { optima } = settings;
  if (optima === undefined) return console.log("This needs --optima.");
  const { data } = Papa.parse<Record<string, string>>(readFileSync(optima, "utf8"), {
    header: true,
    skipEmptyLines: true,
  });
  const cases = data.map(({ file, processors }): Case => [
    readGraph(join(optima.replace(/\.csv$/, ""), file)),
    processors,
  ]);
  await show([await measure("known optima", cases)], { digits: 5 });
}

/** The same on Braun's independent tasks, with one processor of each type. */
export async function braun({ braun: folder }: BestSettings): Promise<void> {
  if (folder === undefined) return console.log("This needs --braun.");
  const cases = readdirSync(folder).map((file): Case => {
    const graph = readGraph(join(folder, file));
    return [graph, graph.types.map(() => 1).join("+")];
  });
  await show([await measure("Braun", cases)], { digits: 5 });
}

function onTwoTypes(path: string): TaskGraph {
  const graph = readGraph(path);
  return graph.types.length === 1 ? readGraph(path, { speedups: [[2, 8]] }) : graph;
}

/** The time is that of the LP, the bound and the search together. */
async function measure(set: string, cases: readonly Case[]): Promise<Record<string, string | number>> {
  const plans: Plan[] = [];
  const time = await seconds(async () => {
    for (const [graph, platform] of cases) plans.push(await schedule(graph, platform, "best"));
  });
  const ratios = plans.map(({ makespan, bound }) => makespan / bound!);
  return {
    set,
    cases: cases.length,
    "over LP*": mean(plans.map(({ makespan, lp }) => makespan / lp!)),
    "over the bound": mean(ratios),
    worst: max(ratios),
    "over 1.10": ratios.filter((ratio) => ratio > 1.1).length,
    proven: ratios.filter((ratio) => ratio <= 1 + 1e-9).length,
    "time per case (s)": time / cases.length,
  };
}
