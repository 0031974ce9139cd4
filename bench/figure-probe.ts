// One measurement of drawing in a process of its own, so that it includes loading Plotly. It prints JSON.
import { join } from "node:path";
import {
  gantt,
  profilePlot,
  ratioPlot,
  ratios,
  readGraph,
  saveFigure,
  schedule,
  storedResults,
  tiled,
  type Plan,
} from "hetsched";

const [what, folder, argument] = process.argv.slice(2);

/** Seconds of processor time, on all threads. */
async function cost(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

const measured: Record<string, number> = {};
if (what === "paper") {
  const [two, three] = (["offline-2", "offline-3"] as const).map((name) => storedResults(name));
  const tables = [two, three].flatMap((results) => [ratios(results), ratios(results, { of: "heft", over: "hlp-ols" })]);
  const plan = await schedule(tiled("potrf", { blocks: 5, blockSize: 960 }), "8+2", "heft");
  measured.seconds = await cost(async () => {
    for (const figure of [...tables.map((table) => ratioPlot(table)), profilePlot(tables[0]), gantt(plan)]) {
      const preset = figure.wide ? "two-columns" : "one-column";
      for (const format of ["pdf", "svg", "png"])
        await saveFigure(figure, join(folder, `figure.${format}`), { preset });
    }
  });
} else {
  let plan!: Plan;
  const read = await cost(async () => (plan = await schedule(readGraph(argument), "128+16", "heft", { bound: false })));
  const draw = await cost(() => saveFigure(gantt(plan), join(folder, `gantt.${what}`), { preset: "two-columns" }));
  Object.assign(measured, {
    tasks: plan.graph.size,
    "read and schedule (s)": read,
    "draw (s)": draw,
    ratio: draw / read,
  });
}
console.log(JSON.stringify({ ...measured, megabytes: process.resourceUsage().maxRSS / 1024 }));
