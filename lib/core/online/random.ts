import type { Random } from "../support/random.js";
import type { OnlineRule } from "./rule.js";

/** Random (Section 6.3): any of the types that can run the task, with equal chances. */
export function randomRule(random: Random): OnlineRule {
  return ({ times }) => {
    const possible = times.map((_, q) => q).filter((q) => times[q] < Infinity);
    return possible[Math.floor(random() * possible.length)];
  };
}
