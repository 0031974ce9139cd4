// Most public HEFT code keeps a graph as two matrices: the times, by task and processor, and the data, by pair of tasks.
import { InputError } from "../../core/support/errors.js";
import { amountsOf, markFor } from "../edge-data.js";
import { fail, printNote, quoted, type Source } from "../format.js";
import { meaningOf } from "../names.js";
import { isGiven, isTime, numberOf } from "../numbers.js";
import { openingLines, readText, shown } from "../text.js";
import { endsOf } from "./columns.js";
import type { EdgeSet } from "./edge-set.js";
import { looseRows, type Grid } from "./grid.js";
import type { Positions } from "./positions.js";

type Rows = Pick<Grid, "rows" | "lineOf">;

/** Rows of one width, under the `names` if there are any. */
interface Block extends Rows {
  readonly names?: readonly string[];
  readonly width: number;
}

const isWord = (cell: string | undefined): boolean => isGiven(cell) && !isTime(cell);
const isNoEdge = (cell: string): boolean =>
  !isGiven(cell) || [0, -1].includes(numberOf(cell.replace(/,(0{1,2})$/, ".$1")));
const countsUp = (cells: readonly string[]): boolean =>
  numberOf(cells[0]) <= 1 && cells.every((cell, k) => numberOf(cell) === numberOf(cells[0]) + k);

/** A first line that only gives the size is passed over. A header may lack its corner, as R writes it. */
function blockOf({ rows: all, lineOf }: Rows): Block {
  const [first = [], second = []] = all;
  const width = all.reduce((most, cells) => Math.max(most, cells.findLastIndex(Boolean) + 1), 0);
  const sized = first.length < second.length && numberOf(first[0]) === all.length - 1;
  const headed = first[0] === "" || first.slice(1).some(isWord) || (isWord(first[0]) && !isWord(second[0]));
  const names = headed ? [...(first.length === width - 1 ? [""] : []), ...first].slice(0, width) : undefined;
  const skipped = Number(sized || headed);
  const rows = all.slice(skipped).map((cells) => cells.slice(0, width));
  return { names, width, rows, lineOf: (row) => lineOf(Math.max(0, row + skipped)) };
}

function checkWidth(source: Source, { rows, width, lineOf }: Block): void {
  const short = rows.findIndex(({ length }) => length < width);
  if (short !== -1)
    fail(source, lineOf(short), `this row of the matrix has ${rows[short].length} cells, not ${width}.`);
}

/** A matrix of times as a task table. Its rows and columns may have labels or not. */
export function timeMatrix(source: Source): Grid {
  const block = blockOf(looseRows(source));
  checkWidth(source, block);
  const { names, rows, width, lineOf } = block;
  const labels = rows[0]?.findIndex((_, c) => rows.every((cells) => isWord(cells[c])));
  if (names && labels > 0 && !isWord(rows[0][0]))
    return { names: names.map((name, c) => (c === labels ? "id" : name)), rows, lineOf };
  const first = rows.map(([cell]) => cell);
  const stems = names?.map((name) => name.replace(/\d+/, ""));
  const namesType = stems && (stems[0] === stems[1] ? names![0] !== "" : meaningOf(stems[0]).device !== undefined);
  const counted = width > 1 && countsUp(first) && (names ? !namesType : rows.length > 2);
  if (counted && !names) source.warn("the first column counts up, so it is read as ids. If it is times, add a header.");
  const labelled = counted || names?.[0] === "" || first.some(isWord);
  const types = names?.slice(Number(labelled)) ?? Array.from({ length: width - Number(labelled) }, (_, q) => `p${q}`);
  const numbered = rows.map((cells, row) => (labelled ? cells : [String(row), ...cells]));
  return { names: ["id", ...types], rows: numbered, lineOf, numbered: !labelled };
}

/**
 * The edges of a square matrix, each from its row to its column, or `undefined` if the rows are something else. Labels
 * are ids, unless they only count up or the tasks were `numbered` by us.
 */
export function edgeMatrix(source: Source, all: Rows, positions: Positions, numbered?: boolean): EdgeSet | undefined {
  if (all.rows.slice(0, 5).some((cells) => endsOf(cells) && cells.length < all.rows.length - 1)) return undefined;
  const block = blockOf(all);
  const { names, rows, width, lineOf } = block;
  const skip = width - rows.length;
  // A short list of edges may be square too, but only in a matrix is there a row with no edge: that of a last task.
  const hasSink = rows.some((cells) => cells.slice(skip).every(isNoEdge));
  const numeric = rows.every((cells) => !cells.slice(skip).some((cell) => /^\p{L}/u.test(cell) && isWord(cell)));
  const evident = width > 3 ? hasSink || !endsOf(names ?? []) : hasSink && (names || rows.length === positions.size);
  if ((skip !== 0 && skip !== 1) || !numeric || !evident) return undefined;
  checkWidth(source, block);
  if (rows.length !== positions.size)
    fail(source, lineOf(0), `the matrix has ${rows.length} rows, but there are ${positions.size} tasks.`);

  const tasksOf = (labels: readonly string[] | undefined): number[] => {
    const known = labels?.every((label) => positions.has(label));
    if (!labels || numbered || (!known && countsUp(labels))) return [...rows.keys()];
    const bad = (cause: string): never => fail(source, lineOf(-1), `the matrix has ${cause}.`);
    if (new Set(labels).size < labels.length) bad("a label twice");
    return labels.map((label) => positions.get(label) ?? bad(`the unknown task ${quoted(label)}`));
  };
  const labels = skip === 1 ? rows.map(([label]) => label) : undefined;
  const [senders, receivers] = [tasksOf(labels ?? names), tasksOf(names?.slice(skip) ?? labels)];
  const edges = rows.flatMap((cells, row) =>
    cells.slice(skip).flatMap((cell, c) => (isNoEdge(cell) ? [] : { row, c, cell })),
  );
  const { amountIn, unit } = amountsOf({ name: "", cells: edges.map(({ cell }) => cell) });
  const data = edges.map(({ row, cell }) => {
    const amount = amountIn(cell, markFor(cell, source.decimal));
    return amount >= 0
      ? amount
      : fail(source, lineOf(row), `${quoted(cell)} is no amount of data. 0 or -1 means no edge.`);
  });
  const uses = (mark: number): boolean =>
    rows.some((cells, row) =>
      cells.slice(skip).some((cell, c) => senders[row] !== receivers[c] && numberOf(cell) === mark),
    );
  if (uses(-1) && uses(0))
    source.warn("both 0 and -1 are read as no edge. For an edge without data, write a tiny amount such as 1e-9.");
  return {
    tails: edges.map(({ row }) => senders[row]),
    heads: edges.map(({ c }) => receivers[c]),
    data: source.edgeData === "none" ? undefined : data,
    origin: { dataFrom: `the matrix in ${source.file}`, dataUnit: unit },
  };
}

/** A square matrix of numbers, such as the bandwidth between each pair of types. Its labels are passed over. */
export function readSquare(path: string): number[][] {
  const source = { file: shown(path), text: readText(path, printNote).replace(/\r\n?/g, "\n") };
  const { rows, names, width, lineOf } = blockOf(looseRows(source));
  const skip = Number(rows.some(([label]) => isWord(label)) || names?.[0] === "");
  if (rows.length !== width - skip) {
    const hint = rows.some(([label]) => /start/i.test(label)) ? " Give the startup times with --latency instead." : "";
    fail(
      source,
      lineOf(-1),
      `the matrix has ${rows.length} rows and ${width - skip} columns, so it is not square.${hint}`,
    );
  }
  if (names?.slice(skip + 1).some((name) => /^cpu$/i.test(name))) fail(source, lineOf(-1), "the CPU must come first.");
  return rows.map((cells, row) =>
    cells.slice(skip).map((cell) => {
      const value = /^inf/i.test(cell) ? Infinity : numberOf(cell);
      return Number.isNaN(value) ? fail(source, lineOf(row), `${quoted(cell)} is not a number.`) : value;
    }),
  );
}

/** Runs a reader. If it fails on a file that holds a matrix of edges, the error shows how to give the matrices. */
export function explainingMatrices<T>(source: Source, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || source.edges) throw error;
    const lines = openingLines(source.text.slice(0, 1e6), Infinity);
    // Labels are dropped. The matrix is known by its diagonal, and by the row of a last task.
    const rows = lines.map(({ content }) => content.replace(/^\p{L}[^\s,;]*[\s,;]+/u, "").split(/[\s,;]+/));
    const isNone = (cell: string | undefined): boolean => Boolean(cell) && isGiven(cell) && isNoEdge(cell);
    const at = rows.findIndex(({ length: size }, start) => {
      if (size < 2 || !isNone(rows[start][0])) return false;
      const square = rows.slice(start, start + size);
      const blank = square.length === size && square.every((cells, k) => cells.length === size && isNone(cells[k]));
      return blank && square.some((cells) => cells.every(isNone));
    });
    if (at === -1) throw error;
    const cure =
      "Put the times in one file, with a row for each task, and this matrix in another, and give: times.txt --edges matrix.txt";
    return fail(source, lines[at].line, `a matrix of edges seems to start here. ${cure}`);
  }
}
