export { badCase, type BadCase, type BadCaseOptions } from "./bad-case.js";
export { wrongEstimates, type EstimateOptions, type Outcome } from "./wrong-estimates.js";
