import { existsSync } from "node:fs";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { packagePath } from "../support/files.js";
import type { LineFinder } from "./compiler.js";

/** Why a cell did not run to its end, as Jupyter's protocol has it. A front end shows the traceback alone. */
export interface Failure {
  readonly ename: string;
  readonly evalue: string;
  readonly traceback: readonly string[];
}

/** Says where a line and column of compiled code are in what the user wrote. */
export type Locator = (line: number, column: number) => string | undefined;

/** tslab puts one line before a cell, which makes up for counting from 0. */
export function inCell(count: number, source: string, find: LineFinder): Locator {
  return (...place) => {
    const line = find(...place) ?? 0;
    const text = source.split("\n")[line - 1]?.trim();
    return text && `cell [${count}], line ${line}: ${text}`;
  };
}

/** For a module of the user's that tslab compiled to `path`. One that is a cell has no file, and a line before it. */
export function inModule(path: string, find: LineFinder): Locator {
  const file = [path.replace(/\.js$/, ".ts"), path].find(existsSync);
  return (...place) => `${basename(file ?? path)}, line ${(find(...place) ?? 0) + (file ? 1 : 0)}`;
}

const MOST_FRAMES = 10;
const OURS = [packagePath("dist"), pathToFileURL(packagePath("dist")).href];

/**
 * An error as a cell shows it: the message, then the user's own lines that led to it, innermost first. `awaited` is
 * the stack where it was awaited, since an error from a timer or a worker does not know that.
 */
export function traceback(error: unknown, compiled: ReadonlyMap<string, Locator>, awaited = ""): string {
  const chain: Error[] = [];
  for (let link = error; link instanceof Error && !chain.includes(link); link = link.cause) chain.push(link);
  const [first, ...causes] = chain;
  const heads = first
    ? [String(first), ...causes.flatMap((cause) => (first.message.includes(cause.message) ? [] : `Caused by ${cause}`))]
    : [`Uncaught ${inspect(error)}`];
  const stacks = [...chain.reverse().map(({ stack = "" }) => stack), awaited];
  const frames = stacks
    .flatMap((stack) => stack.match(/^ +at .*/gm) ?? [])
    .flatMap((frame) => describe(frame, compiled));
  return [...heads, ...[...new Set(frames)].slice(0, MOST_FRAMES)].join("\n");
}

function describe(frame: string, compiled: ReadonlyMap<string, Locator>): string[] {
  const [, file, line, column] = /at (?:async )?(?:.*? \()?(.*):(\d+):(\d+)\)?$/.exec(frame) ?? [];
  const locate = compiled.get(file);
  if (!locate) {
    const foreign =
      !file || /^(node|wasm):|node_modules|<anonymous>/.test(file) || OURS.some((ours) => file.startsWith(ours));
    return foreign ? [] : [frame];
  }
  const place = locate(Number(line), Number(column));
  return place ? [`    at ${place}`] : [];
}
