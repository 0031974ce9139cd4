import { createHmac, randomUUID } from "node:crypto";

// Jupyter's wire protocol: https://jupyter-client.readthedocs.io/en/latest/messaging.html

export const CHANNELS = ["shell", "iopub", "stdin", "control", "hb"] as const;
const DELIMITER = "<IDS|MSG>";
const session = randomUUID();

export interface Header {
  readonly msg_id: string;
  readonly msg_type: string;
}

export interface Message {
  readonly type: string;
  /** The id of the request that it answers. */
  readonly parent: string;
  readonly content: Record<string, unknown>;
}

function signature(key: string, parts: readonly string[]): string {
  return key && createHmac("sha256", key).update(parts.join("")).digest("hex");
}

/** The frames of a new message, and its id. `parent` is the header of the request that it answers. */
export function encode(key: string, type: string, content: object, parent?: Header): { id: string; frames: string[] } {
  const header = { msg_id: randomUUID(), msg_type: type, session, username: "", date: new Date(), version: "5.3" };
  const parts = [header, parent ?? {}, {}, content].map((part) => JSON.stringify(part));
  return { id: header.msg_id, frames: [DELIMITER, signature(key, parts), ...parts] };
}

/** A message, with the frames that route an answer to its sender. One that is not signed with the key is an error. */
export function decode(key: string, frames: readonly Buffer[]): Message & { header: Header; sender: Buffer[] } {
  const at = frames.findIndex((frame) => String(frame) === DELIMITER);
  const [signed, ...parts] = frames.slice(at + 1, at + 6).map(String);
  if (signed !== signature(key, parts)) throw new Error("A message to or from the kernel has the wrong signature.");
  const [header, parent, , content] = parts.map((part) => JSON.parse(part));
  return { type: header.msg_type, parent: parent.msg_id, content, header, sender: frames.slice(0, at) };
}
