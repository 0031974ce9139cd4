import { topologicalOrder } from "../model/graph.js";
import type { Schedule } from "../model/schedule.js";
import type { Policy } from "./policy.js";

/** Where and when each task is to run. */
export type Timetable = Pick<Schedule, "graph" | "type" | "processor" | "start" | "end">;

/** Keeps each task's processor, and the order on each. A task's inputs are prefetched when it becomes ready. */
export function replaying(timetable: Timetable): Policy["policy"] {
  const { type, processor } = timetable;
  const order = startOrder(timetable);
  return ({ platform, workers, place }) => {
    const workersOf = platform.map((_, q) => workers.filter((worker) => worker.type === q));
    const toRun = workers.map((): number[] => []);
    for (const task of order.toReversed()) toRun[workersOf[type[task]][processor[task]].index].push(task);
    const isReady = new Uint8Array(order.length);
    return {
      ready(task) {
        isReady[task] = 1;
        place(task, workersOf[type[task]][processor[task]]);
      },
      idle: ({ index }) => (toRun[index].length > 0 && isReady[toRun[index].at(-1)!] ? toRun[index].pop() : undefined),
    };
  };
}

/** The tasks as they start. One of no time comes before one that starts with it, but none before a predecessor. */
export function startOrder({ graph, start, end }: Pick<Schedule, "graph" | "start" | "end">): number[] {
  const position = new Int32Array(graph.size);
  const tasks = [...position.keys()].sort((i, j) => start[i] - start[j] || end[i] - end[j]);
  tasks.forEach((task, k) => (position[task] = k));
  return topologicalOrder(graph, (task) => position[task]);
}
