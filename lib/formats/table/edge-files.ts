import { parse } from "node:path";
import { InputError } from "../../core/support/errors.js";
import { fail, type Source } from "../format.js";
import { edgeGrid, edgesIn } from "./edge-list.js";
import { sumsOf, type EdgeSet } from "./edge-set.js";
import { looseRows, type Grid } from "./grid.js";
import type { Positions } from "./positions.js";
import { edgeMatrix } from "./matrix.js";

/** The edges between a table's tasks, from a matrix, a table or a list in a file of its own. */
export function edgesOfFile(file: Source, { numbered }: Grid, positions: Positions): EdgeSet {
  const rows = looseRows(file);
  const matrix = edgeMatrix(file, rows, positions, numbered);
  if (!matrix && numbered) fail(file, 1, "the times have no ids, so the edges must be a square matrix.");
  return matrix ?? edgesIn(file, edgeGrid(file, rows), positions);
}

/**
 * For tasks.csv or my_nodes.csv, the edges in a file such as edges.csv or my_links.txt. If the table has `stated` edges
 * itself, that file may belong to another graph, so it may only add data to those.
 */
export function edgesBeside(source: Source, grid: Grid, positions: Positions, stated: readonly EdgeSet[]): EdgeSet[] {
  if (stated.some(({ data }) => data) || (stated.length > 0 && source.edgeData === "none")) return [];
  const { name, ext } = parse(source.file);
  const stems = ["edges", "dependencies", "deps", "links"].map((word) => {
    const renamed = name.replace(/tasks?|nodes?|vertices|jobs/i, word);
    return renamed === name ? `${name}_${word}` : renamed;
  });
  const path = source.beside([
    ...stems.flatMap((stem) => [ext, ".csv", ".txt"].map((end) => stem + end)),
    `${name}.edges`,
  ]);
  if (!path && stated.length === 0) {
    const cure = "It may be empty, but must exist, unless --edges names a file of edges, or is none.";
    fail(source, grid.lineOf(-1), `there is no predecessors column. ${cure}`);
  }
  if (!path) return [];
  try {
    const edges = edgesOfFile(source.open(path), grid, positions);
    const known = new Set(stated.flatMap((set) => [...sumsOf(set, positions.size).keys()]));
    if (stated.length === 0 || [...sumsOf(edges, positions.size).keys()].every((pair) => known.has(pair))) {
      source.remark(`the ${stated.length === 0 ? "edges are" : "edges are also"} from ${path} (--edges)`);
      return [edges];
    }
  } catch (error) {
    if (stated.length === 0 || !(error instanceof InputError)) throw error;
  }
  source.warn(`${path} is left out, as its edges are not those of this table. --edges adds them.`);
  return [];
}
