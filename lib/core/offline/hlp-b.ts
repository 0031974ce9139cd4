import type { LpSolution } from "../lp/solution.js";
import { fastestTypes } from "../model/paths.js";
import { CPU, GPU } from "../model/platform.js";
import { SHARE_NOISE } from "./rounding.js";

/**
 * The rounding of HLP-b (Fagnon, Kacem, Lucarelli and Simon). A task follows the LP only if the LP is nearly sure: to
 * the CPU if x ≥ 1 − 1/b, to the GPU if x ≤ 1/b. Otherwise it takes its faster type. That costs some load and spares
 * the critical path. With m = k, b is infinite.
 */
export function roundB({ graph, shares, platform }: LpSolution): Int32Array {
  const balance = Math.min(...platform) / Math.max(...platform);
  const b = 1 + Math.sqrt((2 - balance) / (1 - balance));
  const sure = 1 - 1 / b - SHARE_NOISE;
  return fastestTypes(graph).map((faster, j) => (shares[CPU][j] >= sure ? CPU : shares[GPU][j] >= sure ? GPU : faster));
}
