import { max, min } from "simple-statistics";
import { InputError, noteUnknown } from "../core/support/errors.js";
import { groupsOf, levels, type Table } from "../tables/table.js";
import { nameAxis, numbersOf, rowsToPlot, titleOf } from "./axes.js";
import { brief, noteOf, plain, type Figure } from "./figure.js";
import { DECORATION, labelsIn } from "./shapes.js";
import { INK } from "./styles.js";
import { FONT_PIXELS } from "./theme.js";

export interface HeatMapOptions {
  /** The columns. The defaults suit the rows of `sweep`: the second, the first, and `makespan`. */
  readonly x?: string;
  readonly y?: string;
  readonly value?: string;
  readonly xTitle?: string;
  readonly yTitle?: string;
  readonly valueTitle?: string;
  /** A value that is white, with blue below it and orange above: 1 for ratios. */
  readonly centre?: number;
  /** The labels' significant digits. The default is 3. */
  readonly digits?: number;
}

/** One hue, from light to dark, so that it reads the same in grey. */
const ONE_WAY = ["#F2F8FC", "#6BAED6", "#08306B"];
const TWO_WAYS = ["#08519C", "#F7F7F7", "#A63603"];

/**
 * A grid of cells, each coloured by its value and labelled with it. If x and y hold the same names, it is a matrix:
 * both list them in one order, from the top left.
 */
export function heatMap(table: Table, options: HeatMapOptions = {}): Figure {
  noteUnknown(options, ["x", "y", "value", "xTitle", "yTitle", "valueTitle", "centre", "digits"], "heatMap");
  const rows = rowsToPlot(table, [options.x, options.y, options.value]);
  const columns = Object.keys(rows[0]);
  const { x = columns[1], y = columns[0], value = "makespan", centre, digits = 3 } = options;
  const { xTitle = titleOf(x), yTitle = titleOf(y), valueTitle = titleOf(value) } = options;
  const values = numbersOf(rows, value);
  if (groupsOf(rows, [x, y]).length < rows.length) {
    throw new InputError(`Several rows have the same ${x} and ${y}, so they would hide each other in a heat map.`);
  }
  const own = [levels(rows, x), levels(rows, y)];
  const matrix = own[0].some((name) => typeof name === "string" && own[1].includes(name));
  const order = [...new Set([...own[1], ...own[0]])];
  const [across, up] = own.map((names) => (matrix ? order.filter((name) => names.includes(name)) : names));
  const [xs, ys] = [rows.map((row) => across.indexOf(row[x] ?? null)), rows.map((row) => up.indexOf(row[y] ?? null))];

  const reach = max(values.map((number) => Math.abs(number - (centre ?? min(values))))) || 1;
  const [cmin, cmax] = centre === undefined ? [min(values), min(values) + reach] : [centre - reach, centre + reach];
  const colorscale = (centre === undefined ? ONE_WAY : TWO_WAYS).map((colour, k) => [k / 2, colour]);
  const title = { text: plain(valueTitle), side: "right", font: { size: FONT_PIXELS } };
  const colorbar = { title, thickness: 9, ticks: "outside", ticklen: 3, outlinewidth: 0, xpad: 4, ypad: 0 };
  const line = { color: "white", width: 1 };
  // Bars, because Plotly draws a true heat map as a bitmap.
  const cells = {
    ...DECORATION,
    type: "bar",
    x: xs,
    y: ys.map(() => 1),
    base: ys.map((row) => row - 0.5),
    width: 1,
    offset: -0.5,
    marker: { color: values, cmin, cmax, colorscale, showscale: true, colorbar, line },
    hovertext: rows.map((row, k) => plain(`${y} ${row[y]}, ${x} ${row[x]}: ${brief(values[k], 7)}`)),
    hoverinfo: "text",
  };
  const boxes = xs.map((at, k) => ({ left: at - 0.5, right: at + 0.5, top: ys[k] - 0.5, bottom: ys[k] + 0.5 }));
  const write = values.every(Number.isInteger) ? brief : withZeros;
  const text = values.map((number) => write(number, digits));
  const color = values.map((number) => (Math.abs(number - (centre ?? cmin)) > 0.62 * reach ? "white" : INK));
  const yaxis = nameAxis(up, yTitle);
  const wide = across.length > 6;
  return {
    data: [cells, { ...DECORATION, ...labelsIn(boxes, text, 0.6), textfont: { color } }],
    layout: {
      xaxis: nameAxis(across, xTitle),
      yaxis: { ...yaxis, range: matrix ? [up.length - 0.5, -0.5] : yaxis.range },
    },
    rows,
    wide,
    aspect: (0.2 + 0.07 * up.length) / (wide ? 2 : 1),
    lines: Math.max(5, 1.4 * up.length),
    note: noteOf(rows, [x, y]),
  } as Figure;
}

/** 1.004 to three digits is 1.00, which does not pass for a whole number. */
function withZeros(value: number, digits: number): string {
  return value.toPrecision(digits).includes("e") ? brief(value, digits) : value.toPrecision(digits);
}
