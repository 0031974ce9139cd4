import type { OnlineRule } from "./rule.js";

/** Greedy (Section 6.3): the fastest type, ties to the first (the CPU). It is R3 for any number of types. */
export const greedy: OnlineRule = ({ times }) => times.indexOf(Math.min(...times));
