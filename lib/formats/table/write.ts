import type { TaskGraph } from "../../core/model/graph.js";
import { gridText } from "../../support/csv.js";
import { InputError } from "../../core/support/errors.js";
import { listed, quoted } from "../format.js";
import { parseGraph } from "../read.js";
import { idsIn } from "./id-lists.js";
import { DECLARED } from "./times.js";

export function writeTable(graph: TaskGraph, delimiter: string = ","): string {
  const refuse = (what: string): never => {
    throw new InputError(`${graph.name}: ${what} would not be read back the same from a table. Write JSON instead.`);
  };
  const headers =
    [graph.types, graph.types.map((type) => DECLARED + type)].find((names) => readsBack(names, graph.types)) ??
    refuse(`the types ${listed(graph.types)}`);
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
    ...headers,
    "predecessors",
    ...(graph.data ? ["edge_data"] : []),
  ];
  return gridText([names, ...rows], delimiter);
}

/** Whether columns with these names are read as these types. Whole numbers are the hardest case: they may be counts. */
function readsBack(names: readonly string[], types: readonly string[]): boolean {
  try {
    const text = gridText([
      ["id", ...names, "predecessors"],
      ["a", ...names.map((_, q) => q), ""],
    ]);
    const graph = parseGraph(text, { format: "csv", note: () => {} });
    return types.every((type, q) => graph.types[q]?.toLowerCase() === type.toLowerCase() && graph.times[q][0] === q);
  } catch {
    return false;
  }
}
