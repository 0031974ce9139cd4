// Writes the sources that article.sh builds: ieee.tex with every figure and table, and plain.tex, whose columns are
// narrower and whose letters are wider, with every table.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { argv } from "node:process";
import {
  balancePlot,
  comparePairs,
  pairwise,
  pivot,
  ratios,
  saveFigure,
  saveTable,
  storedResults,
  summarise,
} from "hetsched";

const [figures, tables, out] = argv.slice(2);
const parts = join(out, "parts");
mkdirSync(parts, { recursive: true });
const filesIn = (folder, extension) => readdirSync(folder).filter((name) => name.endsWith(extension));
for (const [folder, extension] of [
  [figures, ".pdf"],
  [tables, ".tex"],
]) {
  const names = filesIn(folder, extension);
  if (names.length === 0) throw new Error(`There is no ${extension} file in ${folder}.`);
  for (const name of names) copyFileSync(join(folder, name), join(parts, name));
}

const online = storedResults("online");
const runs = ratios(online, { of: ["er-ls", "eft", "greedy"] });
const potri = runs.query(runs.column("application").eq("potri"));
for (const font of ["Times", "Helvetica", "Computer Modern"]) {
  await saveFigure(balancePlot(potri), join(parts, `font-${font.replace(" ", "-")}.pdf`), { font });
}

const own = (name, table, options) =>
  saveTable(table, join(parts, `own-${name}.tex`), { caption: `${name}: τ ≤ √(m/k), 95%`, label: name, ...options });
own("winners", pivot(ratios(online), "application", "algorithm"), { decimals: 2, bold: "row min" });
own("pairs", comparePairs(online, { over: "er-ls", mean: "geometric" }), { decimals: 3 });
own("pairwise", pairwise(online, { of: ["er-ls", "eft", "greedy"] }), {
  decimals: 1,
  caption: "With $\\beta \\leq 1$, beside Table~\\ref{winners}.",
  latex: true,
});
own("summary", summarise(runs, "algorithm"), { bold: "column min", among: ["mean", "max"] });
own("labels", potri.describe());
const awkward = [
  "αβγδεζηθικλμ νξοπρςστυφχψω",
  "ΑΒΓΔΕΖΗΘΙΚΛΜ ΝΞΟΠΡΣΤΥΦΧΨΩ",
  "[√2 √m √(m/k) ∞ ≤ ≥ ≠ ≈ ± × → m² x₁",
  '* \\input{x} & 5% #1 $2 a_b ~^<>| "q" `q --flag é ß',
  "A sentence that is far too long for one line of one column, and so has to be wrapped.",
];
const sizes = [-1.5e-9, 5040.2, 1.116, Infinity, 1e12];
own(
  "awkward",
  awkward.map((text, k) => ({ "text, λ": text, value: sizes[k] })),
  { bold: "column min" },
);

const float = (kind, wide, name, inside) => {
  const environment = kind + (wide ? "*" : "");
  const caption = `\\caption{${name.replaceAll("_", " ")}}`;
  const lines = kind === "table" ? [caption, inside] : [inside, caption];
  return [`\\begin{${environment}}\\centering`, ...lines, `\\end{${environment}}`].join("\n");
};
const figureFloats = filesIn(parts, ".pdf").map((name) => {
  const width = Number(readFileSync(join(parts, name), "latin1").match(/MediaBox \[0 0 ([\d.]+)/)[1]);
  // A figure keeps its own size, give or take the 0.4% between PDF's points and TeX's.
  return float("figure", width > 252, name, `\\includegraphics[width=${width}pt]{parts/${name}}`);
});
const tableFloats = filesIn(parts, ".tex").map((name) => {
  const [text, input] = [readFileSync(join(parts, name), "utf8"), `\\input{parts/${name}}`];
  return text.includes("\\caption") ? input : float("table", text.includes("table*"), name, input);
});

function write(name, documentClass, floats) {
  const prose = "This text gives the size and the face of the page, beside which its figures and tables are judged. ";
  const lines = [
    `\\documentclass${documentClass}`,
    "\\usepackage{booktabs,graphicx}\\extrafloats{200}",
    "\\begin{document}\\sloppy",
    "Table~\\ref{winners} has its winners in bold.\n",
    ...floats.map((text) => `${text}\n${prose.repeat(2)}\n`),
    "\\end{document}\n",
  ];
  writeFileSync(join(out, `${name}.tex`), lines.join("\n"));
}
write("ieee", "[conference]{IEEEtran}", [...figureFloats, ...tableFloats]);
write("plain", "[twocolumn]{article}", tableFloats);
