import { max, min, quantile } from "simple-statistics";
import { rounded } from "../core/support/numbers.js";
import type { Row } from "../support/csv.js";
import { meanName, meanOf } from "../tables/estimate.js";
import { groupsOf, levels, rowsOf, type Table } from "../tables/table.js";
import {
  baselineAt,
  denominators,
  nameAxis,
  numberAxis,
  numbersOf,
  rowsToPlot,
  withDefaults,
  type AxisOptions,
} from "./axes.js";
import { noteOf, runName, type Figure, type Json } from "./figure.js";
import { areAlgorithms, INK, markerOf, RED, seriesOf, stylesOf } from "./styles.js";

/** `x` is the column of the groups, and `series` divides each. */
export type StripOptions = AxisOptions;

/** The rows of one series in one group, and where they stand on the x axis. */
interface Slot {
  readonly at: number;
  readonly rows: readonly Row[];
}

/** What strip plots and box plots share: groups along x, series within them, and a red dot at each mean. */
function groupedPlot(table: Table, options: StripOptions, kind: "strip" | "box"): Figure {
  const { x, y, xTitle, yTitle, logY, mean } = withDefaults(options, `${kind}Plot`);
  const rows = rowsToPlot(table, [x, y, options.series]);
  const values = numbersOf(rows, y, logY);
  const groups = levels(rows, x);
  // Algorithms along the axis keep their styles, and need no legend.
  const series = options.series ?? (areAlgorithms(x, groups) ? x : undefined);
  const names = levels(rows, series);
  const abreast = series === x ? 1 : names.length;
  const [styles, width] = [stylesOf(series, names), 0.84 / abreast];
  const means: Json[] = [];

  const data = groupsOf(rows, series ? [series] : []).flatMap(({ rows: mine }, k) => {
    const { color, symbol, slot } = styles[k];
    const slots = groupsOf(mine, [x]).map(({ key, rows }) => {
      return { at: groups.indexOf(key[x] ?? null) + width * ((k % abreast) - (abreast - 1) / 2), rows };
    });
    const base = seriesOf(names[k] ?? y, slot);
    for (const { at, rows } of slots) means.push({ at, value: meanOf(rows, y, { mean }), name: base.name, symbol });
    const points = (some: readonly Slot[], spread: number, size: number): Json => ({
      ...base,
      mode: "markers",
      // Multiples of the golden ratio spread points evenly, and the same way every time.
      x: some.flatMap(({ at, rows }) => rows.map((_, n) => round(at + spread * (((0.5 + n * 0.618034) % 1) - 0.5)))),
      y: some.flatMap(({ rows }) => rows.map((row) => rounded(row[y] as number, 7))),
      text: some.flatMap(({ rows }) => rows.map((row) => runName(row, [y]))),
      cliponaxis: false,
      hoverinfo: "y+text",
      marker: { ...markerOf(styles[k], size), opacity: 0.6, line: { width: 0 } },
    });
    const showlegend = abreast > 1;
    if (kind === "strip") {
      const crowded = slots.some(({ rows }) => rows.length > 60);
      return [{ ...points(slots, Math.min(0.5, 0.72 * width), crowded ? 2.6 : 4), showlegend }];
    }
    const { boxes, outliers } = boxesOf(slots, y);
    const look = { width: Math.min(0.5, 0.8 * width), line: { color, width: 1.1 }, boxpoints: false, hoverinfo: "y" };
    return [{ ...base, type: "box", ...boxes, ...look, showlegend }, points(outliers, Math.min(0.2, 0.4 * width), 3)];
  });
  // Boxes have few points of their own, so their means carry the series' symbols.
  const look =
    kind === "box" ? { size: 5.5, symbol: means.map(({ symbol }) => symbol) } : { size: abreast > 4 ? 5.5 : 7.5 };
  const dots = {
    ...seriesOf(meanName({ mean })),
    mode: "markers",
    x: means.map(({ at }) => at),
    y: means.map(({ value }) => value),
    text: means.map(({ name }) => name),
    hoverinfo: "y+text+name",
    marker: { color: RED, ...look, line: { color: INK, width: 1 } },
  };
  const { baseline = y === "ratio" || (min(values) <= 1 && max(values) >= 1) ? 1 : null } = options;
  const yaxis = numberAxis(yTitle, baseline === null ? values : [...values, baseline], logY);
  const wide = abreast * groups.length > 18;
  return {
    data: [...data, dots],
    layout: {
      xaxis: nameAxis(groups, xTitle),
      yaxis: { nticks: 9, ...yaxis },
      shapes: baseline === null ? [] : [baselineAt(baseline)],
    },
    rows,
    aspect: wide ? 0.42 : 0.8,
    wide,
    note: noteOf(
      rows,
      options.mixed ? [] : [x, series],
      `${kind === "box" ? "Whiskers: 1.5 IQR. Red marks" : "Large dots"}: ${meanName({ mean })}s`,
    ),
  } as Figure;
}

const round = (place: number): number => Math.round(1000 * place) / 1000;

/** Every row a point, grouped, with each group's mean as a larger red dot. */
export function stripPlot(table: Table, options: StripOptions): Figure {
  return groupedPlot(table, options, "strip");
}

/**
 * Tukey's boxes. A box spans the quartiles, as R and NumPy compute them, with a line at the median. Whiskers reach the
 * furthest values within 1.5 times its height, and each row beyond is a point.
 */
export function boxPlot(table: Table, options: StripOptions): Figure {
  return groupedPlot(table, options, "box");
}

/** The slots' boxes, as the columns that Plotly takes, and the rows that lie beyond their whiskers. */
function boxesOf(slots: readonly Slot[], y: string): { boxes: Json; outliers: Slot[] } {
  const boxes: Record<string, number[]> = {};
  const outliers = slots.map(({ at, rows }) => {
    const values = numbersOf(rows, y);
    const [q1, median, q3] = quantile(values, [0.25, 0.5, 0.75]);
    const near = (value: number): boolean => value >= q1 - 1.5 * (q3 - q1) && value <= q3 + 1.5 * (q3 - q1);
    const [lowerfence, upperfence] = [Math.min(q1, min(values.filter(near))), Math.max(q3, max(values.filter(near)))];
    const box = { x: at, q1, median, q3, lowerfence, upperfence };
    for (const [part, value] of Object.entries(box)) (boxes[part] ??= []).push(value);
    return { at, rows: rows.filter((_, k) => !near(values[k])) };
  });
  return { boxes, outliers };
}

/** The paper's figures of ratios by application, with its arithmetic means. `table` comes from `ratios`. */
export function ratioPlot(table: Table, options: Partial<StripOptions> = {}): Figure {
  const rows = rowsOf(table);
  const algorithms = levels(rows, "algorithm");
  const yTitle = `${algorithms.length === 1 ? algorithms[0] : "makespan"} / ${denominators(rows)}`;
  return stripPlot(rows, { x: "application", y: "ratio", series: "algorithm", mean: "arithmetic", yTitle, ...options });
}
