import { fork, type ChildProcess } from "node:child_process";
import { packagePath } from "../support/files.js";

/** A message of Jupyter's protocol, without its envelope. */
export interface Message {
  readonly type: string;
  /** The number of the request that it is, or that it answers. */
  readonly id: number;
  readonly content: Record<string, unknown>;
}

/** On a large machine, V8 otherwise lets a heap grow to four times what is in use. */
const FRUGAL = "--heap-growing-percent=30";

/** Our kernel in a process of its own. It gets Jupyter's requests through a pipe, so it needs no Python and no ports. */
export class Kernel {
  private child?: ChildProcess;
  private requests = 0;
  private log = "";

  async start(cwd: string, env: NodeJS.ProcessEnv = {}): Promise<void> {
    this.child = fork(packagePath("dist", "jupyter", "launch.js"), {
      cwd,
      env: { ...process.env, ...env, HETSCHED_RUNNER: "1" },
      execArgv: [FRUGAL],
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    this.child.on("error", (error) => (this.log += error.message));
    this.child.stderr!.on("data", (text) => (this.log = (this.log + text).slice(-2000)));
    await this.request("kernel_info_request", {});
  }

  /** Sends a request, and returns the reply and everything that the kernel published for it. Throws if that dies. */
  request(type: string, content: object): Promise<{ reply: Message["content"]; published: Message[] }> {
    const [child, id] = [this.child!, ++this.requests];
    const published: Message[] = [];
    return new Promise((resolve, reject) => {
      const fail = (): void =>
        reject(new Error(`The kernel stopped (${child.exitCode ?? child.signalCode}). ${this.log}`.trim()));
      const receive = (message: Message): void => {
        if (message.id !== id) return;
        if (!message.type.endsWith("_reply")) return void published.push(message);
        child.off("message", receive).off("exit", fail).off("error", fail);
        resolve({ reply: message.content, published });
      };
      if (child.connected) child.on("message", receive).on("exit", fail).on("error", fail).send({ type, id, content });
      else fail();
    });
  }

  /** Does what Jupyter's Interrupt does. */
  interrupt(): void {
    this.child?.kill("SIGINT");
  }

  stop(): void {
    this.child?.kill("SIGKILL");
  }
}
