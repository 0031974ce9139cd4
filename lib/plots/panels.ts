import { InputError, noteUnknown, wholeNumber } from "../core/support/errors.js";
import { headingAt, suffixOf } from "./axes.js";
import { figureOf, plain, type Figure, type FigureLike, type Json } from "./figure.js";
import { cell, moveOnPaper } from "./fit/grid.js";
import { hasColourBar, LINE } from "./fit/room.js";
import { heightAt, naturalWidth } from "./size.js";
import { FILLS, styleAt } from "./styles.js";
import { copyOf, type Plot } from "./theme.js";

export interface PanelOptions {
  /** What follows (a), (b), … over each panel. The default is the figure's own title, if it has one. */
  readonly titles?: readonly string[];
  /** How many panels go side by side. The default is two or three, or one if a figure needs two columns. */
  readonly columns?: number;
}

const LETTERS = "abcdefghijklmnopqrstuvwxyz";
/** The traces that fill a domain of their own, and those that lie on a subplot other than a pair of axes. */
const ON_DOMAIN = /^(pie|sunburst|treemap|icicle|funnelarea|sankey|table|indicator|parcats|parcoords)$/;
const ON_SUBPLOT = /polar|ternary|smith/;

/**
 * Several figures as one, labelled (a), (b), …, with a single legend.
 *
 * @example
 * panels([boxPlot(runs, { x: "algorithm", y: "ratio" }), profilePlot(runs)], { titles: ["Spread", "Profile"] });
 */
export function panels(given: readonly FigureLike[], options: PanelOptions = {}): Figure {
  noteUnknown(options, ["titles", "columns"], "panels");
  const figures = given.map(figureOf);
  const count = wholeNumber("The number of panels", figures.length, 1, LETTERS.length);
  const { titles = [], columns = figures.some(({ wide }) => wide) ? 1 : count % 3 === 0 ? 3 : 2 } = options;
  if (titles.length > count) throw new InputError(`There are ${titles.length} titles for ${count} panels.`);
  const barred = figures.filter(
    ({ data }) => data.filter(({ type }) => type === "bar" || type === "histogram").length > 1,
  );
  if (new Set(barred.map(({ layout }) => layout.barmode ?? "group")).size > 1) {
    throw new InputError("Plotly has one barmode for a whole figure, and these panels need several.");
  }
  const across = Math.min(count, wholeNumber("columns", columns, 1));
  const down = Math.ceil(count / across);

  const [data, layout, used]: [Json[], Json, Record<string, number>] = [[], {}, {}];
  figures.forEach((figure, k) => {
    const plot = copyOf(figure);
    if (plot.data.length > 1) plot.data.forEach((trace, n) => isUnstyled(trace) && (trace.name ??= `trace ${n}`));
    renumber(plot, used);
    label(plot, `<b>(${LETTERS[k]})</b>`, titles[k] === undefined ? plot.layout.title?.text : plain(titles[k]));
    for (const trace of plot.data.filter(hasColourBar)) {
      const owner = trace.marker?.showscale ? trace.marker : trace;
      owner.colorbar = { x: 1.02, y: 0.5, len: 1, ...owner.colorbar };
    }
    const place = { x: cell(k % across, across), y: cell(down - 1 - Math.floor(k / across), down) };
    for (const letter of ["x", "y"] as const) {
      const [from, to] = place[letter];
      moveOnPaper(plot, letter, (at) => from + at * (to - from));
    }
    data.push(
      ...plot.data.map((trace) => (plot.layout.showlegend === false ? { ...trace, showlegend: false } : trace)),
    );
    for (const [key, part] of Object.entries(plot.layout)) {
      if (Array.isArray(part) && key !== "colorway") layout[key] = [...(layout[key] ?? []), ...part];
      else if (!/^(title|width|height|margin|showlegend|legend)$/.test(key)) layout[key] ??= part;
    }
  });
  const wide = across > 1 || figures.some((figure) => figure.wide);
  const width = naturalWidth(wide);
  const lined = data.some(({ mode, fill }) => mode?.includes("lines") || fill);
  return {
    data: shareLegend(data),
    layout: { ...layout, legend: { itemsizing: lined ? "trace" : "constant" } },
    get rows() {
      return figures.flatMap(({ rows }, k) => rows.map((row) => ({ panel: LETTERS[k], ...row })));
    },
    aspect: (down * Math.max(...figures.map((figure) => heightAt(figure, width / across)))) / width,
    wide,
    note: sharedNote(figures),
    lines: Math.max(...figures.map(({ lines = 6, grid }) => lines * (grid?.down ?? 1))),
    grid: { across, down },
  } as Figure;
}

/** The panels' notes as one. What does not hold for them all says which it is about. */
function sharedNote(figures: readonly Figure[]): string | undefined {
  const parts = figures.map(({ note }) => note?.split(/\. (?=Data: )/) ?? []);
  const isSource = (part: string): number => Number(part.startsWith("Data: "));
  const sentences = [...new Set(parts.flat())].sort((a, b) => isSource(a) - isSource(b));
  const marked = sentences.map((sentence) => {
    const letters = parts.flatMap((own, k) => (own.includes(sentence) ? LETTERS[k] : []));
    return letters.length === figures.length ? sentence : `(${letters.join(", ")}) ${sentence}`;
  });
  return marked.join(". ").replace(/\.\. /g, ". ") || undefined;
}

/** Gives a plot's axes and subplots the numbers after those that are `used`, and names each one wherever it is meant. */
function renumber({ data, layout }: Plot, used: Record<string, number>): void {
  const [before, own] = [{ ...used }, { ...layout }];
  const keyOf = (id: string): string => id.replace(/^[xy]/, "$&axis");
  const renamed = (reference: string): string =>
    reference.replace(/^([xy]|polar|ternary|smith)(\d*)\b/, (id, kind: string, number: string) => {
      const k = (before[kind] ?? 0) + Number(number || 1) - 1;
      const part = (layout[keyOf(kind + suffixOf(k))] ??= { ...own[keyOf(id)] });
      if (kind.length > 1) part.domain = { x: [0, 1], y: [0, 1], ...part.domain };
      used[kind] = Math.max(used[kind] ?? 0, k + 1);
      return kind + suffixOf(k);
    });
  for (const key of Object.keys(layout)) if (/^([xy]axis|polar|ternary|smith)\d*$/.test(key)) delete layout[key];
  for (const trace of data) {
    const kind = ON_SUBPLOT.exec(trace.type)?.[0];
    if (ON_DOMAIN.test(trace.type)) trace.domain = { x: [0, 1], y: [0, 1], ...trace.domain };
    else if (kind) trace.subplot = renamed(trace.subplot ?? kind);
    else [trace.xaxis, trace.yaxis] = [renamed(trace.xaxis ?? "x"), renamed(trace.yaxis ?? "y")];
  }
  for (const [key, axis] of Object.entries(layout).filter(([key]) => /^[xy]axis/.test(key))) {
    for (const link of ["anchor", "overlaying", "matches", "scaleanchor"]) axis[link] &&= renamed(axis[link]);
    const [letter, other] = key[0] === "x" ? ["xaxis", "yaxis"] : ["yaxis", "xaxis"];
    axis.anchor ??= data.find((trace) => trace[letter] && keyOf(trace[letter]) === key)?.[other];
  }
  for (const item of [...(layout.annotations ?? []), ...(layout.shapes ?? [])]) {
    for (const letter of ["x", "y"]) {
      item[`${letter}ref`] = renamed(item[`${letter}ref`] ?? letter);
      item[`a${letter}ref`] &&= renamed(item[`a${letter}ref`]);
    }
  }
}

/** Puts a panel's letter and title over it. A lone heading of its own serves as the title. */
function label({ layout }: Plot, letter: string, title?: string): void {
  const annotations: Json[] = (layout.annotations ??= []);
  const headings = annotations.filter(({ name }) => name === "heading");
  if (headings.length === 1 && title === undefined)
    title = annotations.splice(annotations.indexOf(headings.pop()!), 1)[0].text;
  const place = { xref: "paper", yref: "paper", x: 0, xanchor: "left", align: "left" };
  annotations.push(headingAt(`${letter} ${title ?? ""}`.trim(), { ...place, yshift: headings.length > 0 ? LINE : 0 }));
}

/** Lists each name once, by a line if it has one, and makes sure that a name looks the same in every panel. */
function shareLegend(data: readonly Json[]): Json[] {
  const listed = data.filter(({ showlegend, name }) => showlegend ?? name);
  const entries = new Map<string, Json>();
  for (const trace of listed) {
    if (!entries.get(trace.name)?.mode?.includes("lines")) entries.set(trace.name, trace);
  }
  const placed = data.filter((trace) =>
    isUnstyled(trace) ? trace.name : trace.meta?.slot !== undefined && entries.has(trace.name),
  );
  const slots = [...new Set(placed.map(({ name }) => name))];
  const ranks = [...entries.keys()];
  return data.map((trace) => {
    const slot = slots.indexOf(trace.name);
    if (ON_DOMAIN.test(trace.type)) return trace;
    const entry = {
      showlegend: entries.get(trace.name) === trace,
      legendgroup: trace.name,
      legendrank: ranks.indexOf(trace.name),
    };
    if (isUnstyled(trace))
      return { ...trace, ...entry, marker: { ...trace.marker, color: styleAt(Math.max(0, slot)).color } };
    return { ...(slot >= 0 && trace.meta?.slot !== undefined ? inSlot(trace, slot) : trace), ...entry };
  });
}

/** Whether Plotly would colour a trace by its position, which is another among the panels' traces. */
function isUnstyled({ type = "scatter", mode, marker, line, fillcolor }: Json): boolean {
  const coloured = marker?.color || line?.color || fillcolor;
  return !coloured && mode !== "none" && mode !== "text" && /^(scatter.*|bar|box|violin|histogram)$/.test(type);
}

/** A trace with the colour, symbol and dash of another slot. */
function inSlot(trace: Json, slot: number): Json {
  const [from, to] = [trace.meta.slot, slot].map((k) => [...Object.values(styleAt(k)), FILLS[k % FILLS.length]]);
  const swap = (_: string, value: unknown): unknown => to[from.indexOf(value as string)] ?? value;
  const { marker, line, error_y, fillcolor } = trace;
  const look = JSON.parse(JSON.stringify({ marker, line, error_y, fillcolor }), swap);
  return { ...trace, ...look, meta: { ...trace.meta, slot } };
}
