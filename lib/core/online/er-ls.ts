import { CPU, GPU } from "../model/platform.js";
import type { OnlineRule } from "./rule.js";
import { r2 } from "./simple-rules.js";

/**
 * Enhanced Rules with List Scheduling (Section 4.2).
 * Step 1: take the GPU if the task would end there within its CPU time. Step 2: otherwise apply R2.
 */
export const erLs: OnlineRule = (task) => {
  const readyOnGpu = task.start[GPU];
  return task.times[CPU] >= readyOnGpu + task.times[GPU] ? GPU : r2(task);
};
