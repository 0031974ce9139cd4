import type { Schedule } from "../../model/schedule.js";
import { retime } from "../../offline/retime.js";
import { accepts } from "../../support/random.js";
import { shorter, split, type Effort } from "../annealing.js";
import { mirrored, reversed, serialPass } from "./forward-backward.js";
import { LocalSearch } from "./local-search.js";

/** Placing a task by insertion takes about as long as this many steps of the local search, and counts so. */
const INSERTION_STEPS = 16;
/** The two searches share the budget equally on a graph of this many tasks. Smaller ones gain more from the local one. */
const EVEN_SIZE = 150;
/** The local search is reheated after this many moves for each pair of tasks. */
const MOVES_A_PAIR = 200;

/** Anneals the shortest start over forward–backward passes, and then over moves of one or two tasks. */
export async function annealWithDelays(starts: readonly Schedule[], bound: number, effort: Effort): Promise<Schedule> {
  const start = [...starts, ...onOneProcessor(starts[0])].reduce(shorter);
  const [first, second] = split(effort, start.graph.size / (start.graph.size + EVEN_SIZE));
  const optimal = bound * (1 + 1e-9);
  return annealMoves(await annealPasses(start, optimal, first), optimal, second);
}

async function annealPasses(start: Schedule, optimal: number, { budget, random, progress }: Effort): Promise<Schedule> {
  const { graph } = start;
  const backward = reversed(graph);
  const steps = budget / INSERTION_STEPS;
  let [best, current, used] = [start, start, 0];
  const pass = (last: Schedule, perturbed: boolean): Schedule => {
    const next = serialPass(last.graph === backward ? graph : backward, last, perturbed, random);
    used += graph.size;
    best = shorter(best, next);
    return next;
  };
  while (used < steps && best.makespan > optimal) {
    await progress(used / steps);
    let next = pass(current, true);
    if (next.makespan <= 1.15 * current.makespan) next = pass(next, false);
    if (next.makespan <= 1.02 * current.makespan) next = pass(next, false);
    const temperature = current.makespan * 0.02 * Math.min(1, 100 / graph.size) * Math.max(0, 1 - used / steps);
    if (accepts(random, next.makespan - current.makespan, temperature)) current = next;
  }
  return shorter(start, best.graph === backward ? mirrored(graph, best) : best);
}

async function annealMoves(start: Schedule, optimal: number, { budget, random, progress }: Effort): Promise<Schedule> {
  const { size } = start.graph;
  const search = new LocalSearch(start, random);
  const rounds = Math.max(1, Math.round(budget / (MOVES_A_PAIR * size ** 3)));
  const hottest = (0.5 / size) * Math.min(1, (30 / size) ** 2);
  while (search.steps < budget && search.best.makespan > optimal) {
    await progress(search.steps / budget);
    const temperature = hottest * 0.03 ** (((rounds * search.steps) / budget) % 1);
    const nextPause = Math.min(budget, search.steps + 10_000);
    while (search.steps < nextPause) search.move(temperature);
  }
  return shorter(start, search.schedule());
}

/** Where delays are long, it is hard to beat sending nothing at all. */
function onOneProcessor({ graph, platform }: Schedule): Schedule[] {
  const processor = new Int32Array(graph.size);
  return graph.times.flatMap((times, q) =>
    times.includes(Infinity) ? [] : retime(graph, { platform, type: processor.map(() => q), processor }, times.keys()),
  );
}
