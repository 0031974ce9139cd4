// The public API. All that is exported here keeps working in later releases; docs/api.md describes it.
export { check } from "./core/model/check.js";
export { InputError } from "./core/support/errors.js";
export { taskGraph, tasksOf, withData, type GraphOptions, type Task, type TaskGraph } from "./core/model/graph.js";
export { meanDelays, withNetwork, type Network, type NetworkOptions } from "./core/model/network.js";
export { bottomLevels, byDecreasing, durations, fastestTypes, longestPath } from "./core/model/paths.js";
export type { Platform, PlatformLike } from "./core/model/platform.js";
export { transitiveReduction } from "./core/model/reduction.js";
export { ScheduleBuilder, utilisation, type Allocation, type Plan, type Run, type Schedule } from "./core/model/schedule.js";

export { optimalSchedule } from "./core/bounds/exact.js";
export { glpkProgram } from "./core/lp/glpk.js";
export { lpFile } from "./core/lp/hlp.js";
export { LpLimitError } from "./core/lp/limits.js";
export { lambdaOf, type Fractional, type LpSolution } from "./core/lp/solution.js";
export { solveLp, type LpOptions } from "./core/lp/solve.js";

export { est } from "./core/offline/est.js";
export { heft, meanTimes, type HeftOptions } from "./core/offline/heft.js";
export { InsertionSchedule } from "./core/offline/insertion.js";
export { listSchedule } from "./core/offline/list.js";
export { ols } from "./core/offline/ols.js";
export { round } from "./core/offline/rounding.js";
export type { Arrival, OnlineRule } from "./core/online/rule.js";
export { online, type OnlineOptions } from "./core/online/simulate.js";
export {
  ALGORITHMS,
  type Algorithm,
  type AlgorithmName,
  type Context,
  type Conventions,
  type Scheduler,
} from "./core/algorithms.js";
export { compare, schedule, type CompareOptions, type ScheduleOptions } from "./core/schedule.js";

export { badCase, type BadCase, type BadCaseOptions } from "./experiments/stress/bad-case.js";
export { wrongEstimates, type EstimateOptions, type Outcome } from "./experiments/stress/wrong-estimates.js";
export { writeSchedule } from "./formats/schedule-files.js";

export * from "./experiments/index.js";
export * from "./experiments/statistics/index.js";
export * from "./formats/index.js";
export * from "./instances/index.js";
export * from "./jupyter/index.js";
export * from "./plots/index.js";
export * from "./tables/index.js";
