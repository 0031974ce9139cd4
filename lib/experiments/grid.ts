import type { TaskGraph } from "../core/model/graph.js";
import { changed } from "../core/model/links.js";
import { InputError } from "../core/support/errors.js";

/** One value for each option: one of its list, or the only one. */
export type GridPoint<Axes> = {
  -readonly [Name in keyof Axes]: Axes[Name] extends readonly (infer Value)[] ? Value : Axes[Name];
};

/** The options that have a list, as columns of results. */
export type GridColumns<Axes> = {
  readonly [
    Name in keyof Axes as Axes[Name] extends readonly unknown[] ? Name : never
  ]: Axes[Name] extends readonly number[] ? number : string;
};

/**
 * Every combination of the values listed, the last option varying fastest. An option without a list is fixed. Given a
 * generator, it returns the graph of each combination. The values are among its parameters, and so reach a campaign's rows.
 *
 * @example
 * grid({ cpu: [8, 16], gpu: 2 }); // [{ cpu: 8, gpu: 2 }, { cpu: 16, gpu: 2 }]
 * grid({ layers: 4, width: [5, 20], seed: [1, 2, 3] }, layered).length; // 6
 */
export function grid<const Axes extends object>(axes: Axes): GridPoint<Axes>[];
export function grid<const Axes extends object>(
  axes: Axes,
  generator: (options: GridPoint<Axes>) => TaskGraph,
): (TaskGraph & { readonly parameters: GridColumns<Axes> })[];
export function grid(axes: object, generator?: (options: never) => TaskGraph): object[] {
  let points: Record<string, unknown>[] = [{}];
  for (const [name, given] of Object.entries(axes)) {
    const values: unknown[] = Array.isArray(given) ? given : [given];
    if (values.length === 0) throw new InputError(`The grid has no value for ${name}.`);
    points = points.flatMap((point) => values.map((value) => ({ ...point, [name]: value })));
  }
  if (!generator) return points;
  const listed = Object.entries(axes).filter(([, given]) => Array.isArray(given));
  return points.map((point) => {
    const graph = generator(point as never);
    const parameters = Object.fromEntries(listed.map(([name]) => [name, cellOf(point[name])]));
    return changed(graph, { parameters: { ...graph.parameters, ...parameters } });
  });
}

function cellOf(value: unknown): string | number {
  if (typeof value === "function") return value.name;
  return typeof value === "number" || typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}
