import { readdirSync, readFileSync, statSync } from "node:fs";
import { installedPath, packagePath, versionAt } from "../support/files.js";
import { sha256 } from "../support/hash.js";

/** All the code that a result can depend on. */
const FOLDERS = ["core", "experiments", "formats", "instances", "support"];
export const PACKAGES = ["highs", "glpk.js", "flatqueue", "pure-rand", "simple-statistics"];

let files: string[] | undefined;
let known: Record<string, string> | undefined;

function codeFiles(): string[] {
  return (files ??= FOLDERS.flatMap((folder) =>
    readdirSync(packagePath("dist", folder), { recursive: true, encoding: "utf8" })
      .filter((file) => file.endsWith(".js"))
      .map((file) => file.replaceAll("\\", "/"))
      .sort()
      .map((file) => packagePath("dist", folder, file)),
  ));
}

/** What made a result. It is part of every key, so a changed algorithm is never served an old result. */
export function versions(): Record<string, string> {
  known ??= {
    hetsched: versionAt(packagePath()),
    code: sha256(Buffer.concat(codeFiles().map((file) => readFileSync(file)))),
    ...Object.fromEntries(PACKAGES.map((name) => [name, versionAt(installedPath(name)!)])),
  };
  return { ...known };
}

/** Whether that code has changed since this process started. */
export function wasRebuilt(): boolean {
  const changedAt = (file: string): number => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
  return codeFiles().some((file) => changedAt(file) > performance.timeOrigin);
}
