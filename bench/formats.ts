import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatGraph, show, tasksOf, tiled, type Task, type TaskGraph } from "hetsched";
import { node, type Settings } from "./timing.js";

const QUIET = { note: (): void => {} };
const sent = (task: Task): [string, number][] => Object.entries(task.data ?? {});
const edgesOf = (graph: TaskGraph): { source: string; target: string | number; size: number }[] =>
  tasksOf(graph).flatMap((task) => sent(task).map(([source, size]) => ({ source, target: task.id, size })));

/** A graph in each format. In the workflows and for StarPU, each task writes one file or handle. */
const TEXTS: Record<string, (graph: TaskGraph) => string> = {
  ...Object.fromEntries(
    (["trace", "csv", "json", "dot"] as const).map((format) => [
      format,
      (graph: TaskGraph) => formatGraph(graph, format, QUIET),
    ]),
  ),
  "two tables": (graph) =>
    [
      "id,cpu,gpu",
      ...tasksOf(graph).map(({ id, times }) => [id, ...times].join()),
      "source,target,size",
      ...edgesOf(graph).map((edge) => Object.values(edge).join()),
    ].join("\n"),
  "node-link": (graph) =>
    JSON.stringify({ nodes: tasksOf(graph).map(({ id, times }) => ({ id, weight: times[0] })), links: edgesOf(graph) }),
  wfformat: (graph) => {
    const tasks = tasksOf(graph).map((task) => ({
      name: task.id,
      runtimeInSeconds: task.times[0],
      files: [
        { link: "output", name: task.id, sizeInBytes: 8 },
        ...sent(task).map(([name]) => ({ link: "input", name })),
      ],
    }));
    return JSON.stringify({ workflow: { tasks } });
  },
  dax: (graph) => {
    const jobs = tasksOf(graph).map((task) => {
      const reads = sent(task)
        .map(([id]) => `<uses file="${id}" link="input"/>`)
        .join("");
      const parents = sent(task)
        .map(([id]) => `<parent ref="${id}"/>`)
        .join("");
      const job = `<job id="${task.id}" runtime="${task.times[0]}"><uses file="${task.id}" link="output" size="8"/>${reads}</job>`;
      return `${job}<child ref="${task.id}">${parents}</child>\n`;
    });
    return `<adag>\n${jobs.join("")}</adag>`;
  },
  starpu: (graph) => {
    const records = tasksOf(graph).map((task, j) => {
      const before = sent(task).map(([id]) => id);
      const handles = `Handles: ${task.id} ${before.join(" ")}\nModes: W${" R".repeat(before.length)}\nSizes: 8${" 8".repeat(before.length)}`;
      return `JobId: ${task.id}\nDependsOn: ${before.join(" ")}\nWorkerId: 1\nStartTime: ${j}\nEndTime: ${j + 1}\n${handles}\nEstimatedTime: 5 9\n`;
    });
    return records.join("\n");
  },
};

/** In a process of its own: the CPU time of reading a file, and of HEFT on a `platform`, and the memory added at the peak. */
function measure(scratch: string, path: string, platform: string = ""): { seconds: number; megabytes: number } {
  const script = join(scratch, "read.mjs");
  writeFileSync(
    script,
    `const [library, path, platform] = process.argv.slice(2);
     const { readGraph, schedule } = await import(library);
     const [start, { maxRSS }] = [process.cpuUsage(), process.resourceUsage()];
     const graph = readGraph(path, { note() {} });
     if (platform) await schedule(graph, platform, "heft", { bound: false });
     const { user, system } = process.cpuUsage(start);
     console.log(JSON.stringify({ seconds: (user + system) / 1e6, megabytes: (process.resourceUsage().maxRSS - maxRSS) / 1024 }));`,
  );
  return JSON.parse(node(script, [import.meta.resolve("hetsched"), path, platform]));
}

function cholesky(tasks: number): TaskGraph {
  return tiled("potrf", { blocks: Math.round(Math.cbrt(6 * tasks) - 1), blockSize: 320 });
}

/** What reading ten times the tasks costs, in each format. */
export async function formats({ scratch }: Settings): Promise<void> {
  const graphs = [2e4, 2e5].map(cholesky);
  const rows = Object.entries(TEXTS).map(([format, textOf]) => {
    const [small, large] = graphs.map((graph) => {
      writeFileSync(join(scratch, "graph"), textOf(graph));
      return measure(scratch, join(scratch, "graph"));
    });
    const growth = {
      "× tasks": graphs[1].size / graphs[0].size,
      "× time": large.seconds / small.seconds,
      "× memory": large.megabytes / small.megabytes,
    };
    return { format, tasks: graphs[1].size, ...large, ...growth };
  });
  await show(rows, { digits: 3 });
}

/** Reading a million tasks from CSV and scheduling them with HEFT, with data on the edges and without. */
export async function reading({ scratch }: Settings): Promise<void> {
  const [graph, path] = [cholesky(1e6), join(scratch, "million.csv")];
  const text = formatGraph(graph, "csv", QUIET);
  const texts = { "with data": text, "without data": text.replace(/,[^,\n]*$/gm, "") };
  const rows = Object.entries(texts).map(([table, text]) => {
    writeFileSync(path, text);
    return { table, tasks: graph.size, ...measure(scratch, path, "128+16") };
  });
  await show(rows, { digits: 3 });
}
