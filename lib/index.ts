// The public API. All that is exported here keeps working in later releases; docs/api.md describes it.
export * from "./core/index.js";
export * from "./experiments/index.js";
export * from "./experiments/statistics/index.js";
export * from "./experiments/stress/index.js";
export * from "./formats/index.js";
export * from "./instances/index.js";
export * from "./jupyter/index.js";
export * from "./plots/index.js";
export * from "./tables/index.js";
