// The program that Jupyter starts as the kernel, with a connection file, and that our own runner starts without one.
import type { Message } from "./kernel.js";
import { startKernel } from "./tslab.js";

const connectionFile = process.argv[2];
// A kernel ends with its runner, even if that is killed.
process.on("disconnect", () => process.exit());
const answer = await startKernel();

if (connectionFile) await (await import("./server.js")).serve(connectionFile, answer);
else {
  process.on("message", async ({ type, id, content }: Message) => {
    const send = (type: string, content: object): void => void process.send!({ type, id, content });
    send(type.replace("request", "reply"), await answer(type, content, send));
  });
}
