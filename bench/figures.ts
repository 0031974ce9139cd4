import { join } from "node:path";
import { show, tiled, writeGraph } from "hetsched";
import { node, type Settings } from "./timing.js";

function probe(...args: string[]): Record<string, number> {
  return JSON.parse(node("figure-probe.js", args));
}

/** A Gantt chart of a large Cholesky, with its CSV, against reading the graph and scheduling it by HEFT with no bound. */
export async function largeGantt({ scratch }: Settings): Promise<void> {
  const rows = [50, 181].flatMap((blocks) => {
    const path = join(scratch, "cholesky.csv");
    writeGraph(tiled("potrf", { blocks, blockSize: 640 }), path);
    return (blocks > 50 ? ["pdf"] : ["pdf", "svg", "png"]).map((format) => ({
      format,
      ...probe(format, scratch, path),
    }));
  });
  await show(rows, { digits: 3 });
}

/** Six figures like the paper's, each as PDF, SVG and PNG, from a cold start. */
export async function drawing({ scratch }: Settings): Promise<void> {
  await show([probe("paper", scratch)], { digits: 3 });
}
