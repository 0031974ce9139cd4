import type { TaskGraph } from "../model/graph.js";
import { ScheduleBuilder, type Schedule } from "../model/schedule.js";

export { startOrder } from "../runtime/replay.js";

/** Which processor each task runs on. */
export type Placement = Pick<Schedule, "platform" | "type" | "processor">;

/** Keeps each task's processor, and starts it as early as that, its data and the tasks before it in `order` allow. */
export function retime(graph: TaskGraph, { platform, type, processor }: Placement, order: Iterable<number>): Schedule {
  const schedule = new ScheduleBuilder(graph, platform);
  const free = platform.map((count) => new Float64Array(count));
  for (const j of order) {
    const [q, p] = [type[j], processor[j]];
    free[q][p] = schedule.place(j, q, p, Math.max(free[q][p], schedule.arrivalTime(j, q, p)));
  }
  return schedule;
}
