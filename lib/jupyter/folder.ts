import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { globSync } from "tinyglobby";
import { InputError, messageOf } from "../core/support/errors.js";
import { installedPath, packagePath, writeWhole } from "../support/files.js";
import { entryOf, PROVIDED } from "./packages.js";

interface Manifest {
  readonly private?: boolean;
  readonly version?: string;
  readonly type?: string;
  readonly types?: string;
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
}

/** The folder, inside a working folder, of the packages that stand in for those of this copy of hetsched. */
const STAND_INS = ".hetsched";
/** A stand-in's code, by which it is known. */
const ENTRY = "stand-in.js";

/**
 * Makes a working folder: an npm project with a copy of the notebooks. It needs no network, and it replaces nothing
 * of the user's. Returns the notebooks that were already there.
 */
export function initFolder(path: string): string[] {
  const folder = resolve(path);
  const manifestPath = join(folder, "package.json");
  // Scripts that are there already may be CommonJS.
  const bare = globSync("**/*.js", { cwd: folder, ignore: ["**/node_modules"] }).length === 0;
  const manifest: Manifest = existsSync(manifestPath)
    ? readManifest(folder)
    : { private: true, ...(bare && { type: "module" }) };
  const kept = copyNotebooks(join(folder, "notebooks"));

  const dependencies = { ...manifest.dependencies };
  for (const name of isInstalled("hetsched", folder) ? [] : PROVIDED) {
    const address = `file:${STAND_INS}/${name}`;
    const declared = dependencies[name] ?? manifest.devDependencies?.[name] ?? address;
    if (declared !== address) continue;
    writeStandIn(name, join(folder, STAND_INS, name));
    link(join(folder, STAND_INS, name), join(folder, "node_modules", name));
    if (name === "hetsched") writeCommand(folder);
    if (!manifest.devDependencies?.[name]) dependencies[name] = address;
  }
  if (!existsSync(manifestPath) || Object.keys(dependencies).some((name) => !manifest.dependencies?.[name]))
    writeWhole(manifestPath, `${JSON.stringify({ ...manifest, dependencies }, null, 2)}\n`);
  if (!existsSync(join(folder, ".gitignore")))
    writeWhole(join(folder, ".gitignore"), "node_modules\n.ipynb_checkpoints\n");
  // Stand-ins hold paths of this machine.
  if (existsSync(join(folder, STAND_INS))) writeWhole(join(folder, STAND_INS, ".gitignore"), "*\n");
  return kept;
}

function readManifest(folder: string): Manifest {
  const path = join(folder, "package.json");
  try {
    return { ...JSON.parse(readFileSync(path, "utf8").trimStart()) };
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${messageOf(error)}`);
  }
}

/** Whether a package manager has put the real package in this project, or in one around it. */
function isInstalled(name: string, folder: string): boolean {
  const found = installedPath(name, folder);
  return found !== undefined && !existsSync(join(found, ENTRY));
}

/** Contents are copied, not files, whose permissions would be those of a write-protected install. */
function copyNotebooks(folder: string): string[] {
  const names = readdirSync(packagePath("notebooks")).filter((name) => name.endsWith(".ipynb"));
  const kept = names.filter((name) => existsSync(join(folder, name)));
  for (const name of names) {
    if (kept.includes(name)) makeWritable(join(folder, name));
    else writeWhole(join(folder, name), readFileSync(packagePath("notebooks", name)));
  }
  return kept;
}

/**
 * A package with the name, version and types of one of ours, whose code only loads that one. npm and pnpm install it
 * from its folder. Given a path to the real package, they would run its build scripts, and write in it.
 */
function writeStandIn(name: string, folder: string): void {
  const real = name === "hetsched" ? packagePath() : installedPath(name)!;
  const { version, types = "dist/glpk.d.ts" } = readManifest(real);
  const write = (file: string, content: string | Buffer): void => writeWhole(join(folder, file), content);
  rmSync(folder, { recursive: true, force: true });
  // Node's types need other packages, so they stay where they are. The rest can only be named from a copy.
  if (name === "@types/node") write(types, `/// <reference path="${join(real, types).replaceAll("\\", "/")}" />\n`);
  else {
    const declarations = globSync(name === "hetsched" ? "dist/**/*.d.ts" : "**/*.d.ts", {
      cwd: real,
      ignore: ["node_modules"],
    });
    for (const file of declarations) write(file, readFileSync(join(real, file)));
  }
  if (name.startsWith("@types/")) return write("package.json", JSON.stringify({ name, version, types }));

  const entry = createRequire(import.meta.url).resolve(entryOf(name));
  const isModule = name === "hetsched" || name === "glpk.js";
  const names = name === "glpk.js" ? "{ default }" : "*";
  write(
    ENTRY,
    isModule ? `export ${names} from ${urlOf(entry)};\n` : `module.exports = require(${JSON.stringify(entry)});\n`,
  );
  const main = { types: `./${types.replace("./", "")}`, default: `./${ENTRY}` };
  const exports = { ".": main, [entryOf(name).replace(name, ".")]: main, "./package.json": "./package.json" };
  if (name === "hetsched") {
    write("core.js", `export * from ${urlOf(packagePath("dist", "core", "index.js"))};\n`);
    exports["./core"] = { types: "./dist/core/index.d.ts", default: "./core.js" };
  }
  const bin = name === "hetsched" ? "command.js" : undefined;
  const type = isModule ? "module" : "commonjs";
  write("package.json", JSON.stringify({ name, version, type, main: ENTRY, types, exports, bin }));
}

/** Makes `npx hetsched` work before any package manager has run. */
function writeCommand(folder: string): void {
  const bin = join(folder, "node_modules", ".bin");
  for (const path of [join(folder, STAND_INS, "hetsched", "command.js"), join(bin, "hetsched")]) {
    rmSync(path, { force: true });
    writeWhole(path, `#!/usr/bin/env node\nimport(${urlOf(packagePath("dist", "cli", "main.js"))});\n`);
    chmodSync(path, 0o755);
  }
  writeWhole(join(bin, "hetsched.cmd"), '@node "%~dp0hetsched" %*\r\n');
}

function link(target: string, path: string): void {
  // A folder here may have been copied from a write-protected install.
  if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    const inside = globSync("**", { cwd: path, onlyDirectories: true, absolute: true, followSymbolicLinks: false });
    inside.forEach(makeWritable);
  }
  rmSync(path, { recursive: true, force: true });
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(relative(dirname(path), target), path, "junction");
}

function makeWritable(path: string): void {
  const { mode } = statSync(path);
  if (!(mode & 0o200)) chmodSync(path, mode | 0o200);
}

function urlOf(path: string): string {
  return JSON.stringify(pathToFileURL(path).href);
}
