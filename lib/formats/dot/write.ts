import type { TaskGraph } from "../../core/model/graph.js";
import { InputError } from "../../core/support/errors.js";
import { quoted } from "../format.js";

export function writeDot(graph: TaskGraph): string {
  const odd = graph.types.find((type) => /,|^\s|\s$|^$/.test(type));
  if (odd !== undefined)
    throw new InputError(`${graph.name}: DOT cannot hold the type ${quoted(odd)}. Write JSON instead.`);
  const quote = (value: string | number): string =>
    `"${String(value).replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n").replaceAll("\r", "\\r")}"`;
  const nodes = graph.ids.map((id, j) => {
    const times = graph.types.map((type, q) => `${quote(`time_${type}`)}=${quote(graph.times[q][j])}`);
    return `  ${quote(id)} [${[...(graph.kinds[j] ? [`kind=${quote(graph.kinds[j])}`] : []), ...times].join(", ")}];\n`;
  });
  let edge = 0;
  const data = (): string => (graph.data ? ` [data=${quote(graph.data[edge++])}]` : "");
  const edges = graph.ids.flatMap((id, j) =>
    graph.predecessors[j].map((i) => `  ${quote(graph.ids[i])} -> ${quote(id)}${data()};\n`),
  );
  return `digraph ${quote(graph.name)} {\n  types=${quote(graph.types.join())};\n${nodes.join("")}${edges.join("")}}\n`;
}
