import { createRequire, SourceMap, type SourceMapping } from "node:module";
import { dirname } from "node:path";
import type Ts from "@tslab/typescript-for-tslab";
import { installedPath, packagePath } from "../support/files.js";
import { entryOf, isProvided } from "./packages.js";

type Host = Ts.WatchCompilerHostOfFilesAndCompilerOptions<Ts.BuilderProgram>;
export type LineFinder = (line: number, column: number) => number | undefined;

/** The global through which compiled cells call the executor's `resume` and `rethrow`. */
export const HOOKS = "__hetsched__";

/** For each piece of code that was compiled, what finds the source's line, from 0, of a place in it, from 1. */
export const lineFinders = new Map<string, LineFinder>();

/** tslab's options for TypeScript are fixed, so it is handed a TypeScript that amends them. Call this before it loads. */
export function amendCompiler(): typeof Ts {
  const require = createRequire(createRequire(import.meta.url).resolve("tslab"));
  const path = require.resolve("@tslab/typescript-for-tslab");
  const ts: typeof Ts = require(path);
  require.cache[path]!.exports = {
    ...ts,
    createWatchCompilerHost: (...options: unknown[]) =>
      amendedHost(ts, Reflect.apply(ts.createWatchCompilerHost, ts, options)),
    transpileModule: (code: string, options: Ts.TranspileOptions) =>
      options.compilerOptions?.module === ts.ModuleKind.CommonJS
        ? toCommonJs(ts, code, options)
        : ts.transpileModule(code, options),
  };
  return require(path);
}

function amendedHost(ts: typeof Ts, host: Host): Host {
  const { options, watchFile, createProgram } = host;
  const { Bundler, Node10, Classic } = ts.ModuleResolutionKind;
  // The first honours a package's `exports`. The second reaches the files behind them, where inferred types live.
  const ways = [Bundler, Node10].map((moduleResolution) => {
    const settings = { ...options, moduleResolution };
    return { settings, cache: ts.createModuleResolutionCache(process.cwd(), (name) => name, settings) };
  });
  // A package may be installed, or a module of the user's edited, while the kernel runs. Declarations stay as they are.
  const isSettled = (path: string): boolean => path.endsWith(".d.ts") && !host.rootFiles.includes(path);
  const resolve = (name: string, importer: string): Ts.ResolvedModuleWithFailedLookupLocations => {
    for (const from of isProvided(name) ? [importer, packagePath("index.js")] : [importer]) {
      for (const { settings, cache } of ways) {
        const found = ts.resolveModuleName(entryOf(name), from, settings, host, isSettled(from) ? cache : undefined);
        const module = found.resolvedModule;
        if (!module) continue;
        // An inferred type may be named by a path through a link. It must still be the same type.
        const real =
          isSettled(module.resolvedFileName) && host.realpath!(module.resolvedFileName).replaceAll("\\", "/");
        return real ? { resolvedModule: { ...module, resolvedFileName: real } } : found;
      }
    }
    return { resolvedModule: undefined };
  };
  const unwatched = { close: () => {} };
  return Object.assign(host, {
    options: {
      ...options,
      // Imports are resolved above. Under any other setting, TypeScript refuses a variable whose type comes from a
      // package that the cell could not import itself, as under pnpm.
      moduleResolution: Classic,
      types: ["node"],
      typeRoots: [dirname(installedPath("@types/node")!)],
      inlineSourceMap: true,
    },
    createProgram(...parts) {
      const program = createProgram(...parts);
      // A cell with `await (…)` is parsed twice, and the first parse, which has no path, would be taken for its file.
      for (const path of host.rootFiles) Object.assign(program.getSourceFile(path)!, { original: undefined });
      return program;
    },
    resolveModuleNameLiterals: (names, importer) => names.map(({ text }) => resolve(text, importer)),
    hasInvalidatedResolutions: (path) => !isSettled(path),
    // A change to a manifest, as by npm install, would start a second timer in TypeScript, and tslab throws on that.
    watchFile: (path, ...rest) =>
      isSettled(path) || path.endsWith("package.json") ? unwatched : watchFile(path, ...rest),
    watchDirectory: () => unwatched,
  } satisfies Partial<Host>);
}

/** A cell is compiled in two passes, and this is the second. Their source maps lead back to the cell. */
function toCommonJs(ts: typeof Ts, input: string, options: Ts.TranspileOptions): Ts.TranspileOutput {
  const [code, inline] = input.split(/\/\/# sourceMappingURL=data:application\/json;base64,(?=\S*\s*$)/);
  const { outputText, sourceMapText } = ts.transpileModule(code, {
    ...options,
    compilerOptions: { ...options.compilerOptions, sourceMap: true },
    transformers: { before: [interruptible(ts)] },
  });
  lineFinders.set(outputText, (line, column) => {
    let place: Partial<SourceMapping> = { originalLine: line - 1, originalColumn: column - 1 };
    for (const map of [sourceMapText!, Buffer.from(inline, "base64").toString()])
      place = new SourceMap(JSON.parse(map)).findEntry(place.originalLine ?? 0, place.originalColumn ?? 0);
    return place.originalLine;
  });
  return { outputText };
}

/** Rewrites `await x` as `await resume(x)`, and starts each `catch (e)` with `rethrow(e)`, so an interrupted cell ends. */
function interruptible(ts: typeof Ts): Ts.TransformerFactory<Ts.SourceFile> {
  const { factory } = ts;
  const hook = (name: string, ...values: Ts.Expression[]): Ts.Expression =>
    factory.createCallExpression(
      factory.createPropertyAccessExpression(factory.createIdentifier(HOOKS), name),
      undefined,
      values,
    );
  return (context) => {
    const visit = (original: Ts.Node): Ts.Node => {
      const node = ts.visitEachChild(original, visit, context);
      if (ts.isAwaitExpression(node)) return factory.updateAwaitExpression(node, hook("resume", node.expression));
      if (!ts.isCatchClause(node)) return node;
      const caught = node.variableDeclaration ?? factory.createVariableDeclaration("__caught__");
      if (!ts.isIdentifier(caught.name)) return node;
      const first = factory.createExpressionStatement(hook("rethrow", factory.createIdentifier(caught.name.text)));
      return factory.updateCatchClause(
        node,
        caught,
        factory.updateBlock(node.block, [first, ...node.block.statements]),
      );
    };
    return (file) => visit(file) as Ts.SourceFile;
  };
}
