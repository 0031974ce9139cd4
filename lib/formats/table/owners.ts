import { checkCount, fail, quoted, type Source } from "../format.js";
import type { Times } from "../numbers.js";
import type { Grid } from "./grid.js";
import { idsIn } from "./id-lists.js";
import { Positions } from "./positions.js";

/** The tasks of a table. One has several rows if there is a row for each type, or for each edge. */
export interface Owners {
  readonly ids: readonly string[];
  readonly positions: Positions;
  /** The first row of each task, and the task of each row. */
  readonly firstRows: readonly number[];
  readonly owners: readonly number[];
}

export function ownersOf(source: Source, { rows, lineOf }: Grid, column: number): Owners {
  const positions = new Positions(rows.length);
  const { ids } = positions;
  const owners = rows.map((cells, row) =>
    positions.add(cells[column] || fail(source, lineOf(row), "the task has no id.")),
  );
  const firstRows = new Array<number>(ids.length);
  owners.forEach((j, row) => (firstRows[j] ??= row));
  checkCount(source, () => lineOf(rows.length - 1), ids.length);
  return { ids, positions, firstRows, owners };
}

/** A task's rows must differ in their type, or in the one edge that each states. Any other repeated id is a slip. */
export function checkRepeats(
  source: Source,
  { rows, lineOf }: Grid,
  { ids, positions, firstRows, owners }: Owners,
  { links, kind, type }: { links: readonly number[]; kind?: number; type?: number },
  times: Times["times"],
): void {
  if (ids.length === rows.length && type === undefined) return;
  const edgesAt = (row: number, c: number): number => idsIn(rows[row][c] ?? "", positions)?.length ?? 0;
  const byEdge = rows.every((_, row) => links.every((c) => edgesAt(row, c) <= 1));
  const seen = new Set<string>();
  const typed = new Set<string>();
  owners.forEach((j, row) => {
    const bad = (cause: string): never => fail(source, lineOf(row), `the id ${quoted(ids[j])} ${cause}.`);
    // Here a second spelling of an id would become a task of its own.
    if (ids[j] !== ids[j].normalize("NFKC") && positions.has(ids[j].normalize("NFKC")))
      bad("is also typed in other characters");
    const [first, whole, place] = [firstRows[j], rows[row].join("\0"), `${j} ${rows[row][type ?? -1]}`];
    const agrees =
      type !== undefined ||
      (times[row].every((time, q) => time === times[first][q]) && rows[row][kind ?? -1] === rows[first][kind ?? -1]) ||
      (times[row].length > 0 && times[row].every((time) => time === null));
    const addsEdge = byEdge && !seen.has(whole) && links.some((c) => edgesAt(row, c) === 1);
    if (typed.has(place) && !(agrees && addsEdge))
      bad(type === undefined ? "is repeated" : `is repeated for ${quoted(rows[row][type] ?? "")}`);
    seen.add(whole);
    typed.add(place);
  });
  if (typed.size < rows.length) source.remark("rows with the same id are one task, with an edge in each");
}
