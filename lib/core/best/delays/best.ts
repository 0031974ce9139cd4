import { boundWithDelays } from "../../bounds/delays.js";
import type { LpSolution } from "../../lp/solution.js";
import type { TaskGraph } from "../../model/graph.js";
import type { Platform } from "../../model/platform.js";
import type { Schedule } from "../../model/schedule.js";
import { retime } from "../../offline/retime.js";
import { wholeNumber } from "../../support/errors.js";
import { pause } from "../../support/interrupt.js";
import { withProgress } from "../../support/progress.js";
import { seeded, type Random } from "../../support/random.js";
import { DEFAULT_BUDGET, startingSchedules, type BestOptions } from "../best.js";
import { shorter } from "../search.js";
import { Reversals } from "./reversals.js";
import { Shuffles } from "./shuffles.js";

/** Placing a task by insertion takes about as long as this many steps of the fine search, and counts so. */
const COARSE_STEP = 16;
/** The two searches share the budget equally on a graph of this many tasks. Smaller ones gain more from the fine one. */
const EVEN_SIZE = 150;
/** The fine search starts hot again after this many moves for each pair of tasks. */
const MOVES_A_PAIR = 200;

/** Says what share of a search is done, and answers whether it should go on. */
type Going = (done: number, makespan: number) => Promise<boolean>;

/**
 * `best` on a network, where parts in series interact and it matters which processor runs a task. It starts from the
 * shortest schedule of the other offline algorithms, and improves it by a coarse search and then a fine one.
 */
export async function bestWithDelays(solution: LpSolution, options: BestOptions): Promise<Schedule> {
  const { graph, platform } = solution;
  const budget = wholeNumber("The budget", options.budget ?? DEFAULT_BUDGET, 0);
  const random = seeded(options.seed ?? 1, "best");
  const { bound, optimal } = await boundWithDelays(solution, options);
  if (optimal) return optimal;

  const starts = [...(await startingSchedules(solution, options)), ...onOneProcessor(graph, platform)];
  return withProgress("best", async (report) => {
    const within =
      (first: number, share: number): Going =>
      async (done, makespan) => {
        report(first + share * done);
        await pause(options.signal);
        return done < 1 && makespan > bound * (1 + 1e-9);
      };
    const share = graph.size / (graph.size + EVEN_SIZE);
    const rough = await coarse(starts, (share * budget) / COARSE_STEP, random, within(0, share));
    return fine(rough, (1 - share) * budget, random, within(share, 1 - share));
  });
}

async function coarse(starts: readonly Schedule[], steps: number, random: Random, going: Going): Promise<Schedule> {
  const first = starts.reduce(shorter);
  const { size } = first.graph;
  const reversals = new Reversals(first.graph, random);
  let [best, present] = [first, first];
  for (let used = 0; await going(used / steps, best.makespan);) {
    let draft = reversals.reverse(present, true);
    used += size;
    for (const near of [1.15, 1.02]) {
      if (draft.makespan > near * present.makespan) break;
      best = shorter(best, draft);
      draft = reversals.reverse(draft, false);
      used += size;
    }
    const heat = 0.02 * Math.min(1, 100 / size) * Math.max(0, 1 - used / steps);
    if (draft.makespan <= present.makespan * (1 - heat * Math.log(1 - random()))) present = draft;
    best = shorter(best, draft);
  }
  return shorter(first, reversals.forwards(best));
}

async function fine(start: Schedule, steps: number, random: Random, going: Going): Promise<Schedule> {
  const { size } = start.graph;
  const shuffles = new Shuffles(start, random);
  const rounds = Math.max(1, Math.round(steps / (MOVES_A_PAIR * size ** 3)));
  const hottest = (0.5 / size) * Math.min(1, (30 / size) ** 2);
  while (await going(shuffles.steps / steps, shuffles.makespan)) {
    const heat = hottest * 0.03 ** (((rounds * shuffles.steps) / steps) % 1);
    for (const limit = Math.min(steps, shuffles.steps + 10_000); shuffles.steps < limit;) shuffles.move(heat);
  }
  return shorter(start, shuffles.schedule);
}

/** Where delays are long, it is hard to beat sending nothing at all. */
function onOneProcessor(graph: TaskGraph, platform: Platform): Schedule[] {
  const processor = new Int32Array(graph.size);
  return graph.times.flatMap((times, q) =>
    times.includes(Infinity) ? [] : retime(graph, { platform, type: processor.map(() => q), processor }, times.keys()),
  );
}
