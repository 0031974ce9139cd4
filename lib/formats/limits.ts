import { LIMITS } from "../core/model/limits.js";

/** The largest files that we read. Anything larger is refused before it can exhaust memory. */
export const FILE_LIMITS = {
  bytes: 500_000_000,
  /** Of brackets, subgraphs and XML elements. */
  nesting: 64,
  /** The different names of columns, or of attributes of nodes or edges. */
  fields: 1000,
  /** The values of all attributes together. One default in DOT gives a value to every node. */
  values: 100_000_000,
  /** StarPU writes about three records for each task. */
  records: 4 * LIMITS.tasks,
} as const;
