import type { OnlineRule } from "./rule.js";

/** Earliest Finish Time (Section 6.3): the type on which the task ends first, ties to the later type (the GPU). */
export const eft: OnlineRule = ({ times, start }) => {
  const finish = times.map((time, q) => start[q] + time);
  return finish.lastIndexOf(Math.min(...finish));
};
