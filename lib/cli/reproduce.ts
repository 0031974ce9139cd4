import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { mean } from "simple-statistics";
import { PAPER_CAMPAIGNS } from "../experiments/campaigns.js";
import { saveResults, type Results } from "../experiments/results.js";
import { chooseTraces, describeSource, type SourceOptions } from "../instances/traces.js";
import { Kernel } from "../jupyter/kernel.js";
import { runCells } from "../jupyter/run.js";
import { Study, type StudyOptions } from "../jupyter/study.js";
import { checkWritable, packagePath, writeWhole } from "../support/files.js";
import { withProgress, type Report } from "../core/support/progress.js";
import { report } from "./report.js";

export interface ReproduceOptions extends SourceOptions, StudyOptions {
  readonly out: string;
  readonly cache: boolean;
  readonly updateNotebooks?: boolean;
}

type PaperResults = Record<(typeof PAPER_CAMPAIGNS)[number], Results>;

const NOTEBOOKS = packagePath("notebooks");
/** The notebooks that reproduce the paper. The later ones go beyond it. */
const PAPER_NOTEBOOKS = /^0[1-8]-.*\.ipynb$/;
/** Those that can run while the campaigns do. */
const WITHOUT_CAMPAIGNS = /^0[16]-/;
/** A kernel takes up to about 600 MB. */
const MOST_KERNELS = 2;

/** Runs the paper's campaigns and notebooks, and prints what came out. */
export async function reproduce(options: ReproduceOptions): Promise<void> {
  const traces = await chooseTraces(options);
  const { quick, jobs = availableParallelism(), solver, timeLimit } = options;
  const settings = {
    traces: traces && resolve(traces),
    builtin: traces === undefined,
    quick,
    out: resolve(options.out),
    jobs,
    solver,
    timeLimit,
  };
  const study = new Study(settings);
  checkWritable(join(study.results, "claims.md"));
  console.warn(study.description);

  // The notebooks get the campaigns from the cache, so "no cache" means an empty one.
  const empty = options.cache ? undefined : (process.env.HETSCHED_CACHE = mkdtempSync(join(tmpdir(), "hetsched-")));
  const stop = new AbortController();
  try {
    const campaigns = runCampaigns(study, stop.signal);
    const folder = options.updateNotebooks ? NOTEBOOKS : join(study.results, "notebooks");
    await runNotebooks(settings, campaigns, folder);
    report(study, await campaigns);
  } finally {
    stop.abort();
    if (empty) rmSync(empty, { recursive: true, force: true });
  }
  console.log(describeSource(traces));
}

async function runCampaigns(study: Study, signal: AbortSignal): Promise<PaperResults> {
  const all = {} as PaperResults;
  for (const name of PAPER_CAMPAIGNS) {
    console.warn(`Campaign ${name}`);
    all[name] = await study.campaign(name, { signal });
  }
  for (const name of PAPER_CAMPAIGNS) saveResults(all[name], join(study.results, `${name}.csv`));
  return all;
}

/** A new kernel takes seconds to load the compiler, Danfo and Plotly, so each runs one notebook after another. */
async function runNotebooks(
  settings: StudyOptions & { jobs: number },
  campaigns: Promise<unknown>,
  folder: string,
): Promise<void> {
  // The slowest come last by number, and start first.
  const waiting = readdirSync(NOTEBOOKS)
    .filter((name) => PAPER_NOTEBOOKS.test(name))
    .sort()
    .reverse();
  const kernels = Array.from({ length: Math.min(settings.jobs, MOST_KERNELS) }, () => new Kernel());
  // A notebook's own campaigns may outlast all the other notebooks. Quick ones would not repay more workers' start.
  const jobs = settings.quick ? Math.floor(settings.jobs / kernels.length) : settings.jobs;
  const env = {
    HETSCHED_STUDY: JSON.stringify({ ...settings, jobs }),
    // Checking types would take a third of the time. It is done when the notebooks themselves are refreshed.
    HETSCHED_UNCHECKED: folder === NOTEBOOKS ? "" : "1",
  };
  const shares = new Map(waiting.map((name) => [name, 0]));
  let report: Report = () => {};
  let cached = false;

  const work = async (kernel: Kernel): Promise<void> => {
    if (settings.jobs === 1) await campaigns;
    await kernel.start(NOTEBOOKS, env);
    while (waiting.length > 0) {
      const next = waiting.findIndex((name) => cached || WITHOUT_CAMPAIGNS.test(name));
      if (next < 0) {
        await campaigns;
        continue;
      }
      const [name] = waiting.splice(next, 1);
      console.warn(`Notebook ${name}`);
      const progress: Report = (share = 0) => report(mean([...shares.set(name, share).values()]));
      writeWhole(join(folder, name), await runCells(kernel, join(NOTEBOOKS, name), progress));
    }
    kernel.stop();
  };
  const ready = campaigns.then(() => (cached = true));
  try {
    const finished = Promise.all(kernels.map(work));
    await Promise.race([ready, finished]);
    await withProgress("Notebooks", (shown) => ((report = shown), finished));
  } finally {
    for (const kernel of kernels) kernel.stop();
  }
}
