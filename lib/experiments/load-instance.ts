import { readGraph } from "../formats/read.js";
import type { Instance } from "../instances/benchmark.js";
import { forkJoin } from "../instances/generators/fork-join.js";
import { tileTasks, type TiledApplication } from "../instances/generators/tile-algorithms.js";
import { kindOf, tiled, withTiles } from "../instances/generators/tiled.js";
import type { TaskGraph } from "../core/model/graph.js";
import { changed } from "../core/model/links.js";
import { InputError, only } from "../core/support/errors.js";

/**
 * The graph of an instance. A trace names neither its kernels nor their tiles, but lists its tasks in submission order,
 * which tells both. It gets data only if it has every edge that hands over a tile: the 3-type potri files do not.
 */
export function loadInstance(instance: Instance): TaskGraph {
  const { name, application: family, path } = instance;
  if (!path) {
    const graph =
      family === "fork-join"
        ? forkJoin(only(instance, ["phases", "width", "types", "seed"]))
        : tiled(family, only(instance, ["blocks", "blockSize", "types", "seed"]));
    return changed(graph, { name });
  }
  const graph = readGraph(path, { format: "trace" });
  if (graph.types.length !== instance.types) {
    throw new InputError(`${path} has times for ${graph.types.length} types, not ${instance.types}.`);
  }
  if (family === "fork-join") {
    return changed(graph, { family, parameters: { phases: instance.phases, width: instance.width } });
  }
  const { blocks, blockSize } = instance;
  const named = changed(graph, { family, parameters: { blocks, blockSize } });
  if (graph.size !== instance.tasks) return named;
  const { kinds, sendersOf, transfers } = outlineOf(family, blocks);
  const withData = withTiles(named, sendersOf, blockSize);
  const complete = withData.data!.filter(Boolean).length === transfers;
  return changed(complete ? withData : named, { kinds });
}

/** Whether the graph has data on its edges, without loading it. */
export function hasData(instance: Instance | TaskGraph): boolean {
  if ("times" in instance) return instance.data !== undefined;
  const { application, types, path } = instance;
  return application !== "fork-join" && !(path && types === 3 && application === "potri");
}

interface Outline {
  readonly kinds: readonly string[];
  readonly sendersOf: readonly (readonly number[])[];
  readonly transfers: number;
}

/** The instances of every block size and machine share these. */
const outlines = new Map<string, Outline>();

function outlineOf(application: TiledApplication, blocks: number): Outline {
  const key = `${application}-${blocks}`;
  if (!outlines.has(key)) {
    const tasks = [...tileTasks(application, blocks)];
    outlines.set(key, {
      kinds: tasks.map(({ kernel }) => kindOf(kernel)),
      sendersOf: tasks.map(({ senders }) => senders),
      transfers: tasks.reduce((sum, { senders }) => sum + new Set(senders).size, 0),
    });
  }
  return outlines.get(key)!;
}
