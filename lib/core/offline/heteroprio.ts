import FlatQueue from "flatqueue";
import type { TaskGraph } from "../model/graph.js";
import { bottomLevels, byDecreasing, durations, fastestTypes } from "../model/paths.js";
import { CPU, GPU, type Platform } from "../model/platform.js";
import { ScheduleBuilder, type Schedule } from "../model/schedule.js";

/**
 * HeteroPrio (Beaumont, Eyraud-Dubois and Kumar). An idle GPU takes the ready task of highest acceleration, an idle
 * CPU that of lowest; ties go to the higher priority, the bottom level in fastest times. With nothing ready that it can
 * run, a processor restarts the task of highest priority that it would finish sooner than the other type will. The
 * work lost is recorded as an abandoned run. GPUs choose first.
 */
export function heteroPrio(graph: TaskGraph, platform: Platform): Schedule {
  const { times } = graph;
  const schedule = new ScheduleBuilder(graph, platform);
  const priority = bottomLevels(graph, durations(graph, fastestTypes(graph)));
  const acceleration = times[CPU].map((cpu, j) => (cpu === times[GPU][j] ? 1 : cpu / times[GPU][j]));
  const types = [CPU, GPU].map((q) => {
    const sign = q === CPU ? 1 : -1;
    const liking = byDecreasing(priority).sort((a, b) => sign * (acceleration[a] - acceleration[b]) || 0);
    const position = new Int32Array(graph.size);
    liking.forEach((task, k) => (position[task] = k));
    const idle = [...Array(Math.min(platform[q], graph.size)).keys()].reverse();
    return { position, idle, ready: new FlatQueue<number>(), running: new Set<number>() };
  });
  const ends = new FlatQueue<number>();
  const waitingFor = graph.predecessors.map((list) => list.length);
  let now = 0;

  const release = (task: number): void =>
    types.forEach(({ ready, position }, q) => times[q][task] < Infinity && ready.push(task, position[task]));
  const vacate = (task: number): void => {
    types[schedule.type[task]].running.delete(task);
    types[schedule.type[task]].idle.push(schedule.processor[task]);
  };
  const takeReady = (q: number): number | undefined => {
    let task = types[q].ready.pop();
    while (task !== undefined && schedule.type[task] !== -1) task = types[q].ready.pop();
    return task;
  };
  const takeRunning = (q: number): number | undefined => {
    let task: number | undefined;
    for (const j of types[1 - q].running) {
      if (now + times[q][j] < schedule.end[j] && (task === undefined || priority[j] > priority[task])) task = j;
    }
    if (task === undefined) return undefined;
    const [processor, start] = [schedule.processor[task], schedule.start[task]];
    if (start < now) schedule.abandoned.push({ task, type: 1 - q, processor, start, end: now });
    vacate(task);
    return task;
  };
  const feed = (q: number, take: typeof takeReady): boolean => {
    const task = types[q].idle.length > 0 ? take(q) : undefined;
    if (task === undefined) return false;
    types[q].running.add(task);
    ends.push(task, schedule.place(task, q, types[q].idle.pop()!, now));
    return true;
  };

  waitingFor.forEach((count, task) => count === 0 && release(task));
  for (;;) {
    while (feed(GPU, takeReady) || feed(CPU, takeReady) || feed(GPU, takeRunning) || feed(CPU, takeRunning));
    if (ends.length === 0) break;
    for (now = ends.peekValue()!; ends.peekValue() === now;) {
      const task = ends.pop()!;
      // The end that an abandoned run was due to have is still in the queue.
      if (schedule.end[task] !== now) continue;
      vacate(task);
      for (const next of graph.successors[task]) if (--waitingFor[next] === 0) release(next);
    }
  }
  schedule.makespan = schedule.end.reduce((a, b) => Math.max(a, b));
  return schedule;
}
