import FlatQueue from "flatqueue";
import type { TaskGraph } from "../model/graph.js";
import { bottomLevels, byDecreasing, durations, fastestTypes } from "../model/paths.js";
import { CPU, GPU, type Platform } from "../model/platform.js";
import type { Schedule } from "../model/schedule.js";
import type { Decisions, Runtime, Worker } from "../runtime/policy.js";
import { runPolicy } from "../runtime/simulator.js";

/**
 * HeteroPrio (Beaumont, Eyraud-Dubois and Kumar). An idle GPU takes the ready task of highest acceleration, an idle
 * CPU that of lowest; ties go to the higher priority, the bottom level in fastest times. With nothing ready that it can
 * run, a processor restarts the task of highest priority that it would finish sooner than the other type will. The
 * work lost is recorded as an abandoned run. GPUs choose first.
 */
export function heteroPrioPolicy(runtime: Runtime): Decisions {
  const { graph, workers, now, time, free, transferTime, place, abandon } = runtime;
  const { times } = graph;
  const priority = bottomLevels(graph, durations(graph, fastestTypes(graph)));
  const acceleration = times[CPU].map((cpu, j) => (cpu === times[GPU][j] ? 1 : cpu / times[GPU][j]));
  const types = [CPU, GPU].map((q) => {
    const sign = q === CPU ? 1 : -1;
    const liking = byDecreasing(priority).sort((a, b) => sign * (acceleration[a] - acceleration[b]) || 0);
    const position = new Int32Array(graph.size);
    liking.forEach((task, k) => (position[task] = k));
    const idle = workers.filter(({ type }) => type === q).reverse();
    return { position, idle, ready: new FlatQueue<number>(), running: new Map<number, Worker>() };
  });
  const started = new Uint8Array(graph.size);

  const work = (task: number, worker: Worker): number => transferTime(task, worker) + time(task, worker);
  const ended = (task: number, worker: Worker): void => {
    types[worker.type].running.delete(task);
    types[worker.type].idle.push(worker);
  };
  const takeReady = ({ type }: Worker): number | undefined => {
    let task = types[type].ready.pop();
    while (task !== undefined && started[task]) task = types[type].ready.pop();
    return task;
  };
  const takeRunning = (thief: Worker): number | undefined => {
    const { running } = types[1 - thief.type];
    let task: number | undefined;
    running.forEach((worker, j) => {
      if ((task === undefined || priority[j] > priority[task]) && now() + work(j, thief) < free(worker)) task = j;
    });
    if (task === undefined) return undefined;
    abandon(running.get(task)!);
    ended(task, running.get(task)!);
    return task;
  };
  const feed = (q: number, take: typeof takeReady): boolean => {
    const { idle, running } = types[q];
    const task = idle.length > 0 ? take(idle[idle.length - 1]) : undefined;
    if (task === undefined) return false;
    const worker = idle.pop()!;
    started[task] = 1;
    running.set(task, worker);
    place(task, worker, work(task, worker));
    return true;
  };
  return {
    ready: (task) =>
      types.forEach(({ ready, position }, q) => times[q][task] < Infinity && ready.push(task, position[task])),
    ended,
    decide() {
      while (feed(GPU, takeReady) || feed(CPU, takeReady) || feed(GPU, takeRunning) || feed(CPU, takeRunning));
    },
  };
}

/** HeteroPrio with exact times and free communication. */
export function heteroPrio(graph: TaskGraph, platform: Platform): Schedule {
  return runPolicy({ name: "heteroprio", policy: heteroPrioPolicy }, { graph, platform });
}
