import { taskGraph, withData, type Task, type TaskGraph } from "../../core/model/graph.js";
import { oneOf, wholeNumber } from "../../core/support/errors.js";
import { kernelTimes } from "./kernel-times.js";
import { prepare, type GeneratorOptions } from "./options.js";
import { TILED, TILED_APPLICATIONS, tileTasks, type TiledApplication } from "./tile-algorithms.js";

export interface TiledOptions extends GeneratorOptions {
  /** The number of tiles along a side of the matrix. */
  readonly blocks: number;
  /** The side of a tile, from 64 to 960. */
  readonly blockSize: number;
}

/**
 * One of the paper's linear algebra applications, with times in milliseconds drawn from the kernel table. An edge
 * that hands over a tile carries its bytes.
 *
 * @example
 * tiled("potrf", { blocks: 10, blockSize: 960 }).size; // 220
 */
export function tiled(application: TiledApplication, options: TiledOptions): TaskGraph {
  const { blocks, blockSize } = options;
  const size = TILED[oneOf("application", application, TILED_APPLICATIONS)].tasks(blocks);
  const name = tiledName(application, blockSize, wholeNumber("The number of blocks", blocks, 1));
  const { types, random, finish } = prepare(name, size, options);
  const draws: Record<string, ReturnType<typeof kernelTimes>> = {};
  const tasks: Task[] = [];
  const sendersOf: (readonly number[])[] = [];
  for (const { kernel, predecessors, senders } of tileTasks(application, blocks)) {
    sendersOf.push(senders);
    tasks.push({
      id: tasks.length + 1,
      kind: kindOf(kernel),
      times: (draws[kernel] ??= kernelTimes(kernel, blockSize, types))(random),
      predecessors: predecessors.map((i) => i + 1),
    });
  }
  return finish(withTiles(taskGraph(tasks), sendersOf, blockSize), application, { blocks, blockSize });
}

/** The graph with a tile on the edge from each of a task's senders. The paper's routines are in single precision. */
export function withTiles(graph: TaskGraph, sendersOf: readonly (readonly number[])[], blockSize: number): TaskGraph {
  return withData(graph, (i, j) => (sendersOf[j].includes(i) ? 4 * blockSize ** 2 : 0));
}

/** The name of the authors' file for the same instance. */
export function tiledName(application: TiledApplication, blockSize: number, blocks: number): string {
  return `s${application}${application === "getrf" ? "_nopiv" : ""}-${blockSize}-${blocks}`;
}

/** "potrf/gemm" is a gemm. */
export function kindOf(kernel: string): string {
  return kernel.slice(kernel.indexOf("/") + 1);
}
