import type { Data, Layout } from "plotly.js";
import type { Row } from "../support/csv.js";
import { InputError } from "../core/support/errors.js";
import { rounded } from "../core/support/numbers.js";
import { levels } from "../tables/table.js";
import { unequalTerms } from "../tables/terms.js";

/** A Plotly figure with no size yet. To restyle one, copy it with another `layout` or `data`. */
export interface Figure {
  readonly data: readonly Data[];
  readonly layout: Partial<Layout>;
  /** What is drawn, for the CSV that goes beside an export. */
  readonly rows: readonly object[];
  /** Height over width. */
  readonly aspect: number;
  /** Whether it needs two columns. */
  readonly wide?: boolean;
  /** Small print in the corner, which says what the marks mean and where the data come from. */
  readonly note?: string;
  /** The lines of text that a panel needs room for inside its axes, however narrow the figure is. */
  readonly lines?: number;
  /** For a figure made by `panels`, how many it has across and down. */
  readonly grid?: { readonly across: number; readonly down: number };
}

/** One of our figures, or any plain Plotly `{ data, layout }`. */
export interface FigureLike extends Partial<Omit<Figure, "data" | "layout">> {
  readonly data: readonly object[];
  readonly layout?: object;
}

/** A trace, a layout or a part of one, where code must handle every kind alike. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Json = Record<string, any>;

/** Whether a value is a figure, and not some other object with `data`. */
export function isFigure(value: unknown): value is FigureLike {
  const { data, layout } = (value ?? {}) as Json;
  if (!Array.isArray(data) || !data.every((trace) => typeof trace === "object" && trace !== null)) return false;
  const drawable = (trace: Json): boolean => [trace.x, trace.y, trace.z, trace.values].some(isList);
  return typeof layout === "object" || (data.length > 0 && data.every(drawable));
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** Fills in what a plain Plotly figure lacks. Its rows are its traces' points, and are only listed if they are read. */
export function figureOf(given: FigureLike): Figure {
  if (!Array.isArray(given?.data)) throw new InputError("A figure needs `data`, a list of Plotly traces.");
  const { data, layout = {}, note, lines, grid } = given as Figure;
  const { wide = (layout.width ?? 0) > 600 } = given;
  const { aspect = layout.width && layout.height ? layout.height / layout.width : wide ? 0.5 : 0.8 } = given;
  return {
    ...{ data, layout, aspect, wide, note, lines, grid },
    get rows() {
      return given.rows ?? data.flatMap(pointsOf);
    },
  };
}

function pointsOf(trace: Json, k: number): object[] {
  const name = trace.name ?? `trace ${k}`;
  if (isList(trace.z?.[0])) {
    return trace.z.flatMap((row: ArrayLike<number>, i: number) =>
      Array.from(row, (z, j) => ({ trace: name, x: trace.x?.[j] ?? j, y: trace.y?.[i] ?? i, z })),
    );
  }
  const columns = Object.keys(trace).filter((key) => isList(trace[key]) && key !== "colorscale");
  const length = Math.max(0, ...columns.map((key) => trace[key].length));
  return Array.from({ length }, (_, n) => ({
    trace: name,
    ...Object.fromEntries(columns.map((key) => [key, trace[key][n]])),
  }));
}

/** Plotly reads tags, entities and `%{…}` in every string, and Jupyter reads `$…$`. This makes a user's text stay text. */
export function plain(text: unknown): string {
  return String(text)
    .replace(/[&<>$]|%(?=\{)/g, (char) => `&#${char.charCodeAt(0)};`)
    .replace(/[\p{Cc}\uFFFE\uFFFF]/gu, " ");
}

/** A number to some significant digits. Its whole part keeps them all, so 1234 never passes for 1230. */
export function brief(value: number, digits: number): string {
  const size = Math.abs(value);
  if (size >= 1e7 && size < Infinity) return rounded(value, digits).toExponential().replace("+", "");
  return String(size >= 10 ** digits ? Math.round(value) : rounded(value, digits));
}

/** What hovering over a row's point shows: its algorithm, instance and platform, or else its first other cells. */
export function runName(row: Row, plotted: readonly string[]): string {
  const run = [row.algorithm, row.instance ?? row.graph, row.id, row.platform].filter((cell) => (cell ?? "") !== "");
  if (run.length > 0) return plain(run.join(", "));
  const others = Object.keys(row).filter((column) => column !== "source" && !plotted.includes(column));
  const cell = (column: string): unknown => (typeof row[column] === "number" ? brief(row[column], 4) : row[column]);
  return plain(
    others
      .slice(0, 4)
      .map((column) => `${column} ${cell(column)}`)
      .join(", "),
  );
}

const SOURCES: Readonly<Record<string, string>> = {
  traces: "traces of Amaris et al.",
  builtin: "builtin (generated)",
  custom: "own graphs",
};

/**
 * A figure's note: what its marks mean, whether the algorithms that it sets side by side when it groups its rows `by`
 * some columns ran on unequal terms, and the rows' source. A user's own graphs need no credit, unless among ours.
 */
export function noteOf(rows: readonly Row[], by: readonly (string | undefined)[], marks?: string): string | undefined {
  const terms = unequalTerms(rows, by)?.replace(/\.$/, "");
  const sources = levels(rows, "source")
    .filter(Boolean)
    .map((source) => String(source).replace(/^\w+/, (name) => (Object.hasOwn(SOURCES, name) ? SOURCES[name] : name)));
  const credited = sources.some((source) => !source.startsWith(SOURCES.custom));
  return [marks, terms, credited && `Data: ${sources.join("; ")}`].filter(Boolean).join(". ") || undefined;
}
