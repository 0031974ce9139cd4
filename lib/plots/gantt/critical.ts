import { linksOf } from "../../core/model/links.js";
import { byDecreasing } from "../../core/model/paths.js";
import { arrivalOf, type Run, type Schedule } from "../../core/model/schedule.js";

/**
 * The runs that set a schedule's makespan, first to last. From the run that ends last, each step goes back to what
 * held a run up: the predecessor whose data came last, or the run before it on its processor, whichever was later.
 * This is the critical path of the schedule, which is longer than the graph's wherever processors are scarce.
 *
 * `runs` has the completed runs in task order, and then the abandoned ones.
 */
export function criticalRuns(schedule: Schedule, runs: readonly Run[]): Run[] {
  const { offset, others } = linksOf(schedule.graph).before;
  const previous = previousOnProcessor(schedule, runs);
  const path: Run[] = [];
  let current = schedule.end.indexOf(schedule.makespan);
  // A schedule that nobody checked may lead round in a circle.
  while (current >= 0 && path.length < runs.length) {
    const { task, type, processor } = runs[current];
    path.push(runs[current]);
    current = previous[current];
    let latest = current < 0 ? -Infinity : runs[current].end;
    for (let edge = offset[task]; edge < offset[task + 1]; edge++) {
      const arrival = arrivalOf(schedule, edge, others[edge], type, processor);
      if (arrival >= latest) [current, latest] = [others[edge], arrival];
    }
  }
  return path.reverse();
}

/** For each run, the one before it on its processor, or −1. */
function previousOnProcessor({ platform }: Schedule, runs: readonly Run[]): Int32Array {
  const previous = new Int32Array(runs.length);
  const last = platform.map((count) => new Int32Array(count).fill(-1));
  // By their middles, a run that takes no time comes after one that ends then, and before one that starts then.
  for (const k of byDecreasing(runs.map(({ start, end }) => -(start + end)))) {
    const { type, processor } = runs[k];
    previous[k] = last[type][processor];
    last[type][processor] = k;
  }
  return previous;
}
