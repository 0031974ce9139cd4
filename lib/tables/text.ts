import { extname } from "node:path";
import { gridText } from "../support/csv.js";
import { oneOf } from "../core/support/errors.js";
import { writeWhole } from "../support/files.js";
import { cellsOf, type Cell, type Cells, type TableOptions } from "./cells.js";
import { latexTable } from "./latex.js";
import { gridOf, type Table } from "./table.js";

/** The first rows of a table, and the lines under them: how many are left, and the note. The best is still the best of them all. */
function firstCells(table: Table, options: TableOptions, most: number): Cells & { rest: string[] } {
  const { body, ...cells } = cellsOf(table, options);
  const rest = body.length > most ? [`… and ${body.length - most} more rows`] : [];
  return { ...cells, body: body.slice(0, most), rest: rest.concat(options.note ?? []) };
}

/** Aligned columns, for a terminal, with a star for bold. Control characters are shown, not obeyed. */
export function textTable(table: Table, options: TableOptions = {}, most: number = Infinity): string {
  const { head, body, numeric, rest } = firstCells(table, options, most);
  const lines = [head, ...body].map((cells) => cells.map(({ text, bold }) => (bold ? `*${text}` : text)));
  const widths = head.map((_, c) => lines.reduce((widest, cells) => Math.max(widest, cells[c].length), 0));
  const pad = (cell: string, c: number): string => (numeric[c] ? cell.padStart(widths[c]) : cell.padEnd(widths[c]));
  return [options.caption ?? [], lines.map((cells) => cells.map(pad).join("  ")), rest]
    .flat()
    .map((line) => line.replace(/\p{Cc}/gu, "·").trimEnd())
    .join("\n");
}

/** The result is ASCII, so it reads the same in a page of any encoding. */
function escapeHtml(text: string): string {
  return text.replace(/[&<>"']|\P{ASCII}/gu, (char) => `&#${char.codePointAt(0)};`);
}

/** These classes keep Jupyter from reading `$…$` in a cell as mathematics. */
const NO_MATH = "tex2jax_ignore mathjax_ignore";

export function htmlTable(table: Table, options: TableOptions = {}, most: number = Infinity): string {
  const { head, body, numeric, rest } = firstCells(table, options, most);
  const row = (tag: string, cells: readonly Cell[]): string => {
    const open = (c: number): string => `<${tag} style="text-align:${numeric[c] ? "right" : "left"}">`;
    const inside = ({ text, bold }: Cell): string => (bold ? `<b>${escapeHtml(text)}</b>` : escapeHtml(text));
    return `<tr>${cells.map((cell, c) => `${open(c)}${inside(cell)}</${tag}>`).join("")}</tr>\n`;
  };
  const id = options.label ? ` id="${escapeHtml(options.label)}"` : "";
  const caption = options.caption ? `<caption>${escapeHtml(options.caption)}</caption>\n` : "";
  const rows = `<thead>${row("th", head)}</thead>\n<tbody>\n${body.map((cells) => row("td", cells)).join("")}</tbody>`;
  const under = rest.map((line) => `<p class="${NO_MATH}">${escapeHtml(line)}</p>\n`).join("");
  return `<table class="${NO_MATH}"${id}>\n${caption}${rows}</table>\n${under}`;
}

export function markdownTable(table: Table, options: TableOptions = {}): string {
  const { head, body, numeric } = cellsOf(table, options);
  const escape = (text: string): string => text.replace(/[\\`*_[\]<>|&$~]/g, "\\$&").replace(/\s+/g, " ");
  const cell = ({ text, bold }: Cell): string => (bold ? `**${escape(text)}**` : escape(text));
  const lines = [head.map(cell), numeric.map((yes) => (yes ? "---:" : "---")), ...body.map((cells) => cells.map(cell))];
  const under = [options.caption && `Table: ${options.caption}`, options.note].map((text) =>
    text ? `\n${escape(text)}\n` : "",
  );
  return lines
    .map((cells) => `| ${cells.join(" | ")} |\n`)
    .concat(under)
    .join("");
}

function csvTable(table: Table, options: TableOptions = {}): string {
  const { head, lines } = gridOf(table, options.rowLabels);
  return gridText([head, ...lines].map((cells) => [...cells]));
}

const WRITERS = { tex: latexTable, md: markdownTable, html: htmlTable, csv: csvTable };

/**
 * Writes a table in the format that the file's extension names: .tex, .md, .html, or .csv with every digit.
 *
 * @example
 * saveTable(pivot(runs, "application", "algorithm"), "means.tex", { decimals: 3, bold: "row min", caption: "Means." });
 */
export function saveTable(table: Table, path: string, options?: TableOptions): void {
  const format = oneOf(
    "table format",
    extname(path).slice(1).toLowerCase(),
    Object.keys(WRITERS) as (keyof typeof WRITERS)[],
  );
  writeWhole(path, WRITERS[format](table, options));
}
