/** The largest inputs that we accept. Anything larger is refused before it can exhaust memory. */
export const LIMITS = {
  tasks: 2_000_000,
  edges: 20_000_000,
  types: 64,
  processors: 1_000_000,
  /** Keeps every sum of times finite. */
  time: 1e100,
} as const;
