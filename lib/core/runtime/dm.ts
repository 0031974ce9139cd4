// StarPU's "deque model" schedulers, as in its version 1.4.
import { CPU } from "../model/platform.js";
import type { Policy, Runtime, Worker } from "./policy.js";

/**
 * Gives a task to the worker where it should end first, ties to the first worker. If it is aware of data, the transfer
 * delays that end and is then added once more, as a penalty. StarPU expects all GPUs to send and receive at once.
 */
function placeBest(runtime: Runtime, task: number, dataAware: boolean): Worker {
  const { workers, platform, now, time, free, transferTime, place } = runtime;
  const slowdown = Math.max(1, 2 * (workers.length - platform[CPU]));
  let [best, least, work] = [workers[0], Infinity, 0];
  for (const worker of workers) {
    const transfer = dataAware ? transferTime(task, worker, slowdown) : 0;
    const available = Math.max(free(worker), now());
    const start = Math.max(available, now() + transfer);
    const cost = start + time(task, worker) + transfer;
    if (cost < least) [best, least, work] = [worker, cost, start - available + time(task, worker)];
  }
  place(task, best, work);
  return best;
}

/** Ignores transfers, and serves each queue in the order of arrival. */
const dm: Policy = { name: "dm", policy: (runtime) => ({ ready: (task) => placeBest(runtime, task, false) }) };

/** The same, but data-aware. */
const dmda: Policy = { name: "dmda", policy: (runtime) => ({ ready: (task) => placeBest(runtime, task, true) }) };

/** Data-aware and sorted: of its tasks of highest priority, a worker takes the one with the fewest bytes missing. */
const dmdas: Policy = {
  name: "dmdas",
  policy(runtime) {
    const { workers, priority, missingBytes } = runtime;
    const queues = workers.map((): number[] => []);
    return {
      ready(task) {
        const queue = queues[placeBest(runtime, task, true).index];
        queue.splice(queue.findLastIndex((other) => priority(other) >= priority(task)) + 1, 0, task);
      },
      idle(worker) {
        const queue = queues[worker.index];
        let [best, least] = [0, Infinity];
        for (let k = 0; k < queue.length && least > 0 && priority(queue[k]) === priority(queue[0]); k++) {
          const missing = missingBytes(queue[k], worker);
          if (missing < least) [best, least] = [k, missing];
        }
        return queue.length > 0 ? queue.splice(best, 1)[0] : undefined;
      },
    };
  },
};

export const POLICIES: readonly Policy[] = [dm, dmda, dmdas];
