import { algorithmFor, type AlgorithmLike, type Conventions } from "../core/algorithms.js";
import { LpSession } from "../core/lp/solve.js";
import type { TaskGraph } from "../core/model/graph.js";
import { withNetwork } from "../core/model/network.js";
import { noteFreeCommunication, noteUnread } from "../core/notes.js";
import { Problem } from "../core/schedule.js";
import { InputError, noteUnknown } from "../core/support/errors.js";
import { SCHEDULE_OPTIONS } from "../core/support/options.js";
import { withProgress } from "../core/support/progress.js";
import { grid } from "./grid.js";

/**
 * One algorithm on every combination of processor counts. A row holds the counts, the makespan and LP*.
 *
 * @example
 * heatMap(await sweep(graph, { cpu: [8, 16, 32], gpu: [0, 1, 2, 3] }, "heft"));
 */
export async function sweep(
  graph: TaskGraph,
  counts: Readonly<Record<string, readonly number[]>>,
  algorithm: AlgorithmLike,
  options: Conventions = {},
): Promise<Record<string, number>[]> {
  if ("makespan" in counts || "lp" in counts)
    throw new InputError('A type in a sweep cannot be called "makespan" or "lp".');
  const platforms = grid(counts);
  const known = SCHEDULE_OPTIONS.filter((name) => name !== "bound");
  noteUnknown(options, known, "sweep");
  const [networked, chosen] = [withNetwork(graph, options), algorithmFor(algorithm, graph.types.length)];
  noteFreeCommunication(networked);
  noteUnread([chosen], options);
  const session = new LpSession(networked, options);
  const rows: Record<string, number>[] = [];
  await withProgress(`Sweep of ${graph.name}`, async (report) => {
    for (const platform of platforms) {
      const problem = new Problem(networked, platform, options, session);
      const { makespan } = await problem.run(chosen);
      rows.push({ ...platform, makespan, lp: await problem.lpStar() });
      report(rows.length / platforms.length);
    }
  });
  return rows;
}
