// Loaded first, so that hetsched's own imports are not taken for a module's.
import "../../index.js";
import type { Algorithm } from "../../core/algorithms.js";
import { serve } from "../../support/pool.js";
import { runUnit } from "../unit.js";
import { noteRequiredModules, running } from "./import.js";
import { algorithmsAt, named, type Origin } from "./load.js";
import { seen } from "./watch.js";
import type { Answer, Request } from "./workers.js";

const loaded = new Map<string, Algorithm[]>();

function algorithmAt(origin: Origin): Algorithm {
  const algorithm = named(loaded.get(origin.path)!, origin);
  return { ...algorithm, run: (...given) => running(() => algorithm.run(...given)) };
}

serve(async ({ paths, unit }: Request): Promise<Answer> => {
  for (const path of paths) if (!loaded.has(path)) loaded.set(path, await algorithmsAt(path));
  const series = unit ? await runUnit(unit, algorithmAt) : [];
  noteRequiredModules();
  return { series, inputs: seen };
});
