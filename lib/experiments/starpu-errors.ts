import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { packagePath } from "../support/files.js";

/** The simulator beside one run of StarPU. */
export type StarpuError = {
  readonly run: string;
  /** Whether StarPU itself ran on a simulated machine or a real one, and with which policy. */
  readonly kind: "simulated" | "real";
  readonly policy: string;
  /** Whether we kept its decisions, or made our own. */
  readonly mode: "replayed" | "predicted";
  /** How much longer our run is, in percent: on the machine's links, and with free communication. */
  readonly error: number;
  readonly errorWithoutData: number;
  /** Whether we sent as many bytes to GPUs, where that is known. */
  readonly exactBytes: boolean | null;
  /** Who made the run. */
  readonly source: string;
};

/** How near the simulator came to StarPU on each run that it was checked against. */
export function starpuErrors(): StarpuError[] {
  const table = readFileSync(packagePath("data", "starpu-errors.csv"), "utf8");
  return Papa.parse<StarpuError>(table, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
}
