import type { TaskGraph } from "../../core/model/graph.js";
import { gridText } from "../../support/csv.js";
import { InputError } from "../../core/support/errors.js";
import { listed, quoted } from "../format.js";
import { parseGraph } from "../read.js";
import { idsIn } from "./id-lists.js";

export function writeTable(graph: TaskGraph, delimiter: string = ","): string {
  const refuse = (what: string): never => {
    throw new InputError(`${graph.name}: ${what} would not be read back the same from a table. Write JSON instead.`);
  };
  if (!readsBack(graph.types)) refuse(`the types ${listed(graph.types)}`);
  const ids = new Set(graph.ids);
  const withKinds = graph.kinds.some(Boolean);
  // A column that is empty throughout would not be taken for a type.
  const never = graph.times.map((column) => (column.every((time) => time === Infinity) ? "inf" : ""));
  let edge = 0;
  const rows = graph.ids.map((id, j) => {
    if (id !== id.trim() || id.includes("\r")) refuse(`the id ${quoted(id)}`);
    const before = graph.predecessors[j].map((i) => graph.ids[i]);
    const cell = before.join(before.some((other) => /[\s,]/.test(other)) ? ";" : " ");
    if (idsIn(cell, ids)?.join("\0") !== before.join("\0")) refuse(`the predecessors of ${quoted(id)}`);
    const times = graph.times.map((column, q) => (column[j] === Infinity ? never[q] : column[j]));
    const data = graph.data ? [graph.data.subarray(edge, (edge += before.length)).join(" ")] : [];
    return [id, ...(withKinds ? [graph.kinds[j]] : []), ...times, cell, ...data];
  });
  const names = [
    "id",
    ...(withKinds ? ["kind"] : []),
    ...graph.types,
    "predecessors",
    ...(graph.data ? ["edge_data"] : []),
  ];
  return gridText([names, ...rows], delimiter);
}

/** Whether columns with these names are all read as types, and their times left as they are. */
function readsBack(types: readonly string[]): boolean {
  try {
    const text = gridText([
      ["id", ...types, "predecessors"],
      ["a", ...types.map(() => 2.5), ""],
    ]);
    const { times } = parseGraph(text, { format: "csv", note: () => {} });
    return times.length === types.length && times.every(([time]) => time === 2.5);
  } catch {
    return false;
  }
}
