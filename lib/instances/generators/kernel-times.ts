import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { wholeNumber } from "../../core/support/errors.js";
import { rounded } from "../../core/support/numbers.js";
import { packagePath } from "../../support/files.js";
import type { Random } from "../../core/support/random.js";

export const BLOCK_SIZES = [64, 128, 320, 512, 768, 960] as const;

/** The percentiles that the table holds. They crowd at the top, where the rare slow calls are. */
export const PERCENTILES = [0, 1, 10, 25, 50, 75, 90, 95, 98, 99, 99.7, 100] as const;

/** The times of one kernel at one block size, on one type of processor of the authors' 2-type or 3-type machine. */
export interface KernelStatistics {
  readonly types: number;
  readonly type: number;
  readonly kernel: string;
  readonly block_size: number;
  readonly calls: number;
  /** The share of calls that cannot run on this type. */
  readonly forbidden: number;
  readonly [percentile: `p${number}`]: number;
}

export const KERNEL_TABLE = packagePath("data", "kernel-times.csv");
let table: readonly KernelStatistics[] | undefined;

/**
 * Returns a function that draws one call's time on each type. Between measured block sizes, times are interpolated on
 * logarithmic scales. One type is the CPU of the 2-type machine. Past three, the 3-type machine's GPUs take turns.
 */
export function kernelTimes(kernel: string, blockSize: number, types: number): (random: Random) => (number | null)[] {
  wholeNumber("The block size, for which we have measured times,", blockSize, BLOCK_SIZES[0], BLOCK_SIZES.at(-1));
  const options = { header: true, dynamicTyping: true, skipEmptyLines: true };
  const rows = (table ??= Papa.parse<KernelStatistics>(readFileSync(KERNEL_TABLE, "utf8"), options).data);
  const sizes = [BLOCK_SIZES.findLast((size) => size <= blockSize)!, BLOCK_SIZES.find((size) => size >= blockSize)!];
  const mix = sizes[0] === sizes[1] ? 0 : Math.log(blockSize / sizes[0]) / Math.log(sizes[1] / sizes[0]);
  const machine = rows.filter((row) => row.kernel === kernel && row.types === (types > 2 ? 3 : 2));
  const measured = Array.from({ length: types }, (_, q) =>
    sizes.map((size) => machine.find((row) => row.block_size === size && row.type === (q && 2 - (q % 2)))!),
  );
  return (random) =>
    measured.map(([below, above]) => {
      if (random() < (mix < 0.5 ? below : above).forbidden) return null;
      const percent = 100 * random();
      const known = [below, above].filter((row) => row.forbidden < 1).map((row) => percentile(row, percent));
      return rounded(between(known[0], known.at(-1)!, mix), 7);
    });
}

function percentile(row: KernelStatistics, percent: number): number {
  const k = PERCENTILES.findLastIndex((known) => known <= percent);
  const [low, high] = [PERCENTILES[k], PERCENTILES[k + 1]];
  return between(row[`p${low}`], row[`p${high}`], (percent - low) / (high - low));
}

function between(low: number, high: number, part: number): number {
  return low * (high / low) ** part;
}
