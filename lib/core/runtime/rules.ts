import { chooseType, type OnlineRule } from "../online/rule.js";
import type { Policy, Worker } from "./policy.js";

/**
 * An online rule as a policy, for one run. A task arrives when it becomes ready. The rule chooses its type, and it goes
 * to the worker of that type where it should start first, ties to the one that is free first, and then to the least busy.
 */
export function following(rule: OnlineRule): Policy["policy"] {
  return ({ graph, platform, workers, now, time, free: freeAt, pending, transferTime, place }) => ({
    ready(task) {
      const [free, start] = [0, 0].map(() => platform.map(() => Infinity));
      const best: Worker[] = [];
      for (const worker of workers) {
        const [q, from] = [worker.type, freeAt(worker)];
        const at = Math.max(from, now() + transferTime(task, worker));
        const order = !best[q] ? -1 : at - start[q] || from - freeAt(best[q]) || pending(worker) - pending(best[q]);
        if (order < 0) [best[q], start[q]] = [worker, at];
        free[q] = Math.min(free[q], from);
      }
      const times = graph.times.map((column) => column[task]);
      const q = chooseType(rule, graph, task, { times, ready: now(), free, start: [...start], platform });
      place(task, best[q], start[q] - Math.max(freeAt(best[q]), now()) + time(task, best[q]));
    },
  });
}
