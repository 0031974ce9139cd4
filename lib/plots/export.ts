import { readFileSync } from "node:fs";
import { basename, extname } from "node:path";
import { csvText } from "../support/csv.js";
import { InputError, noteUnknown, oneOf } from "../core/support/errors.js";
import { writeWhole } from "../support/files.js";
import { figureOf, type Figure, type FigureLike } from "./figure.js";
import { fitted, type PageOptions } from "./fit/fit.js";
import { COLOUR_BAR, hasColourBar } from "./fit/room.js";
import { DEJAVU, faceOf, fileOf, type Face } from "./fonts.js";
import { plotlySource } from "./render/bundle.js";
import type { Drawing } from "./render/svg.js";
import { FONT_PIXELS, type Plot } from "./theme.js";

type Content = string | Uint8Array;

export interface ExportOptions extends PageOptions {
  /** For PNG. The default is 300. */
  readonly dpi?: number;
}

export const EXPORT_OPTIONS = ["preset", "width", "height", "fontSize", "font", "dpi"];

/** Plotly's layout is the slow part, and PDF, SVG and PNG of one size can share it. */
let last: { readonly key: string; readonly drawing: Promise<Drawing> } | undefined;

async function drawingOf(figure: Figure, options: PageOptions): Promise<Drawing> {
  const { drawSvg } = await import("./render/svg.js");
  const plot = fitted(figure, options);
  const key = JSON.stringify(plot);
  if (last?.key !== key) last = { key, drawing: drawSvg(plot) };
  return last.drawing;
}

/** The content of a figure's file, in the format that the extension of `path` names. */
export async function renderFigure(figure: FigureLike, path: string, options: ExportOptions = {}): Promise<Content> {
  const { dpi = 300 } = options;
  if (!(dpi >= 10 && dpi <= 2400)) throw new InputError(`dpi must be from 10 to 2400, not ${dpi}.`);
  const format = oneOf("figure format", extname(path).slice(1).toLowerCase(), ["pdf", "svg", "png", "html"]);
  if (format === "html") return page(figureOf(figure), options);
  const drawing = await drawingOf(figureOf(figure), options);
  if (format === "svg") return drawing.svg.replace("<defs>", () => `<defs>${fontRules(drawing.faces)}`);
  if (format === "pdf") return (await import("./render/pdf.js")).drawPdf(drawing);
  return (await import("./render/png.js")).drawPng(drawing, dpi);
}

/**
 * Writes a figure as PDF, SVG, PNG or interactive HTML, and what it shows as CSV beside it. For `fig.pdf` that is
 * `fig.data.csv`, a name that will not be one of your own tables. Several paths share one drawing.
 */
export async function saveFigure(
  figure: FigureLike,
  path: string | readonly string[],
  options: ExportOptions = {},
): Promise<void> {
  noteUnknown(options, EXPORT_OPTIONS, "saveFigure");
  const [whole, paths] = [figureOf(figure), [path].flat()];
  const contents = await Promise.all(paths.map((file) => renderFigure(whole, file, options)));
  contents.forEach((content, k) => writeWhole(paths[k], content));
  const printed = paths.find((file) => !/\.html$/i.test(file));
  if (printed && whole.wide && options.preset === undefined && options.width === undefined) {
    console.warn(
      `note: ${basename(printed)} is two columns wide, and shrunk to one its text would be 4 pt. ` +
        'Choose with the option preset: "two-columns" or "one-column".',
    );
  }
  const table = csvText(whole.rows);
  for (const stem of new Set(paths.map((file) => file.slice(0, -extname(file).length)))) {
    writeWhole(`${stem}.data.csv`, table);
  }
}

/** The width of a figure under a notebook's cell, in pixels. A column's own would be small on a screen. */
function cellWidth({ wide }: Figure, { preset }: PageOptions = {}): number {
  return (preset ? preset !== "one-column" : wide) ? 774 : 530;
}

/** A picture of a figure for a notebook, and the width in pixels at which to show it. */
export async function preview(given: FigureLike, options: PageOptions): Promise<{ png: Buffer; width: number }> {
  const figure = figureOf(given);
  const [drawing, width] = [await drawingOf(figure, options), cellWidth(figure, options)];
  const { drawPng } = await import("./render/png.js");
  return { png: await drawPng(drawing, (1.6 * 72 * width) / drawing.size.width), width };
}

/** A figure as Plotly's JSON, for a browser. The toolbar stands in a margin of its own, clear of the legend. */
export function screenPlot(given: FigureLike, options?: PageOptions): Plot & { config: object } {
  const figure = figureOf(given);
  const { data, layout } = fitted(figure, options ?? { width: cellWidth(figure), fontSize: FONT_PIXELS });
  const theme = layout.template.layout;
  const toolbar = 36;
  theme.margin.r += toolbar + (data.some(hasColourBar) ? COLOUR_BAR : 0);
  theme.modebar = { orientation: "v" };
  const config = {
    displaylogo: false,
    showSendToCloud: false,
    modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d"],
  };
  return { data, layout: { ...layout, width: layout.width + toolbar }, config };
}

/** CSS that embeds faces. DejaVu Sans is left to the viewer, since Verdana has its widths. */
function fontRules(faces: readonly Face[]): string {
  const rules = faces
    .filter((face) => face !== DEJAVU)
    .map((face) => {
      const source = `url(data:font/ttf;base64,${readFileSync(fileOf(face)).toString("base64")})`;
      return `@font-face { font-family: "${face.css.split(",")[0]}"; src: ${source}; }`;
    });
  return rules.length > 0 ? `<style>${rules.join("\n")}</style>` : "";
}

/** A page that needs no network. It is sized for a screen, not by a preset, and narrows with the window. */
function page(figure: Figure, { width = 760, fontSize = 10.5, height, font }: PageOptions): string {
  const { data, layout, config } = screenPlot(figure, { width, fontSize, height, font });
  const zoom = ((96 / 72) * fontSize) / FONT_PIXELS;
  const plot = { data, layout: { ...layout, width: undefined }, config: { ...config, responsive: true } };
  const style = `width: min(${layout.width}px, (100vw - 32px) / ${zoom}); height: ${layout.height}px`;
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><title>hetsched figure</title>
${fontRules([faceOf(layout.font?.family ?? "") ?? DEJAVU])}
<div id="figure" style="${style}; transform: scale(${zoom}); transform-origin: 0 0"></div>
<script>${plotlySource(data).replaceAll("</script", "<\\/script")}</script>
<script>
Promise.allSettled([...document.fonts].map((face) => face.load())).then(() =>
  Plotly.newPlot("figure", ${JSON.stringify(plot).replaceAll("<", "\\u003c")}));
</script>
</html>
`;
}
