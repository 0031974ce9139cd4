import type { Command } from "commander";
import { simulate, SIMULATE_OPTIONS, type SimulateOptions } from "../core/simulate.js";
import { InputError, only } from "../core/support/errors.js";
import { runsJson, writeSchedule } from "../formats/schedule-files.js";
import { checkWritable, writeWhole } from "../support/files.js";
import { textTable } from "../tables/text.js";
import { chosenAlgorithms, withConventions, withModule, withRuntimeFlags } from "./options.js";
import { readFile, withFile, type Reading } from "./reading.js";

type Flags = Reading &
  SimulateOptions &
  Partial<Record<"module" | "gantt" | "csv" | "chromeTrace", string>> & { algorithm: string; json?: boolean };

export function addSimulateCommand(program: Command): void {
  const command = withFile(program.command("simulate").description("run an algorithm in a simulated runtime system"))
    .requiredOption("--algorithm <name>", "any algorithm, dm, dmda, dmdas, or recorded to replay a StarPU run")
    .option("--platform <counts>", "such as 16+2 (default: that of a StarPU run)");
  withModule(withRuntimeFlags(withConventions(command)))
    .option("--json", "print JSON")
    .option("--gantt <file>", "draw the run, two columns wide: .pdf, .svg, .png or .html")
    .option("--csv <file>", "write the run as a table")
    .option("--chrome-trace <file>", "write the run for Perfetto or chrome://tracing")
    .action(runSimulate);
}

async function runSimulate(file: string, flags: Flags): Promise<void> {
  for (const path of [flags.gantt, flags.csv, flags.chromeTrace]) if (path !== undefined) checkWritable(path);
  const { graph, recorded } = readFile(file, flags);
  const platform = flags.platform ?? recorded?.platform;
  if (!platform) throw new InputError(`${file} does not say what it runs on. Give --platform, such as 16+2.`);
  const [chosen] = await chosenAlgorithms([flags.algorithm], flags.module);
  const run = await simulate(graph, platform, chosen, { ...only(flags, SIMULATE_OPTIONS), recorded });

  const { algorithm, makespan, bytes, bytesToGpus } = run;
  const row = {
    algorithm,
    makespan,
    ...(recorded && { "recorded run": recorded.makespan }),
    "bytes moved": bytes,
    "to GPUs": bytesToGpus,
  };
  console.log(
    flags.json
      ? JSON.stringify({ algorithm, makespan, bytesToGpus, ...runsJson(run) })
      : textTable([row], { digits: 9 }),
  );
  if (flags.csv !== undefined) writeSchedule(run, flags.csv, "csv");
  if (flags.chromeTrace !== undefined) writeSchedule(run, flags.chromeTrace, "chrome-trace");
  if (flags.gantt === undefined) return;
  const [{ gantt }, { renderFigure }] = await Promise.all([import("../plots/gantt.js"), import("../plots/export.js")]);
  writeWhole(flags.gantt, await renderFigure(gantt(run), flags.gantt));
}
