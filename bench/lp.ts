import { spawnSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { benchmark, campaign, layered, loadInstance, lpFile, ols, readGraph, round, schedule } from "hetsched";
import { show, solveLp, tiled, type Instance, type LpSolution, type Results, type TaskGraph } from "hetsched";
import { median, sum } from "simple-statistics";
import { node, seconds, type Settings } from "./timing.js";

/** A library solver is stopped after this long on one program, which can only understate our lead. */
const CAP = 120;
const MANY_TYPES = [
  { layers: 10, width: 10, seeds: 5 },
  { layers: 15, width: 20, seeds: 5 },
  { layers: 25, width: 40, seeds: 1 },
];

/**
 * Both offline campaigns with HLP-OLS on one core, against glpsol and plain HiGHS on the paper's literal rows. Those
 * would take hours, so they solve every `step`-th instance on one platform each, and their time is scaled up.
 */
export async function lp({ traces, scratch }: Settings, step: number): Promise<void> {
  const hasGlpsol = spawnSync("glpsol", ["--version"]).status === 0;
  if (!hasGlpsol) console.log("glpsol is not installed (Debian: glpk-utils), so it is skipped.");
  const rows: Record<string, number>[] = [];
  for (const types of [2, 3] as const) {
    const options = { traces, algorithms: ["hlp-ols"], jobs: 1, cache: false };
    let results!: Results;
    const ours = await seconds(async () => (results = await campaign(`offline-${types}`, options)));
    const { platforms } = results.record;
    const total = { glpsol: 0, highs: 0, capped: 0 };
    const instances = benchmark(types, { traces });
    const sample = instances.filter((_, k) => k % step === 0);
    for (const [k, instance] of sample.entries()) {
      // A stride that shares no factor with the number of platforms visits them evenly.
      const platform = platforms[(k * 27) % platforms.length];
      const { lp } = results.rows.find((row) => row.instance === instance.name && row.platform === platform)!;
      const scale = (platforms.length * instances.length) / sample.length;
      const times = [
        hasGlpsol ? await glpsol(instance, platform, lp, scratch) : NaN,
        await highs(instance, platform, lp),
      ];
      total.glpsol += scale * times[0];
      total.highs += scale * times[1];
      total.capped += times.filter((time) => time >= CAP).length;
    }
    rows.push({
      types,
      sample: sample.length,
      "ours (s)": ours,
      "glpsol (s)": total.glpsol,
      "plain HiGHS (s)": total.highs,
      capped: total.capped,
    });
  }
  await show(rows);
  const both = (column: "ours (s)" | "glpsol (s)" | "plain HiGHS (s)"): number => rows[0][column] + rows[1][column];
  const lead = (column: Parameters<typeof both>[0]): string => (both(column) / both("ours (s)")).toFixed(0);
  console.log(
    `Ours is ${lead("plain HiGHS (s)")} times as fast as plain HiGHS${hasGlpsol ? `, and ${lead("glpsol (s)")} times as fast as glpsol` : ""}.`,
  );
}

/** Our flow solver against HiGHS on our compact rows, on both whole campaigns. */
export async function solvers({ traces }: Settings): Promise<void> {
  const rows = [];
  for (const name of ["offline-2", "offline-3"] as const) {
    const run = (solver: "flow" | "highs"): Promise<number> =>
      seconds(() => campaign(name, { traces, algorithms: ["hlp-ols"], jobs: 1, cache: false, solver }));
    const [flow, highs] = [await run("flow"), await run("highs")];
    rows.push({ campaign: name, "flow (s)": flow, "highs (s)": highs, ratio: highs / flow });
  }
  await show(rows);
}

/** LP* for a Cholesky graph of 50,116 tasks on 128+16, at each block size. */
export async function largeLp(): Promise<void> {
  const rows = [];
  for (const blockSize of [64, 128, 320, 512, 768, 960]) {
    const graph = tiled("potrf", { blocks: 66, blockSize });
    rows.push({ tasks: graph.size, "block size": blockSize, seconds: await seconds(() => solveLp(graph, "128+16")) });
  }
  await show(rows);
}

/** Both offline campaigns, as they are run for the paper, on one core with no cache. */
export async function offline({ traces }: Settings): Promise<void> {
  const rows = [];
  for (const name of ["offline-2", "offline-3"] as const) {
    rows.push({ campaign: name, seconds: await seconds(() => campaign(name, { traces, jobs: 1, cache: false })) });
  }
  await show(rows);
}

/**
 * LP* on 128+16 with one time for each kernel, against measured times, and how well each rounds. `pairs` is a folder of
 * graphs NAME.txt and NAME-model.txt; without it, the graphs are generated.
 */
export async function ties({ pairs }: Settings & { readonly pairs?: string }): Promise<void> {
  const measure = async (graph: TaskGraph): Promise<{ time: number; ratio: number }> => {
    let solution!: LpSolution;
    const time = await seconds(async () => (solution = await solveLp(graph, "128+16")));
    return { time, ratio: ols(graph, "128+16", round(solution)).makespan / solution.lp };
  };
  // The first solve pays for compiling the solver.
  await solveLp(tiled("potri", { blocks: 20, blockSize: 960 }), "128+8");
  const rows = [];
  for (const [graph, withTies] of pairs ? pairsIn(pairs) : generatedPairs()) {
    const [measured, tied] = [await measure(graph), await measure(withTies)];
    rows.push({
      graph: graph.name,
      "measured (s)": measured.time,
      "tied (s)": tied.time,
      "tied / measured": tied.time / measured.time,
      "tied HLP-OLS / LP*": tied.ratio,
    });
  }
  await show(rows);
}

/** LP* and HLP-OLS for a Cholesky graph of 1,004,731 tasks on 128+16. */
export async function millionLp(): Promise<void> {
  const cases = [64, 320, 960].flatMap((size) => ["measured", "tied"].map((times) => [String(size), times]));
  await show(
    cases.map((args) => ({ "block size": args[0], times: args[1], ...JSON.parse(node("lp-probe.js", args)) })),
  );
}

/** The LP with transfers on 64+4, when each takes as long as the mean task on a GPU. */
export async function transfers(): Promise<void> {
  const rows = [];
  for (const blocks of [10, 15, 20]) {
    const graph = tiled("potri", { blocks, blockSize: 512 });
    const onGpu = graph.times[1].filter(Number.isFinite);
    const latency = onGpu.reduce((a, b) => a + b) / onGpu.length;
    const time = (options = {}): Promise<number> => seconds(() => solveLp(graph, "64+4", options));
    rows.push({ tasks: graph.size, "no network (s)": await time(), "transfers (s)": await time({ latency }) });
  }
  await show(rows);
}

/** `schedule` with HEFT and its bounds, on one processor of each of 16 types, at bandwidth 1 and CCR 1. */
export async function manyTypes(): Promise<void> {
  const platform = new Array<number>(16).fill(1);
  const run = async (layers: number, width: number, seed: number): Promise<{ time: number; solved: boolean }> => {
    const graph = layered({ layers, width, types: 16, ccr: 1, seed });
    let lp: number | undefined;
    const time = await seconds(async () => ({ lp } = await schedule(graph, platform, "heft", { bandwidth: 1 })));
    return { time, solved: lp !== undefined };
  };
  // The first solve pays for compiling the solver.
  await run(10, 10, 0);
  const rows = [];
  for (const { layers, width, seeds } of MANY_TYPES) {
    const runs = [];
    for (let seed = 1; seed <= seeds; seed++) runs.push(await run(layers, width, seed));
    const solved = runs.filter(({ solved }) => solved).length;
    rows.push({ tasks: layers * width, seeds, solved, "mean (s)": sum(runs.map(({ time }) => time)) / seeds });
  }
  await show(rows);
}

/** The graph as a performance model would give it: each task takes the median time of its kernel. */
export function withKernelTimes(graph: TaskGraph): TaskGraph {
  const times = graph.times.map((column) => {
    const timeOf = (kind: string): number => median([...column.filter((_, j) => graph.kinds[j] === kind)]);
    const medians = new Map([...new Set(graph.kinds)].map((kind) => [kind, timeOf(kind)]));
    return column.map((_, j) => medians.get(graph.kinds[j])!);
  });
  return { ...graph, times };
}

function generatedPairs(): TaskGraph[][] {
  const graphs = [tiled("potrf", { blocks: 50, blockSize: 768 }), tiled("potri", { blocks: 35, blockSize: 768 })];
  return graphs.map((graph) => [graph, withKernelTimes(graph)]);
}

function pairsIn(folder: string): TaskGraph[][] {
  const names = readdirSync(folder).sort();
  const pairs = names.map((name) => [name, name.replace(/\.txt$/, "-model.txt")]);
  return pairs
    .filter(([measured, tied]) => tied !== measured && names.includes(tied))
    .map((pair) => pair.map((name) => readGraph(join(folder, name))));
}

async function glpsol(instance: Instance, platform: string, lp: number, scratch: string): Promise<number> {
  const path = join(scratch, "hlp.lp");
  writeFileSync(path, lpFile(loadInstance(instance), platform));
  let log = "";
  const time = await seconds(
    () => (log = spawnSync("glpsol", ["--lp", path], { encoding: "utf8", timeout: 1000 * CAP }).stdout),
  );
  const value = Number([...log.matchAll(/obj = +(\S+)/g)].at(-1)?.[1]);
  if (time < CAP) agree(instance, value, lp);
  return Math.min(time, CAP);
}

async function highs(instance: Instance, platform: string, lp: number): Promise<number> {
  const graph = loadInstance(instance);
  const solving = (): Promise<void> =>
    solveLp(graph, platform, { solver: "highs", optimum: "vertex", timeLimit: CAP }).then(
      (found) => agree(instance, found.lp, lp),
      (error: Error) => (error.name === "LpLimitError" ? undefined : Promise.reject(error)),
    );
  return Math.min(await seconds(solving), CAP);
}

function agree({ name }: Instance, theirs: number, ours: number): void {
  if (!(Math.abs(theirs / ours - 1) < 1e-6)) throw new Error(`${name}: LP* is ${theirs} for them and ${ours} for us.`);
}
