import type { TaskGraph } from "../core/model/graph.js";
import { LIMITS } from "../core/model/limits.js";
import { counted } from "../support/counted.js";
import { checkCount, fail, quoted, type Listing, type Source } from "./format.js";
import { readTimes } from "./numbers.js";
import { dataLines } from "./text.js";

/**
 * The authors' format: on each line an id, one time for each type, and the predecessors, split by commas or spaces.
 * Nothing states the number of types, but some task has no predecessor, so the shortest line gives it.
 */
export function readTrace(source: Source): Listing {
  const rows: string[][] = [];
  const lines: number[] = [];
  let shortest = 0;
  // Splitting at a plain space is much faster, and most traces have nothing else.
  const blanks = /[^\S\n ]| {2}/.test(source.text) ? /\s+/ : " ";
  for (const { line, content } of dataLines(source.text)) {
    rows.push(content.split(blanks));
    checkCount(source, line, lines.push(line));
    if (rows.at(-1)!.length < rows[shortest].length) shortest = rows.length - 1;
  }
  const types = (rows[shortest]?.length ?? 2) - 1;
  if (types === 0) fail(source, lines[shortest], `${quoted(rows[shortest][0])} is not an id followed by times.`);
  checkCount(source, lines[shortest], types, "types", LIMITS.types);
  // The first task of a trace has no predecessor, so a fraction or a -1 where one would be is one more time.
  if (/^(-1|\d+\.\d+)$/.test(rows[0]?.[types + 1])) {
    fail(source, lines[shortest], `there are ${types} time(s) here, but more on line ${lines[0]}.`);
  }
  const lineOf = (row: number): number => lines[row];
  const columns = Array.from({ length: types }, (_, q) => ({ name: "", cells: rows.map((fields) => fields[q + 1]) }));
  const { times, unit } = readTimes(source, columns, rows.length, lineOf);
  const tasks = rows.map((fields, row) => {
    const list = fields.length === types + 2 ? fields[types + 1] : fields.slice(types + 1).join(",");
    return { id: fields[0], times: times[row], predecessors: list.match(/[^,]+/g) ?? [] };
  });
  const withoutEdges = `Each line was read as an id and ${counted(types, "time")}. If it is an edge, give --format edges. A matrix of times needs --edges.`;
  const timesFrom = columns.map((_, q) => `field ${q + 2}`);
  return { format: "trace", tasks, lineOf, unit, timesFrom, withoutEdges };
}

/** The format has whole numbers for ids. Unless the graph's all are, tasks are numbered from 1 instead. */
export function writeTrace(graph: TaskGraph): string {
  const ids = hasTraceIds(graph) ? graph.ids : graph.ids.map((_, j) => j + 1);
  const lines = ids.map((id, j) => {
    const times = graph.times.map((column) => (column[j] === Infinity ? -1 : column[j]));
    return `${[id, ...times, graph.predecessors[j].map((i) => ids[i]).join(",")].join(" ").trimEnd()}\n`;
  });
  return lines.join("");
}

export function hasTraceIds(graph: TaskGraph): boolean {
  return graph.ids.every((id) => /^\d+$/.test(id));
}
