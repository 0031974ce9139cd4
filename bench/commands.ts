import { execFile } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { layered, show, tiled, writeGraph } from "hetsched";
import { globSync } from "tinyglobby";
import { hetsched, MAIN, medianSeconds, seconds, type Settings } from "./timing.js";

const sourceOf = ({ traces }: Settings): string[] => (traces === undefined ? ["--builtin"] : ["--traces", traces]);

/** `hetsched schedule` on small graphs, from the start of the process to its end, with the lower bound. */
export async function startUp({ scratch }: Settings): Promise<void> {
  const rows = [];
  for (const graph of [layered({ layers: 3, width: 4 }), tiled("potrf", { blocks: 5, blockSize: 960 })]) {
    const path = join(scratch, "small.csv");
    writeGraph(graph, path);
    const run = (name: string): Promise<number> =>
      medianSeconds(9, () => hetsched(["schedule", path, "--platform", "2+1", "--algorithm", name]));
    rows.push({ tasks: graph.size, "heft (s)": await run("heft"), "hlp-ols (s)": await run("hlp-ols") });
  }
  await show(rows, { digits: 3 });
}

/**
 * The paper's three campaigns with one worker and with two, each from an empty cache. Two cores may share their
 * hardware, so two separate runs of one worker, side by side, show the most that a second worker could gain.
 */
export async function workers(settings: Settings): Promise<void> {
  const run = async (jobs: number, folder: string): Promise<void> => {
    const env = { ...process.env, HETSCHED_CACHE: join(settings.scratch, folder) };
    for (const name of ["offline-2", "offline-3", "online"]) {
      const args = [
        "campaign",
        name,
        ...sourceOf(settings),
        "--jobs",
        `${jobs}`,
        "--csv",
        join(env.HETSCHED_CACHE, "r.csv"),
      ];
      await promisify(execFile)(process.execPath, [MAIN, ...args], { env });
    }
  };
  const [one, two] = [await seconds(() => run(1, "a")), await seconds(() => run(2, "b"))];
  const both = await seconds(() => Promise.all([run(1, "c"), run(1, "d")]));
  await show([
    { "1 worker (s)": one, "2 workers (s)": two, ratio: one / two, "the machine's limit": (2 * one) / both },
  ]);
}

/** `hetsched reproduce` from an empty cache, then again, and `--quick` from an empty one. */
export async function reproduce(settings: Settings): Promise<void> {
  const runs = [
    { run: "empty cache", folder: "full", flags: [] },
    { run: "warm cache", folder: "full", flags: [] },
    { run: "--quick", folder: "quick", flags: ["--quick"] },
  ];
  const rows = [];
  for (const { run, folder, flags } of runs) {
    const out = join(settings.scratch, folder);
    rmSync(out, { recursive: true, force: true });
    const args = ["reproduce", ...sourceOf(settings), ...flags, "--out", out];
    const time = await seconds(() => hetsched(args, { HETSCHED_CACHE: `${out}-cache` }));
    const files = globSync("**/*.{pdf,svg,png,ipynb}", { cwd: out }).length;
    rows.push({ run, "time (s)": time, "figure files and notebooks": files });
  }
  await show(rows, { digits: 3 });
}
