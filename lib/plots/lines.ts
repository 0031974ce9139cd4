import { max, min, sum } from "simple-statistics";
import { parsePlatform } from "../core/model/platform.js";
import type { Row } from "../support/csv.js";
import { InputError, oneOf } from "../core/support/errors.js";
import { rounded } from "../core/support/numbers.js";
import { estimate, meanName, type MeanOptions } from "../tables/estimate.js";
import { summarise } from "../tables/summary.js";
import { groupsOf, levels, type Table } from "../tables/table.js";
import {
  baselineAt,
  denominators,
  numberAxis,
  numbersOf,
  rowsToPlot,
  sideBySide,
  suffixOf,
  ticksAt,
  titleOf,
  withDefaults,
  type AxisOptions,
} from "./axes.js";
import { noteOf, plain, runName, type Figure, type Json } from "./figure.js";
import { GREY, keyOf, listedOnce, markerOf, seriesOf, stylesOf, type Style } from "./styles.js";

/** `mean` and `unit` are for rows that share an x. */
export interface LineOptions extends AxisOptions, MeanOptions {
  /** A column, each of whose values gets a panel. */
  readonly panels?: string;
  /** The column of an error in y, or the two columns of an interval's ends. */
  readonly error?: string | readonly [low: string, high: string];
  readonly logX?: boolean;
  /** `steps` draws a step function. `points` draws every row, and no lines. */
  readonly shape?: "lines" | "steps" | "points";
  /** A series that is drawn as a plain grey line. */
  readonly reference?: string;
}

/** A profile is counted at this many steps of τ, one of which ends at 1. */
const STEPS = 200;

/** One line for each series. Where its rows share an x, as raw runs do, it shows their mean and a 95% interval. */
export function linePlot(table: Table, given: LineOptions): Figure {
  const options = withDefaults(given, "linePlot", ["logX", "panels", "error", "unit", "shape", "reference"]);
  const { x, y, series, panels, error, logX, logY, mean, unit } = options;
  const shape = oneOf("shape", options.shape ?? "lines", ["lines", "steps", "points"]);
  const rows = rowsToPlot(table, [x, y, series, panels, error].flat());
  numbersOf(rows, x, logX);
  numbersOf(rows, y, logY);
  const keys = [...new Set([panels, series, x].filter((column) => column !== undefined))];
  const groups = groupsOf(rows, keys);
  // Series are compared with one another even where they share no x.
  const by = options.mixed ? [] : [panels, series];
  if (groups.length === rows.length || shape !== "lines" || error) return drawLines(rows, options, noteOf(rows, by));

  const means = groups.map(({ key, rows: runs }) => {
    const { mean: centre, low, high } = estimate(runs, y, { mean, unit });
    const source = levels(runs, "source").join(", ");
    const count = !keys.includes("count") && { count: runs.length };
    return { ...(source && { source }), ...key, ...count, [y]: centre, "95% low": low, "95% high": high };
  });
  const intervals = means.some((row) => row["95% low"] !== null) ? " and 95% intervals" : "";
  const marks = `${meanName({ mean }).replace(/^./, (first) => first.toUpperCase())}s${intervals}`;
  return drawLines(means, { ...options, error: ["95% low", "95% high"] }, noteOf(rows, by, marks));
}

function drawLines(rows: readonly Row[], options: LineOptions, note?: string): Figure {
  const { x, y, series, panels, xTitle = titleOf(x), yTitle = y, logX, logY, shape, reference, baseline } = options;
  const [names, frames] = [levels(rows, series), levels(rows, panels)];
  const styled = names.filter((name) => reference === undefined || keyOf(name) !== keyOf(reference));
  if (reference !== undefined && styled.length === names.length) {
    console.warn(`note: no series is called "${reference}", so none is drawn as the reference.`);
  }
  const styles = stylesOf(series, styled);
  // One point for each series reads better with its name beside it than in a legend.
  const named = shape === "points" && series !== undefined && names.length === rows.length;
  const holds = (row: Row, column: string | undefined, value: unknown): boolean =>
    !column || Object.is(row[column] ?? null, value);
  const data = frames.flatMap((frame, panel) =>
    names.flatMap((name, k) => {
      const mine = rows
        .filter((row) => holds(row, series, name) && holds(row, panels, frame))
        .sort((a, b) => Number(a[x]) - Number(b[x]));
      if (mine.length === 0) return [];
      const style = styles[styled.indexOf(name)];
      const traces = style ? tracesOf(mine, options, style, k / names.length) : [guideOf(mine, options)];
      const base: Json = { ...seriesOf(name ?? y, style?.slot), xaxis: `x${suffixOf(panel)}` };
      if (Array.isArray(options.error) && style) base.meta.dodge = styled.indexOf(name) - (styled.length - 1) / 2;
      const label = named && { mode: "text+markers", text: plain(name), meta: { named }, hoverinfo: "x+y+text" };
      return traces.map((trace) => ({ ...base, ...trace, ...label }));
    }),
  );
  const axis = (title: string, column: string, log?: boolean): Json => {
    const values = numbersOf(rows, column);
    return {
      ...numberAxis(title, values, log),
      ...(named && { range: padded(log ? values.map(Math.log10) : values) }),
    };
  };
  const xaxis = { ...axis(xTitle, x, logX), ...(shape !== "steps" && ticksAt(numbersOf(rows, x), logX)) };
  const layout = {
    ...sideBySide(frames.map((frame) => ({ axis: xaxis, heading: panels && String(frame) }))),
    yaxis: { nticks: 8, ...axis(yTitle, y, logY) },
    legend: { itemsizing: "trace" },
    shapes: typeof baseline === "number" ? frames.map((_, panel) => baselineAt(baseline, panel)) : [],
  };
  const wide = (names.length > 8 && !named) || frames.length > 2;
  return {
    data: names.length > 1 && !named ? listedOnce(data) : data,
    layout,
    rows,
    aspect: wide ? 0.4 : 0.8,
    wide,
    note,
  } as Figure;
}

/** A range with room for the names of the outermost points. */
function padded(values: number[]): number[] {
  const spare = 0.1 * (max(values) - min(values) || 1);
  return [min(values) - spare, max(values) + spare];
}

function guideOf(rows: readonly Row[], { x, y }: LineOptions): Json {
  return { mode: "lines", x: numbersOf(rows, x), y: numbersOf(rows, y), line: { color: GREY, width: 1 } };
}

/** The traces of one series in one panel. The first is for the legend. `phase` staggers the markers of step curves. */
function tracesOf(rows: readonly Row[], options: LineOptions, style: Style, phase: number): Json[] {
  const { x, y, error, shape } = options;
  const [xs, ys] = [numbersOf(rows, x), numbersOf(rows, y)];
  const { color, dash } = style;
  const line = { color, dash, width: 1.5 };
  // Points that coincide show through each other.
  const marker =
    shape === "points" ? { ...markerOf(style, rows.length < 60 ? 7 : 4), opacity: 0.75 } : markerOf(style, 5.5);
  const points = { x: xs, y: ys, text: rows.map((row) => runName(row, [x, y])), hoverinfo: "x+y+text" };
  if (shape === "steps") {
    // Curves that coincide still show their own markers. The nulls keep the line out from between them.
    const marked = [0, 1, 2, 3, 4].map((n) => Math.floor(((n + phase + 0.1) / 5.1) * rows.length));
    const [atX, atY] = [xs, ys].map((values) => marked.flatMap((k) => [values[k], null]));
    const markers = { mode: "lines+markers", x: atX, y: atY, line, marker, hoverinfo: "skip" };
    return [markers, { mode: "lines", ...points, line: { ...line, shape: "hv" } }];
  }
  const reach = (end: 0 | 1): (number | null)[] =>
    rows.map((row, k) => {
      const value = row[typeof error === "string" ? error : error![end]];
      if (typeof value !== "number" || Number.isNaN(value)) return null;
      return typeof error === "string" ? value : (end ? 1 : -1) * (value - ys[k]);
    });
  const ends = error && { array: reach(1), ...(typeof error !== "string" && { arrayminus: reach(0) }) };
  const bars = ends && { error_y: { type: "data", ...ends, color, thickness: 1, width: 2 } };
  return [
    { ...points, marker, ...bars, ...(shape === "points" ? { mode: "markers" } : { mode: "lines+markers", line }) },
  ];
}

/** Figure 6b: each application's mean ratio against √(m/k), where k counts all GPUs. Errors are over runs, as there. */
export function balancePlot(ratios: Table): Figure {
  const x = "√(m/k)";
  const rows = rowsToPlot(ratios, ["platform"]).map((row): Row => {
    const [m, ...gpus] = parsePlatform(String(row.platform));
    return { source: undefined, ...row, [x]: Math.sqrt(m / sum(gpus)) };
  });
  const means = summarise(rows, ["source", "application", "algorithm", x], "ratio", { unit: null, mixed: true });
  const diagonal = groupsOf(means, ["source", "application", x]).map(({ key }) => ({
    ...key,
    algorithm: x,
    mean: key[x],
  }));
  const columns = { x, y: "mean", series: "algorithm", error: "standard error", panels: "application", reference: x };
  const look = { yTitle: `mean makespan / ${denominators(rows)}`, logX: true, logY: true };
  return {
    ...linePlot([...means, ...diagonal], { ...columns, ...look }),
    note: noteOf(rows, ["application", "algorithm"], "Bars: standard errors"),
  };
}

/**
 * Dolan and Moré's performance profile: for each algorithm, the share of cases in which its ratio is at most τ.
 * `ratios` comes from `ratios`. The axis starts at 1, or lower if there are wins to show, as over another algorithm.
 */
export function profilePlot(ratios: Table, upTo: number = 2): Figure {
  if (!(upTo > 1 && upTo < Infinity)) throw new InputError(`A profile must go up to a ratio above 1, not ${upTo}.`);
  const rows = rowsToPlot(ratios, ["algorithm", "ratio"]);
  // A ratio of 0.9999999 to a bound is a solver's noise, and no win.
  const least = Math.min(1, rounded(min(numbersOf(rows, "ratio")), 6));
  const step = (upTo - least) / STEPS;
  const below = least < 1 ? Math.floor((1 - least) / step) + 1 : 0;
  const limits = Array.from({ length: STEPS + 1 }, (_, k) => rounded(1 + (k - below) * step, 6));
  if (below > 0) limits.push(upTo);
  const curves = groupsOf(rows, ["algorithm"]).flatMap(({ key, rows: runs }) => {
    const values = numbersOf(runs, "ratio");
    const share = (limit: number): number =>
      values.filter((value) => value <= limit * (1 + 1e-9)).length / values.length;
    return limits.map((limit) => ({ source: runs[0].source, ...key, τ: limit, share: share(limit) }));
  });
  const titles = { xTitle: `τ = makespan / ${denominators(rows)}`, yTitle: "share of cases within τ" };
  const figure = linePlot(curves, { x: "τ", y: "share", series: "algorithm", shape: "steps", ...titles });
  // Steps this fine would only make the dashes ragged.
  const data = figure.data.map((trace: Json) => ({ ...trace, line: { ...trace.line, shape: "linear" } }));
  const tie = { ...baselineAt(0), xref: "x", x0: 1, x1: 1, yref: "y domain", y1: 1 };
  const layout = { ...figure.layout, shapes: below > 0 ? [tie] : [] };
  return { ...figure, data, layout, lines: 12, note: noteOf(rows, ["algorithm"]) } as Figure;
}
