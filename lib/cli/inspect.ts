import { inspectGraph } from "../formats/inspect.js";
import type { GraphFile } from "../formats/read.js";
import { lengthOf, networkFlags, originOfTimes } from "../formats/report.js";
import { countsOf } from "../core/model/platform.js";
import { rounded } from "../core/support/numbers.js";
import { textTable } from "../tables/text.js";

const MOST_KINDS = 30;

/** What `inspect` prints. */
export function inspection(file: GraphFile, { json, platform }: { json?: boolean; platform?: string }): string {
  const { graph, ...understood } = file;
  const { format, unit, dataFrom, recorded, remarks } = understood;
  const facts = inspectGraph(graph);
  const counts = platform === undefined ? undefined : countsOf(graph, platform);
  const types = facts.types.map(({ type, ...rest }, q) => ({
    type,
    ...(counts && { processors: counts[q] }),
    ...rest,
  }));
  if (json) return JSON.stringify({ name: graph.name, ...understood, ...facts, types });

  const { tasks, edges, sources, sinks, depth, width, work, criticalPath, data, kinds } = facts;
  const time = (value: number): string => `${rounded(value, 9)}${unit ? ` ${unit}` : ""}`;
  const lines = Object.entries({
    ...{ name: graph.name, format, times: originOfTimes(file), tasks, edges, sources, sinks, depth, width },
    work: `${time(work)}, with each task on its fastest type`,
    "critical path": time(criticalPath),
    parallelism: criticalPath > 0 ? rounded(work / criticalPath, 3) : undefined,
    "data on edges": data === undefined ? "none" : `${rounded(data, 9)} from ${dataFrom}`,
    "recorded run": recorded && lengthOf(recorded, unit),
    "its links": recorded?.network && networkFlags(recorded),
  }).filter(([, value]) => value !== undefined);
  const list = [...lines, ...remarks.map((remark) => ["remark", remark])].map(([name, value]) =>
    `${name.padEnd(14)} ${value}`.replace(/\p{Cc}/gu, "·"),
  );
  // The trip through JSON drops the columns that have no value.
  const filled = (rows: readonly object[]): string => textTable(JSON.parse(JSON.stringify(rows)), { digits: 6 });
  const more = kinds.length > MOST_KINDS ? `\nand ${kinds.length - MOST_KINDS} more kinds, which --json lists` : "";
  return [
    list.join("\n"),
    filled(types),
    ...(graph.kinds.some(Boolean) ? [filled(kinds.slice(0, MOST_KINDS)) + more] : []),
  ].join("\n\n");
}
