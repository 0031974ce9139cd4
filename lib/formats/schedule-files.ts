import { extname } from "node:path";
import { isSimulation } from "../core/model/machine.js";
import { runsOf, type Plan, type Run, type Schedule } from "../core/model/schedule.js";
import { csvText } from "../support/csv.js";
import { oneOf } from "../core/support/errors.js";
import { writeWhole } from "../support/files.js";

export interface RunRow {
  readonly id: string;
  readonly kind: string;
  readonly type: string;
  readonly processor: number;
  readonly start: number;
  readonly end: number;
  readonly abandoned: boolean;
}

/** A schedule as a table: one row for each task, then one for each abandoned run. */
export function scheduleRows(schedule: Schedule): RunRow[] {
  const { ids, kinds, types, size } = schedule.graph;
  return [...runsOf(schedule), ...schedule.abandoned].map(({ task, type, processor, start, end }, k) => {
    return { id: ids[task], kind: kinds[task], type: types[type], processor, start, end, abandoned: k >= size };
  });
}

/** What `schedule --json` prints. */
export function scheduleJson(plan: Plan): object {
  const { algorithm, makespan, lp = null, bound = null } = plan;
  return { algorithm, makespan, lp, bound, ...runsJson(plan) };
}

export function runsJson(schedule: Schedule): { tasks: object[]; abandoned: object[] } {
  const named = ({ task, ...run }: Run): object => ({ id: schedule.graph.ids[task], ...run });
  return { tasks: runsOf(schedule).map(named), abandoned: schedule.abandoned.map(named) };
}

/**
 * Chrome's trace events: a process for each type and a thread for each processor. One unit of time shows as 1 ms. A
 * simulated run adds its waits for data, and a process of transfers with a thread for each link.
 */
function chromeTrace(schedule: Schedule): string {
  const { graph, platform } = schedule;
  const run = isSimulation(schedule) ? schedule : undefined;
  const processes = run?.transfers.length ? [...graph.types, "transfers"] : graph.types;
  // Perfetto takes a thread id of 0 for the process's own, so no id is 0 and no two are alike.
  let last = processes.length;
  const events: object[] = [];
  const addThread = (pid: number, name: string): Thread => {
    events.push({ name: "thread_name", ph: "M", pid, tid: ++last, args: { name } });
    return { pid, tid: last };
  };
  const threads = processes.map((name, q) => {
    events.push({ name: "process_name", ph: "M", pid: q + 1, args: { name } });
    return Array.from({ length: platform[q] ?? 0 }, (_, processor) => addThread(q + 1, `${name} ${processor}`));
  });
  // It also rounds a start and a length to nanoseconds separately, which could make neighbours overlap.
  const nanoseconds = (time: number): number => Math.round(1e6 * time);
  const add = (name: string, cat: string, thread: Thread, span: Pick<Run, "start" | "end">, args?: object): void => {
    const [start, end] = [nanoseconds(span.start), nanoseconds(span.end)];
    events.push({ name, cat, ph: "X", ...thread, ts: start / 1000, dur: (end - start) / 1000, args });
  };

  [...runsOf(schedule), ...schedule.abandoned].forEach((one, k) => {
    const name = graph.ids[one.task] + (k < graph.size ? "" : " (abandoned)");
    add(name, graph.kinds[one.task] || "task", threads[one.type][one.processor], one);
  });
  for (const wait of run?.waits ?? []) {
    add(`${graph.ids[wait.task]} waits for data`, "waiting", threads[wait.type][wait.processor], wait);
  }
  const links = new Map<string, Thread>();
  for (const transfer of run?.transfers ?? []) {
    const { handle, size, from, to, task } = transfer;
    const link = [from, to].map((memory) => run!.machine!.memories[memory].name).join(" → ");
    if (!links.has(link)) links.set(link, addThread(processes.length, link));
    add(graph.handles!.ids[handle], "transfer", links.get(link)!, transfer, { size, for: graph.ids[task] });
  }
  return `${JSON.stringify({ displayTimeUnit: "ms", traceEvents: events })}\n`;
}

interface Thread {
  readonly pid: number;
  readonly tid: number;
}

/** Writes a schedule as a table (.csv), or as a trace for Perfetto and chrome://tracing (.json). */
export function writeSchedule(schedule: Schedule, path: string, format?: "csv" | "chrome-trace"): void {
  const asTable = (format ?? oneOf("extension", extname(path).toLowerCase(), [".csv", ".json"])).endsWith("csv");
  writeWhole(path, asTable ? csvText(scheduleRows(schedule)) : chromeTrace(schedule));
}
