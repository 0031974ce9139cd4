import { Arrivals } from "../model/arrivals.js";
import type { TaskGraph } from "../model/graph.js";
import { linksOf, neighboursOf, predecessorCounts } from "../model/links.js";
import type { Platform } from "../model/platform.js";
import { ScheduleBuilder, type Run, type Schedule } from "../model/schedule.js";
import { pause, type Interruptible } from "../support/interrupt.js";

/** Where a ready task would end first, and when it would end on the next best processor. */
export type Candidate = Run & { readonly secondEnd: number };

interface DynamicRule extends Interruptible {
  readonly priority: (candidate: Candidate) => number;
  /** If true, all the ready tasks are placed before their successors join them. */
  readonly batches?: boolean;
}

/**
 * List scheduling with dynamic priorities. At each step every ready task is tried after the last task of each processor,
 * and the one of highest priority goes where it ends first. Ties go to file order, then to the first type, then to the
 * processor that is free first. A step looks at every ready task, so the time is quadratic in a graph's width.
 */
export async function dynamicList(graph: TaskGraph, platform: Platform, rule: DynamicRule): Promise<Schedule> {
  const schedule = new ScheduleBuilder(graph, platform);
  const processors = new Processors(schedule);
  const waitingFor = predecessorCounts(graph);
  const released = [...waitingFor.keys()].filter((task) => waitingFor[task] === 0);
  const ready = new Map<number, Arrivals>();
  for (let placed = 0; placed < graph.size; placed++) {
    if (placed % 64 === 0) await pause(rule.signal);
    if (!rule.batches || ready.size === 0) {
      for (const task of released.splice(0)) ready.set(task, new Arrivals(schedule).of(task));
    }
    let chosen: Candidate | undefined;
    let highest = -Infinity;
    for (const [task, arrivals] of ready) {
      const candidate = processors.candidate(task, arrivals);
      const priority = rule.priority(candidate);
      if (!chosen || priority > highest || (priority === highest && task < chosen.task)) {
        chosen = candidate;
        highest = priority;
      }
    }
    processors.append(chosen!);
    ready.delete(chosen!.task);
    for (const next of neighboursOf(linksOf(graph).after, chosen!.task)) {
      if (--waitingFor[next] === 0) released.push(next);
    }
  }
  return schedule;
}

class Processors {
  /** When each processor of each type is free, and those of each type in that order. */
  private readonly freeAt: Float64Array[];
  private readonly byFree: number[][];

  constructor(private readonly schedule: ScheduleBuilder) {
    this.freeAt = schedule.platform.map((count) => new Float64Array(Math.min(count, schedule.graph.size + 1)));
    this.byFree = this.freeAt.map((times) => [...times.keys()]);
  }

  /** Of each type only three processors can be best or next best: the two that are free first, and the enabling one. */
  candidate(task: number, { anywhere, enabling, atEnabling }: Arrivals): Candidate {
    const best = { task, type: -1, processor: -1, start: NaN, end: Infinity, secondEnd: Infinity };
    for (let type = 0; type < anywhere.length; type++) {
      const [freeAt, byFree] = [this.freeAt[type], this.byFree[type]];
      for (let k = 0; k < Math.min(3, byFree.length); k++) {
        const processor = k < 2 ? byFree[k] : enabling[type];
        if (k === 2 && (processor < 0 || processor === byFree[0] || processor === byFree[1])) break;
        const start = Math.max(freeAt[processor], processor === enabling[type] ? atEnabling[type] : anywhere[type]);
        const end = start + this.schedule.graph.times[type][task];
        best.secondEnd = Math.min(best.secondEnd, Math.max(end, best.end));
        if (end >= best.end) continue;
        best.type = type;
        best.processor = processor;
        best.start = start;
        best.end = end;
      }
    }
    return best;
  }

  append({ task, type, processor, start }: Run): void {
    const freeAt = this.freeAt[type];
    freeAt[processor] = this.schedule.place(task, type, processor, start);
    this.byFree[type].sort((a, b) => freeAt[a] - freeAt[b] || a - b);
  }
}
