import { CPU, GPU } from "../model/platform.js";
import type { OnlineRule } from "./rule.js";

/** The CPU if its time, divided by `weight(m)`, is no more than the GPU's divided by `weight(k)`. */
function weighing(weight: (count: number) => number): OnlineRule {
  return ({ times, platform }) => {
    if (times[GPU] === Infinity) return CPU;
    return times[CPU] / weight(platform[CPU]) <= times[GPU] / weight(platform[GPU]) ? CPU : GPU;
  };
}

/** R1 (Section 4.2): the type whose average load grows less. */
export const r1 = weighing((count) => count);

/** R2: between R1 and R3. An exact tie goes to the CPU, and Theorem 4 rests on that. */
export const r2 = weighing(Math.sqrt);

/** R3: the faster type. */
export const r3 = weighing(() => 1);
