import { BLANK } from "../numbers.js";

type Ids = Pick<ReadonlySet<string>, "has">;

const QUOTED = /'[^']*'|"[^"]*"/g;
const ID = String.raw`${QUOTED.source}|[^\s,;:=|()[\]{}][^,;:=|()[\]{}]*`;
/** Letters after the number are its unit, unless they are the next id. */
const AMOUNT = String.raw`['"]\d[^'"]*['"]|-?[\d.]+(?:[eE][+-]?\d+)?(?: ?\p{L}+(?=\s*(?:[,;|)\]]|$)|\s+[^\s:=(]))?`;
const PAIR = new RegExp(String.raw`[\s,;|()[\]{]*(?:(?<=[([]\s?)(${ID}),|(${ID})\s*[:=(])\s*(${AMOUNT})`, "guy");

/**
 * The ids in a cell: split by semicolons, commas or spaces, or as Python, R or JSON print a list. A known id is never
 * split. The result is `undefined` if the cell is both one id and a list of them.
 */
export function idsIn(cell: string, ids: Ids): string[] | undefined {
  if (cell === "") return [];
  const plain = split(cell, ids, [/;/, /,/, /\s+/]);
  if (!plain || plain.every((id) => ids.has(id))) return plain;
  const list = /^(?:c|set|list|array)?[[({]([^]*)[\])}]$/.exec(cell)?.[1];
  const bare = withoutNumpy(list ?? cell);
  // An amount among quoted ids must not be passed over.
  const onlyTexts = list !== undefined && !/\d/.test(bare.replace(QUOTED, ""));
  const texts = onlyTexts ? bare.match(QUOTED)?.map((text) => text.slice(1, -1)) : undefined;
  return (texts ?? split(bare, ids, [/;/, /,/, /\|/, /\s+/]))?.map((id) => sameId(id, ids));
}

/**
 * The ids in a cell that gives each an amount: `{'a': 10}`, `[('a', 10)]`, `a:10 b:5` or `a(10)`. The result is
 * `undefined` if the cell holds anything else.
 */
export function pairsIn(cell: string, ids: Ids): [id: string, amount: string][] | undefined {
  const text = withoutNumpy(cell)
    // networkx nests the amount: {'a': {'weight': 10}}.
    .replace(/(?<=: ?)\{['"]\w+['"]: ?([^{},]*)\}/g, "$1")
    .replace(/(?<![\s,\])}])[\s,\])}]+$/, "");
  const matches = [...text.matchAll(PAIR)];
  if (matches.length === 0 || matches.map(([whole]) => whole).join("") !== text) return undefined;
  const unquoted = (part: string): string => part.trim().replace(/^(['"])(.*)\1$/, "$2");
  return matches.map(([, inTuple, keyed, amount]) => [sameId(unquoted(inTuple ?? keyed), ids), unquoted(amount)]);
}

/** Whether a cell can only be pairs. `(1, 2)` and `['a', 'b']` are lists of ids, and `a:1` may be an id. */
export function isPairs(cell: string, ids: Ids): boolean {
  if (!/[:=([]/.test(cell) || /^[[(][\d\s.,]*[\])]$/.test(withoutNumpy(cell))) return false;
  const named = pairsIn(cell, ids)?.every(([id]) => ids.has(id) || /^[{[]/.test(cell));
  return Boolean(named) && !idsIn(cell, ids)?.every((id) => ids.has(id));
}

function withoutNumpy(text: string): string {
  return text.replace(/\bnp\.\w+\(([^()]*)\)/g, "$1");
}

/** pandas writes 1 as 1.0 in a column that has gaps. */
function sameId(id: string, ids: Ids): string {
  if (ids.has(id)) return id;
  const whole = /^(\d+)(\.0*)?$/.exec(id)?.[1];
  return (whole && [whole, `${whole}.0`].find((other) => ids.has(other))) || id;
}

function split(cell: string, ids: Ids, separators: RegExp[]): string[] | undefined {
  if (separators.length === 0) return BLANK.test(cell) && !(cell && ids.has(cell)) ? [] : [cell];
  const parts = cell.split(separators[0]).map((part) => split(part.trim(), ids, separators.slice(1)));
  if (parts.includes(undefined)) return undefined;
  const pieces = (parts as string[][]).flat();
  if (parts.length === 1 || !ids.has(cell)) return pieces;
  return pieces.every((piece) => ids.has(piece)) ? undefined : [cell];
}
