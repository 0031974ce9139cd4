import { basename, dirname, resolve } from "node:path";
import type { Recording } from "../../core/runtime/recording.js";
import { counted } from "../../support/counted.js";
import { InputError } from "../../core/support/errors.js";
import { bypass } from "../edges.js";
import { checkCount, fail, listed, type Listed, type Listing, type Source } from "../format.js";
import { convert } from "../units.js";
import { addTransfers, usesOf, type Accesses } from "./handles.js";
import { meanNetwork, measuredMachine } from "./links.js";
import { estimatedHardware, readHardware, type Execution, type Hardware } from "./machine.js";
import { recordsOf, type Rec } from "./records.js";

interface Ran extends Execution, Accesses {
  readonly line: number;
  readonly order: number;
  readonly end: number;
  readonly priority: number;
}

/**
 * StarPU's tasks.rec. A task is a record that ran on a worker; the others only pass precedences on. Tasks are listed as
 * they were submitted. Their times, in ms, are StarPU's own estimates for each type, and data are in bytes.
 */
export function readStarpu(source: Source): Listing {
  const [nodes, lines, ran]: [Listed[], number[], Ran[]] = [[], [], []];
  let delayedEnds = 0;
  for (const record of recordsOf(source)) {
    const { fields, line } = record;
    if (fields.has("%rec")) continue;
    if (fields.has("NbWorkers")) record.fail("this is StarPU's platform.rec. Name the tasks.rec beside it.");
    const kind = (source.kindColumn && fields.get(source.kindColumn)) || (fields.get("Name") ?? fields.get("Model"));
    const task = {
      id: record.text("JobId"),
      kind,
      alias: fields.get("Model"),
      times: [],
      predecessors: record.list("DependsOn"),
    };
    nodes.push(task);
    lines.push(line);
    if (fields.has("EndDependencies")) delayedEnds++;
    if (fields.has("WorkerId") || fields.has("StartTime"))
      checkCount(source, line, ran.push(executionOf(record, task)));
  }
  if (ran.length === 0) throw new InputError(`${source.file}: no record is of a task that ran on a worker.`);
  dropUnknown(source, nodes);
  const real = new Set(ran.map(({ task }) => task));
  bypass(
    source,
    nodes,
    (j) => real.has(nodes[j]),
    (j) => lines[j],
  );
  if (nodes.length > ran.length)
    source.remark(
      `left out ${counted(nodes.length - ran.length, "record")} that ran on no worker, and kept the paths through them`,
    );
  if (delayedEnds > 0) source.remark(`left out the EndDependencies of ${counted(delayedEnds, "job")}`);
  ran.sort((a, b) => a.order - b.order);
  addTransfers(source, ran);

  const hardware = hardwareOf(source, ran);
  setTimes(source, ran, hardware);
  const ranks = new Set(ran.map(({ rank }) => rank)).size;
  if (ranks > 1)
    source.warn(`the run had ${ranks} MPI ranks. Messages between them are no edges, unless DependsOn lists them.`);
  const { types, timesFrom, links } = hardware;
  const makespan =
    ran.reduce((last, { end }) => Math.max(last, end), 0) -
    ran.reduce((first, { start }) => Math.min(first, start), Infinity);
  const network = links && meanNetwork(links, types);
  const uses = usesOf(ran, ranks > 1);
  const prioritised = ran.some(({ priority }) => priority !== ran[0].priority);
  return {
    format: "StarPU tasks.rec",
    // Every run has a file of this name, so its folder tells more.
    name: /^tasks(-complete)?\.rec$/.test(basename(source.file)) ? basename(dirname(resolve(source.file))) : undefined,
    tasks: ran.map(({ task, priority }, j) => ({ ...task, handles: uses[j], ...(prioritised && { priority }) })),
    lineOf: (j) => ran[j].line,
    types,
    unit: "ms",
    timesFrom: types.map(() => timesFrom),
    dataFrom: ran.some(({ task }) => task.data) ? '"Sizes", in bytes' : undefined,
    recorded: { makespan, network, ...(ranks === 1 && recordingOf(source, ran, hardware)) },
    withoutEdges: "The program may order its tasks by tags, which this file does not record.",
  };
}

function executionOf(record: Rec, task: Listed): Ran {
  const { fields, line } = record;
  const [handles, modes, sizes] = [record.list("Handles"), record.list("Modes"), record.list("Sizes").map(Number)];
  if (modes.length !== handles.length || sizes.length !== handles.length || !sizes.every((size) => size >= 0)) {
    record.fail("Handles, Modes and Sizes must be lists of one length, and the sizes numbers.");
  }
  // StarPU leaves out a start or a priority of zero.
  const start = fields.has("StartTime") ? record.number("StartTime") : 0;
  const [end, worker] = [record.number("EndTime"), record.number("WorkerId")];
  const priority = Number(fields.get("Priority") ?? 0);
  if (!Number.isFinite(priority)) record.fail("the Priority is not a number.");
  if (end < start) record.fail("the task ends before it starts.");
  return {
    ...{ task, line, start, end, worker, priority, handles, modes, sizes },
    order: fields.has("SubmitOrder") ? record.number("SubmitOrder") : Number.MAX_VALUE,
    rank: fields.get("MPIRank"),
    memory: fields.get("MemoryNode"),
    cost: record.cost(),
    estimates: fields.get("EstimatedTime"),
  };
}

/** A trace that was started late or cut short names jobs that it has no record of. */
function dropUnknown(source: Source, nodes: readonly Listed[]): void {
  const ids = new Set(nodes.map(({ id }) => id));
  const unknown = [...new Set(nodes.flatMap(({ predecessors }) => predecessors.filter((id) => !ids.has(id))))];
  if (unknown.length === 0) return;
  source.warn(`DependsOn names jobs that have no record, so edges may be missing: ${listed(unknown)}.`);
  for (const node of nodes) node.predecessors = node.predecessors.filter((id) => ids.has(id));
}

function hardwareOf(source: Source, ran: readonly Ran[]): Hardware {
  const path = source.platformFile ?? source.beside(["platform.rec"]);
  const machine = path === undefined || path === "none" ? undefined : readHardware(source.open(path));
  if (machine && ran.some((task) => machine.timesOf(task).some(Boolean))) return machine;
  if (ran.some(({ estimates }) => estimates)) return { ...estimatedHardware(ran), links: machine?.links };
  throw new InputError(
    `${source.file}: a task's time on the other types is unknown, as ${machine ? `${path} has none of these tasks' models` : "there is no platform.rec beside it"} and no task has an EstimatedTime. ` +
      "Write platform.rec with starpu_perfmodel_recdump (--platform-file names another path), or add the estimates with starpu_tasks_rec_complete.",
  );
}

/** Where StarPU had no estimate for the worker that ran a task, the run itself gives the time. */
function setTimes(source: Source, ran: readonly Ran[], { types, workers, timesOf }: Hardware): void {
  let measured = 0;
  const limited = new Set<string>();
  for (const run of ran) {
    const { task, worker, line, start, end } = run;
    const q = types.indexOf(
      workers[worker] ??
        fail(source, line, `the machine has no worker ${worker}. Is its platform.rec from another run?`),
    );
    task.times = timesOf(run);
    if (task.times[q] === null) [task.times[q], measured] = [end - start, measured + 1];
    if (task.times.includes(null)) limited.add(task.kind ?? task.id);
  }
  if (measured > 0) source.remark(`took the measured time for ${counted(measured, "task")} with no estimate`);
  if (limited.size > 0) source.remark(`${listed([...limited])} cannot run on a type for which there is no estimate`);
}

/** What the simulator needs of a run on one node, in the unit that was asked for. */
function recordingOf(
  source: Source,
  ran: readonly Ran[],
  { types, workers, timesOf, timeOn, links }: Hardware,
): Recording {
  const inUnit = (time: number): number => convert(time, "ms", source.unit ?? "ms");
  const workersOf = types.map((type) => workers.flatMap((other, id) => (other === type ? id : [])));
  const factorsOf = (run: Ran): number[][] =>
    timesOf(run).map((mean, q) => workersOf[q].map((id) => (mean ? (timeOn(run, id) ?? mean) / mean : 1)));
  // Tasks of one cost share their factors.
  const factors = new Map<string, number[][]>();
  const tasks = ran.map((run) => {
    const [key, type] = [`${run.cost} ${run.estimates}`, types.indexOf(workers[run.worker]!)];
    if (!factors.has(key)) factors.set(key, factorsOf(run));
    const [processor, start, end] = [workersOf[type].indexOf(run.worker), inUnit(run.start), inUnit(run.end)];
    return { id: run.task.id, type, processor, start, end, factors: factors.get(key)! };
  });
  const machine = links && measuredMachine(links, types, workersOf, inUnit(1e-3));
  return { platform: workersOf.map(({ length }) => length), machine, tasks };
}
