import { withData, type TaskGraph } from "../../model/graph.js";
import { linksOf, withLinks } from "../../model/links.js";
import { byPriority } from "../../model/paths.js";
import type { Schedule } from "../../model/schedule.js";
import { InsertionSchedule } from "../../offline/insertion.js";
import { retime, startOrder } from "../../offline/retime.js";
import { logUniform, type Random } from "../../support/random.js";

/**
 * Schedules a graph from a schedule of its reverse: the tasks that ended last go first, each where it finishes first.
 * A perturbed pass lets a random share of the tasks change type, at a random price for each type.
 */
export function serialPass(graph: TaskGraph, last: Schedule, perturbed: boolean, random: Random): Schedule {
  const reassigned = !perturbed ? 0 : random() < 0.4 ? 1 : logUniform(random, 0.01, 1);
  const noise = perturbed && random() < 0.5 ? logUniform(random, 0.001, 0.1) * last.makespan : 0;
  const alpha = perturbed ? random() : 0;
  const prices = last.platform.map(() => (random() < 0.5 ? 0 : logUniform(random, 0.05, 20)));

  const type = last.type.toReversed();
  const rank = last.end.map((end, j) => end - alpha * (end - last.start[j]) + noise * random()).reverse();
  const partial = new InsertionSchedule(graph, last.platform);
  const penalty = new Float64Array(prices.length);
  for (const task of byPriority(graph, rank)) {
    const free = random() < reassigned;
    for (let q = 0; q < penalty.length; q++) {
      penalty[q] = free ? prices[q] * graph.times[q][task] : q === type[task] ? 0 : Infinity;
    }
    partial.placeEarliestFinish(task, penalty);
  }
  return partial.schedule;
}

/** A schedule of a graph that is as long as one of its reverse: the same, mirrored in time. */
export function mirrored(graph: TaskGraph, schedule: Schedule): Schedule {
  const { platform, type, processor } = schedule;
  const order = startOrder(schedule).map((task) => graph.size - 1 - task);
  return retime(graph, { platform, type: type.toReversed(), processor: processor.toReversed() }, order.reverse());
}

/** The graph with its tasks numbered from the end, and its edges and network turned round. */
export function reversed(graph: TaskGraph): TaskGraph {
  const { name, size, types, successors, data } = graph;
  const network = graph.network!;
  const mirror = (task: number): number => size - 1 - task;
  const transposed = (rows: typeof network.latency): number[][] => rows.map((_, q) => rows.map((row) => row[q]));
  const fields = {
    name,
    size,
    types,
    ids: graph.ids.toReversed(),
    kinds: graph.kinds.toReversed(),
    times: graph.times.map((column) => column.toReversed()),
    network: { ...network, bandwidth: transposed(network.bandwidth), latency: transposed(network.latency) },
  };
  const turned = withLinks(fields, successors.map((after) => after.map(mirror).reverse()).reverse());
  // Edges are asked for in order, so each task's own come up from its last to its first.
  const next = linksOf(graph).before.offset.slice(1);
  return data ? withData(turned, (from) => data[--next[mirror(from)]]) : turned;
}
