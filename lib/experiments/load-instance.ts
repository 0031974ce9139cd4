import { readGraph } from "../formats/read.js";
import type { Instance } from "../instances/benchmark.js";
import { forkJoin } from "../instances/generators/fork-join.js";
import { tiled, withTiles } from "../instances/generators/tiled.js";
import type { TaskGraph } from "../core/model/graph.js";
import { changed } from "../core/model/links.js";
import { InputError, only } from "../core/support/errors.js";

/** The graph of an instance. The 3-type potri traces lack edges that hand over tiles, so they get no data. */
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
  return graph.size === instance.tasks ? withTiles(named, family, blocks, blockSize) : named;
}

/** Whether the graph has data on its edges, without loading it. */
export function hasData(instance: Instance | TaskGraph): boolean {
  if ("times" in instance) return instance.data !== undefined;
  const { application, types, path } = instance;
  return application !== "fork-join" && !(path && types === 3 && application === "potri");
}
