import { joinedGraph, withData, type TaskGraph } from "../../core/model/graph.js";
import { changed } from "../../core/model/links.js";
import { oneOf, wholeNumber } from "../../core/support/errors.js";
import { kernelTimes } from "./kernel-times.js";
import { prepare, type GeneratorOptions } from "./options.js";
import { TILED, TILED_APPLICATIONS, tilingOf, type TiledApplication, type Tiling } from "./tile-algorithms.js";

export interface TiledOptions extends GeneratorOptions {
  /** The number of tiles along a side of the matrix. */
  readonly blocks: number;
  /** The side of a tile, from 64 to 960. */
  readonly blockSize: number;
}

/**
 * One of the paper's linear algebra applications, with times in milliseconds drawn from the kernel table. An edge
 * that hands over a tile carries its bytes, and the tiles are the graph's handles.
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
  const { kernels, edges, handles } = tilingOf(application, blocks);
  const tasks = kernels.map((kernel, j) => ({
    id: j + 1,
    kind: kindOf(kernel),
    times: (draws[kernel] ??= kernelTimes(kernel, blockSize, types))(random),
  }));
  return finish(inBytes(joinedGraph(tasks, {}, edges), handles, blockSize), application, { blocks, blockSize });
}

/** Turns the edges' numbers of tiles into bytes, and adds the handles. The paper's routines are in single precision. */
function inBytes(graph: TaskGraph, handles: Tiling["handles"], blockSize: number): TaskGraph {
  const bytes = 4 * blockSize ** 2;
  const sizes = new Float64Array(handles.ids.length).fill(bytes);
  return changed(graph, { data: graph.data!.map((tiles) => tiles * bytes), handles: { ...handles, sizes } });
}

/** The traces of every block size and machine share these. */
const tilings = new Map<string, Pick<Tiling, "handles"> & { kinds: string[]; senders: number[][] }>();

/**
 * A trace names neither its kernels nor their tiles, but lists its tasks in submission order, which tells both. It gets
 * data only if it has every edge that hands over a tile.
 */
export function withTiles(
  trace: TaskGraph,
  application: TiledApplication,
  blocks: number,
  blockSize: number,
): TaskGraph {
  const key = `${application}-${blocks}`;
  if (!tilings.has(key)) {
    const { kernels, edges, handles } = tilingOf(application, blocks);
    const senders = kernels.map((): number[] => []);
    edges.data.forEach((tiles, k) => tiles > 0 && senders[edges.heads[k]].push(edges.tails[k]));
    tilings.set(key, { kinds: kernels.map(kindOf), senders, handles });
  }
  const { kinds, senders, handles } = tilings.get(key)!;
  const inTiles = withData(trace, (i, j) => Number(senders[j].includes(i)));
  const complete = inTiles.data!.reduce((a, b) => a + b, 0) === senders.reduce((sum, { length }) => sum + length, 0);
  return changed(complete ? inBytes(inTiles, handles, blockSize) : trace, { kinds });
}

/** The name of the authors' file for the same instance. */
export function tiledName(application: TiledApplication, blockSize: number, blocks: number): string {
  return `s${application}${application === "getrf" ? "_nopiv" : ""}-${blockSize}-${blocks}`;
}

/** "potrf/gemm" is a gemm. */
function kindOf(kernel: string): string {
  return kernel.slice(kernel.indexOf("/") + 1);
}
