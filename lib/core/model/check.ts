import { sortedBy } from "../support/sort.js";
import { dataFault, linkFault } from "./check-data.js";
import { linksOf, type Links } from "./links.js";
import { isSimulation } from "./machine.js";
import { arrivalOf, type Run, type Schedule } from "./schedule.js";

/** Times may differ by this fraction of their size, which is room for a few roundings and nothing more. */
const NOISE = 1e-12;

function before(a: number, b: number): boolean {
  return a < b * (1 - NOISE);
}

/**
 * Throws, naming the tasks at fault, unless the schedule is feasible: every task runs once for its full time on a
 * processor that exists and can run it, after its predecessors and their data, and no processor runs two things at
 * once. A task of zero time needs its processor for an instant, between other tasks. In a simulated run, each task
 * must also find the latest version of its data in its memory, and no link may be overloaded.
 */
export function check(schedule: Schedule): void {
  let fault = taskFault(schedule) ?? abandonedFault(schedule) ?? overlap(schedule);
  if (isSimulation(schedule) && schedule.machine) {
    fault ??= linkFault(schedule, schedule.machine, NOISE) ?? dataFault(schedule, schedule.machine);
  }
  if (fault) throw new Error(`The schedule of ${schedule.graph.name} is invalid: ${fault}.`);
}

function taskFault(schedule: Schedule): string | undefined {
  const { graph, type, processor, start, end, makespan } = schedule;
  if ([type, processor, start, end].some((column) => column?.length !== graph.size)) {
    return `it does not have exactly one entry for each of the ${graph.size} tasks`;
  }
  const links = linksOf(graph).before;
  let last = 0;
  for (let j = 0; j < graph.size; j++) {
    const fault = placeFault(schedule, links, j, type[j], processor[j], start[j]);
    if (fault) return fault;
    const due = start[j] + graph.times[type[j]][j];
    if (!(Math.abs(end[j] - due) <= NOISE * due)) {
      return `task "${graph.ids[j]}" lasts ${end[j] - start[j]}, but its time is ${graph.times[type[j]][j]}`;
    }
    last = Math.max(last, end[j]);
  }
  return makespan === last ? undefined : `its makespan is given as ${makespan}, but the last task ends at ${last}`;
}

function placeFault(
  schedule: Schedule,
  { offset, others }: Links,
  j: number,
  type: number,
  processor: number,
  start: number,
): string | undefined {
  const { graph, platform, end } = schedule;
  if (!(Number.isInteger(processor) && processor >= 0 && processor < platform[type])) {
    const where = type === -1 ? "never placed" : `on processor ${processor} of type ${type}, which does not exist`;
    return `task "${graph.ids[j]}" is ${where}`;
  }
  if (graph.times[type][j] === Infinity) return `task "${graph.ids[j]}" cannot run on ${graph.types[type]}`;
  if (!(start >= 0 && start < Infinity)) return `task "${graph.ids[j]}" starts at ${start}`;
  for (let edge = offset[j]; edge < offset[j + 1]; edge++) {
    const i = others[edge];
    const arrival = graph.network ? arrivalOf(schedule, edge, i, type, processor) : end[i];
    if (!before(start, arrival)) continue;
    const awaited = before(start, end[i])
      ? `its predecessor "${graph.ids[i]}" ends at ${end[i]}`
      : `the data of its predecessor "${graph.ids[i]}" arrive at ${arrival}`;
    return `task "${graph.ids[j]}" starts at ${start}, before ${awaited}`;
  }
  return undefined;
}

function abandonedFault(schedule: Schedule): string | undefined {
  const { graph } = schedule;
  for (const { task, type, processor, start, end } of schedule.abandoned) {
    if (graph.ids[task] === undefined) return `an abandoned run names task ${task}, which does not exist`;
    const fault = placeFault(schedule, linksOf(graph).before, task, type, processor, start);
    if (fault) return `in an abandoned run, ${fault}`;
    if (!(end >= start) || before(start + graph.times[type][task], end) || before(schedule.start[task], end)) {
      return `the abandoned run of task "${graph.ids[task]}" must stop before it completes and before the task restarts`;
    }
  }
  return undefined;
}

/** Goes through all the runs by their middles, and holds each against the last one on its processor. */
function overlap(schedule: Schedule): string | undefined {
  const { graph, platform, abandoned } = schedule;
  const { type, processor, start, end } = abandoned.length === 0 ? schedule : withAbandoned(schedule);
  const [middles, runs] = [new Float64Array(start.length), new Int32Array(start.length)];
  for (let k = 0; k < runs.length; k++) middles[(runs[k] = k)] = start[k] + end[k];
  const last = platform.map((count) => new Int32Array(count).fill(-1));
  for (const run of sortedBy(middles, runs)) {
    const earlier = last[type[run]][processor[run]];
    last[type[run]][processor[run]] = run;
    if (earlier === -1 || !before(start[run], end[earlier])) continue;
    const [a, b] = [earlier, run].map((k) => graph.ids[k < graph.size ? k : abandoned[k - graph.size].task]);
    return `tasks "${a}" and "${b}" overlap on ${graph.types[type[run]]} ${processor[run]}`;
  }
  return undefined;
}

/** The columns of a schedule, with its abandoned runs after its tasks. */
function withAbandoned(schedule: Schedule): Pick<Schedule, "type" | "processor" | "start" | "end"> {
  const column = (name: keyof Run & keyof Schedule): number[] => [
    ...schedule[name],
    ...schedule.abandoned.map((run) => run[name]),
  ];
  return {
    type: new Int32Array(column("type")),
    processor: new Int32Array(column("processor")),
    start: new Float64Array(column("start")),
    end: new Float64Array(column("end")),
  };
}
