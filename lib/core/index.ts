// The core, which is also exported alone as "hetsched/core". It runs wherever JavaScript does.
export { check } from "./model/check.js";
export { InputError } from "./support/errors.js";
export { taskGraph, tasksOf, withData, type GraphOptions, type Task, type TaskGraph } from "./model/graph.js";
export { meanDelays, withNetwork, type Network, type NetworkOptions } from "./model/network.js";
export { bottomLevels, byDecreasing, durations, fastestTypes, longestPath } from "./model/paths.js";
export type { Platform, PlatformLike } from "./model/platform.js";
export { transitiveReduction } from "./model/reduction.js";
export {
  ScheduleBuilder,
  utilisation,
  type Allocation,
  type Plan,
  type ArrivalOrder,
  type Run,
  type Schedule,
} from "./model/schedule.js";

export { optimalSchedule } from "./bounds/exact.js";
export { glpkProgram } from "./lp/glpk.js";
export { lpFile, type ProgramOptions } from "./lp/hlp.js";
export { LpLimitError } from "./lp/limits.js";
export { lambdaOf, type Fractional, type LpSolution, type Measured } from "./lp/solution.js";
export { solveLp, type LpOptions } from "./lp/solve.js";

export { est } from "./offline/est.js";
export { heft, meanTimes, type HeftOptions, type OwnRank } from "./offline/heft.js";
export { InsertionSchedule, type InsertionOptions } from "./offline/insertion.js";
export { listSchedule } from "./offline/list.js";
export { ols } from "./offline/ols.js";
export { round } from "./offline/rounding.js";
export type { Arrival, OnlineRule } from "./online/rule.js";
export { online, type OnlineOptions } from "./online/simulate.js";
export {
  ALGORITHMS,
  type Algorithm,
  type AlgorithmLike,
  type AlgorithmName,
  type Context,
  type Conventions,
  type Guarantee,
  type Scheduler,
} from "./algorithms.js";
export { compare, schedule, type CompareOptions, type ScheduleOptions, type PlanSummary } from "./schedule.js";

export type { Handles, Uses } from "./model/handles.js";
export type { HandleTransfer, Machine, Memory, Simulation } from "./model/machine.js";
export type { Decisions, Policy, Runtime, Worker } from "./runtime/policy.js";
export type { Recording } from "./runtime/recording.js";
export { simulate, type SimulateOptions } from "./simulate.js";

export { pause, type Interruptible } from "./support/interrupt.js";
export { withProgress, type Report } from "./support/progress.js";
