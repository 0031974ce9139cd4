import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { campaign, type CampaignOptions } from "../experiments/campaign.js";
import { QUICK, type CampaignName } from "../experiments/campaigns.js";
import { loadInstance } from "../experiments/load-instance.js";
import { loadResults, storedResults, type Results } from "../experiments/results.js";
import { benchmark } from "../instances/benchmark.js";
import { downloadedTraces } from "../instances/traces.js";
import type { LpOptions } from "../core/lp/solve.js";
import type { TaskGraph } from "../core/model/graph.js";
import { saveFigure, type ExportOptions } from "../plots/export.js";
import type { FigureLike } from "../plots/figure.js";
import { InputError } from "../core/support/errors.js";
import type { TableOptions } from "../tables/cells.js";
import type { Table } from "../tables/table.js";
import { saveTable } from "../tables/text.js";
import { show } from "./show.js";

export interface StudyOptions extends Pick<LpOptions, "solver" | "timeLimit"> {
  /** The root of the authors' repository. The default is an earlier download, or else the builtin benchmark. */
  readonly traces?: string;
  /** Use the builtin benchmark even after a download. */
  readonly builtin?: boolean;
  /** Load the results on the traces that come with hetsched, and compute nothing. */
  readonly stored?: boolean;
  /** Run a small subset of the instances. */
  readonly quick?: boolean;
  /** Where `figures/` and `data/results/` go. The default is the current folder, or its parent if it is `notebooks`. */
  readonly out?: string;
  readonly jobs?: number;
}

/** What a notebook works on, and where its figures and tables go. */
export class Study {
  readonly source: "traces" | "builtin";
  readonly quick: boolean;
  readonly figures: string;
  readonly results: string;
  private readonly traces?: string;

  constructor(private readonly options: StudyOptions) {
    const { builtin, stored, quick = false, out = basename(process.cwd()) === "notebooks" ? ".." : "." } = options;
    this.traces = builtin || stored ? undefined : (options.traces ?? downloadedTraces());
    this.source = stored || this.traces !== undefined ? "traces" : "builtin";
    this.quick = quick && !stored;
    // A quick run must not replace the figures of a full one.
    const earlier = join(out, "data", "results", this.source, "offline-2.csv");
    const folder = this.quick && existsSync(earlier) && !isSubset(earlier) ? `${this.source}-quick` : this.source;
    this.figures = resolve(out, "figures", folder);
    this.results = resolve(out, "data", "results", folder);
  }

  get description(): string {
    const data = this.source === "traces" ? "the authors' traces" : "our builtin benchmark, not the authors' data";
    return `${this.options.stored ? "Stored results on" : "Running on"} ${data}${this.quick ? ": a quick subset" : ""}.`;
  }

  /** A campaign on this study's source. It is computed once, and then comes from the cache. */
  async campaign(name: CampaignName, options: CampaignOptions = {}): Promise<Results> {
    const { stored, jobs, solver, timeLimit } = this.options;
    if (stored && Object.keys(options).length === 0) return storedResults(name);
    this.needGraphs();
    const source = options.graphs ? {} : { traces: this.traces, only: this.quick ? QUICK : undefined };
    return campaign(name, { ...source, jobs, solver, timeLimit, ...options });
  }

  /** One instance of the benchmark, such as "spotrf-960-10". */
  graph(name: string, types: 2 | 3 = 2): TaskGraph {
    this.needGraphs();
    return loadInstance(benchmark(types, { traces: this.traces, only: name })[0]);
  }

  /** Shows a figure, and exports it as PDF, SVG and PNG with its data. */
  async figure(name: string, figure: FigureLike, options?: ExportOptions): Promise<void> {
    const paths = ["pdf", "svg", "png"].map((format) => join(this.figures, `${name}.${format}`));
    await saveFigure(figure, paths, options);
    await show(figure, options);
  }

  /** Shows a table, and exports it as Markdown and LaTeX. */
  async table(name: string, table: Table, options?: TableOptions): Promise<void> {
    for (const format of ["md", "tex"]) saveTable(table, join(this.results, `${name}.${format}`), options);
    await show(table, options);
  }

  private needGraphs(): void {
    if (this.options.stored)
      throw new InputError("Stored results hold no graphs. Open the study with traces, or builtin.");
  }
}

function isSubset(path: string): boolean {
  try {
    return loadResults(path).record.subset;
  } catch {
    return false;
  }
}

/** Opens a study. Under `hetsched reproduce`, the defaults are that command's options. */
export function openStudy(options: StudyOptions = {}): Study {
  const inherited: StudyOptions = JSON.parse(process.env.HETSCHED_STUDY ?? "{}");
  return new Study({ ...inherited, ...(options.traces === undefined ? {} : { builtin: false }), ...options });
}
