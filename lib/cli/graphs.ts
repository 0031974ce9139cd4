import type { Command } from "commander";
import { ALGORITHMS, usualNames } from "../core/algorithms.js";
import type { GraphFile } from "../formats/read.js";
import { lengthOf } from "../formats/report.js";
import { scheduleJson, writeSchedule } from "../formats/schedule-files.js";
import { lpFile } from "../core/lp/hlp.js";
import { hasDelays, lpName, withNetwork, type NetworkOptions } from "../core/model/network.js";
import type { Plan } from "../core/model/schedule.js";
import { compare, problemFor, summaryOf, type ScheduleOptions } from "../core/schedule.js";
import { only } from "../core/support/errors.js";
import { rounded } from "../core/support/numbers.js";
import { SCHEDULE_OPTIONS } from "../core/support/options.js";
import { checkWritable, writeWhole } from "../support/files.js";
import { textTable } from "../tables/text.js";
import { chosenAlgorithms, list, withConventions, withModule, withNetworkFlags, withSeed } from "./options.js";
import { read, readFile, withFile, type Reading } from "./reading.js";

type OnPlatform = Reading & { readonly platform: string; readonly json?: boolean; readonly module?: string };

/** The commands that work on one graph. */
export function addGraphCommands(program: Command): void {
  const onPlatform = (name: string, description: string): Command =>
    withFile(program.command(name).description(description)).requiredOption("--platform <counts>", "such as 16+2");
  const running = (command: Command): Command =>
    withModule(withConventions(command))
      .option("--json", "print JSON")
      .option("--no-bound", "skip LP* and the lower bound");

  running(onPlatform("schedule", "schedule a graph with one algorithm"))
    .requiredOption("--algorithm <name>", ALGORITHMS.map(({ name }) => name).join(", "))
    .option("--gantt <file>", "draw the schedule, two columns wide: .pdf, .svg, .png or .html")
    .option("--csv <file>", "write the schedule as a table")
    .option("--chrome-trace <file>", "write the schedule for Perfetto or chrome://tracing")
    .action(runSchedule);

  running(onPlatform("compare", "run every algorithm that applies on a graph"))
    .option("--algorithms <a,b>", "only these", list)
    .action(runCompare);

  withNetworkFlags(withSeed(onPlatform("lp", "print the paper's linear program as an LP file")))
    .option("--integer", "without the relaxation")
    .action((file: string, options: OnPlatform & NetworkOptions & { integer?: boolean }) => {
      process.stdout.write(lpFile(read(file, options), options.platform, options));
    });
}

async function runCompare(
  file: string,
  options: OnPlatform & ScheduleOptions & { algorithms?: string[] },
): Promise<void> {
  const found = readFile(file, options);
  const graph = withNetwork(found.graph, options);
  const usual = options.algorithms ? [] : usualNames(graph);
  const algorithms = await chosenAlgorithms(options.algorithms, options.module, usual);
  const rows = await compare(graph, options.platform, { ...only(options, SCHEDULE_OPTIONS), algorithms });
  if (options.json) return console.log(JSON.stringify(rows));
  console.log(textTable(rows, { digits: 6 }));
  printRecorded(found);
  if (rows[0].ratio)
    console.warn(`ratio is makespan / ${lpName(hasDelays(graph))}. Each makespan is proven within x% of optimal.`);
}

/** The makespan and the schedule's files come first. The bound may take far longer, and Ctrl-C gives it up. */
async function runSchedule(
  file: string,
  options: OnPlatform & ScheduleOptions & { algorithm: string; gantt?: string; csv?: string; chromeTrace?: string },
): Promise<void> {
  for (const path of [options.gantt, options.csv, options.chromeTrace]) if (path !== undefined) checkWritable(path);
  const stop = new AbortController();
  const found = readFile(file, options);
  const [algorithm] = await chosenAlgorithms([options.algorithm], options.module);
  const settings = { ...only(options, SCHEDULE_OPTIONS), signal: stop.signal };
  const problem = problemFor(found.graph, options.platform, [algorithm], settings);
  const made = await problem.plan(algorithm);
  if (!options.json) {
    print({ algorithm: made.algorithm, tasks: made.graph.size, makespan: made.makespan });
    printRecorded(found);
  }
  if (options.csv !== undefined) writeSchedule(made, options.csv, "csv");
  if (options.chromeTrace !== undefined) writeSchedule(made, options.chromeTrace, "chrome-trace");

  const giveUp = (): void => stop.abort();
  process.once("SIGINT", giveUp);
  const bounds = await problem.bounds().catch((error) => {
    if (!stop.signal.aborted) throw error;
    console.warn("note: interrupted, so there is no lower bound.");
    process.exitCode = 130;
  });
  process.off("SIGINT", giveUp);

  const plan = { ...made, ...bounds };
  if (options.json) console.log(JSON.stringify({ ...scheduleJson(plan), recorded: found.recorded?.makespan }));
  else printQuality(plan);
  if (options.gantt === undefined) return;
  const [{ gantt }, { renderFigure }] = await Promise.all([import("../plots/gantt.js"), import("../plots/export.js")]);
  writeWhole(options.gantt, await renderFigure(gantt(plan), options.gantt));
}

function printQuality(plan: Plan): void {
  const { "within %": within, ...summary } = summaryOf(plan);
  print({
    [lpName(hasDelays(plan.graph))]: plan.lp,
    "lower bound": plan.bound,
    ...summary,
    algorithm: undefined,
    makespan: undefined,
  });
  if (within === undefined) return;
  // Rounded up, so that the statement stays true.
  const percent = Math.max(1, Math.ceil(100 * within - 1e-8)) / 100;
  console.log(within === 0 ? "proven optimal" : `within ${percent}% of optimal`);
}

function printRecorded({ recorded, unit }: GraphFile): void {
  print({ "recorded run": recorded && lengthOf(recorded, unit) });
}

function print(fields: Record<string, string | number | undefined>): void {
  for (const [name, value] of Object.entries(fields)) {
    if (value === undefined) continue;
    console.log(`${name.padEnd(17)} ${typeof value === "number" ? rounded(value, 9) : value}`);
  }
}
