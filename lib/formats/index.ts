export type { RecordedRun } from "./format.js";
export { inspectGraph, type GraphFacts } from "./inspect.js";
export { parseGraph, readGraph, readGraphFile, type GraphFile, type ReadOptions } from "./read.js";
export { writeSchedule } from "./schedule-files.js";
export { formatGraph, writeGraph, type GraphFormat, type WriteOptions } from "./write.js";
