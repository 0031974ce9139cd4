import { parentPort, SHARE_ENV, Worker } from "node:worker_threads";
import { packagePath } from "./files.js";

/** An error loses its name on the way between threads, so that is sent beside it. */
type Reply<Answer> = { readonly answer: Answer } | { readonly error: unknown; readonly name?: string };

/** A worker waits this long for the next request, with its code compiled. It does not keep the process alive. */
const IDLE_MS = 60_000;

/** Worker threads that run one script, which calls `serve`. There are as many as there are requests at once. */
export class Pool<Request, Answer> {
  /** The workers without work, each with the timer that will end it. */
  private readonly idle = new Map<Worker, NodeJS.Timeout>();

  /** `script` is a path inside dist/. */
  constructor(private readonly script: string) {}

  /** A failure or an abort ends the worker at once, whatever it is doing. */
  async run(request: Request, signal: AbortSignal): Promise<Answer> {
    signal.throwIfAborted();
    const worker = this.take();
    // A signal of its own, because Node warns of more than ten listeners on one.
    const stop = AbortSignal.any([signal]);
    try {
      const reply = await new Promise<Reply<Answer>>((resolve, reject) => {
        stop.onabort = () => reject(stop.reason);
        worker.once("message", resolve).once("error", reject);
        worker.once("exit", (code) => reject(new Error(`its thread ended with exit code ${code}.`)));
        worker.postMessage(request);
      });
      if ("error" in reply) throw reply.name ? Object.assign(reply.error!, { name: reply.name }) : reply.error;
      this.idle.set(worker, setTimeout(() => this.retire(worker), IDLE_MS).unref());
      return reply.answer;
    } catch (error) {
      this.retire(worker);
      throw error;
    } finally {
      stop.onabort = null;
      for (const event of ["error", "exit"]) worker.removeAllListeners(event).on(event, () => this.retire(worker));
      worker.unref();
    }
  }

  /** Ends the idle workers. */
  close(): void {
    for (const worker of this.idle.keys()) this.retire(worker);
  }

  private take(): Worker {
    // Some of the process's own flags, such as --input-type, would stop a worker from starting.
    const worker =
      [...this.idle.keys()].at(-1) ?? new Worker(packagePath("dist", this.script), { execArgv: [], env: SHARE_ENV });
    clearTimeout(this.idle.get(worker));
    this.idle.delete(worker);
    worker.ref();
    return worker;
  }

  private retire(worker: Worker): void {
    clearTimeout(this.idle.get(worker));
    this.idle.delete(worker);
    void worker.terminate();
  }
}

/** Answers a pool's requests, in a worker. */
export function serve<Request, Answer>(handle: (request: Request) => Promise<Answer>): void {
  parentPort!.on("message", async (request: Request) => {
    const reply: Reply<Answer> = await handle(request).then(
      (answer) => ({ answer }),
      (error: unknown) => ({ error, name: error instanceof Error ? error.name : undefined }),
    );
    // What the work has printed must be out before the process may end.
    for (const stream of [process.stdout, process.stderr]) {
      if (stream.writableLength > 0) await new Promise((resolve) => stream.write("", resolve));
    }
    parentPort!.postMessage(reply);
  });
}
