import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { Argument, Command } from "commander";
import { braun, gap, knownOptima, untunedGap } from "./best.js";
import { reproduce, startUp, workers } from "./commands.js";
import { drawing, largeGantt } from "./figures.js";
import { formats, reading } from "./formats.js";
import { largeLp, lp, manyTypes, millionLp, offline, solvers, ties, transfers } from "./lp.js";
import { runtime } from "./runtime.js";
import { delays, million, scaling, schedulers } from "./schedulers.js";
import type { Settings } from "./timing.js";

const PARTS: Record<string, (settings: Settings, step: number) => Promise<void>> = {
  schedulers,
  delays,
  runtime,
  scaling,
  million,
  formats,
  reading,
  "large-lp": largeLp,
  "million-lp": millionLp,
  ties,
  transfers,
  "many-types": manyTypes,
  offline,
  solvers,
  lp,
  gap,
  "untuned-gap": untunedGap,
  "known-optima": knownOptima,
  braun,
  "large-gantt": largeGantt,
  drawing,
  "start-up": startUp,
  workers,
  reproduce,
};

await new Command("npm run bench --")
  .addArgument(new Argument("[parts...]", "what to measure (default: all)").choices(Object.keys(PARTS)))
  .option("--traces <dir>", "use the authors' traces")
  .option("--pairs <dir>", "for ties: graphs NAME.txt, each with NAME-model.txt that has one time a kernel")
  .option("--graphs <files...>", "for untuned-gap: more 2-type graphs")
  .option("--optima <csv>", "for known-optima: the columns file, processors and optimum")
  .option("--braun <folder>", "for braun: the matrices, as task tables")
  .option("--step <n>", "lp takes every n-th instance, and gap every n-th case", "4")
  .action(async (parts: string[], { step, ...given }: Omit<Settings, "scratch"> & { step: string }) => {
    console.log(
      `${availableParallelism()} × ${cpus()[0].model}, Node ${process.version}, ${given.traces ? "traces" : "builtin"}`,
    );
    const scratch = mkdtempSync(join(tmpdir(), "hetsched-bench-"));
    try {
      for (const name of parts.length > 0 ? parts : Object.keys(PARTS)) {
        console.log(`\n${name}`);
        await PARTS[name]({ ...given, scratch }, Number(step));
      }
    } finally {
      rmSync(scratch, { recursive: true });
    }
  })
  .parseAsync();
