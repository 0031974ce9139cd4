import { pathToFileURL } from "node:url";
import type { Algorithm } from "../../core/algorithms.js";
import { packagePath } from "../../support/files.js";
import { serve } from "../../support/pool.js";
import { runUnit, type WithModule } from "../unit.js";
import { noteRequiredModules, running } from "./import.js";
import { algorithmsAt, named } from "./load.js";
import { seen } from "./watch.js";
import type { Answer, Request } from "./workers.js";

// Loaded first, so that hetsched's own imports are not taken for a module's.
await import(pathToFileURL(packagePath("dist", "index.js")).href);

const loaded = new Map<string, Algorithm[]>();
const withModule: WithModule = (origin, work) => running(() => work(named(loaded.get(origin.path)!, origin)));

serve(async ({ paths, unit }: Request): Promise<Answer> => {
  for (const path of paths) if (!loaded.has(path)) loaded.set(path, await algorithmsAt(path));
  const series = unit ? await runUnit(unit, withModule) : [];
  noteRequiredModules();
  return { series, inputs: seen };
});
