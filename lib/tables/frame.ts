import type * as Danfo from "danfojs";
import { columnsOf, type Row } from "../support/csv.js";
import { InputError } from "../core/support/errors.js";
import { lazyWithout } from "../support/lazy.js";
import type { ResultsLike } from "./runs.js";
import { rowsOf, type RowOf } from "./table.js";

/** A Danfo dataframe whose type says what its rows hold. `rowType` is only for the compiler, and is never set. */
export type Frame<R> = Danfo.DataFrame & { readonly rowType?: R };

/**
 * Rows as a Danfo dataframe. Danfo's own constructor reads objects by position and guesses types from the first rows;
 * this goes by name and looks at them all. Compute with its Series: arithmetic on a whole frame rounds to float32.
 */
export function frame<T extends readonly object[] | ResultsLike>(table: T): Frame<RowOf<T>> {
  const rows: Row[] = rowsOf(table);
  if (rows.length === 0) throw new InputError("A dataframe needs at least one row.");
  const columns = columnsOf(rows);
  const clash = columns.find((column) => ["values", "size", "columns", "index", "shape", "dtypes"].includes(column));
  if (clash) throw new InputError(`A column called "${clash}" would hide that property of the dataframe. Rename it.`);
  const cells = rows.map((row) => columns.map((column) => row[column] ?? null));
  const all = (c: number, type: string): boolean => cells.every((row) => row[c] === null || typeof row[c] === type);
  // "float32" only names the kind of column: the numbers keep all their digits.
  const dtypes = columns.map((_, c) => (all(c, "number") ? "float32" : all(c, "boolean") ? "boolean" : "string"));
  const { DataFrame } = lazyWithout<typeof Danfo>("danfojs", ["mathjs", "xlsx", "@tensorflow/tfjs"]);
  return new DataFrame(cells, { columns, dtypes });
}
