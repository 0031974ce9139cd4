import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { median } from "simple-statistics";

export const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

export interface Settings {
  /** The authors' repository. Without it the builtin benchmark is used. */
  readonly traces?: string;
  /** An empty folder for this run's files. */
  readonly scratch: string;
}

export async function seconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export async function medianSeconds(runs: number, work: () => unknown): Promise<number> {
  const times = [];
  for (let run = 0; run < runs; run++) times.push(await seconds(work));
  return median(times);
}

/** Runs a script, named from this folder, in a Node of its own. Returns what it prints. */
export function node(script: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): string {
  const path = resolve(fileURLToPath(new URL(".", import.meta.url)), script);
  const options = { encoding: "utf8", env: { ...process.env, ...env }, maxBuffer: 1e9 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [path, ...args], options);
  if (status !== 0) throw new Error(`${script} ${args.join(" ")} failed: ${stderr}`);
  return stdout;
}

export function hetsched(args: readonly string[], env?: NodeJS.ProcessEnv): string {
  return node(MAIN, args, env);
}
