import { spawn, type ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Dealer, Subscriber } from "zeromq";
import { packagePath } from "../support/files.js";
import { CHANNELS, decode, encode, type Message } from "./wire.js";

export type { Message };

/** On a large machine, V8 otherwise lets a heap grow to four times what is in use. */
const FRUGAL = "--heap-growing-percent=30";

/** A tslab kernel in a process of its own, and just enough of Jupyter's protocol to drive it. It needs no Python. */
export class Kernel {
  private readonly key = randomUUID();
  private readonly folder = mkdtempSync(join(tmpdir(), "hetsched-kernel-"));
  private readonly shell = new Dealer({ linger: 0, receiveTimeout: 250 });
  private readonly iopub = new Subscriber({ linger: 0, receiveTimeout: 250, receiveHighWaterMark: 0 });
  private child?: ChildProcess;
  private log = "";

  async start(cwd: string, env: NodeJS.ProcessEnv = {}): Promise<void> {
    const ports = await freePorts(CHANNELS.length);
    const named = Object.fromEntries(CHANNELS.map((channel, k) => [`${channel}_port`, ports[k]]));
    const file = join(this.folder, "connection.json");
    writeFileSync(
      file,
      JSON.stringify({ transport: "tcp", ip: "127.0.0.1", signature_scheme: "hmac-sha256", key: this.key, ...named }),
    );
    const launcher = packagePath("dist", "jupyter", "launch.js");
    this.child = spawn(process.execPath, [FRUGAL, launcher, file], {
      cwd,
      env: { ...process.env, ...env, HETSCHED_RUNNER: "1" },
      stdio: ["pipe", "ignore", "pipe"],
    });
    this.child.on("error", (error) => (this.log += error.message));
    this.child.stderr!.on("data", (text) => (this.log = (this.log + text).slice(-2000)));
    this.shell.connect(`tcp://127.0.0.1:${named.shell_port}`);
    this.iopub.connect(`tcp://127.0.0.1:${named.iopub_port}`);
    this.iopub.subscribe();
    // Output is lost until the subscription has reached the kernel, so ask for some until it arrives.
    do await this.answer(this.shell, await this.send("kernel_info_request", {}));
    while (!(await this.receive(this.iopub)));
  }

  /** Sends a request, and returns the reply and everything that the kernel published for it. */
  async request(type: string, content: object): Promise<{ reply: Message["content"]; published: Message[] }> {
    const id = await this.send(type, content);
    const published: Message[] = [];
    while (published.at(-1)?.content.execution_state !== "idle") published.push(await this.answer(this.iopub, id));
    return { reply: (await this.answer(this.shell, id)).content, published };
  }

  /** Does what Jupyter's Interrupt does. */
  interrupt(): void {
    this.child?.kill("SIGINT");
  }

  stop(): void {
    this.child?.kill("SIGKILL");
    this.shell.close();
    this.iopub.close();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private async send(type: string, content: object): Promise<string> {
    const { id, frames } = encode(this.key, type, content);
    await this.shell.send(frames);
    return id;
  }

  private async answer(socket: Dealer | Subscriber, id: string): Promise<Message> {
    for (;;) {
      const message = await this.receive(socket);
      if (message?.parent === id) return message;
    }
  }

  /** The next message, or `undefined` after a short wait. Throws if the kernel has died. */
  private async receive(socket: Dealer | Subscriber): Promise<Message | undefined> {
    try {
      return decode(this.key, await socket.receive());
    } catch (cause) {
      if ((cause as NodeJS.ErrnoException).code !== "EAGAIN") throw cause;
      const end = this.child!.exitCode ?? this.child!.signalCode;
      if (end !== null) throw new Error(`The kernel stopped (${end}). ${this.log}`.trim(), { cause });
      return undefined;
    }
  }
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}
