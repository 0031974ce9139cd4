import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { benchmark } from "../instances/benchmark.js";
import type { TaskGraph } from "../core/model/graph.js";
import { transitiveReduction } from "../core/model/reduction.js";
import { packagePath } from "../support/files.js";
import { loadInstance } from "./load-instance.js";

export interface TraceFacts {
  readonly types: number;
  readonly instance: string;
  readonly application: string;
  readonly tasks: number;
  readonly edges: number;
  /** Edges that a longer path implies. */
  readonly transitive: number;
  readonly sources: number;
  /** Tasks that run on CPUs only, though their kernel has a GPU version. */
  readonly stranded: number;
  /** Whether the reduced graph is, task for task, the one that we generate. */
  readonly matches: boolean;
}

/** A few counts for each of the authors' files. Without their folder, it returns the table that comes with hetsched. */
export function traceFacts(traces?: string): TraceFacts[] {
  if (traces === undefined) {
    const table = readFileSync(packagePath("data", "trace-facts.csv"), "utf8");
    return Papa.parse<TraceFacts>(table, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
  }
  const edgesOf = ({ predecessors }: TaskGraph): number => predecessors.reduce((sum, list) => sum + list.length, 0);
  return [...benchmark(2, { traces }), ...benchmark(3, { traces })].map((instance) => {
    const graph = loadInstance(instance);
    const [reduced, ours] = [graph, loadInstance({ ...instance, path: undefined })].map(transitiveReduction);
    const cpuOnly = (j: number): boolean => graph.times.every((column, q) => q === 0 || column[j] === Infinity);
    return {
      types: instance.types,
      instance: instance.name,
      application: instance.application,
      tasks: graph.size,
      edges: edgesOf(graph),
      transitive: edgesOf(graph) - edgesOf(reduced),
      sources: graph.predecessors.filter((list) => list.length === 0).length,
      stranded: graph.kinds.filter((kind, j) => cpuOnly(j) && !["getrf", "potrf", "trtri", "lauum"].includes(kind))
        .length,
      matches: JSON.stringify(reduced.predecessors) === JSON.stringify(ours.predecessors),
    };
  });
}
