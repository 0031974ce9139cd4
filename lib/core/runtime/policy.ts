// A simulated runtime system, after StarPU. Tasks become ready, a policy gives them to workers, their data move, and
// they run. This file says what a policy sees and does; dm.ts, rules.ts and replay.ts are policies. simulator.ts is the
// event loop, memories.ts follows the copies of each handle, and interconnect.ts times their transfers.
import type { TaskGraph } from "../model/graph.js";
import type { Platform } from "../model/platform.js";

/** One processor. */
export interface Worker {
  /** Its position in `workers`. */
  readonly index: number;
  readonly type: number;
  readonly processor: number;
  /** Workers that share a memory have the same number. */
  readonly memory: number;
}

/** What a policy can know and do. All times to come are estimates: nothing here tells when a task will really end. */
export interface Runtime {
  /** With the estimated times. */
  readonly graph: TaskGraph;
  readonly platform: Platform;
  /** As in StarPU, the first type (the CPU) comes last. */
  readonly workers: readonly Worker[];
  now(): number;
  /** The application's, or else the bottom level in fastest times. The highest is the most urgent. */
  priority(task: number): number;
  /** `Infinity` if the task cannot run there. */
  time(task: number, worker: Worker): number;
  /** When the worker should be done with all that it has been given. If it is idle, since when. */
  free(worker: Worker): number;
  /** How many tasks the worker has been given and not ended. One that is overdue leaves it busy, though `free` is now. */
  pending(worker: Worker): number;
  /** How long it should take to bring the inputs that nobody has asked for yet, on links `slowdown` times slower. */
  transferTime(task: number, worker: Worker, slowdown?: number): number;
  /** The size of the inputs that are not in the worker's memory yet. */
  missingBytes(task: number, worker: Worker): number;
  /** Gives a ready task to a worker, and prefetches its inputs. `free` grows by `work`, by default the task's time. */
  place(task: number, worker: Worker, work?: number): void;
  /** Stops the task that a worker is on, so that it can be placed again. Its work so far is lost. */
  abandon(worker: Worker): void;
}

/** A policy's answers to the events of one run. */
export interface Decisions {
  /** The last predecessor of a task has ended. Place the task, or keep it for later. */
  ready(task: number): void;
  /**
   * Chooses a ready task for a worker that has room, or none. A CPU holds one task, and any other worker two, so that
   * it chooses its next while one runs. Without `idle`, a worker runs the tasks placed on it as they came.
   */
  idle?(worker: Worker): number | undefined;
  started?(task: number, worker: Worker): void;
  ended?(task: number, worker: Worker): void;
  /** Comes after all the tasks that end or become ready at one instant. */
  decide?(): void;
}

/**
 * A scheduler that decides while the tasks run. `policy` is called anew for each run, so it can keep state.
 *
 * @example
 * const firstFree: Policy = {
 *   name: "first-free",
 *   policy: ({ workers, free, place }) => ({
 *     ready: (task) => place(task, workers.reduce((a, b) => (free(b) < free(a) ? b : a))),
 *   }),
 * };
 */
export interface Policy {
  readonly name: string;
  /** For figures. The default is the name. */
  readonly label?: string;
  readonly policy: (runtime: Runtime) => Decisions;
}

export function isPolicy(value: unknown): value is Policy {
  return typeof (value as Policy | undefined)?.policy === "function";
}
