// A cell's variables must have types that can be named from the packages it imports.
export type { DataFrame, Series } from "danfojs";
export type { TableOptions } from "./cells.js";
export type { Mean, MeanKind, MeanOptions } from "./estimate.js";
export { frame, type Frame } from "./frame.js";
export type { ResultsLike, RunRow } from "./runs.js";
export { pivot, summarise, type Summary, type SummaryOf } from "./summary.js";
export { rowsOf, type Columns, type RowOf, type Table } from "./table.js";
export type { TermsOptions } from "./terms.js";
export { saveTable } from "./text.js";
