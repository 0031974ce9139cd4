import type { TaskGraph } from "../core/model/graph.js";
import { changed } from "../core/model/links.js";
import type { NetworkOptions } from "../core/model/network.js";
import { networkOptionsOf } from "./inputs.js";
import type { Provenance } from "./results.js";

type Parameters = NonNullable<TaskGraph["parameters"]>;

/** The columns of results and ratios, and what a dataframe hides. A parameter of such a name becomes `graph_NAME`. */
const TAKEN = [
  ...["source", "instance", "application", "platform", "algorithm", "makespan", "lp", "bound", "seconds"],
  ...["over", "ratio", "size", "index", "values", "columns", "shape", "dtypes", "__proto__"],
];

/** A user's graphs as a campaign lists them. */
export interface OwnGraphs {
  /** Each under a name of its own, if anything tells it from the others. */
  readonly graphs: TaskGraph[];
  /** What the rows of each hold besides the usual columns. */
  readonly cells: Parameters[];
  readonly parameters: NonNullable<Provenance["parameters"]>;
}

/**
 * Makes columns of the graphs' parameters, and of what differs between their networks. Graphs of one name are told apart
 * by those, as in `potrf bandwidth=10`.
 */
export function describeGraphs(given: readonly TaskGraph[]): OwnGraphs {
  const networks = varying(given.map(({ network, types }) => networkCells(networkOptionsOf(network, types))));
  const entries = given.map((graph, k) =>
    Object.entries({ ...graph.parameters, ...networks[k] })
      .filter(([, value]) => (value ?? "") !== "")
      .map(([name, value]) => [TAKEN.includes(name) ? `graph_${name}` : name, value] as const),
  );
  // A file cannot tell 7 from "7", so one text makes a column of text.
  const kinds = new Map<string, "number" | "string">();
  for (const [name, value] of entries.flat()) {
    if (kinds.get(name) !== "string") kinds.set(name, typeof value === "number" ? "number" : "string");
  }
  const cells = entries.map((list) =>
    Object.fromEntries(list.map(([name, value]) => [name, kinds.get(name) === "string" ? String(value) : value])),
  );

  const graphs = [...given];
  const namesakes = new Map<string, number[]>(given.map(({ name }) => [name, []]));
  given.forEach(({ name }, k) => namesakes.get(name)!.push(k));
  for (const [name, group] of namesakes) {
    varying(group.map((k) => cells[k])).forEach((differences, place) => {
      const words = Object.entries(differences).map((entry) => entry.join("="));
      if (words.length > 0) graphs[group[place]] = changed(given[group[place]], { name: [name, ...words].join(" ") });
    });
  }
  return { graphs, cells, parameters: Object.fromEntries(kinds) };
}

/** Without the values that all have in common. */
function varying(all: readonly Parameters[]): Parameters[] {
  const common = Object.keys(all[0] ?? {}).filter((name) => all.every((one) => one[name] === all[0][name]));
  return all.map((one) => Object.fromEntries(Object.entries(one).filter(([name]) => !common.includes(name))));
}

/** Written as the flags are. No network is one without limit or latency. */
function networkCells(network: NetworkOptions): Parameters {
  const { bandwidth = Infinity, latency = 0, sharedMemory = [], edgeRank = "distinct" } = network;
  const cell = (value: typeof latency): string | number => (typeof value === "number" ? value : value.join("/"));
  return { bandwidth: cell(bandwidth), latency: cell(latency), sharedMemory: String(sharedMemory), edgeRank };
}
