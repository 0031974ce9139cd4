import { amountsOf, markFor, namesEdgeData } from "../edge-data.js";
import { fail, holdsNumbers, quoted, type Field, type Source } from "../format.js";
import { isGiven, type Mark } from "../numbers.js";
import { EdgeSet } from "./edge-set.js";
import type { Grid } from "./grid.js";
import { idsIn, isPairs, pairsIn } from "./id-lists.js";
import type { Owners } from "./owners.js";

interface Layout extends Owners {
  /** The columns of predecessors, those of successors, and the one that names each row's type. */
  readonly before: readonly number[];
  readonly after: readonly number[];
  readonly type?: number;
  readonly usual: Mark;
}

/** The tasks that some columns list, all in one array. Those of row r start at `starts[r]`. */
interface Lists {
  readonly columns: readonly number[];
  readonly starts: readonly number[];
  readonly others: readonly number[];
  /** If the cells give each task an amount. */
  readonly amounts?: readonly number[];
}

/** The edges that a table's rows list, with their data. Also returns the `fields` that did not give those. */
export function linksIn(
  source: Source,
  grid: Grid,
  layout: Layout,
  fields: readonly Field[],
): { sets: EdgeSet[]; fields: Field[] } {
  const { names, rows, lineOf } = grid;
  const { before, after, owners, type } = layout;
  const wanted = source.edgeData?.trim().toLowerCase();
  const offered = fields.filter((field) => (wanted ? field.name.toLowerCase() === wanted : namesEdgeData(field)));
  // `comm1` goes with `pred1`. Otherwise one column has the data of all the predecessors, or of all the successors.
  const numberIn = (name: string): string | undefined => /\d+(?=\D*$)/.exec(name)?.[0];
  const partnersOf = (c: number): Field[] => offered.filter(({ name }) => numberIn(name) === numberIn(names[c]));
  const parts = [before, after].flatMap((side) => {
    const numbered = side.length > 1 && side.every((c) => numberIn(names[c]) && partnersOf(c).length > 0);
    if (!numbered) return side.length > 0 ? [{ lists: listsIn(source, grid, layout, side), offered }] : [];
    return side.map((c) => ({ lists: listsIn(source, grid, layout, [c]), offered: partnersOf(c) }));
  });

  const used = new Set<Field>();
  const sets = new Map<string, EdgeSet>();
  for (const { lists, offered } of parts) {
    const { columns, starts, others } = lists;
    const read = (field: Field): Amounts => amountsFor(source, field, lists, layout.usual);
    const found = lists.amounts
      ? undefined
      : firstFitting(
          offered.filter((field) => !used.has(field)),
          read,
        );
    if (found) used.add(found.field);
    const field = found?.field ?? (lists.amounts && { name: names[columns[0]], cells: [] });
    const origin = field && { dataFrom: quoted(field.name), dataUnit: amountsOf(field).unit };
    const [amounts, backward] = [found?.amounts ?? lists.amounts, before.includes(columns[0])];
    rows.forEach((cells, row) => {
      // A task's row for each type may repeat its edges, so each type has a set of its own.
      const key = type === undefined ? String(backward) : `${backward} ${cells[type]}`;
      const set = sets.get(key) ?? sets.set(key, new EdgeSet(source, lineOf, origin)).get(key)!;
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        set.add(row, backward ? others[k] : owners[row], backward ? owners[row] : others[k], amounts?.[k]);
      }
    });
  }

  // A column with an amount for a task that has no edges is about the tasks. Any other misfit is a fault.
  for (const field of used.size === 0 ? offered : offered.filter((field) => !used.has(field) && numberIn(field.name))) {
    for (const { lists } of parts.filter((part) => part.offered.includes(field) && !part.lists.amounts)) {
      const { misfit, aboutTasks } = amountsFor(source, field, lists, layout.usual);
      const meant = wanted || used.size > 0 || /^edge.?data/i.test(field.name);
      if (!meant && (aboutTasks || !holdsNumbers(field))) continue;
      const each = before.includes(lists.columns[0]) ? "predecessor" : "successor";
      const cause = `${quoted(field.name)} must list one amount for each ${each}, not ${quoted(field.cells[misfit] ?? "")}.`;
      const cure = field.cells[misfit]?.includes(",") ? "--decimal gives the decimal mark" : "Write 0 for no data";
      if (misfit !== -1) fail(source, lineOf(misfit), `${cause} ${cure}; --edge-data none leaves the column out.`);
    }
  }
  const described = fields
    .filter((field) => !used.has(field))
    .map((field) => ({
      ...field,
      afterLinks: names.indexOf(field.name) > (before[0] ?? after[0]),
      fitsEdges: parts.some(({ lists }) => fits(amountsFor(source, field, lists, layout.usual, true))),
    }));
  return { sets: [...sets.values()], fields: described };
}

function listsIn(source: Source, { names, rows, lineOf }: Grid, layout: Layout, columns: readonly number[]): Lists {
  const { ids, positions, owners, before, usual } = layout;
  const [starts, others, amounts]: number[][] = [[0], [], []];
  const paired = columns.some((c) => rows.some((cells) => cells[c] && isPairs(cells[c], positions)));
  const { amountIn } = amountsOf({ name: names[columns[0]], cells: [] });
  // Most tables have only such ids, split by spaces. They are read much faster.
  const plain = !paired && !ids.some((id) => /[\s,;]/.test(id));
  const role = before.includes(columns[0]) ? "predecessor" : "successor";

  rows.forEach((cells, row) => {
    const bad = (cause: string): never => fail(source, lineOf(row), cause);
    for (const c of columns) {
      const cell = cells[c] ?? "";
      const found = plain ? cell.split(" ").map((id) => positions.get(id)) : [undefined];
      if (!found.includes(undefined)) {
        for (const position of found) others.push(position!);
        continue;
      }
      const pairs = paired ? pairsIn(cell, positions) : undefined;
      const list =
        pairs?.map(([id]) => id) ??
        idsIn(cell, positions) ??
        bad(`${quoted(cell)} is ambiguous: it is one id and also a list of ids.`);
      if (paired && !pairs && list.length > 0)
        bad(`${quoted(cell)} must give each ${role} an amount, as other rows do.`);
      for (const id of list)
        others.push(
          positions.get(id) ?? bad(`task ${quoted(ids[owners[row]])} has the unknown ${role} ${quoted(id)}.`),
        );
      for (const [, text] of pairs ?? []) {
        const amount = amountIn(text, markFor(text, source.decimal, usual) ?? ",");
        amounts.push(Number.isNaN(amount) ? bad(`${quoted(text)} is no amount of data.`) : amount);
      }
    }
    starts.push(others.length);
  });
  return { columns, starts, others, amounts: paired && source.edgeData !== "none" ? amounts : undefined };
}

interface Amounts {
  readonly amounts: number[];
  /** The first row that does not have one amount for each of its edges, or -1. */
  readonly misfit: number;
  /** Whether a row without edges has an amount. */
  readonly aboutTasks: boolean;
}

function amountsFor(source: Source, field: Field, { starts }: Lists, usual: Mark, hasty: boolean = false): Amounts {
  const { amountIn } = amountsOf(field);
  const amounts: number[] = [];
  let [misfit, aboutTasks] = [-1, false];
  for (let row = 0; row < field.cells.length && !(hasty && misfit !== -1) && !aboutTasks; row++) {
    const count = starts[row + 1] - starts[row];
    const texts = amountsIn(field.cells[row] ?? "", count);
    let valid = texts.length === count;
    for (const text of texts) {
      const mark = markFor(text, source.decimal, usual);
      const amount = mark ? amountIn(text, mark) : NaN;
      if (count > 0) amounts.push(amount);
      valid &&= amount >= 0;
    }
    if (!valid && misfit === -1) misfit = row;
    aboutTasks = !valid && count === 0;
  }
  return { amounts, misfit, aboutTasks };
}

/** The amounts in a cell that should have `count` of them. A comma may split them, or be a decimal mark. */
function amountsIn(cell: string, count: number): string[] {
  if (count > 0 && /^\d[\d. ]*$/.test(cell) && !cell.includes("  ")) return cell.split(" ");
  const inside = cell.replace(/^[[(]|[\])]$/g, "").trim();
  if (!isGiven(inside) || (count === 0 && /^0([.,]0*)?( ?\p{L}+)?$/u.test(inside))) return [];
  const glued = inside.replace(/(?<=\d)\s(?=\p{L})/gu, "");
  const spaced = glued.split(/\s*[;|]\s*|,?\s+/);
  return spaced.length === count ? spaced : glued.split(/[,;|\s]+/);
}

function fits({ amounts, misfit }: Amounts): boolean {
  return misfit === -1 && amounts.length > 0;
}

function firstFitting(
  fields: readonly Field[],
  read: (field: Field) => Amounts,
): (Amounts & { field: Field }) | undefined {
  for (const field of fields) {
    const found = read(field);
    if (found.misfit === -1) return { ...found, field };
  }
  return undefined;
}
