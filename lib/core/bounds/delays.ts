import { lowerBound } from "./lower-bound.js";

export const boundWithDelays = async (...given: Parameters<typeof lowerBound>): Promise<{ bound: number }> => ({
  bound: await lowerBound(...given),
});
