import type { TaskGraph } from "../core/model/graph.js";
import type { NetworkOptions } from "../core/model/network.js";
import type { Provenance } from "./results.js";

export type Cells = NonNullable<TaskGraph["parameters"]>;

/** The columns of results and ratios, and what a dataframe hides. A parameter of such a name becomes `graph_NAME`. */
const TAKEN = [
  ...(["source", "instance", "application", "platform", "algorithm", "makespan", "lp", "bound", "seconds"] as const),
  ...(["over", "ratio", "size", "index", "values", "columns", "shape", "dtypes", "__proto__"] as const),
] as const;

/** The columns that the parameters of graphs become, if their type says which they are, as that of `grid` does. */
export type ColumnsOf<Graph> = Graph extends { readonly parameters: infer Known }
  ? { readonly [Name in keyof Known as Name extends (typeof TAKEN)[number] ? `graph_${Name}` : Name]: Known[Name] }
  : unknown;

/** What is known of an instance. */
export interface Facts {
  readonly name: string;
  readonly parameters?: Cells;
  /** These become columns only if they differ between instances. */
  readonly setting: Cells;
}

export interface Description {
  /** A name for each instance: one of its own, if anything tells it from the others. */
  readonly names: string[];
  /** What the rows of each hold besides the usual columns. */
  readonly cells: Cells[];
  readonly parameters: NonNullable<Provenance["parameters"]>;
}

/**
 * Makes columns of the instances' parameters, and of what differs between their settings. Instances of one name are
 * told apart by those, as in `potrf bandwidth=10`. `measures` are further columns whose names are taken.
 */
export function describe(all: readonly Facts[], measures: readonly string[]): Description {
  const taken = [...TAKEN, ...measures];
  const settings = varying(all.map(({ setting }) => setting));
  const entries = all.map(({ parameters }, k) =>
    Object.entries({ ...parameters, ...settings[k] })
      .filter(([, value]) => (value ?? "") !== "")
      .map(([name, value]) => [taken.includes(name) ? `graph_${name}` : name, value] as const),
  );
  // A file cannot tell 7 from "7", so one text makes a column of text.
  const kinds = new Map<string, "number" | "string">();
  for (const [name, value] of entries.flat()) {
    if (kinds.get(name) !== "string") kinds.set(name, typeof value === "number" ? "number" : "string");
  }
  const cells = entries.map((list) =>
    Object.fromEntries(list.map(([name, value]) => [name, kinds.get(name) === "string" ? String(value) : value])),
  );

  const names = all.map(({ name }) => name);
  const namesakes = new Map<string, number[]>(names.map((name) => [name, []]));
  names.forEach((name, k) => namesakes.get(name)!.push(k));
  for (const [name, group] of namesakes) {
    varying(group.map((k) => cells[k])).forEach((differences, place) => {
      names[group[place]] = [name, ...wordsOf(differences)].join(" ");
    });
  }
  return { names, cells, parameters: Object.fromEntries(kinds) };
}

export function wordsOf(cells: Cells): string[] {
  return Object.entries(cells).map((entry) => entry.join("="));
}

/** Without the values that all have in common. */
function varying(all: readonly Cells[]): Cells[] {
  const common = Object.keys(all[0] ?? {}).filter((name) => all.every((one) => one[name] === all[0][name]));
  return all.map((one) => Object.fromEntries(Object.entries(one).filter(([name]) => !common.includes(name))));
}

/** Written as the flags are. No network is one without limit or latency. */
export function networkCells(network: NetworkOptions): Cells {
  const { bandwidth = Infinity, latency = 0, sharedMemory = [], edgeRank = "distinct" } = network;
  const cell = (value: typeof latency): string | number => (typeof value === "number" ? value : value.join("/"));
  return { bandwidth: cell(bandwidth), latency: cell(latency), sharedMemory: String(sharedMemory), edgeRank };
}
