import { amountsOf, markFor, namesEdgeData } from "../edge-data.js";
import { checkCount, fail, holdsNumbers, quoted, type Field, type Source } from "../format.js";
import { isGiven, type Mark } from "../numbers.js";
import type { EdgeSet } from "./edge-set.js";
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
  readonly role: "predecessor" | "successor";
  readonly starts: Int32Array;
  readonly others: Int32Array;
  /** An amount for each, once those are found, and the column that gave them. */
  data?: { amounts: readonly number[] | Float64Array; field: Field };
}

/** The edges that a table's rows list, with their data. Also returns the `fields` that did not give those. */
export function linksIn(
  source: Source,
  grid: Grid,
  layout: Layout,
  fields: readonly Field[],
): { sets: EdgeSet[]; fields: Field[] } {
  const { names, lineOf } = grid;
  const { before, after, usual } = layout;
  const wanted = source.edgeData?.trim().toLowerCase();
  const named = fields.filter((field) => (wanted ? field.name.toLowerCase() === wanted : namesEdgeData(field)));
  // `comm1` goes with `pred1`. Otherwise one column has the data of all the predecessors, or of all the successors.
  const numberIn = (name: string): string | undefined => /\d+(?=\D*$)/.exec(name)?.[0];
  const partnersOf = (c: number): Field[] => named.filter(({ name }) => numberIn(name) === numberIn(names[c]));
  const parts = [before, after].flatMap((side): { lists: Lists; offered: Field[]; numbered: boolean }[] => {
    const numbered = side.length > 1 && side.every((c) => numberIn(names[c]) && partnersOf(c).length > 0);
    if (numbered)
      return side.map((c) => ({ lists: listsIn(source, grid, layout, [c]), offered: partnersOf(c), numbered }));
    return side.length > 0 ? [{ lists: listsIn(source, grid, layout, side), offered: named, numbered }] : [];
  });

  const isUsed = (field: Field): boolean => parts.some(({ lists }) => lists.data?.field === field);
  const misfits: { field: Field; row: number; role: string; numbered: boolean }[] = [];
  for (const { lists, offered, numbered } of parts) {
    for (const field of offered) {
      if (lists.data || isUsed(field)) continue;
      const { amounts, misfit } = amountsFor(source, field, lists, usual);
      if (misfit === -1) lists.data = { amounts, field };
      // A column that gives an amount to a task without edges is about the tasks. Any other misfit is a fault.
      else if (numbered || wanted || /^edge.?data/i.test(field.name) || isAboutEdges(field, lists))
        misfits.push({ field, row: misfit, role: lists.role, numbered });
    }
  }
  const fault = misfits.find(({ numbered }) => numbered || !parts.some(({ lists }) => lists.data));
  if (fault) {
    const cell = fault.field.cells[fault.row] ?? "";
    const cause = `${quoted(fault.field.name)} must list one amount for each ${fault.role}, not ${quoted(cell)}.`;
    const cure = cell.includes(",") ? "--decimal gives the decimal mark" : "Write 0 for no data";
    fail(source, lineOf(fault.row), `${cause} ${cure}; --edge-data none leaves the column out.`);
  }

  const fits = (field: Field, lists: Lists): boolean =>
    lists.others.length > 0 && amountsFor(source, field, lists, usual).misfit === -1;
  return {
    sets: parts.flatMap(({ lists }) => setsOf(grid, layout, lists)),
    fields: fields
      .filter((field) => !isUsed(field))
      .map((field) => ({
        ...field,
        afterLinks: names.indexOf(field.name) > (before[0] ?? after[0]),
        fitsEdges: parts.some(({ lists }) => fits(field, lists)),
      })),
  };
}

/** A task's row for each type may repeat its edges, so each type has a set of its own. */
function setsOf({ rows }: Grid, { owners, type }: Layout, { role, starts, others, data }: Lists): EdgeSet[] {
  const own = new Int32Array(others.length);
  owners.forEach((j, row) => own.fill(j, starts[row], starts[row + 1]));
  const [tails, heads] = role === "predecessor" ? [others, own] : [own, others];
  const amounts = others.length > 0 ? data?.amounts : undefined;
  const origin = data ? { dataFrom: quoted(data.field.name), dataUnit: amountsOf(data.field).unit } : {};
  if (type === undefined || !amounts) return [{ tails, heads, data: amounts, origin }];
  const typeOf = rows.flatMap((cells, row) => Array<string>(starts[row + 1] - starts[row]).fill(cells[type]));
  return [...new Set(typeOf)].map((name) => {
    const kept = (_: number, k: number): boolean => typeOf[k] === name;
    return { tails: tails.filter(kept), heads: heads.filter(kept), data: [...amounts].filter(kept), origin };
  });
}

function listsIn(source: Source, { names, rows, lineOf }: Grid, layout: Layout, columns: readonly number[]): Lists {
  const { positions, owners, before, usual } = layout;
  const role = before.includes(columns[0]) ? "predecessor" : "successor";
  const paired = columns.some((c) => rows.some((cells) => cells[c] && isPairs(cells[c], positions)));
  const field = { name: names[columns[0]], cells: [] };
  const { amountIn } = amountsOf(field);
  // Each id takes a character, and so does what follows it.
  const mostIn = (c: number): number => rows.reduce((sum, cells) => sum + Math.ceil((cells[c]?.length ?? 0) / 2), 0);
  const [starts, others] = [
    new Int32Array(rows.length + 1),
    new Int32Array(columns.reduce((sum, c) => sum + mostIn(c), 0)),
  ];
  const amounts: number[] = [];
  let count = 0;

  // Most tables have ids without separators in them, split by spaces. Those are read much faster.
  const plain = !paired && !positions.ids.some((id) => /[\s,;]/.test(id));
  const addPlain = (cell: string): boolean => {
    let found = 0;
    for (let from = 0, to; from < cell.length; from = to + 1) {
      to = cell.indexOf(" ", from);
      if (to === -1) to = cell.length;
      const position = positions.get(cell, from, to);
      if (position === undefined) return false;
      others[count + found++] = position;
    }
    count += found;
    return true;
  };
  const addAny = (cell: string, row: number): void => {
    const bad = (cause: string): never => fail(source, lineOf(row), cause);
    const pairs = paired ? pairsIn(cell, positions) : undefined;
    const list = pairs?.map(([id]) => id) ?? idsIn(cell, positions);
    if (!list) return bad(`${quoted(cell)} is ambiguous: it is one id and also a list of ids.`);
    if (paired && !pairs && list.length > 0) bad(`${quoted(cell)} must give each ${role} an amount, as other rows do.`);
    const task = positions.ids[owners[row]];
    for (const id of list)
      others[count++] = positions.get(id) ?? bad(`task ${quoted(task)} has the unknown ${role} ${quoted(id)}.`);
    for (const [, text] of pairs ?? []) {
      const amount = amountIn(text, markFor(text, source.decimal, usual));
      amounts.push(Number.isNaN(amount) ? bad(`${quoted(text)} is no amount of data.`) : amount);
    }
  };
  rows.forEach((cells, row) => {
    for (const c of columns) if (cells[c] && !(plain && addPlain(cells[c]))) addAny(cells[c], row);
    starts[row + 1] = count;
  });
  checkCount(source, () => lineOf(rows.length - 1), count, "edges");
  const data = paired && source.edgeData !== "none" ? { amounts, field } : undefined;
  return { role, starts, others: others.subarray(0, count), data };
}

/** A column's amount for each edge, up to the first row that does not have one for each of its own: the `misfit`, or -1. */
function amountsFor(
  source: Source,
  field: Field,
  { starts, others }: Lists,
  usual: Mark,
): { amounts: Float64Array; misfit: number } {
  const { amountIn } = amountsOf(field);
  let amounts = new Float64Array(0);
  const misfit = field.cells.findIndex((cell = "", row) => {
    const start = starts[row];
    const texts = amountsIn(cell, starts[row + 1] - start);
    if (start + texts.length !== starts[row + 1]) return true;
    // Most columns fail on their first row, and never need the room.
    if (amounts.length === 0 && texts.length > 0) amounts = new Float64Array(others.length);
    return texts.some((text, k) =>
      Number.isNaN((amounts[start + k] = amountIn(text, markFor(text, source.decimal, usual)))),
    );
  });
  return { amounts, misfit };
}

function isAboutEdges(field: Field, { starts }: Lists): boolean {
  const isSound = (cell: string = "", row: number): boolean =>
    starts[row + 1] > starts[row] || amountsIn(cell, 0).length === 0;
  return holdsNumbers(field) && field.cells.every(isSound);
}

/** The amounts in a cell that should have `count` of them. A comma may split them, or be a decimal mark. */
function amountsIn(cell: string, count: number): string[] {
  if (count > 0 && /^[\d.]+( [\d.]+)*$/.test(cell)) return cell.split(" ");
  const inside = cell.replace(/^[[(]|[\])]$/g, "").trim();
  if (!isGiven(inside) || (count === 0 && /^0([.,]0*)?( ?\p{L}+)?$/u.test(inside))) return [];
  const glued = inside.replace(/(?<=\d)\s(?=\p{L})/gu, "");
  const spaced = glued.split(/\s*[;|]\s*|,?\s+/);
  return spaced.length === count ? spaced : glued.split(/[,;|\s]+/);
}
