import { subgraph, type TaskGraph } from "../model/graph.js";
import { eft } from "./eft.js";
import type { OnlineRule } from "./rule.js";
import { r2 } from "./simple-rules.js";
import { online } from "./simulate.js";

const GAMMA = 2;

/**
 * MixEFT (Canon, Marchal, Simon and Vivien), for tasks that arrive when they are ready. Follow EFT until its makespan
 * would exceed γ times that of QA on the tasks seen so far, then follow QA for good. QA's rule is R2.
 * The rule reads only those tasks of the graph, and remembers them, so make a new one for each run.
 */
export function mixEftRule(graph: TaskGraph): OnlineRule {
  const seen: number[] = [];
  const pathTo: number[] = [];
  const loads = [0, 0];
  let atLeast = 0;
  let makespan = 0;
  let switched = false;
  return (arrival) => {
    const { task, predecessors, times, start, platform } = arrival;
    const [bold, safe] = [eft(arrival), r2(arrival)];
    if (switched) return safe;
    makespan = Math.max(makespan, start[bold] + times[bold]);
    seen.push(task);

    // QA's longest path and loads bound its makespan from below, so it rarely needs simulating.
    pathTo[task] = predecessors.reduce((longest, i) => Math.max(longest, pathTo[i]), 0) + times[safe];
    loads[safe] += times[safe];
    atLeast = Math.max(atLeast, pathTo[task], loads[safe] / platform[safe]);
    if (makespan <= GAMMA * atLeast) return bold;
    switched = makespan > GAMMA * online(subgraph(graph, seen), platform, r2, { arrival: "ready" }).makespan;
    return switched ? safe : bold;
  };
}
