import { namesFor, type Conventions } from "../core/algorithms.js";
import type { Platform } from "../core/model/platform.js";

export interface Campaign {
  readonly types: 2 | 3;
  readonly algorithms: readonly string[];
  /** Whether rows also hold the strongest lower bound. */
  readonly bound?: boolean;
  readonly arrival?: Conventions["arrival"];
}

const OFFLINE = ["hlp-est", "hlp-ols", "heft"];
const ONLINE = ["er-ls", "eft", "greedy", "random", "r1", "r2", "r3"];

/** The paper's three campaigns (Section 6), and two with every algorithm. QA and MixEFT need ready arrivals, so all get them. */
export const CAMPAIGNS = {
  "offline-2": { types: 2, algorithms: OFFLINE },
  "offline-3": { types: 3, algorithms: OFFLINE },
  online: { types: 2, algorithms: ONLINE },
  "beyond-2": { types: 2, algorithms: namesFor(2), bound: true, arrival: "ready" },
  "beyond-3": { types: 3, algorithms: namesFor(3), bound: true, arrival: "ready" },
} satisfies Record<string, Campaign>;

export type CampaignName = keyof typeof CAMPAIGNS;
export const CAMPAIGN_NAMES = Object.keys(CAMPAIGNS) as CampaignName[];
export const PAPER_CAMPAIGNS = ["offline-2", "offline-3", "online"] as const;

/** The claims rest on the paper's algorithms, so no other may take their names. Every other name is free. */
export const RESERVED = ["lp", "bound", ...OFFLINE, ...ONLINE];

/** The subset that `--quick` runs: every application, at its two smaller sizes. */
export const QUICK = ["s*-{128,960}-{5,10}", "forkJoin-2-{100,200}"];

/** 16 to 128 CPUs, with 2 to 16 GPUs of each other type. */
export function paperPlatforms(types: number): Platform[] {
  if (types === 1) return [[16], [32], [64], [128]];
  return paperPlatforms(types - 1).flatMap((platform) => [2, 4, 8, 16].map((count) => [...platform, count]));
}
