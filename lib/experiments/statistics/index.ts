export { claims, type PaperResults, type Verdict } from "./claims.js";
export { comparePairs, type Comparison, type PairOptions } from "./pairs.js";
export { pairwise, type PairwiseRow } from "./pairwise.js";
export { ratios, type RatioOptions, type RatioRow } from "./ratios.js";
export { describePair, describeWinners } from "./words.js";
