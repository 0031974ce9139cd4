import { join, relative } from "node:path";
import { storedResults } from "../experiments/results.js";
import { claims, toleranceNote, type PaperResults } from "../experiments/statistics/claims.js";
import { ratioRows } from "../experiments/statistics/ratios.js";
import type { Study } from "../jupyter/study.js";
import { summarise } from "../tables/summary.js";
import { saveTable, textTable } from "../tables/text.js";

const DECIMALS = { decimals: 3 };
const LITERAL_NOTE =
  "Literal: stored results with ready arrivals, and with GLPK's own vertex on four platforms an instance. " +
  "Open: the other platforms could decide it.";

function literalResults(): PaperResults {
  return {
    "offline-2": storedResults("offline-2-literal"),
    "offline-3": storedResults("offline-3-literal"),
    online: storedResults("online-literal"),
  };
}

/** Saves the table of the paper's claims, and prints what `reproduce` found. */
export function report(study: Study, all: PaperResults): void {
  // The literal setting takes an hour, so it is stored. It can only stand beside a whole run on the traces.
  const literal = study.source === "traces" && !study.quick ? literalResults() : undefined;
  const verdicts = claims(all, literal);
  const note = [study.description, ...(literal ? [LITERAL_NOTE] : []), toleranceNote()].join(" ");
  saveTable(verdicts, join(study.results, "claims.md"), { ...DECIMALS, note });
  // A printed page has no room for a sentence in each row.
  const causes = [...new Set(verdicts.map(({ cause }) => cause).filter(Boolean))];
  const marks = new Map(causes.map((cause, k) => [cause, `(${String.fromCharCode(97 + k)})`]));
  const marked = verdicts.map((row) => ({ ...row, cause: marks.get(row.cause) }));
  const key = causes.map((cause) => `${marks.get(cause)} ${cause}`);
  saveTable(marked, join(study.results, "claims.tex"), { ...DECIMALS, note: [...key, note].join(" ") });
  const brief = verdicts.map((row) => Object.fromEntries(Object.entries(row).filter(([column]) => column !== "cause")));
  console.log(`\nThe paper's claims (causes are in claims.md)\n\n${textTable(brief, DECIMALS)}`);

  const means = Object.entries(all).flatMap(([campaign, results]) =>
    summarise(ratioRows(results), "algorithm").map((row) => ({
      campaign,
      ...Object.fromEntries(["algorithm", "mean", "95% low", "95% high", "max"].map((name) => [name, row[name]])),
    })),
  );
  const shown = (path: string): string => (relative(".", path).startsWith("..") ? path : relative(".", path));
  console.log(`\nMakespan / LP*\n\n${textTable(means, DECIMALS)}\n`);
  console.log(`${study.description}\nFigures: ${shown(study.figures)}\nResults and tables: ${shown(study.results)}`);
}
