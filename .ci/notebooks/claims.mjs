// Ties what a notebook's prose says to the stored results, so that neither can change without the other.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { URL } from "node:url";
import Papa from "papaparse";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const spaced = (text) => text.replace(/\s+/g, " ");

/** For the notebook of a number, such as "03", gives `claim(quote, check)`: its prose has the quote, and the check holds. */
export function claimsOf(number) {
  const file = readdirSync(new URL("../../notebooks", import.meta.url)).find((name) => name.startsWith(`${number}-`));
  const cells = JSON.parse(read(`notebooks/${file}`)).cells.filter((cell) => cell.cell_type === "markdown");
  const prose = spaced(cells.map(({ source }) => [source].flat().join("")).join(" "));
  return (quote, check) =>
    test(`${file}: ${quote}`, async () => {
      assert.ok(prose.includes(spaced(quote)), "The notebook no longer says this.");
      await check();
    });
}

/** The rows of a Markdown table in data/results/traces, with numbers as numbers. */
export function storedTable(name) {
  const lines = read(`data/results/traces/${name}.md`).split("\n");
  const cellsOf = (line) => line.split(/(?<!\\)\|/).slice(1, -1);
  const plain = (cell) =>
    cell
      .trim()
      .replace(/^\*\*(.*)\*\*$/, "$1")
      .replace(/\\(.)/g, "$1");
  const [header, , ...rows] = lines.filter((line) => line.startsWith("|")).map((line) => cellsOf(line).map(plain));
  const valueOf = (cell) => (cell === "" || Number.isNaN(Number(cell)) ? cell : Number(cell));
  return rows.map((cells) => Object.fromEntries(header.map((column, k) => [column, valueOf(cells[k])])));
}

/** The rows behind a figure in figures/traces. */
export function figureData(name) {
  return Papa.parse(read(`figures/traces/${name}.data.csv`), {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  }).data;
}
