import { readFileSync } from "node:fs";
import { Publisher, Reply, Router } from "zeromq";
import { CHANNELS, decode, encode, type Message } from "./wire.js";

/** Sends every front end a message about the request in hand. */
export type Publish = (type: string, content: object) => void;
/** Gives the content of the reply to a request. */
export type Answer = (request: Message["content"], publish: Publish) => object | void | Promise<object>;

/** The kernel's side of Jupyter's protocol. A request of type `x_request` is answered by `answers.x`. */
export async function serve(connectionFile: string, answers: Readonly<Record<string, Answer>>): Promise<void> {
  const { key, transport, ip, ...ports } = JSON.parse(readFileSync(connectionFile, "utf8"));
  // With a limit on its queue, the socket would drop output without a word.
  const iopub = new Publisher({ sendTimeout: 0, sendHighWaterMark: 0 });
  const sockets = { shell: new Router(), iopub, stdin: new Router(), control: new Router(), hb: new Reply() };
  await Promise.all(CHANNELS.map((name) => sockets[name].bind(`${transport}://${ip}:${ports[`${name}_port`]}`)));

  const respond = async (socket: Router, frames: Buffer[]): Promise<void> => {
    const { type, content, header, sender } = decode(key, frames);
    const publish: Publish = (type, content) => void iopub.send(encode(key, type, content, header).frames);
    const name = type.replace(/_request$/, "");
    publish("status", { execution_state: "busy" });
    try {
      if (!Object.hasOwn(answers, name)) return;
      const reply = { status: "ok", ...(await answers[name](content, publish)) };
      await socket.send([...sender, ...encode(key, `${name}_reply`, reply, header).frames]);
    } finally {
      publish("status", { execution_state: "idle" });
    }
  };
  const listen = async (socket: Router | Reply, handle: (frames: Buffer[]) => unknown): Promise<void> => {
    // A request does not wait for those before it, or an interrupt would wait for its cell.
    for await (const frames of socket) void handle(frames);
  };
  for (const socket of [sockets.shell, sockets.control]) void listen(socket, (frames) => respond(socket, frames));
  void listen(sockets.hb, (frames) => sockets.hb.send(frames));
}
