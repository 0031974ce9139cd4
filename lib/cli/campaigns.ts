import { Argument, InvalidArgumentError, Command, Option } from "commander";
import type { CampaignOptions } from "../experiments/campaign.js";
import { CAMPAIGN_NAMES, type CampaignName } from "../experiments/campaigns.js";
import type { Results } from "../experiments/results.js";
import type { SourceOptions } from "../instances/traces.js";
import { csvText } from "../support/csv.js";
import { InputError, only } from "../core/support/errors.js";
import { checkWritable } from "../support/files.js";
import { list, withConventions, withJobs, withRuntimeFlags, withSolver, withTraces } from "./options.js";
import { readOptions, withReading, type Reading } from "./reading.js";
import type { ReproduceOptions } from "./reproduce.js";

function shard(text: string): number[] {
  if (!/^\d+\/\d+$/.test(text)) throw new InvalidArgumentError("Write it like 3/8, counting from 1.");
  return text.split("/").map(Number);
}

/** Commas part the platforms. In `cpu=2,gpu=1,cpu=4,gpu=1`, a platform ends where a type comes again. */
function platforms(text: string): string[] {
  const found: string[][] = [];
  const typeOf = (item: string): string | undefined => /^([^=]+)=\s*\d+$/.exec(item)?.[1].trim();
  for (const item of list(text)) {
    const last = found.at(-1);
    if (typeOf(item) && last?.every((other) => typeOf(other) && typeOf(other) !== typeOf(item))) last.push(item);
    else found.push([item]);
  }
  return found.map((items) => items.join());
}

type Flags = Omit<CampaignOptions, "graphs"> & SourceOptions & Reading & { csv: string; graphs?: string[] };

async function runCampaign(name: CampaignName | undefined, { graphs: globs, ...flags }: Flags): Promise<void> {
  const { campaign, CAMPAIGN_OPTIONS } = await import("../experiments/campaign.js");
  const { saveResults } = await import("../experiments/results.js");
  const options = only(flags, CAMPAIGN_OPTIONS);
  let results: Results;
  checkWritable(flags.csv);
  if (globs) {
    const { readGraphs } = await import("../experiments/read-graphs.js");
    const { select } = await import("../instances/benchmark.js");
    const graphs = select(await readGraphs(globs, { ...readOptions(flags), report: console.warn }), flags);
    const own = { ...options, only: undefined, exclude: undefined, graphs };
    results = await (name ? campaign(name, own) : campaign(own));
  } else if (name) {
    const stray = withReading(new Command()).options.find((option) => option.attributeName() in flags);
    if (stray) throw new InputError(`${stray.long} is for reading your own graphs, so it needs --graphs.`);
    const { chooseTraces, describeSource } = await import("../instances/traces.js");
    const traces = await chooseTraces(flags);
    results = await campaign(name, { ...options, traces });
    console.warn(describeSource(traces));
  } else throw new InputError(`Name a campaign (${CAMPAIGN_NAMES.join(", ")}), or give your own graphs with --graphs.`);
  saveResults(results, flags.csv);
  console.warn(`Wrote ${results.rows.length} rows to ${flags.csv}.`);
}

/** The commands that run campaigns or work on the benchmark. What they need is loaded when they run. */
export function addCampaignCommands(program: Command): void {
  withJobs(withSolver(withTraces(program.command("reproduce").description("run the paper's campaigns and notebooks"))))
    .option("--quick", "a small subset, in about a minute")
    .option("--out <dir>", "where figures/ and data/results/ go", ".")
    .option("--no-cache", "compute everything again")
    .option("--update-notebooks", "save the outputs in the notebooks themselves")
    .action(async (options: ReproduceOptions) => (await import("./reproduce.js")).reproduce(options));

  withReading(withJobs(withRuntimeFlags(withConventions(withTraces(program.command("campaign"))))))
    .description("run many algorithms on many graphs and platforms: the benchmark, or your own")
    .addArgument(new Argument("[name]", "one of the benchmark's campaigns").choices(CAMPAIGN_NAMES))
    .requiredOption("--csv <file>", "the results; their record goes beside them")
    .addOption(
      new Option("--graphs <globs...>", "your own graphs: files, folders or globs").conflicts([
        "traces",
        "download",
        "builtin",
      ]),
    )
    .option("--only <glob>", "the instances whose name matches")
    .option("--exclude <glob>", "without the instances whose name matches")
    .option("--algorithms <a,b>", "these in place of the campaign's own", list)
    .option("--module <file>", "JavaScript or TypeScript that exports your own algorithms")
    .option(
      "--platforms <p,q>",
      "these in place of the paper's, such as 2+1,4+1 or cpu=2+gpu=1; '*=1' is one of each type",
      platforms,
    )
    .option("--metrics", "add the columns slr, speedup and efficiency; LP* is then left out without --bound")
    .option("--simulate", "run in the simulator; --bus and --error imply it")
    .option("--bound", "add a column with the strongest lower bound")
    .option("--no-bound", "leave out LP* too")
    .option("--shard <i/n>", "only part i of n; merge joins the parts", shard)
    .option("--timing", "add a column of running times, which never come from the cache")
    .option("--no-cache", "neither read nor write the cache")
    .action(runCampaign);

  program
    .command("merge")
    .description("join the shards of a campaign")
    .argument("<shards...>", "their CSV files")
    .requiredOption("--csv <file>", "the merged results")
    .action(async (shards: string[], { csv }: { csv: string }) => {
      const { mergeShards } = await import("../experiments/shards.js");
      (await import("../experiments/results.js")).saveResults(mergeShards(shards), csv);
    });

  program
    .command("trace-facts")
    .description("print the counts of tasks, edges and sources in each trace")
    .requiredOption("--traces <dir>", "the root of the authors' repository")
    .action(async ({ traces }: { traces: string }) => {
      process.stdout.write(csvText((await import("../experiments/trace-facts.js")).traceFacts(traces)));
    });

  program
    .command("kernel-times")
    .description("print the table of kernel times that the generators draw from")
    .requiredOption("--traces <dir>", "the root of the authors' repository")
    .action(async ({ traces }: { traces: string }) => {
      process.stdout.write(csvText((await import("../experiments/kernel-fit.js")).fitKernelTimes(traces)));
    });
}
