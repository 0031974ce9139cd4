import { readdirSync, statSync } from "node:fs";
import { relative } from "node:path";
import { installedPath, packagePath, versionAt } from "../support/files.js";
import { sourcesOf, type Sources } from "./modules/sources.js";

/** Results come from a unit, from these folders, and from all that they import. */
const FOLDERS = ["core/model", "core/lp", "core/bounds", "core/best", "core/offline", "core/online"];
/** Imported, but without a say in any result: your own graphs are hashed as they are, after reading. */
const IRRELEVANT =
  /^((core.)?support.(cell|files|interrupt|progress)|formats.(dot|json|recognise|report|starpu|stg|table|workflows))\b|^experiments.modules\b/;
const PACKAGES = ["highs", "glpk.js", "flatqueue", "pure-rand", "simple-statistics"];

let code: Sources | undefined;
let known: Record<string, string> | undefined;

/** The compiled code that a result can depend on. */
export function resultCode(): Sources {
  const dist = packagePath("dist");
  const inFolder = (folder: string): string[] =>
    readdirSync(packagePath("dist", folder), { recursive: true, encoding: "utf8" })
      .filter((file) => file.endsWith(".js"))
      .map((file) => packagePath("dist", folder, file.replaceAll("\\", "/")))
      .sort();
  const matters = (file: string): boolean => file.startsWith(dist) && !IRRELEVANT.test(relative(dist, file));
  return (code ??= sourcesOf([packagePath("dist", "experiments", "unit.js"), ...FOLDERS.flatMap(inFolder)], matters));
}

/** What made a result. It is part of every key, so a changed algorithm is never served an old result. */
export function versions(): Record<string, string> {
  known ??= {
    hetsched: versionAt(packagePath()),
    code: resultCode().hash,
    ...Object.fromEntries(PACKAGES.map((name) => [name, versionAt(installedPath(name)!)])),
  };
  return { ...known };
}

/** Whether that code has changed since this process started. */
export function wasRebuilt(): boolean {
  const changedAt = (file: string): number => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
  return resultCode().files.some((file) => changedAt(file) > performance.timeOrigin);
}
