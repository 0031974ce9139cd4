import { readdirSync, readFileSync, statSync } from "node:fs";
import { sha256 } from "../../support/hash.js";

/**
 * - `file`: what a path holds, if anything.
 * - `folder`: the names in a folder.
 * - `env`: an environment variable.
 * - `unseen`: something whose content we cannot know, such as another program.
 */
export type Kind = "file" | "folder" | "env" | "unseen";

/** What some code has read, as `kind:name`, each with its state when it was first read. */
export type Inputs = Record<string, string>;

/** A file that was changed more recently than this could change again without getting a new time stamp. */
const SETTLED_MS = 100;
const hashes = new Map<string, { stamp: string; hash: string }>();

export function parseInput(input: string): { kind: Kind; name: string } {
  const colon = input.indexOf(":");
  return { kind: input.slice(0, colon) as Kind, name: input.slice(colon + 1) };
}

/** The present state of an input: the SHA-256 of its content, or a word for why it has none. */
export function stateOf(input: string): string {
  const { kind, name } = parseInput(input);
  try {
    if (kind === "unseen") return "unseen";
    if (kind === "env") return name in process.env ? sha256(process.env[name]!) : "missing";
    if (kind === "folder") return sha256(readdirSync(name).sort().join("/"));
    const stats = statSync(name);
    if (!stats.isFile()) return stats.isDirectory() ? "folder" : "unseen";
    const stamp = [stats.ino, stats.size, stats.ctimeMs].join();
    const known = hashes.get(name);
    const hash = known?.stamp === stamp ? known.hash : sha256(readFileSync(name));
    if (Date.now() - stats.ctimeMs > SETTLED_MS) hashes.set(name, { stamp, hash });
    return hash;
  } catch {
    return "missing";
  }
}

export function areCurrent(inputs: Inputs): boolean {
  return Object.entries(inputs).every(([input, state]) => stateOf(input) === state);
}

/** The name of an input that cannot be seen, if there is one. */
export function unseenAmong(inputs: Inputs): string | undefined {
  const input = Object.keys(inputs).find((one) => inputs[one] === "unseen");
  return input && parseInput(input).name;
}
