import { sum } from "simple-statistics";
import { InputError } from "../core/support/errors.js";
import { cellsOf, type Cell, type Cells, type TableOptions } from "./cells.js";
import { emsOf, latexNumber, latexText } from "./latex-text.js";
import type { Table } from "./table.js";

/** One column and both, in points, of LaTeX's own two-column article. IEEE's and ACM's are wider. */
const [COLUMN, PAGE] = [229, 469];

/** In a 10 pt document: the points in an em, and on each side of a column, which in small type is the least. */
const NORMAL = { em: 10, padding: 6 };
const SMALL = { em: 8.5, padding: 3 };

/** Text is not wrapped to fewer ems than this. */
const NARROWEST = 6;

/** The ems that each column gets, and those that it would take unwrapped. */
interface Fit {
  readonly small: boolean;
  readonly widths: readonly number[];
  readonly full: readonly number[];
  readonly padding: number;
  readonly points: number;
}

const widthOf = ({ text, number, bold }: Cell): number =>
  (bold ? 1.15 : 1) * emsOf(number ? text.replaceAll("-", "−").replace("e", "×10") : text);
const widest = (widths: number[]): number => widths.reduce((a, b) => Math.max(a, b), 0);
/** A short word stays with the next, as in "2 types", and a slash with the one before. */
const wordsOf = (text: string): string[] => text.trim().split(/(?<=\S{3}|\/)\s+(?![\s/])/);

/** The least that makes a table fit: nothing, smaller type, headings on several lines, and then wrapped text. */
function fit({ head, body, numeric }: Cells, room: number): Fit {
  const full = head.map((_, c) => widest(body.map((cells) => widthOf(cells[c]))));
  const longestWord = (cells: readonly Cell[]): number => widest(cells.flatMap(({ text }) => wordsOf(text)).map(emsOf));
  const natural = full.map((width, c) => Math.max(width, widthOf(head[c])));
  const stacked = full.map((width, c) => Math.max(width, longestWord([head[c]])));
  const words = head.map((cell, c) => longestWord([cell, ...body.map((cells) => cells[c])]));
  const measured = (widths: number[], small: boolean = true): Fit => {
    const { em, padding: least } = small ? SMALL : NORMAL;
    const [text, sides] = [em * sum(widths), 2 * (widths.length - 1)];
    const padding = Math.max(least, Math.min(NORMAL.padding, Math.floor((room - text) / (sides || 1))));
    return { small, widths, full, padding, points: text + sides * padding };
  };
  const wrapped = (cap: number): number[] =>
    stacked.map((width, c) => (numeric[c] ? width : Math.min(width, Math.max(cap, words[c]))));

  let best =
    [measured(natural, false), measured(natural)].find(
      ({ padding, points }) => points <= room && padding > SMALL.padding,
    ) ?? measured(stacked);
  for (let cap = room / SMALL.em; best.points > room && cap >= NARROWEST; cap -= 0.25) best = measured(wrapped(cap));
  return best;
}

function latexCell({ text, number, bold }: Cell): string {
  const latex = number ? latexNumber(text) : latexText(text);
  return bold ? `\\textbf{${latex.includes("$") ? "\\boldmath" : ""}${latex}}` : latex;
}

/** A heading, on as many lines as its column's width needs. */
function heading(text: string, width: number, side: string): string {
  const lines: string[] = [];
  for (const word of wordsOf(text)) {
    if (lines.length > 0 && emsOf(`${lines.at(-1)} ${word}`) <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  const latex = lines.map(latexText).join("\\\\");
  return lines.length > 1 ? `\\begin{tabular}[b]{@{}${side}@{}}${latex}\\end{tabular}` : latex;
}

function tabular({ head, body, numeric }: Cells, { small, widths, full, padding }: Fit): string[] {
  const sides = numeric.map((yes) => (yes ? "r" : "l"));
  const wraps = widths.map((width, c) => width < full[c]);
  const row = (cells: string[]): string => `${cells.join(" & ")} \\\\`;
  // \raggedright takes over \\, so it stays inside a box of its own.
  const paragraph = (latex: string, c: number): string =>
    wraps[c] && latex
      ? `\\parbox[t]{${widths[c].toFixed(2)}em}{\\raggedright\\hangindent1em\\strut ${latex}\\strut}`
      : latex;
  const lines = [
    `\\begin{tabular}{@{}${sides.join("") || "l"}@{}}`,
    "\\toprule",
    row(head.map(({ text }, c) => heading(text, widths[c], sides[c]))),
    "\\midrule",
    ...body.map((cells) => row(cells.map(latexCell).map(paragraph))),
    "\\bottomrule",
    "\\end{tabular}",
  ];
  return small ? [`{\\footnotesize\\setlength{\\tabcolsep}{${padding}pt}%`, `${lines.join("\n")}}`] : lines;
}

/** A `tabular` that fits the page, inside a float if it has a caption or a label. It needs only the booktabs package. */
export function latexTable(table: Table, options: TableOptions = {}): string {
  const { caption, label, note, width } = options;
  if (label !== undefined && !/^[\w:./+-]+$/.test(label))
    throw new InputError(`The label "${label}" may only hold letters, digits and _ : . / + -`);
  if (width !== undefined && !(width > 0 && width < Infinity))
    throw new InputError(`A table's width must be a positive number of points, not ${width}.`);
  const prose = (text: string): string => (options.latex ? text : latexText(text));
  const cells = cellsOf(table, options);
  const narrow = fit(cells, width ?? COLUMN);
  const wide = width === undefined ? narrow.points > COLUMN : width > PAGE * 0.6;
  const room = width ?? (wide ? PAGE : COLUMN);
  const fitted = wide ? fit(cells, room) : narrow;
  if (fitted.points > room)
    console.warn(
      `note: this table needs about ${Math.ceil(fitted.points)} pt, and has ${room}. Leave out some columns.`,
    );

  const inside = tabular(cells, fitted);
  if (note) inside.push(`\\par\\smallskip\\noindent\\parbox{\\linewidth}{\\footnotesize ${prose(note)}}`);
  const float = wide ? "table*" : "table";
  const lines =
    caption === undefined && label === undefined
      ? [...(wide ? ["% On a two-column page, put this in a table*."] : []), ...inside]
      : [
          `\\begin{${float}}`,
          "\\centering",
          // A label refers to the caption before it, so there is always one.
          `\\caption{${prose(caption ?? "")}}${label ? `\\label{${label}}` : ""}`,
          ...inside,
          `\\end{${float}}`,
        ];
  return `${lines.join("\n")}\n`;
}
