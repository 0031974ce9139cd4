import { once } from "node:events";
import { Session } from "node:inspector";
import { runInNewContext } from "node:vm";
import { parentPort, Worker, workerData } from "node:worker_threads";

// Jupyter interrupts with SIGINT, which Node only hands to a thread that is idle. So a second thread listens for it,
// tells the kernel's thread, and stops that one's JavaScript by force if it does not answer.

/** Reported as an uncaught exception just before a forced stop. It is no error. */
export const FORCING = "hetsched: forcing a stop";
const PATIENCE_MS = 1000;
/** The places in the memory that both threads see. */
const [UNANSWERED, SHIELDED, FORCED, NEVER] = [0, 1, 2, 3];

interface Watchdog {
  /** Resolves once interrupts are heard. */
  readonly ready: Promise<unknown>;
  /** Runs synchronous work that would not survive being stopped half-way. */
  shielded<T>(work: () => T): T;
}

/** Calls `interrupt` after every SIGINT, even one that comes during an endless loop. */
export function startWatchdog(interrupt: (forced: boolean) => void): Watchdog {
  // The watchdog takes the signal over from this listener. While it stays, other listeners do not take it back.
  process.on("SIGINT", () => interrupt(false));
  const state = new Int32Array(new SharedArrayBuffer(16));
  const worker = new Worker(new URL(import.meta.url), { workerData: { watchdog: state }, execArgv: [] });
  const ready = once(worker, "message").then(() => {
    worker.on("message", () => {
      if (Atomics.load(state, UNANSWERED)) interrupt(Atomics.exchange(state, FORCED, 0) === 1);
      Atomics.store(state, UNANSWERED, 0);
      Atomics.notify(state, UNANSWERED);
    });
    worker.unref();
  });
  const shielded = <T>(work: () => T): T => {
    Atomics.add(state, SHIELDED, 1);
    try {
      return work();
    } finally {
      Atomics.sub(state, SHIELDED, 1);
    }
  };
  return { ready, shielded };
}

/** A script that is run with `breakOnSigint` is the one way in which a worker can hear a signal. */
function untilSigint(work: () => void): void {
  try {
    runInNewContext("work()", { work }, { breakOnSigint: true });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
  }
}

function watch(state: Int32Array): void {
  const answered = (): boolean => Atomics.wait(state, UNANSWERED, 1, PATIENCE_MS) !== "timed-out";
  const insist = (): void => {
    while (!answered()) {
      if (Atomics.load(state, SHIELDED) > 0) continue;
      Atomics.store(state, FORCED, 1);
      const session = new Session();
      session.connectToMainThread();
      // Node aborts if a timer's callback never returns, unless it has written it off as having thrown.
      session.post("Runtime.evaluate", { expression: `process._fatalException("${FORCING}")` });
      session.post("Runtime.terminateExecution");
      // What was stopped may have been the answer itself.
      parentPort!.postMessage("interrupt");
      answered();
      session.disconnect();
    }
  };
  for (;;) {
    untilSigint(() => Atomics.wait(state, NEVER, 0));
    Atomics.store(state, UNANSWERED, 1);
    parentPort!.postMessage("interrupt");
    // More signals are ignored until this one is answered.
    while (Atomics.load(state, UNANSWERED)) untilSigint(insist);
  }
}

// The outer script holds on to the signal between the inner ones, when it would otherwise end the process.
if (workerData?.watchdog) {
  untilSigint(() => {
    parentPort!.postMessage("ready");
    watch(workerData.watchdog);
  });
}
