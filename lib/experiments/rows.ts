import type { Algorithm } from "../core/algorithms.js";
import { platformName } from "../core/model/platform.js";
import { checkBound } from "../core/bounds/lower-bound.js";
import { rounded } from "../core/support/numbers.js";
import type { Found } from "./compute.js";
import type { Entry } from "./entries.js";
import { metricsOf, type Baselines } from "./metrics.js";
import { measuresOf, type Provenance, type ResultRow } from "./results.js";

type Row = Record<string, string | number | undefined>;

/** A campaign's rows. Its bounds and makespans may come from different runs, so they are checked against each other here. */
export function rowsOf(
  all: ReadonlyMap<Entry, Found>,
  algorithms: readonly Algorithm[],
  record: Provenance,
): ResultRow[] {
  const numbers = measuresOf(record).slice(1);
  const rows = [...all].flatMap(([{ name, cells, platforms }, found]) =>
    platforms.flatMap((counts) => {
      const platform = platformName(counts);
      const [lp, bound] = [found.get("lp")?.[platform].lp, found.get("bound")?.[platform].bound];
      const baselines = found.get("baselines")?.[platform] as Baselines | undefined;
      return algorithms.map((algorithm) => {
        const run = found.get(algorithm)![platform];
        checkBound(Math.max(lp ?? 0, bound ?? 0), run.makespan!, `${algorithm.name} on ${name} and ${platform}`);
        const values: Row = { ...run, lp, bound, ...(baselines && metricsOf(run.makespan!, baselines, counts)) };
        const row: Row = { source: record.source, instance: name, ...cells, platform, algorithm: algorithm.name };
        for (const column of numbers) row[column] = rounded(values[column] as number);
        return row as ResultRow;
      });
    }),
  );
  const odd = numbers.includes("speedup") && rows.find(({ speedup }) => Number.isNaN(speedup));
  if (odd) console.warn(`note: the speed-up is NaN where no one processor can run every task, as for ${odd.instance}.`);
  return rows;
}

/** How tasks reached each algorithm that turned out to be online. */
export function arrivalsIn(all: ReadonlyMap<Entry, Found>, algorithms: readonly Algorithm[]): Record<string, string> {
  const arrivals: Record<string, string> = {};
  for (const algorithm of algorithms) {
    const orders = new Set(
      [...all.values()].flatMap((found) => Object.values(found.get(algorithm)!).flatMap((run) => run.arrival ?? [])),
    );
    if (orders.size > 0) arrivals[algorithm.name] = [...orders].sort().join(" or ");
  }
  return arrivals;
}
