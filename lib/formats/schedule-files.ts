import { extname } from "node:path";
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
  const { algorithm, makespan, lp = null, bound = null, graph } = plan;
  const named = ({ task, ...run }: Run): object => ({ id: graph.ids[task], ...run });
  return { algorithm, makespan, lp, bound, tasks: runsOf(plan).map(named), abandoned: plan.abandoned.map(named) };
}

/** Chrome's trace events: a process for each type and a thread for each processor. One unit of time shows as 1 ms. */
function chromeTrace(schedule: Schedule): string {
  const { graph, platform } = schedule;
  // Perfetto takes a thread id of 0 for the process's own, so no id is 0 and no two are alike.
  let last = graph.types.length;
  const tids = platform.map((length) => Array.from({ length }, () => ++last));
  const names = graph.types.flatMap((type, q) => [
    { name: "process_name", ph: "M", pid: q + 1, args: { name: type } },
    ...tids[q].map((tid, processor) => {
      return { name: "thread_name", ph: "M", pid: q + 1, tid, args: { name: `${type} ${processor}` } };
    }),
  ]);
  // It also rounds a start and a length to nanoseconds separately, which could make neighbours overlap.
  const nanoseconds = (time: number): number => Math.round(1e6 * time);
  const events = scheduleRows(schedule).map(({ id, kind, type, processor, start, end, abandoned }) => ({
    name: abandoned ? `${id} (abandoned)` : id,
    cat: kind || "task",
    ph: "X",
    pid: graph.types.indexOf(type) + 1,
    tid: tids[graph.types.indexOf(type)][processor],
    ts: nanoseconds(start) / 1000,
    dur: (nanoseconds(end) - nanoseconds(start)) / 1000,
  }));
  return `${JSON.stringify({ displayTimeUnit: "ms", traceEvents: [...names, ...events] })}\n`;
}

/** Writes a schedule as a table (.csv), or as a trace for Perfetto and chrome://tracing (.json). */
export function writeSchedule(schedule: Schedule, path: string, format?: "csv" | "chrome-trace"): void {
  const asTable = (format ?? oneOf("extension", extname(path).toLowerCase(), [".csv", ".json"])).endsWith("csv");
  writeWhole(path, asTable ? csvText(scheduleRows(schedule)) : chromeTrace(schedule));
}
