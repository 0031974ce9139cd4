import type { TaskGraph } from "../core/model/graph.js";
import type { Schedule } from "../core/model/schedule.js";
import { EXPORT_OPTIONS, preview, screenPlot, type ExportOptions } from "../plots/export.js";
import { isFigure, type FigureLike, type Json } from "../plots/figure.js";
import { gantt } from "../plots/gantt.js";
import { graphPlot } from "../plots/graph.js";
import { InputError, noteUnknown } from "../core/support/errors.js";
import { rounded } from "../core/support/numbers.js";
import type { TableOptions } from "../tables/cells.js";
import { isFrame, isResults, type Table } from "../tables/table.js";
import { htmlTable, textTable } from "../tables/text.js";
import { cellDisplay } from "./display.js";
import { liveScript } from "./live.js";

/** Longer tables are cut, and say so. */
const MOST_ROWS = 60;
/** A figure with more JSON than this counts as large. */
const MOST_SAVED_BYTES = 100_000;

export type Showable = FigureLike | Table | TaskGraph | Schedule | readonly Schedule[];

/**
 * Shows something under the cell: a figure, a table, a campaign's results, a graph, or schedules as a Gantt chart. In
 * a script it prints tables. Await it. A cell's last value is shown in the same way. With the options of `saveFigure`,
 * a figure's picture is the one that those would save.
 */
export async function show(what: Showable, options: TableOptions & ExportOptions = {}): Promise<void> {
  const figure = figureFor(what);
  if (figure) return showFigure(figure, options);
  const table = what as Table;
  const text = textTable(table, options, MOST_ROWS);
  const display = cellDisplay();
  if (display) display({ "text/html": htmlTable(table, options, MOST_ROWS), "text/plain": text });
  else console.log(text);
}

/** Shows a cell's last value if it can be drawn, and otherwise prints it. */
export async function showValue(value: object): Promise<void> {
  const drawn = isFigure(value) || isGraph(value) || areSchedules(value);
  if (!(drawn || isFrame(value) || isResults(value) || areRows(value))) return console.log(value);
  try {
    await show(value as Showable);
  } catch (error) {
    // A graph that is too large to draw, say, is no fault of the cell's.
    if (!(error instanceof InputError)) throw error;
    console.log(error.message);
  }
}

function figureFor(what: Showable): FigureLike | undefined {
  if (isGraph(what)) return graphPlot(what);
  if (areSchedules(what)) return gantt(what);
  return !isFrame(what) && isFigure(what) ? what : undefined;
}

function isGraph(value: Json): value is TaskGraph {
  return Array.isArray(value?.times) && Array.isArray(value.ids) && Array.isArray(value.types);
}

function areSchedules(value: object): value is Schedule | Schedule[] {
  const isSchedule = (one: Json): boolean => isGraph(one?.graph) && one.start instanceof Float64Array;
  return Array.isArray(value) ? value.length > 0 && value.every(isSchedule) : isSchedule(value);
}

/** Plain objects whose every value fits in a table's cell. */
function areRows(value: object): boolean {
  const isRow = (row: unknown): boolean =>
    row?.constructor === Object && Object.values(row).every((cell) => Object(cell) !== cell);
  return Array.isArray(value) && value.length > 0 && value.every(isRow);
}

/**
 * A figure goes out as a picture, which GitHub shows, and as Plotly's JSON, which VS Code draws. Jupyter draws it with
 * a script that is sent first, and that these two then replace, so that no notebook is saved with Plotly in it.
 */
async function showFigure(figure: FigureLike, options: ExportOptions): Promise<void> {
  noteUnknown(options, EXPORT_OPTIONS, "show, for a figure,");
  const display = cellDisplay();
  if (!display) return console.warn("note: figures only show in a notebook. Use saveFigure to write one to a file.");
  const [plot, { png, width }] = [screenPlot(figure), await preview(figure, options)];
  const picture = png.toString("base64");
  const live = !process.env.HETSCHED_RUNNER;
  const send = live ? display({ "application/javascript": liveScript(plot, picture) }) : display;
  const data = {
    "application/vnd.plotly.v1+json": live ? plot : lightened(plot),
    "image/png": picture,
    "text/plain": "[figure]",
  };
  send(data, { "image/png": { width } });
}

/** For a notebook that is run to be saved: a large figure loses its points' names, and digits that no screen shows. */
function lightened(plot: object): object {
  if (JSON.stringify(plot).length <= MOST_SAVED_BYTES) return plot;
  function shorten(this: Json, key: string, value: unknown): unknown {
    if (key === "text" && this.mode === "markers") return undefined;
    return typeof value === "number" && !Number.isInteger(value) ? rounded(value, 6) : value;
  }
  return JSON.parse(JSON.stringify(plot, shorten));
}
