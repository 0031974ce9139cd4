import FlatQueue from "flatqueue";
import type { TaskGraph } from "../model/graph.js";
import { changed, linksOf, predecessorCounts } from "../model/links.js";
import type { Machine, Simulation } from "../model/machine.js";
import { bottomLevels, durations, fastestTypes } from "../model/paths.js";
import { CPU, type Platform } from "../model/platform.js";
import { ScheduleBuilder, type Run } from "../model/schedule.js";
import { InputError } from "../support/errors.js";
import { Memories } from "./memories.js";
import type { Decisions, Policy, Runtime, Worker } from "./policy.js";

/** What runs, and on what. */
export interface Setting {
  /** What the policy knows. */
  readonly graph: TaskGraph;
  readonly platform: Platform;
  /** What happens: the same tasks with their true times. The default is `graph`. */
  readonly actual?: TaskGraph;
  /** It moves the handles of `actual`. Without one, edges have the delays of that graph's network, if any. */
  readonly machine?: Machine;
  /** A task's time on one worker, over its time on that worker's type. The default is 1. */
  readonly factor?: (task: number, worker: Worker) => number;
}

const NONE = -1;

/** What a worker is doing. */
class State {
  /** The task that it runs or awaits data for, since when, and the one that it has taken to run next. */
  current = NONE;
  running = false;
  since = 0;
  next = NONE;
  /** The ends of the list of tasks that were placed on it, if the policy has no `idle`. */
  first = NONE;
  last = NONE;
  /** How many tasks it has been given and not ended, and when it should end the running one and them all. */
  given = 0;
  due = 0;
  free = 0;

  constructor(readonly worker: Worker) {}
}

/** Runs a policy. The schedule's graph has the times that the tasks took. */
export function runPolicy(policy: Policy, setting: Setting): Omit<Simulation, "algorithm" | "label"> {
  const { graph, platform, actual = graph, machine, factor } = setting;
  const took = factor ? changed(actual, { times: actual.times.map((column) => column.slice()) }) : actual;
  const schedule = new ScheduleBuilder(took, platform);
  const waits: Run[] = [];
  const states: State[] = [];
  for (const type of [...[...platform.keys()].slice(1), CPU]) {
    for (let processor = 0; processor < platform[type]; processor++) {
      const index = states.length;
      states.push(new State({ index, type, processor, memory: machine?.memoryOf[type][processor] ?? index }));
    }
  }
  let known = graph.priorities;
  const priorities = (): Float64Array => (known ??= bottomLevels(graph, durations(graph, fastestTypes(graph))));
  const memories = machine && new Memories(machine, actual.handles!, graph.priorities ?? new Float64Array(graph.size));
  const { after } = linksOf(graph);
  /** How many predecessors of a task have yet to end, or NONE once it has ended itself. */
  const waitingFor = predecessorCounts(graph);
  /** For each task: the worker that has it, the work that it added, the task placed after it, and whether it is taken. */
  const owner = new Int32Array(graph.size).fill(NONE);
  const work = new Float64Array(graph.size);
  const behind = new Int32Array(graph.size).fill(NONE);
  const taken = new Uint8Array(graph.size);
  /** Workers, by when their task ends or its edges' data come; and the tasks that the policy has yet to hear of. */
  const events = new FlatQueue<number>();
  const released = new FlatQueue<number>();
  /** The workers that wait for a transfer. */
  const starved = new Set<State>();
  let now = 0;

  const { times } = graph;
  const time: Runtime["time"] = (task, worker) => times[worker.type][task] * (factor ? factor(task, worker) : 1);

  /** Counts a task in a worker's work, once sure that the policy may give it. */
  function give(task: number, state: State, amount: number): void {
    if (waitingFor[task] !== 0 || owner[task] !== NONE) refuse(task, "which is not ready, or has been given already");
    if (time(task, state.worker) === Infinity)
      refuse(task, `to ${graph.types[state.worker.type]}, where it cannot run`);
    if (state.given++ === 0) state.due = state.free = now;
    owner[task] = state.worker.index;
    state.free += work[task] = amount;
  }

  function takeBack(task: number): void {
    const state = states[owner[task]];
    state.free = --state.given === 0 ? now : state.free - work[task];
    owner[task] = NONE;
  }

  function refuse(task: number, cause: string): never {
    throw new InputError(`The policy ${policy.name} gave task "${graph.ids[task] ?? task}" ${cause}.`);
  }

  function hasRoom({ current, running, next, worker }: State): boolean {
    return current === NONE || (running && next === NONE && worker.type !== CPU);
  }

  function take(task: number, state: State): void {
    taken[task] = 1;
    if (state.current === NONE) [state.current, state.since] = [task, now];
    else state.next = task;
    proceed(state);
  }

  function takePlaced(state: State): void {
    while (state.first !== NONE && hasRoom(state)) {
      const task = state.first;
      state.first = behind[task];
      take(task, state);
    }
  }

  /** Lets a worker choose. It may take a task that was placed on another, or on none. */
  function takeChosen(state: State): void {
    const task = decisions.idle!(state.worker);
    if (task === undefined) return;
    if (taken[task] !== 0) refuse(task, "which is no task's number, or has been given already");
    if (owner[task] !== state.worker.index) {
      if (owner[task] !== NONE) takeBack(task);
      give(task, state, time(task, state.worker));
    }
    take(task, state);
  }

  /** Fetches the inputs of the task that a worker has taken last, and starts it if it can. */
  function proceed(state: State): void {
    const task = state.running ? state.next : state.current;
    if (task === NONE) return takePlaced(state);
    if (memories && !memories.request(task, state.worker.memory, true)) return void starved.add(state);
    starved.delete(state);
    if (state.running) return;
    const { index, type, processor } = state.worker;
    const arrival = took.network ? schedule.arrivalTime(task, type, processor) : now;
    if (arrival > now) events.push(index, arrival);
    else start(state);
  }

  function start(state: State): void {
    const { current: task, worker, since } = state;
    const { type, processor } = worker;
    if (since < now) waits.push({ task, type, processor, start: since, end: now });
    if (factor) took.times[type][task] = actual.times[type][task] * factor(task, worker);
    events.push(worker.index, schedule.place(task, type, processor, now));
    state.running = true;
    // While all goes as estimated this adds exactly 0, so `free` is exact.
    state.free += now - state.due + (time(task, worker) - work[task]);
    state.due = now + time(task, worker);
    work[task] = 0;
    decisions.started?.(task, worker);
    takePlaced(state);
  }

  /** The worker is rid of its current task, and turns to the next. */
  function vacate(state: State): void {
    const { current, next, running } = state;
    if (running) [state.free, state.due] = [state.free + (now - state.due), now];
    takeBack(current);
    starved.delete(state);
    state.running = false;
    state.current = next;
    state.next = NONE;
    state.since = now;
  }

  function end(state: State): void {
    const task = state.current;
    memories?.write(task, state.worker.memory);
    waitingFor[task] = NONE;
    for (let k = after.offset[task]; k < after.offset[task + 1]; k++) {
      if (--waitingFor[after.others[k]] === 0) released.push(after.others[k], after.others[k]);
    }
    vacate(state);
    decisions.ended?.(task, state.worker);
    proceed(state);
  }

  const decisions: Decisions = policy.policy({
    graph,
    platform,
    workers: states.map(({ worker }) => worker),
    now: () => now,
    priority: (task) => priorities()[task],
    time,
    free(worker) {
      const { current, running, given, free, due } = states[worker.index];
      // The worker is late once the end of its task, or of the wait that was allowed for the data, is past.
      const awaited = running || current === NONE ? due : due + (work[current] - time(current, worker));
      return given > 0 && now > awaited ? now + (free - awaited) : free;
    },
    pending: ({ index }) => states[index].given,
    transferTime(task, { type, processor, memory }, slowdown = 1) {
      if (memories) return memories.transferTime(task, memory, slowdown);
      return took.network ? Math.max(0, schedule.arrivalTime(task, type, processor) - now) : 0;
    },
    missingBytes: (task, { memory }) => memories?.missingBytes(task, memory) ?? 0,
    place(task, worker, amount) {
      const state = states[worker?.index] ?? refuse(task, "to something that is not one of the workers");
      give(task, state, amount ?? time(task, worker));
      memories?.request(task, state.worker.memory, false);
      if (decisions.idle) return;
      if (state.first === NONE) state.first = task;
      else behind[state.last] = task;
      state.last = task;
      behind[task] = NONE;
      takePlaced(state);
    },
    abandon({ index, type, processor }) {
      const { current: task, running } = states[index];
      if (task === NONE) return;
      const run = { task, type, processor, start: schedule.start[task], end: now };
      if (running && run.start < now) schedule.abandoned.push(run);
      taken[task] = 0;
      vacate(states[index]);
      proceed(states[index]);
    },
  });

  /** Deals with all that happens now. Tasks become ready in file order, each after every end that is known. */
  function settle(): void {
    memories?.receive(now);
    for (;;) {
      if (events.peekValue() === now) {
        // The end that an abandoned run was due to have is still among the events.
        const state = states[events.pop()!];
        if (state.running && schedule.end[state.current] === now) end(state);
        else proceed(state);
      } else if (released.length > 0) decisions.ready(released.pop()!);
      else break;
    }
    for (const state of starved) proceed(state);
    decisions.decide?.();
    if (decisions.idle) {
      // Workers with nothing to do choose before those that look ahead.
      for (const state of states) if (state.current === NONE) takeChosen(state);
      for (const state of states) if (state.running && hasRoom(state)) takeChosen(state);
    }
    memories?.interconnect.start(now);
  }

  waitingFor.forEach((count, task) => count === 0 && released.push(task, task));
  for (; now < Infinity; now = Math.min(events.peekValue() ?? Infinity, memories?.interconnect.next ?? Infinity)) {
    settle();
  }
  const left = waitingFor.indexOf(0);
  if (left !== -1) {
    const cure = decisions.idle ? "`idle` must return it" : "It must be placed";
    throw new InputError(`The policy ${policy.name} never ran task "${graph.ids[left]}", which is ready. ${cure}.`);
  }

  const transfers = memories?.interconnect.transfers ?? [];
  const total = (list: typeof transfers): number => list.reduce((sum, { size }) => sum + size, 0);
  const { type, processor, abandoned } = schedule;
  const makespan = schedule.end.reduce((a, b) => Math.max(a, b));
  return {
    ...{ graph: took, platform, type, processor, start: schedule.start, end: schedule.end, makespan, abandoned },
    ...{ machine, transfers, waits, bytes: total(transfers) },
    bytesToGpus: total(transfers.filter(({ to }) => machine!.memories[to].type !== CPU)),
  };
}
