import { setTimeout } from "node:timers/promises";
import { format } from "node:util";
import { messageOf, oneOf } from "../core/support/errors.js";
import { lazy } from "../support/lazy.js";
import { amendCompiler } from "./compiler.js";
import { cellDisplay } from "./display.js";
import { Executor, type Converted } from "./executor.js";
import { modulesToReload } from "./imports.js";
import type { Failure } from "./traceback.js";
import { compileUnchecked } from "./unchecked.js";
import { startWatchdog } from "./watchdog.js";

// This file, compiler.ts and display.ts reach into tslab's internals. They are why tslab's version is pinned.

interface Completion {
  readonly start: number;
  readonly end: number;
  readonly candidates: string[];
  readonly original?: { readonly entries: { readonly kind: string }[] };
}

interface Converter {
  convert(declarations: string, source: string): Converted;
}

interface TslabExecutor {
  readonly locals: Record<string, unknown>;
  execute(source: string): Promise<boolean>;
  inspect(source: string, position: number): unknown;
  complete(source: string, position: number): Completion;
  reset(): void;
}

/** It queues the cells, sends on what they print, and words the answers about code. */
interface Handler extends Record<
  `handle${"Kernel" | "IsComplete" | "Inspect" | "Complete"}`,
  (request: object) => object
> {
  execCount: number;
  handleExecute(
    request: object,
    print: (name: string, text: string) => void,
    display: (content: object, update: boolean) => void,
  ): Promise<{ status: "ok" | "error" | "abort" }>;
}

interface Internals {
  createConverter(options: object): Converter;
  createExecutor(folder: string, converters: object, console: Pick<Console, "error">): TslabExecutor;
  JupyterHandlerImpl: new (executor: TslabExecutor, javascript: boolean) => Handler;
  __tslab__: { require: NodeJS.Require };
}

/** Gives the content of the reply to one of Jupyter's requests. `publish` sends every front end a message about it. */
export type Answer = (type: string, request: Request, publish: Publish) => Promise<object>;
type Request = Record<string, unknown>;
type Publish = (type: string, content: object) => void;

/** For this long after a cell fails, tslab aborts the cells that arrive. */
const ABORTING_MS = 200;

/** Starts a kernel from tslab's parts: it compiles and queues the cells, and we run them. */
export async function startKernel(): Promise<Answer> {
  const watchdog = startWatchdog((forced) => executor.interrupt(forced));
  const ts = amendCompiler();
  const [{ createConverter }, { createExecutor }, { JupyterHandlerImpl }] = ["converter", "executor", "jupyter"].map(
    (part) => lazy<Internals>(`tslab/dist/${part}.js`),
  );

  const converter: Converter = process.env.HETSCHED_UNCHECKED
    ? { convert: (_, source) => compileUnchecked(ts, source) }
    : watchdog.shielded(() => createConverter({}));
  let converted: Converted | undefined;
  // With no code to run, tslab only reports type errors and remembers the declarations.
  const convert: Converter["convert"] = (...cell) => ({
    diagnostics: [],
    ...(converted = converter.convert(...cell)),
    sideOutputs: modulesToReload(converted.sideOutputs),
    output: "",
  });
  const converters = { node: { ...converter, convert }, browser: converter };
  const diagnostics: string[] = [];
  const tslab = createExecutor(process.cwd(), converters, { error: (...line) => diagnostics.push(format(...line)) });
  const executor = new Executor(tslab.locals, (globalThis as unknown as Internals).__tslab__.require);
  process.on("uncaughtException", (error) => executor.reportStray("UncaughtException", error));
  process.on("unhandledRejection", (error) => executor.reportStray("UnhandledPromiseRejection", error));

  let failure: Failure | undefined;
  const history: [session: number, count: number, source: string][] = [];
  const execute = async (source: string): Promise<boolean> => {
    if (source.trim() === "%reset") {
      tslab.reset();
      handler.execCount = 0;
      return true;
    }
    history.push([0, handler.execCount, source]);
    [converted, failure] = [undefined, undefined];
    const compiled = await watchdog.shielded(() => tslab.execute(source));
    const traceback = diagnostics.splice(0);
    if (!compiled) failure = { ename: "CompileError", evalue: traceback[0], traceback };
    else if (converted) failure = await executor.run(source, handler.execCount, converted, cellDisplay()!);
    // A cell that is a module is kept in spite of its errors.
    else for (const line of traceback) console.error(line);
    return !failure;
  };
  const handler: Handler = new JupyterHandlerImpl(
    {
      ...tslab,
      execute,
      inspect: (...place) => watchdog.shielded(() => tslab.inspect(...place)),
      complete: (...place) => watchdog.shielded(() => withinString(tslab.complete(...place), ...place)),
    },
    false,
  );

  const answers: Record<string, (request: Request, publish: Publish) => object | void> = {
    async execute(request, publish) {
      const reply = await handler.handleExecute(
        request,
        (name, text) => publish("stream", { name, text }),
        (content, update) => publish(update ? "update_display_data" : "display_data", content),
      );
      if (reply.status !== "error") return reply.status === "ok" ? reply : { status: "aborted" };
      const error = failure ?? { ename: "Error", evalue: "The kernel could not run the cell.", traceback: [] };
      publish("error", error);
      // A cell that is sent after the news of a failure was not queued behind it, and must run.
      return setTimeout(ABORTING_MS, { ...reply, ...error });
    },
    kernel_info: handler.handleKernel.bind(handler),
    is_complete: handler.handleIsComplete.bind(handler),
    inspect: handler.handleInspect.bind(handler),
    complete: handler.handleComplete.bind(handler),
    history: ({ n }) => ({ history: history.slice(-Number(n ?? history.length)) }),
    comm_info: () => ({ comms: {} }),
    // On Windows, Jupyter interrupts with a message.
    interrupt: () => executor.interrupt(false),
    shutdown({ restart }) {
      void setTimeout(100).then(() => process.exit());
      return { restart };
    },
  };
  await watchdog.ready;
  return async (type, request, publish) => {
    try {
      const answer = answers[oneOf("request", type.replace(/_request$/, ""), Object.keys(answers))];
      return { status: "ok", ...(await answer(request, publish)) };
    } catch (error) {
      return { status: "error", ename: "Error", evalue: messageOf(error), traceback: [] };
    }
  };
}

/** In a string, such as an algorithm's name, tslab offers every choice and would add it to what is typed already. */
function withinString(completion: Completion, source: string, position: number): Completion {
  if (completion.original?.entries[0]?.kind !== "string") return completion;
  const typed = /[^"'`]*$/.exec(source.slice(0, position))![0];
  const candidates = completion.candidates.filter((name) => name.startsWith(typed));
  return { start: position - typed.length, end: position, candidates };
}
