export const NETWORK_OPTIONS = ["bandwidth", "latency", "sharedMemory", "edgeRank"] as const;

/** The options of `schedule`. An algorithm may pass them all on to `heft`, `online` or `solveLp`, which read a few. */
export const SCHEDULE_OPTIONS = [
  "solver",
  "optimum",
  "timeLimit",
  "rank",
  "insertion",
  "arrival",
  "seed",
  "budget",
  "bound",
  "signal",
  ...NETWORK_OPTIONS,
] as const;
