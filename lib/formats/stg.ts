import { taskGraph, type Task } from "../core/model/graph.js";
import { longestPath } from "../core/model/paths.js";
import { checkCount, fail, quoted, type Listing, type Source } from "./format.js";
import { dataLines, lineAt } from "./text.js";

/**
 * The Standard Task Graph format: the number of tasks, then for each one, and for a dummy entry and exit, its id, its
 * time, its number of predecessors and their ids. With communication costs, each predecessor has a line of its own.
 */
export function readStg(source: Source): Listing {
  const rows = dataLines(source.text);
  let line = 1;
  const next = (): number[] | undefined => {
    const row = rows.next().value;
    if (!row) return undefined;
    line = row.line;
    return row.content
      .split(/\s+/)
      .map((field: string) =>
        /^\d+(\.\d+)?$/.test(field) ? +field : fail(source, line, `${quoted(field)} is no number.`),
      );
  };
  const count = next()?.[0] ?? 0;
  checkCount(source, line, count);

  const tasks: Task[] = [];
  const lines: number[] = [];
  for (let fields = next(); fields; fields = next()) {
    const [id, time, stated] = fields;
    const predecessors = fields.slice(3);
    let data: Record<number, number> | undefined;
    checkCount(source, line, lines.push(line));
    while (fields.length === 3 && predecessors.length < stated) {
      const pair = next();
      if (pair?.length !== 2) break;
      predecessors.push(pair[0]);
      (data ??= {})[pair[0]] = pair[1];
    }
    if (predecessors.length !== stated) {
      fail(source, lines.at(-1)!, `task ${id} needs a time, a number of predecessors, and that many ids.`);
    }
    tasks.push({ id, times: [time], predecessors, data });
  }
  if (tasks.length !== count + 2) {
    fail(source, line, `the file announces ${count} tasks and 2 dummies, but lists ${tasks.length} in all.`);
  }
  const dataFrom = tasks.some(({ data }) => data) ? "the communication costs" : undefined;
  if (!dataFrom) checkCriticalPath(source, tasks, lines);
  return { format: "STG", dataFrom, tasks, lineOf: (position) => lines[position] };
}

function checkCriticalPath(source: Source, tasks: readonly Task[], lines: readonly number[]): void {
  const trailer = /^#[ \t]*CP Length[ \t]*:[ \t]*([\d.]+)/m.exec(source.text);
  if (!trailer) return;
  const graph = taskGraph(tasks, { locate: (position) => `${source.file}, line ${lines[position]}` });
  const length = longestPath(graph, graph.times[0]);
  if (Math.abs(length - Number(trailer[1])) > 1e-6 * length) {
    fail(
      source,
      lineAt(source.text, trailer.index),
      `the critical path is given as ${trailer[1]}, but it is ${length}.`,
    );
  }
}
