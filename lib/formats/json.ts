import { tasksOf, type TaskGraph } from "../core/model/graph.js";
import { quoted, type Listing, type Source } from "./format.js";
import { JsonDocument } from "./json-document.js";
import { findNodeLink, readNodeLink } from "./node-link.js";
import { readWfFormat } from "./workflows/wfformat.js";

const FORMAT = "hetsched-graph";

/** Our own JSON, WfFormat, or nodes and links. */
export function readJson(source: Source): Listing {
  const document = new JsonDocument(source);
  const { format, workflow } = Object(document.value) as Record<string, unknown>;
  if (workflow !== undefined) return readWfFormat(document, source);
  if (format === FORMAT) return readOurs(document);
  const layout = findNodeLink(document);
  if (layout) return readNodeLink(document, source, layout);
  const known = `"format": "${FORMAT}", nor a "workflow", nor "tasks" and "dependencies", nor "nodes" and "links"`;
  return document.fail(["format"], `this JSON is no format that we read: it has neither ${known}.`);
}

function readOurs(document: JsonDocument): Listing {
  const { version } = document.value as Record<string, unknown>;
  if (version !== 1 && version !== 2 && version !== 3) {
    document.fail(["version"], `the version is ${JSON.stringify(version)}, but this hetsched reads versions 1 to 3.`);
  }
  const listing = document.as((z) => {
    const id = z.union([z.string(), z.number()], "expected a string or a number");
    // z.record would drop the data from a task called __proto__.
    const amounts = (data: unknown): boolean =>
      Object(data) === data &&
      !Array.isArray(data) &&
      Object.values(data!).every((amount) => typeof amount === "number");
    const sizes = z.custom<Record<string, number>>(amounts, "expected a size for each handle's id").optional();
    // Strict, because a misspelt "predecessors" would otherwise drop edges without a word.
    const task = z.strictObject({
      id,
      kind: z.string().optional(),
      times: z.array(z.number().nullable()),
      predecessors: z.array(id).optional(),
      data: z.custom<Record<string, number>>(amounts, "expected an amount for each predecessor's id").optional(),
      handles: z.strictObject({ reads: sizes, writes: sizes }).optional(),
      priority: z.number().optional(),
    });
    return z.object({
      name: z.string().optional(),
      family: z.string().optional(),
      parameters: z.record(z.string(), id).optional(),
      types: z.array(z.string()),
      tasks: z.array(task),
    });
  });
  listing.tasks.forEach(({ data, predecessors = [] }, position) => {
    const known = data && new Set(predecessors.map(String));
    const stray = known && Object.keys(data).find((id) => !known.has(id));
    if (stray !== undefined)
      document.fail(["tasks", position], `there is data from ${quoted(stray)}, which is no predecessor.`);
  });
  const dataFrom = listing.tasks.some(({ data }) => data) ? '"data"' : undefined;
  return {
    ...listing,
    format: `hetsched JSON ${version}`,
    dataFrom,
    lineOf: (position) => document.lineOf(["tasks", position]),
  };
}

/**
 * One task a line, so that the file reads and compares well. It has the lowest version that can hold the graph: data on
 * edges need 2, and handles or priorities need 3.
 */
export function writeJson(graph: TaskGraph): string {
  const { name, family, parameters, types, data, handles, priorities } = graph;
  const version = handles || priorities ? 3 : data?.length ? 2 : 1;
  const head = Object.entries({ format: FORMAT, version, name, family, parameters, types });
  const fields = head.flatMap(([key, value]) => (value === undefined ? [] : `  "${key}": ${JSON.stringify(value)},\n`));
  const tasks = tasksOf(graph).map((task) => `    ${JSON.stringify(task)}`);
  return `{\n${fields.join("")}  "tasks": [\n${tasks.join(",\n")}\n  ]\n}\n`;
}
