import { edgeData } from "../edge-data.js";
import { checkCount, fail, quoted, type Listing, type Source } from "../format.js";
import { numberOf } from "../numbers.js";
import { endsOf } from "./columns.js";
import type { EdgeSet } from "./edge-set.js";
import { fieldsOf, looseRows, type Grid } from "./grid.js";
import { idsIn } from "./id-lists.js";
import { Positions } from "./positions.js";

/** One edge a line, and no times. */
export function readEdgeList(source: Source): Listing {
  const grid = edgeGrid(source, looseRows(source));
  const positions = new Positions(2 * grid.rows.length);
  const firstRows: number[] = [];
  const ends = endsOf(grid.names)!;
  grid.rows.forEach((cells, row) => {
    for (const id of ends.map((c) => cells[c])) {
      if (!id || positions.has(id)) continue;
      positions.add(id);
      checkCount(source, () => grid.lineOf(row), firstRows.push(row));
    }
  });
  const [nodes, edges] = (grid.rows[0] ?? []).map(Number);
  if (edges === grid.rows.length - 1 && edges > 1 && nodes >= positions.size - 2) {
    source.warn(`line ${grid.lineOf(0)} is read as an edge. If it counts the tasks and edges, put # before it.`);
  }
  const found = edgesIn(source, grid, positions);
  const tasks = positions.ids.map((id) => ({ id, times: [] }));
  return { format: "edge list", ...found.origin, tasks, edges: found, lineOf: (j) => grid.lineOf(firstRows[j]) };
}

/**
 * A table of edges, or a list without a header: `a b`, `a,b` or `a -> b`, and then perhaps the data. networkx's
 * `a b {'weight': 3}` is one too.
 */
export function edgeGrid(source: Source, { rows, lineOf: lineAt }: Pick<Grid, "rows" | "lineOf">): Grid {
  const header = rows.slice(0, 5).findIndex((cells) => endsOf(cells));
  const lineOf = (row: number): number => lineAt(header + 1 + row);
  if (header !== -1) return { names: rows[header], rows: rows.slice(header + 1), lineOf };
  const long = rows.findIndex((cells) => cells.findLastIndex(Boolean) > 2);
  if (long !== -1)
    fail(
      source,
      lineOf(long),
      "an edge is two ids and perhaps its data. For more, add a header such as source,target,data. A matrix of edges must be square.",
    );
  if (rows[0]?.[2] && Number.isNaN(numberOf(rows[0][2].replace(",", "."))) && numberOf(rows[1]?.[2]) >= 0) {
    fail(
      source,
      lineOf(0),
      "this looks like a header, but does not name the ends of an edge. Call them source and target.",
    );
  }
  return { names: ["source", "target", ...(rows.some((cells) => cells[2]) ? ["data"] : [])], rows, lineOf };
}

/** The edges of a grid. Either end may list several tasks. */
export function edgesIn(source: Source, grid: Grid, positions: Positions): EdgeSet {
  const ends = endsOf(grid.names)!;
  const { amounts, ...origin } = edgeData(source, fieldsOf(source, grid, ends), grid.lineOf);
  const [tails, heads, data]: number[][] = [[], [], []];
  grid.rows.forEach((cells, row) => {
    const bad = (cause: string): never => fail(source, grid.lineOf(row), cause);
    const [from, to] = ends.map((c) => {
      const cell = cells[c] ?? bad("an edge needs two ends.");
      const ids = positions.has(cell) ? [cell] : (idsIn(cell, positions) ?? [cell]);
      return ids.map((id) => positions.get(id) ?? bad(`the edge has the unknown task ${quoted(id)}.`));
    });
    checkCount(source, () => grid.lineOf(row), tails.length + from.length * to.length, "edges");
    for (const head of to) {
      for (const tail of from) {
        tails.push(tail);
        heads.push(head);
        data.push(amounts[row] ?? 0);
      }
    }
  });
  return { tails, heads, data: amounts.some((amount) => amount !== undefined) ? data : undefined, origin };
}
