// Node never loads one URL twice. These hooks pass the `?hetsched=…` in the URL of a user's module on to the files that
// it imports, so that a new number loads all of them anew. They also compile TypeScript, and report each import.
import { readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire, type LoadHook, type ResolveHook } from "node:module";
import { dirname, isAbsolute, resolve as resolvePath } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { MessagePort } from "node:worker_threads";
import type TypeScript from "typescript";
import { packagePath } from "../../support/files.js";
import { stateOf } from "./inputs.js";
import { isInstalled, isOurs, see, unwatched } from "./watch.js";

const TYPESCRIPT = /\.m?ts$/;
/** A module gets the hetsched that runs it, whether or not its own folder has one. */
const ENTRIES: Record<string, string> = { hetsched: "index.js", "hetsched/core": "core/index.js" };

const queryOf = (url: string = ""): string => /\?hetsched=\d+$/.exec(url)?.[0] ?? "";
let report: (input: string) => void = see;

/** Before Node 22.15 the hooks run in a thread of their own, and report through a port. */
export function initialize(port: MessagePort): void {
  report = (input) => port.postMessage([input, stateOf(input)]);
}

export const resolve: ResolveHook = (specifier, context, next) => {
  // `require` knows files by their paths alone.
  const query = [...context.conditions].includes("require") ? "" : queryOf(context.parentURL);
  if (specifier === "node:sqlite") report("unseen:a database");
  if (query && Object.hasOwn(ENTRIES, specifier)) {
    return next(pathToFileURL(packagePath("dist", ENTRIES[specifier])).href, context);
  }
  const finish = (found: Awaited<ReturnType<ResolveHook>>): typeof found => {
    if (!found.url.startsWith("file:")) return found;
    const path = fileURLToPath(found.url);
    report(`file:${path}`);
    return isOurs(path) || isInstalled(path) || found.url.includes("?") ? found : { ...found, url: found.url + query };
  };
  const file = query && unwatched(() => localFile(specifier, fileURLToPath(context.parentURL!)));
  const found = unwatched(() => next(file ? pathToFileURL(file).href : specifier, context));
  return found instanceof Promise ? found.then(finish) : finish(found);
};

export const load: LoadHook = (url, context, next) => {
  const fileName = queryOf(url) && fileURLToPath(url);
  if (!fileName || !TYPESCRIPT.test(fileName)) return next(url, context);
  return { format: "module", source: unwatched(() => compiled(fileName)), shortCircuit: true };
};

/** The file that a path in an import means. TypeScript's ways of naming one count too. */
function localFile(specifier: string, importer: string): string | undefined {
  if (!specifier.startsWith(".") && !isAbsolute(specifier)) return undefined;
  const path = resolvePath(dirname(importer), specifier);
  const endings = [".ts", ".js", ".json", "/index.ts", "/index.js"].map((ending) => path + ending);
  const typed = path.replace(/js$/, "ts");
  const candidates = [...(TYPESCRIPT.test(importer) ? [typed] : []), path, typed, ...endings];
  const found = candidates.find((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
  return found && realpathSync(found);
}

function compiled(fileName: string): string {
  // The compiler that the notebooks' kernel brings along.
  const ts: typeof TypeScript = createRequire(createRequire(import.meta.url).resolve("tslab"))(
    "@tslab/typescript-for-tslab",
  );
  const { outputText, diagnostics: [fault] = [] } = ts.transpileModule(readFileSync(fileName, "utf8"), {
    fileName,
    reportDiagnostics: true,
    compilerOptions: { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022 },
  });
  if (!fault) return outputText;
  const line = (fault.file?.getLineAndCharacterOfPosition(fault.start!).line ?? 0) + 1;
  throw new Error(`${fileName}, line ${line}: ${ts.flattenDiagnosticMessageText(fault.messageText, " ")}`);
}
