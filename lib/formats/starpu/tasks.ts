import { basename, dirname, resolve } from "node:path";
import { counted } from "../../support/counted.js";
import { InputError } from "../../core/support/errors.js";
import { addData, bypass } from "../edges.js";
import { checkCount, fail, listed, type Listed, type Listing, type Source } from "../format.js";
import { estimatedMachine, readMachine, type Execution, type Machine } from "./machine.js";
import { recordsOf, type Rec } from "./records.js";

interface Ran extends Execution {
  readonly task: Listed;
  readonly line: number;
  readonly order: number;
  readonly start: number;
  readonly end: number;
  readonly rank?: string;
  /** Three parallel lists: the handles that it uses, how, and their bytes. */
  readonly handles: readonly string[];
  readonly modes: readonly string[];
  readonly sizes: readonly number[];
}

/**
 * StarPU's tasks.rec. A task is a record that ran on a worker; the others only pass precedences on. Tasks are listed as
 * they were submitted. Their times, in ms, are StarPU's own estimates for each type, and data are in bytes.
 */
export function readStarpu(source: Source): Listing {
  const [nodes, lines, ran]: [Listed[], number[], Ran[]] = [[], [], []];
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
  ran.sort((a, b) => a.order - b.order);
  addTransfers(source, ran);

  const machine = machineOf(source, ran);
  setTimes(source, ran, machine);
  const ranks = new Set(ran.map(({ rank }) => rank)).size;
  if (ranks > 1)
    source.warn(`the run had ${ranks} MPI ranks. Messages between them are no edges, unless DependsOn lists them.`);
  const { types, workers, timesFrom, network } = machine;
  const makespan =
    ran.reduce((last, { end }) => Math.max(last, end), 0) -
    ran.reduce((first, { start }) => Math.min(first, start), Infinity);
  const platform = ranks > 1 ? undefined : types.map((type) => workers.filter((other) => other === type).length);
  return {
    format: "StarPU tasks.rec",
    // Every run has a file of this name, so its folder tells more.
    name: /^tasks(-complete)?\.rec$/.test(basename(source.file)) ? basename(dirname(resolve(source.file))) : undefined,
    tasks: ran.map(({ task }) => task),
    lineOf: (j) => ran[j].line,
    types,
    unit: "ms",
    timesFrom: types.map(() => timesFrom),
    dataFrom: ran.some(({ task }) => task.data) ? '"Sizes", in bytes' : undefined,
    recorded: { makespan, platform, network },
    withoutEdges: "The program may order its tasks by tags, which this file does not record.",
  };
}

function executionOf(record: Rec, task: Listed): Ran {
  const { fields, line } = record;
  const [handles, modes, sizes] = [record.list("Handles"), record.list("Modes"), record.list("Sizes").map(Number)];
  if (modes.length !== handles.length || sizes.length !== handles.length || !sizes.every((size) => size >= 0)) {
    record.fail("Handles, Modes and Sizes must be lists of one length, and the sizes numbers.");
  }
  const [start, end, worker] = ["StartTime", "EndTime", "WorkerId"].map((name) => record.number(name));
  if (end < start) record.fail("the task ends before it starts.");
  return {
    ...{ task, line, start, end, worker, handles, modes, sizes },
    order: fields.has("SubmitOrder") ? record.number("SubmitOrder") : Number.MAX_VALUE,
    rank: fields.get("MPIRank"),
    memory: fields.get("MemoryNode"),
    cost: `${fields.get("Model")} ${fields.get("Footprint")}`,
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

/** An edge carries the handles that one end reads and the other was the last to write. */
function addTransfers(source: Source, ran: readonly Ran[]): void {
  const writers = new Map<string, string>();
  let unjoined = 0;
  // Tasks that commute may run in another order than they were submitted in.
  for (const { task, rank, handles, modes, sizes } of ran.toSorted((a, b) => a.start - b.start)) {
    const [parents, read] = [new Set(task.predecessors), new Set<string>()];
    handles.forEach((handle, k) => {
      const writer = writers.get(`${rank} ${handle}`);
      if (writer === undefined || !modes[k].includes("R") || read.has(handle)) return;
      read.add(handle);
      if (parents.has(writer)) addData(task, writer, sizes[k]);
      else unjoined++;
    });
    handles.forEach((handle, k) => modes[k].includes("W") && writers.set(`${rank} ${handle}`, task.id));
  }
  if (unjoined > 0)
    source.remark(`left out ${counted(unjoined, "read")} of a handle whose last writer is no predecessor`);
}

function machineOf(source: Source, ran: readonly Ran[]): Machine {
  const path = source.platformFile ?? source.beside(["platform.rec"]);
  const machine = path === undefined || path === "none" ? undefined : readMachine(source.open(path));
  if (machine && ran.some((task) => machine.timesOf(task).some(Boolean))) return machine;
  if (ran.some(({ estimates }) => estimates)) return { ...estimatedMachine(ran), network: machine?.network };
  throw new InputError(
    `${source.file}: a task's time on the other types is unknown, as ${machine ? `${path} has none of these tasks' models` : "there is no platform.rec beside it"} and no task has an EstimatedTime. ` +
      "Write platform.rec with starpu_perfmodel_recdump (--platform-file names another path), or add the estimates with starpu_tasks_rec_complete.",
  );
}

/** Where StarPU had no estimate for the worker that ran a task, the run itself gives the time. */
function setTimes(source: Source, ran: readonly Ran[], { types, workers, timesOf }: Machine): void {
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
