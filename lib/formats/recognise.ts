import { InputError } from "../core/support/errors.js";
import { fail, quoted, type Source } from "./format.js";
import { suggestsTimes } from "./names.js";
import { numberOf } from "./numbers.js";
import { columnFor, endsOf } from "./table/columns.js";
import { cutter, findHeader } from "./table/grid.js";
import { openingLines } from "./text.js";

export const FORMATS = ["csv", "json", "trace", "dot", "stg", "dax", "starpu", "edges"] as const;
export type Format = (typeof FORMATS)[number];

/** Formats of this field that we do not read, and that could pass for one that we do. */
const FOREIGN = {
  TGFF: /^@(HYPERPERIOD|TASK_GRAPH|GRAPH)\b/m,
  GML: /^graph\s*\[\s*(directed|node|id|label|comment|multigraph)\s+[^\s=]/m,
  Mermaid: /^(flowchart|graph) (TB|TD|BT|LR|RL)[; ]*$(?!\s*\{)/m,
  "Matrix Market": /^%%MatrixMarket/,
  Pajek: /^\*vertices \d/im,
  PSPLIB: /^PRECEDENCE RELATIONS:/m,
  YAML: /^(pegasus|cwlVersion|apiVersion): /m,
};
const TRACE_LINE = /^\S+\s+([-−+]?[\d.,]|\+?inf|∞|#?n\/?a|-(\s|$))/i;

/** A file's format, from the way it opens. */
export function recognise(source: Source): Format {
  const { text, file } = source;
  const lines = openingLines(text, 20);
  if (lines.length === 0) throw new InputError(`${file}: the file is empty.`);
  const [{ content }, opening] = [lines[0], text.slice(0, 100_000)];
  if (/^(\{|\[\s*([[{"\]]|$))/.test(content)) return "json";
  if (/^<([?!]|[\w:]+[\s>][^,;\t]*$|[\w:]+$|(\w+:)?adag)/.test(content)) return "dax";
  if (/^(strict\s+)?(di)?graph(\s*"[^"]*"|\s+[^\s{]+)?\s*\{/i.test(withoutComments(opening))) return "dot";
  if (/^%?\w+: /.test(content) && /^(JobId|NbWorkers): /m.test(opening)) return "starpu";

  const rows = lines.map(({ content }) => content.slice(0, 1000)).map(cutter(opening));
  const header = findHeader(source);
  if (headsEdges(rows)) return "edges";
  const odd = lines.find(({ content }) => !TRACE_LINE.test(content));
  const [isStg, isTrace] = [/^\d+$/.test(content), !odd && /^[^\s,;]+\s/.test(content)];
  // A comment in a trace or an STG file may list its columns.
  const commented = header && (isStg || isTrace) && /^ *# *[^\s,;|]/.test(opening.slice(header.start));
  if (header && !commented) return "csv";
  const foreign = Object.entries(FOREIGN).find(([, pattern]) => pattern.test(opening))?.[0];
  if (!foreign && /^[ \t]*(\/\*.*\*\/[ \t]*)?(strict[ \t]+)?(di)?graph\b/im.test(opening)) return "dot";
  // Given its edges, any block of numbers is a matrix of times. A trace's lines differ in length.
  if (source.edges && !foreign && (!isTrace || rows.every(({ length }) => length === rows[0].length))) return "csv";
  if (isStg) return "stg";
  if (!foreign && areEdges(rows, isTrace, text)) return "edges";
  if (!foreign && isTrace) return "trace";
  const { line, content: shown } = (!foreign && odd) || lines[0];
  return fail(
    source,
    line,
    `${foreign ? `this looks like ${foreign}, which is` : `${quoted(shown)} is in`} no format that we read. A table needs a header such as id,cpu,gpu,predecessors, ` +
      "and a matrix of times needs --edges. The other formats are JSON, WfFormat, DAX, DOT, STG, StarPU's tasks.rec, edge lists and the authors' traces.",
  );
}

function withoutComments(text: string): string {
  return text
    .replace(/\/\*[^]*?(\*\/|$)|(\/\/|^#).*|"[^"\n]*"/g, (found) => (found[0] === '"' ? found : " "))
    .replace(/^#.*/gm, "")
    .trimStart();
}

/** `source,target` heads a table of edges. So does `task,depends on`, if a task has several rows. */
function headsEdges([names, ...rows]: readonly string[][]): boolean {
  if (!endsOf(names)) return false;
  const id = columnFor(names, "id");
  if (id === undefined) return !names.some(suggestsTimes);
  return names.length === 2 && new Set(rows.map((cells) => cells[id])).size < rows.length;
}

/** Pairs, perhaps with a number. Where they could be a trace too, only an id that is repeated tells. */
function areEdges(rows: readonly string[][], isTrace: boolean, text: string): boolean {
  const { length } = rows[0];
  if (
    length < 2 ||
    length > 3 ||
    rows.some((cells) => cells.length !== length || (cells[2] && !(numberOf(cells[2]) >= 0)))
  )
    return false;
  if (!isTrace) return rows.length > 1 || text.includes("->");
  return (
    /\}$/m.test(text.slice(0, 1000)) ||
    (new Set(rows.map(([from]) => from)).size < rows.length && rows.every(([, to]) => /^\d+$/.test(to)))
  );
}
