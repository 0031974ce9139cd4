import { linksOf } from "../core/model/links.js";
import { countsOf, platformName, type PlatformLike } from "../core/model/platform.js";
import { rounded } from "../core/support/numbers.js";
import { counted } from "../support/counted.js";
import type { RecordedRun } from "./format.js";
import type { GraphFile } from "./read.js";

/** What was read, in one line. */
export function reportOf(file: GraphFile, platform?: PlatformLike): string {
  const { graph, format, unit, dataFrom, recorded } = file;
  const sentences = [
    `${format}, ${counted(graph.size, "task")}, ${counted(linksOf(graph).before.others.length, "edge")}`,
    `Times${unit ? ` in ${unit}` : ""}: ${originOfTimes(file)}`,
    dataFrom && `Data on edges from ${dataFrom}`,
    platform !== undefined && countsByType(file, platform),
    recorded && `The recorded run took ${lengthOf(recorded, unit)}`,
    recorded?.network && `Its links suggest ${networkFlags(recorded)}`,
  ];
  return `${sentences.filter(Boolean).join(". ")}.`.replace(/\p{Cc}/gu, "·");
}

/** Such as `cpu from "cpu_time", gpu from --speedup`. An origin that is the type's own name goes unsaid. */
export function originOfTimes({ graph: { types }, timesFrom = [] }: GraphFile): string {
  if (types.length > 1 && timesFrom.length > 0 && timesFrom.every((from) => from === timesFrom[0]))
    return `${types.join(" and ")} from ${timesFrom[0]}`;
  return types
    .map((type, q) =>
      !timesFrom[q] || timesFrom[q].toLowerCase() === `"${type}"` ? type : `${type} from ${timesFrom[q]}`,
    )
    .join(", ");
}

export function lengthOf({ makespan, platform }: RecordedRun, unit: string = ""): string {
  return `${rounded(makespan, 6)} ${unit}${platform ? ` on ${platformName(platform)}` : ""}`;
}

export function networkFlags({ network }: RecordedRun): string {
  return `--bandwidth ${network?.bandwidth} --latency ${network?.latency} --shared-memory ${network?.sharedMemory}`;
}

/** A platform that does not fit is left for the scheduler to refuse. */
function countsByType({ graph }: GraphFile, platform: PlatformLike): string | undefined {
  try {
    return `Platform: ${countsOf(graph, platform)
      .map((count, q) => `${graph.types[q]}=${count}`)
      .join(", ")}`;
  } catch {
    return undefined;
  }
}
