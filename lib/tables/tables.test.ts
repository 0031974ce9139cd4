import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { csvText } from "../support/csv.js";
import { scratch } from "../testing/cli.js";
import { cellsOf, type TableOptions } from "./cells.js";
import { frame } from "./frame.js";
import { latexText } from "./latex-text.js";
import { latexTable } from "./latex.js";
import { pivot, summarise } from "./summary.js";
import { rowsOf } from "./table.js";
import { htmlTable, markdownTable, saveTable, textTable } from "./text.js";

afterEach(() => vi.restoreAllMocks());

const names = [
  { name: "<b>", n: 1 },
  { name: "a_b%", n: -2 },
  { name: "=1+1", n: 3 },
  { name: "\\x|$", n: 4 },
];

test("names stay text in HTML, LaTeX, Markdown and CSV", () => {
  expect(htmlTable(names)).toContain("&#60;b&#62;");
  expect(latexTable(names)).toContain(
    "\\textless{}b\\textgreater{} & 1 \\\\\na\\_b\\% & $-$2 \\\\\n=1+1 & 3 \\\\\n\\textbackslash{}x\\textbar{}$\\$$",
  );
  expect(markdownTable(names)).toContain("| \\<b\\> | 1 |");
  expect(csvText(names)).toContain('a_b%,-2\n"\'=1+1",3');
});

const printed = (values: number[], options?: TableOptions) =>
  cellsOf(
    values.map((value) => ({ value })),
    options,
  ).body.map(([{ text }]) => text);

test("a number keeps its digits, and a column of like numbers lines up", () => {
  expect(printed([5040.2, 1.116, 1.49, 7])).toEqual(["5040", "1.116", "1.490", "7"]);
  expect(printed([1.03214, 0.97561, 1, 0])).toEqual(["1.0321", "0.9756", "1.0000", "0.0000"]);
  expect(printed([285.2, 11.9, 0.5])).toEqual(["285.2", "11.9", "0.5"]);
  expect(printed([123456, 9.99996, -2e-7, Infinity, NaN])).toEqual(["123456", "10.00", "-2.000e-7", "∞", ""]);
});

test("fixed decimals spare counts, and a small number does not pass for zero", () => {
  expect(printed([5040.2, 1.116, 0, 1e-7, -1e-7], { decimals: 2 })).toEqual([
    "5040.20",
    "1.12",
    "0.00",
    "<0.01",
    ">-0.01",
  ]);
  expect(printed([30, 2], { decimals: 2 })).toEqual(["30", "2"]);
  expect(printed([30, 2], { decimals: { value: 1 } })).toEqual(["30.0", "2.0"]);
  expect(() => printed([1], { decimals: { valeu: 1 } })).toThrow(/"valeu"/);
  expect(() => printed([1], { digits: 0 })).toThrow(/digits must be/);
});

/** Each format's body cells, as a reader would take them from the page. */
const READERS = {
  text: [textTable, (text: string) => text.split("\n").slice(1).join(" ").trim().split(/\s+/)],
  md: [
    markdownTable,
    (text: string) =>
      text
        .split("\n")
        .slice(2)
        .join("")
        .match(/[^| ]+/g)!,
  ],
  html: [htmlTable, (text: string) => [...text.matchAll(/<td.*?>(.*?)<\/td>/g)].map(([, cell]) => cell)],
  tex: [
    latexTable,
    (text: string) =>
      text
        .split(/\\(?:mid|bottom)rule/)[1]
        .replace(/\$\\times10\^\{(.*?)\}\$/g, "e$1")
        .replaceAll("$-$", "-")
        .match(/[^&\\\s]+/g)!,
  ],
} as const;

test.each(Object.entries(READERS))("%s reads back within its digits, from 1e-9 to 1e12", (_, [write, read]) => {
  const size = fc.oneof(
    fc.integer({ min: -9e6, max: 12e6 }).map((power) => 10 ** (power / 1e6)),
    fc.integer({ min: 0, max: 1e6 }),
    // Just short of a power of ten, where rounding adds a digit.
    fc
      .tuple(fc.integer({ min: -8, max: 12 }), fc.integer({ min: 1, max: 9 }))
      .map(([p, k]) => 10 ** p * (1 - 10 ** -k)),
  );
  const value = fc.tuple(size, fc.constantFrom(1, -1)).map(([size, sign]) => size * sign);
  const tables = fc.array(fc.record({ a: value, b: value }), { minLength: 1, maxLength: 6 });
  const property = fc.property(tables, fc.integer({ min: 1, max: 9 }), (rows, digits) => {
    const cells = read(write(rows, { digits }));
    expect(cells).toHaveLength(2 * rows.length);
    for (const [k, exact] of rows.flatMap(({ a, b }) => [a, b]).entries()) {
      const lastDigit = 10 ** (Math.floor(Math.log10(Math.abs(exact))) - digits + 1);
      expect(Math.abs(Number(cells[k]) - exact)).toBeLessThanOrEqual(Number.isInteger(exact) ? 0 : 0.50001 * lastDigit);
    }
  });
  fc.assert(property, { seed: 9, numRuns: 400 });
});

test("the best of a row or column is bold, with any that print the same", () => {
  const rows = [
    { graph: "a", HEFT: 1.2, mine: 1.1001, best: 1.1004 },
    { graph: "b", HEFT: 1, mine: "timeout", best: 3 },
  ];
  expect(markdownTable(rows, { bold: "row min", decimals: 2 })).toContain(
    "| a | 1.20 | **1.10** | **1.10** |\n| b | **1.00** | timeout | 3.00 |",
  );
  expect(latexTable(rows, { bold: "column max", among: ["HEFT"] }).match(/\\textbf.*?\}/g)).toEqual(["\\textbf{1.2}"]);
  // The best of the column is in a row that is cut off.
  expect(htmlTable(rows, { bold: "column min", among: ["HEFT"] }, 1)).toMatch(/^(?![^]*<b>)[^]*and 1 more rows/);
});

test("a number that labels a row never wins it", () => {
  const runs = ["A", "B"].map((algorithm, k) => ({ ccr: 0.1, algorithm, ratio: 2 + k }));
  expect(textTable(pivot(runs, "ccr", "algorithm"), { bold: "row min" })).toMatch(/\n0.1 +\*2 +3$/);
  expect(() => textTable([{ ccr: 0.1, A: 2 }], { bold: "row min" })).toThrow(/among/);
});

test("pivot sorts numbers, and copies of its rows keep their labels", () => {
  const runs = [10, 0.0625, 1].flatMap((ccr) => [20, 5].map((width) => ({ ccr, width, ratio: width + ccr })));
  const copies = pivot(runs.slice(1), "ccr", "width").map((row) => ({ ...row }));
  const lines = (text: string) => text.split("\n").map((line) => line.trim().split(/  +/));
  expect(lines(textTable(copies, { bold: "row min", decimals: 1 }))).toEqual([
    ["ccr", "width 5", "width 20"],
    ["0.0625", "*5.1", "20.1"],
    ["1", "*6.0", "21.0"],
    ["10", "*15.0"],
  ]);
  expect(lines(textTable(pivot(runs, "width", "ccr")))[0]).toEqual(["width", "ccr 0.0625", "ccr 1", "ccr 10"]);
});

test("a group's label is neither rounded, nor ranked, nor replaced by a statistic", () => {
  const runs = [0.25, 0.75].map((beta) => ({ beta, count: 7, ratio: 1 + beta }));
  expect(textTable(summarise(runs, "beta"), { decimals: 1, bold: "column min" })).toMatch(/\n0.25 .*\n0.75 /);
  const indexed = frame([{ ratio: 1 }]).setIndex({ index: [0.25] });
  expect(textTable(indexed, { decimals: 1 })).toMatch(/\n0.25 /);
  expect(() => summarise(runs, "count")).toThrow(/Cannot group by "count"/);
  const alike = [1, "1"].map((seed) => ({ graph: "g", seed, ratio: 1 }));
  expect(() => pivot(alike, "graph", "seed")).toThrow(/print alike/);
});

test("a caption and a note are LaTeX only if the user says so, and cells never are", () => {
  const [rows, caption] = [[{ a: "$x$" }], "$\\beta$, as in \\cite{heft}"];
  expect(latexTable(rows, { caption, note: caption })).not.toContain("\\cite");
  const latex = latexTable(rows, { caption, note: caption, latex: true });
  expect(latex.split(caption)).toHaveLength(3);
  expect(latex).toContain(latexText("$x$"));
});

test("row labels and Series are printed, and left-over row numbers are not", () => {
  const table = frame([5, 20, 10].map((blocks, k) => ({ blocks, name: "xyx"[k], time: k + 0.5 })));
  const path = join(scratch(), "table.csv");
  const saved = (what: Parameters<typeof saveTable>[0]) => (saveTable(what, path), readFileSync(path, "utf8"));
  expect(markdownTable(table.describe())).toContain("| median | 10.000 | 1.5 |");
  expect(saved(table.column("name").valueCounts())).toBe(",value\nx,2\ny,1\n");
  expect(saved(table.query(table.column("blocks").gt(10)))).toBe("blocks,name,time\n20,y,1.5\n");
  const byBlocks = table.loc({ columns: ["blocks", "time"] }).setIndex({ column: "blocks", drop: true });
  expect(saved(byBlocks)).toBe(",time\n5,0.5\n20,1.5\n10,2.5\n");
  expect(rowsOf(table.column("time"))).toEqual([{ time: 0.5 }, { time: 1.5 }, { time: 2.5 }]);
});

test("symbols are proper LaTeX", () => {
  expect(latexText("λ ≤ 4√(m/k), 2√2, √(a_b) Ω ∞ m² --x")).toBe(
    "$\\lambda$ $\\leq$ 4$\\sqrt{m/k}$, 2$\\sqrt{2}$, $\\surd$(a\\_b) $\\Omega$ $\\infty$ m$^{2}$ -{}-x",
  );
  expect(latexTable([{ gpu: Infinity }, { gpu: 2e-7 }])).toContain("$\\infty$ \\\\\n2.000$\\times10^{-7}$");
});

test("a caption makes a float, over both columns if need be, and a table that cannot fit says so", () => {
  const across = (count: number) => [Object.fromEntries(Array.from({ length: count }, (_, c) => [`c${c}`, 1.125]))];
  const options = { caption: "50% of τ", label: "tab:x" };
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  expect(latexTable(across(2), options)).toContain(
    "\\begin{table}\n\\centering\n\\caption{50\\% of $\\tau$}\\label{tab:x}",
  );
  expect(latexTable(across(12), options)).toMatch(/^\\begin\{table\*\}/);
  expect(warn).not.toHaveBeenCalled();
  latexTable(across(30));
  expect(warn).toHaveBeenCalledOnce();
  expect(() => latexTable(names, { label: "a}\\input{b" })).toThrow(/may only hold/);
});

test("a dataframe takes rows by name, and keeps every digit and every string", () => {
  const rows = [
    { id: "007", x: 1 },
    { x: 1.0000000001, id: "1e3" },
  ];
  const table = frame(rows);
  expect(rowsOf(table)).toEqual(rows);
  expect(table.column("x").div(2).values).toEqual([0.5, 0.50000000005]);
  expect(() => frame([{ size: 1 }])).toThrow(/"size"/);
});

test("summaries keep apart groups that Danfo would merge", () => {
  const rows = [
    { a: "x-y", b: "z", ratio: 1 },
    { a: "x", b: "y-z", ratio: 5 },
    { a: "x-y", b: "z", ratio: 3 },
  ];
  expect(summarise(rows, ["a", "b"])).toMatchObject([
    { count: 2, mean: 2, "standard error": 1 },
    { count: 1, mean: 5 },
  ]);
  expect(pivot(rows, "a", "b")).toEqual([
    { a: "x-y", z: 2 },
    { a: "x", "y-z": 5 },
  ]);
  expect(() => summarise([{ a: 1, ratio: null }], "a")).toThrow(/holds null/);
  expect(() => summarise(rows, "c")).toThrow(/no column "c"/);
});
