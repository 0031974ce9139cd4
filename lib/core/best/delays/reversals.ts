import { withData, type TaskGraph } from "../../model/graph.js";
import { linksOf, withLinks } from "../../model/links.js";
import { byPriority } from "../../model/paths.js";
import type { Schedule } from "../../model/schedule.js";
import { InsertionSchedule } from "../../offline/insertion.js";
import { retime, startOrder } from "../../offline/retime.js";
import type { Random } from "../../support/random.js";

/**
 * The coarse search: schedule the whole graph again in the other direction of time, the tasks that ended last going
 * first, each where it finishes first. A random share of the tasks may change type, at a random price for each type.
 */
export class Reversals {
  private readonly backward: TaskGraph;

  constructor(
    private readonly forward: TaskGraph,
    private readonly random: Random,
  ) {
    this.backward = reversed(forward);
  }

  /** A schedule of the graph, from one of the reversed graph, or the other way round. */
  reverse(last: Schedule, shaken: boolean): Schedule {
    const { random } = this;
    const { platform } = last;
    const graph = last.graph === this.backward ? this.forward : this.backward;
    const between = (low: number, high: number): number => low * (high / low) ** random();
    const freedom = !shaken ? 0 : random() < 0.4 ? 1 : between(0.01, 1);
    const noise = shaken && random() < 0.5 ? between(0.001, 0.1) * last.makespan : 0;
    const lean = shaken ? random() : 0;
    const prices = platform.map(() => (random() < 0.5 ? 0 : between(0.05, 20)));

    const type = last.type.toReversed();
    const rank = last.end.map((end, j) => end - lean * (end - last.start[j]) + noise * random()).reverse();
    const partial = new InsertionSchedule(graph, platform);
    const penalty = new Float64Array(platform.length);
    for (const task of byPriority(graph, rank)) {
      const free = random() < freedom;
      for (let q = 0; q < penalty.length; q++) {
        penalty[q] = free ? prices[q] * graph.times[q][task] : q === type[task] ? 0 : Infinity;
      }
      partial.placeEarliestFinish(task, penalty);
    }
    return partial.schedule;
  }

  /** The same schedule, of the graph itself. Mirrored in time, one of the reversed graph is just as long. */
  forwards(schedule: Schedule): Schedule {
    if (schedule.graph !== this.backward) return schedule;
    const { platform, type, processor } = schedule;
    const order = startOrder(schedule).map((task) => type.length - 1 - task);
    return retime(
      this.forward,
      { platform, type: type.toReversed(), processor: processor.toReversed() },
      order.reverse(),
    );
  }
}

/** The graph with its tasks numbered from the end, and its edges and network turned round. */
function reversed(graph: TaskGraph): TaskGraph {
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
