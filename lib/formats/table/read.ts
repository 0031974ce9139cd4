import { fail, fieldNamed, leaveOut, quoted, type Field, type Listing, type Source } from "../format.js";
import { candidates } from "./columns.js";
import { edgesBeside, edgesOfFile } from "./edge-files.js";
import { edgesIn } from "./edge-list.js";
import { merged } from "./edge-set.js";
import { fieldsOf, findHeader, readGrid, splitSheet, type Grid } from "./grid.js";
import { idsIn, pairsIn } from "./id-lists.js";
import { linksIn } from "./links.js";
import { timeMatrix } from "./matrix.js";
import { checkRepeats, ownersOf } from "./owners.js";
import type { Positions } from "./positions.js";
import { byType, readColumns, typeColumn } from "./times.js";

/** A task table: an id, a time for each type, the predecessors or successors, and perhaps a kind. */
export function readTable(source: Source): Listing {
  const header = findHeader(source);
  if (!header && !source.edges) fail(source, 1, "there is no header, such as id,cpu,gpu,predecessors.");
  const { tasks: grid, edges: edgeTable } = header
    ? splitSheet(readGrid(source, header))
    : { tasks: timeMatrix(source) };
  const { names, rows, lineOf } = grid;
  const usual = header?.delimiter === ";" ? "," : ".";
  const before = candidates(names, "predecessors")[0] ?? [];
  // Beside predecessors, a column such as "next" may mean anything.
  const after = (candidates(names, "successors")[0] ?? []).filter(
    (c) => before.length === 0 || /succ|children/i.test(names[c]),
  );
  const links = [...before, ...after];
  const id = idColumn(source, grid, links);
  const kind = named(source, grid, source.kindColumn) ?? onlyOne(source, grid, candidates(names, "kind")[0]);
  checkRows(source, grid, id, before[0]);
  const owners = ownersOf(source, grid, id);
  const { ids, firstRows, positions } = owners;
  const type = named(source, grid, source.typeColumn) ?? typeColumn(grid, owners);

  const elsewhere = [
    ...(edgeTable ? [edgesIn(source, edgeTable, positions)] : []),
    ...(source.edges && source.edges !== "none" ? [edgesOfFile(source.open(source.edges), grid, positions)] : []),
  ];
  const others = fieldsOf(source, grid, [id, kind, type, ...links]);
  const { sets, fields } = linksIn(source, grid, { ...owners, before, after, type, usual }, others);
  if (elsewhere.length === 0 && !source.edges) elsewhere.push(...edgesBeside(source, grid, positions, sets));
  const edges = merged(source, ids, [...elsewhere, ...sets]);
  if (source.edgeData && source.edgeData !== "none" && !edges.origin.dataFrom)
    fieldNamed(source, others, source.edgeData);

  const { used, ...columns } = readColumns(source, grid, fields, id, usual);
  const unused = fields.filter(({ name }) => !used.includes(name));
  const fitting = edges.origin.dataFrom ? [] : unused.filter(({ fitsEdges }) => fitsEdges).map(({ name }) => name);
  const spareTimes = leaveOut(source, unused, fitting.length > 0 ? "--time-columns, --edge-data" : "--time-columns");
  const spareData = edges.origin.spareData ?? (fitting.length > 0 ? fitting : spareTimes);
  warnOfSpill(source, grid, before.at(-1), unused, positions);
  checkRepeats(source, grid, owners, { links, kind, type }, columns.times);
  const { times, ...types } = type === undefined ? columns : byType(source, grid, columns, owners, type);
  const tasks = firstRows.map((row, j) => ({
    id: ids[j],
    kind: kind === undefined ? undefined : rows[row][kind],
    times: times[type === undefined ? row : j],
  }));
  const format = header ? "task table" : "matrix of times";
  return {
    format,
    ...types,
    ...edges.origin,
    spareTimes,
    spareData,
    tasks,
    edges,
    lineOf: linesOf(firstRows, lineOf),
  };
}

/** A function of its own, so that the table can be freed while the graph is built. */
function linesOf(rows: readonly number[], lineOf: Grid["lineOf"]): Listing["lineOf"] {
  return (position) => lineOf(rows[position]);
}

function named(source: Source, { names }: Grid, name: string | undefined): number | undefined {
  const columns = names.map((name, c) => ({ name, c }));
  return name === undefined ? undefined : fieldNamed(source, columns, name).c;
}

function onlyOne(source: Source, { names, lineOf }: Grid, columns: readonly number[] = []): number | undefined {
  if (columns.length > 1)
    fail(source, lineOf(-1), `the columns ${columns.map((c) => names[c]).join(" and ")} mean the same.`);
  return columns[0];
}

/** Of several, such as `id` and `name`, it is the first that the `links` refer to. */
function idColumn(source: Source, grid: Grid, links: readonly number[]): number {
  const { names, rows } = grid;
  const groups = candidates(names, "id");
  if (source.idColumn !== undefined) return named(source, grid, source.idColumn)!;
  const first = onlyOne(source, grid, groups[0]);
  const isReferredTo = (c: number): boolean => {
    const ids = new Set(rows.map((cells) => cells[c]));
    const refers = (cell: string = ""): boolean | undefined =>
      idsIn(cell, ids)?.every((id) => ids.has(id)) || pairsIn(cell, ids)?.every(([id]) => ids.has(id));
    return rows.every((cells) => links.every((link) => refers(cells[link])));
  };
  // The first column will do if none is called an id: pandas' index, for one.
  const leading = first === undefined || (names[0] === "" && !/id$/i.test(names[first]));
  const choices = [...new Set([...groups.flat().slice(0, 4), ...(leading ? [0] : [])])];
  const id = (choices.length > 1 ? choices.find(isReferredTo) : undefined) ?? choices[0];
  if (first === undefined && (links.includes(0) || /cpu|gpu|time|duration/i.test(names[0]))) {
    fail(source, grid.lineOf(-1), "there is no id column. --id-column names one.");
  }
  if (id !== first) source.remark(`the ids are in ${names[id] ? quoted(names[id]) : "the first column"} (--id-column)`);
  return id;
}

function checkRows(source: Source, { names, rows, lineOf }: Grid, id: number, predecessors: number): void {
  rows.forEach((cells, row) => {
    // An unnamed first column is the row index that pandas and R write.
    const stray = cells.find((cell, c) => c > 0 && cell !== "" && !names[c]);
    if (stray === undefined) return;
    fail(source, lineOf(row), `${quoted(stray)} is under no heading. Quote any cell that holds the delimiter.`);
  });
  if (rows.length > 2 && /^(grand )?(total|sum)s?:?$/i.test(rows.at(-1)![id]) && !rows.at(-1)![predecessors]) {
    fail(source, lineOf(rows.length - 1), "this looks like a row of totals. Remove it, or give the task another id.");
  }
}

/** A list of predecessors with commas and no quotes runs on into the next column. */
function warnOfSpill(
  source: Source,
  { names, rows, lineOf }: Grid,
  c: number | undefined,
  unused: readonly Field[],
  ids: Positions,
): void {
  if (c === undefined || !unused.some(({ name }) => name === names[c + 1])) return;
  const row = rows.findIndex((cells) => cells[c] && ids.has(cells[c + 1] ?? ""));
  if (row === -1 || rows.some((cells) => !cells[c] && ids.has(cells[c + 1] ?? ""))) return;
  source.warn(
    `on line ${lineOf(row)} the id ${quoted(rows[row][c + 1])} is under ${quoted(names[c + 1])}. If it is a predecessor, put the list in quotes.`,
  );
}
