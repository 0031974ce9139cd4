import { max, min } from "simple-statistics";
import type { Row } from "../support/csv.js";
import { InputError, noteUnknown } from "../core/support/errors.js";
import type { MeanOptions } from "../tables/estimate.js";
import { levels, rowsWith, type Table } from "../tables/table.js";
import type { TermsOptions } from "../tables/terms.js";
import { plain, type Json } from "./figure.js";
import { INK } from "./styles.js";

/** What strip, box and line plots all take. */
export interface AxisOptions extends TermsOptions {
  /** The columns that hold the coordinates, and perhaps the series. */
  readonly x: string;
  readonly y: string;
  readonly series?: string;
  readonly xTitle?: string;
  readonly yTitle?: string;
  readonly logY?: boolean;
  /** Another name for `logY`. */
  readonly log?: boolean;
  /** The default is arithmetic, and geometric if y is logarithmic. */
  readonly mean?: MeanOptions["mean"];
  /** A value of y at which to draw a dashed line. Strips and boxes of ratios have one at 1, unless this is null. */
  readonly baseline?: number | null;
}

const AXIS_OPTIONS = ["x", "y", "series", "xTitle", "yTitle", "logY", "log", "mean", "baseline", "mixed"];

/** The options with their defaults. `others` names those that the plot `where` takes besides. */
export function withDefaults<T extends AxisOptions>(
  options: T,
  where: string,
  others: readonly string[] = [],
): T & Required<Pick<AxisOptions, "yTitle" | "logY" | "mean">> {
  if (options?.x === undefined || options.y === undefined) throw new InputError(`${where} needs the columns x and y.`);
  noteUnknown(options, [...AXIS_OPTIONS, ...others], where);
  const { logY = options.log ?? false, mean = logY ? "geometric" : "arithmetic" } = options;
  return { ...options, yTitle: options.yTitle ?? titleOf(options.y), logY, mean };
}

/** A column's name as an axis spells it. */
export function titleOf(column: string): string {
  return column.replace(/^(slr|ccr)$/, (initials) => initials.toUpperCase()).replace(/^speedup$/, "speed-up");
}

/** What some ratios are over. Joined results may have several, such as LP* with transfers and without. */
export function denominators(ratios: readonly Row[]): string {
  return levels(ratios, "over").join(", ");
}

/** The rows of a table that must have some, and these columns. */
export function rowsToPlot(table: Table, columns: readonly (string | undefined)[]): Row[] {
  const rows = rowsWith(table, columns);
  if (rows.length === 0) throw new InputError("There are no rows to plot.");
  return rows;
}

/** The numbers of a column. Anything else in it is an error, because a plot would drop it without a word. */
export function numbersOf(rows: readonly Row[], column: string, log: boolean = false): number[] {
  return rows.map(({ [column]: value }, k) => {
    if (typeof value === "number" && Number.isFinite(value) && (!log || value > 0)) return value;
    throw new InputError(`Cannot plot "${column}"${log ? " on a logarithmic axis" : ""}: row ${k + 1} holds ${value}.`);
  });
}

/** An axis for numbers. A logarithmic one gets round numbers as its ticks, as powers of ten if they would be long. */
export function numberAxis(title: string, values: readonly number[], log: boolean = false): Json {
  const axis = { title: { text: plain(title) }, type: log ? "log" : "linear" };
  const [low, high] = [min(values), max(values)];
  const decades = Math.log10(high / low);
  if (!log || decades <= 0.3) return axis;
  const steps = decades > 2.5 ? [1] : decades > 1.2 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7];
  const powers = Array.from({ length: Math.ceil(decades) + 3 }, (_, k) => Math.floor(Math.log10(low)) - 1 + k);
  const doubling = [low, high].every((end) => Number.isInteger(Math.log2(end))) && low >= 0.25 && decades < 2.5;
  const tickvals = doubling
    ? Array.from({ length: Math.log2(high / low) + 1 }, (_, k) => low * 2 ** k)
    : powers
        .filter((power) => power % Math.ceil(decades / 7) === 0)
        .flatMap((power) => steps.map((step) => Number(`${step}e${power}`)))
        .filter((tick) => tick > low / 2 && tick < high * 2);
  const power = (tick: number): string =>
    tick
      .toExponential()
      .replace(/e\+?(.*)/, "×10<sup>$1</sup>")
      .replace(/^1×/, "")
      .replace("-", "−");
  return { ...axis, tickvals, ticktext: tickvals.map(low < 1e-3 || high >= 1e5 ? power : String) };
}

/** Ticks at the values themselves, if they are few, short and well apart. */
export function ticksAt(values: readonly number[], log: boolean = false): Json | undefined {
  const tickvals = [...new Set(values)].sort((a, b) => a - b);
  const places = log ? tickvals.map(Math.log) : tickvals;
  const apart = places.slice(1).every((place, k) => place - places[k] >= (places.at(-1)! - places[0]) / 8);
  const ticktext = tickvals.map(String);
  return apart && ticktext.every(({ length }) => length <= 4) ? { tickvals, ticktext } : undefined;
}

/** An axis with one name at each of 0, 1, 2, … Plotly's own category axes would guess at names that look like numbers. */
export function nameAxis(names: readonly unknown[], title?: string): Json {
  return {
    type: "linear",
    range: [-0.5, names.length - 0.5],
    tickvals: names.map((_, k) => k),
    ticktext: names.map(plain),
    showgrid: false,
    ...(title ? { title: { text: plain(title) } } : {}),
  };
}

/** What is added to "x" and "xaxis" to name the k-th x axis, counting from 0. */
export function suffixOf(k: number): string {
  return k === 0 ? "" : `${k + 1}`;
}

/** The layout of panels that stand side by side and share their y axis. `share` is a panel's relative width. */
export function sideBySide(frames: readonly { axis: Json; heading?: string; share?: number }[]): Json {
  const gap = 0.04;
  const unit = (1 - gap * (frames.length - 1)) / frames.reduce((sum, { share = 1 }) => sum + share, 0);
  let end = -gap;
  const axes = frames.map(({ axis, share = 1 }, k) => {
    const domain = [end + gap, Math.min(1, (end += gap + share * unit))];
    return [`xaxis${suffixOf(k)}`, { ...axis, domain, anchor: "y" }];
  });
  const annotations = frames.flatMap(({ heading }, k) =>
    heading === undefined ? [] : headingAt(plain(heading), { xref: `x${suffixOf(k)} domain`, yref: "y domain" }),
  );
  return { ...Object.fromEntries(axes), annotations };
}

/** Text over a panel. It is wrapped to the panel's width, and given room, when the figure gets its size. */
export function headingAt(text: string, place: Json): Json {
  return { name: "heading", text, showarrow: false, x: 0.5, y: 1, xanchor: "center", yanchor: "bottom", ...place };
}

/** A line across the k-th panel that cannot be taken for a gridline. */
export function baselineAt(y: number, k: number = 0): Json {
  const line = { color: INK, width: 1, dash: "5px,3px" };
  return { type: "line", xref: `x${suffixOf(k)} domain`, x0: 0, x1: 1, yref: "y", y0: y, y1: y, line };
}
