import { createHmac, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { Publisher, Reply, Router } from "zeromq";
import type { Answer } from "./tslab.js";

const DELIMITER = "<IDS|MSG>";

/** Answers Jupyter on its five sockets, as https://jupyter-client.readthedocs.io/en/latest/messaging.html has it. */
export async function serve(connectionFile: string, answer: Answer): Promise<void> {
  const { key, transport, ip, ...ports } = JSON.parse(readFileSync(connectionFile, "utf8"));
  const [shell, control, stdin, hb] = [new Router(), new Router(), new Router(), new Reply()];
  // With a limit on its queue, the socket would drop output without a word.
  const iopub = new Publisher({ sendTimeout: 0, sendHighWaterMark: 0 });
  for (const [name, socket] of Object.entries({ shell, control, hb, iopub, stdin }))
    await socket.bind(`${transport}://${ip}:${ports[`${name}_port`]}`);

  const session = randomUUID();
  const sign = (parts: string[]): string => key && createHmac("sha256", key).update(parts.join("")).digest("hex");
  const respond = async (socket: Router, frames: Buffer[]): Promise<void> => {
    // The frames before the delimiter route the reply to its sender.
    const at = frames.findIndex((frame) => String(frame) === DELIMITER);
    const [signature, ...parts] = frames.slice(at + 1, at + 6).map(String);
    if (signature !== sign(parts)) throw new Error("A request to the kernel has the wrong signature.");
    const [parent, , , request] = parts.map((part) => JSON.parse(part));
    const framesOf = (type: string, content: object): string[] => {
      const header = { msg_id: randomUUID(), msg_type: type, session, username: "", date: new Date(), version: "5.3" };
      const parts = [header, parent, {}, content].map((part) => JSON.stringify(part));
      return [DELIMITER, sign(parts), ...parts];
    };
    const publish = (type: string, content: object): void => void iopub.send(framesOf(type, content));
    publish("status", { execution_state: "busy" });
    const reply = await answer(parent.msg_type, request, publish);
    if (parent.msg_type.endsWith("_request"))
      await socket.send([...frames.slice(0, at), ...framesOf(parent.msg_type.replace("request", "reply"), reply)]);
    publish("status", { execution_state: "idle" });
  };
  // A request does not wait for those before it, or an interrupt would wait for its cell.
  const listen = async (socket: Router | Reply): Promise<void> => {
    for await (const frames of socket) void (socket instanceof Router ? respond(socket, frames) : socket.send(frames));
  };
  [shell, control, stdin, hb].forEach(listen);
}
