// StarPU's "deque model" schedulers, as in its version 1.4.
import { CPU } from "../model/platform.js";
import type { Decisions, Policy, Runtime, Worker } from "./policy.js";

/**
 * Gives each task to the worker where it should end first, ties to the first worker. `dataAware` lets the transfers
 * delay that end, and adds them once more as a penalty. A worker takes its tasks as they came or, if `sorted`, takes of
 * those with the highest priority the one with the fewest bytes missing.
 */
function dequeModel(runtime: Runtime, { dataAware = false, sorted = false }): Decisions {
  const { graph, workers, platform, now, priority, time, free, transferTime, missingBytes, place } = runtime;
  // StarPU expects every GPU to send and receive at once.
  const slowdown = Math.max(1, 2 * (workers.length - platform[CPU]));
  // Its books on a worker: the work in its queue, the work in its pipeline, and when that should be over. When a GPU
  // takes its next task they count the running one in full again, so they can be later than `free`. On a network we go
  // by them, to decide as StarPU does.
  const books = workers.map(() => ({ tasks: [] as number[], queued: 0, pipeline: 0, over: 0 }));
  /** How long each task was expected to keep its worker waiting for data. */
  const waits = new Float64Array(graph.size);
  const freeFrom = (worker: Worker): number =>
    graph.network
      ? Math.max(books[worker.index].over, now()) + books[worker.index].queued
      : Math.max(free(worker), now());
  const pipe = ({ index }: Worker, work: number, done: number): void => {
    books[index].queued -= work;
    books[index].pipeline += work - done;
    books[index].over = now() + books[index].pipeline;
  };
  // It places the successors of a task before it books the start of the next one.
  const starts: [number, Worker][] = [];
  let decided = -1;
  const bookStarts = (): void => {
    for (const [task, worker] of starts.splice(0)) pipe(worker, time(task, worker), waits[task]);
    decided = now();
  };

  return {
    ready(task) {
      let [best, least, memory, transfer] = [workers[0], Infinity, -1, 0];
      for (const worker of workers) {
        if (dataAware && worker.memory !== memory) transfer = transferTime(task, worker, slowdown);
        memory = worker.memory;
        const available = freeFrom(worker);
        const start = Math.max(available, now() + transfer);
        const cost = start + time(task, worker) + transfer;
        if (cost < least) [best, least, waits[task]] = [worker, cost, start - available];
      }
      const { tasks } = books[best.index];
      if (sorted) insertSorted(tasks, task, priority);
      else tasks.push(task);
      books[best.index].queued += waits[task] + time(task, best);
      place(task, best);
    },
    idle(worker) {
      const { tasks } = books[worker.index];
      if (tasks.length === 0) return undefined;
      let [best, least] = [0, Infinity];
      for (let k = 0; sorted && least > 0 && k < tasks.length && priority(tasks[k]) === priority(tasks[0]); k++) {
        const missing = missingBytes(tasks[k], worker);
        if (missing < least) [best, least] = [k, missing];
      }
      pipe(worker, waits[tasks[best]], 0);
      return best === 0 ? tasks.shift() : tasks.splice(best, 1)[0];
    },
    started(task, worker) {
      starts.push([task, worker]);
      if (decided === now()) bookStarts();
    },
    decide: bookStarts,
    ended(task, worker) {
      const book = books[worker.index];
      book.pipeline -= time(task, worker);
      book.over = Math.max(book.over, now() + book.pipeline);
    },
  };
}

/** Puts a task behind all those whose priority is at least its own. */
function insertSorted(tasks: number[], task: number, priority: Runtime["priority"]): void {
  let [low, high] = [0, tasks.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (priority(tasks[middle]) >= priority(task)) low = middle + 1;
    else high = middle;
  }
  tasks.splice(low, 0, task);
}

export const POLICIES: readonly Policy[] = [
  { name: "dm", policy: (runtime) => dequeModel(runtime, {}) },
  { name: "dmda", policy: (runtime) => dequeModel(runtime, { dataAware: true }) },
  { name: "dmdas", policy: (runtime) => dequeModel(runtime, { dataAware: true, sorted: true }) },
];
