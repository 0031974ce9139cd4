// Runs the simulator on StarPU's runs in ../shared/starpu, and prints data/starpu-errors.csv:
//   node .ci/starpu-errors.mjs > data/starpu-errors.csv
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { readGraphFile, simulate, withData } from "hetsched";
import Papa from "papaparse";

const SOURCES = { simulated: "StarPU 1.4.8 on SimGrid 3.32", real: "github.com/viniciusvgp/vpa2016" };

/** Each run as it is read, with its row in the folder's table. */
export function starpuRuns(folder = "../shared/starpu") {
  const scratch = mkdtempSync(join(tmpdir(), "hetsched-starpu-"));
  try {
    return Object.keys(SOURCES).flatMap((kind) => {
      const table = readFileSync(`${folder}/${kind}.csv`, "utf8");
      return Papa.parse(table, { header: true, dynamicTyping: true, skipEmptyLines: true }).data.map((row) => {
        const from = `${folder}/${kind}/${row.run}`;
        const path = kind === "real" ? `${from}/tasks.rec` : join(scratch, "tasks.rec");
        if (kind !== "real") writeFileSync(path, gunzipSync(readFileSync(`${from}/tasks.rec.gz`)));
        return { kind, row, ...readGraphFile(path, { platformFile: `${from}/platform.rec`, note() {} }) };
      });
    });
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** Our length over StarPU's, less one, in percent: with the machine's links, and with free communication. */
export async function errorsOf(runs) {
  const rows = [];
  for (const { kind, row, graph, recorded } of runs) {
    // The trsmsyrkGPU runs force some tasks onto GPUs, which their files do not say.
    const predictable = row.policy.startsWith("dm") && !row.run.includes("trsmsyrkGPU");
    const bare = withData(graph, () => 0);
    const free = { ...recorded, network: undefined, machine: undefined };
    for (const algorithm of predictable ? ["recorded", row.policy] : ["recorded"]) {
      const run = await simulate(graph, recorded.platform, algorithm, { recorded });
      const without = await simulate(bare, recorded.platform, algorithm, { recorded: free });
      const errorOf = ({ makespan }) => Number((100 * (makespan / row.run_ms - 1)).toFixed(2));
      rows.push({
        ...{ run: row.run, kind, policy: row.policy, mode: algorithm === "recorded" ? "replayed" : "predicted" },
        ...{ error: errorOf(run), errorWithoutData: errorOf(without) },
        exactBytes: row.bytes_to_gpus === undefined ? null : run.bytesToGpus === row.bytes_to_gpus,
        source: SOURCES[kind],
      });
    }
  }
  return rows;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  process.stdout.write(`${Papa.unparse(await errorsOf(starpuRuns()), { newline: "\n" })}\n`);
}
