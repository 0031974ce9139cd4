import { bestPrices } from "../bounds/prices.js";
import { ScheduleBuilder, type Schedule } from "../model/schedule.js";
import { accepts } from "../support/random.js";
import { stepsAllowed, type Effort } from "./annealing.js";
import { candidatesOf } from "./candidates.js";

/** The share of the steps that go to the first cost, unless the processors are mostly equal and it gets them all. */
const SMOOTHED_SHARE = 0.65;
/** With this many processors for each type, they are mostly equal. */
const MANY_PER_TYPE = 4;
const NONE = -1;

/** What is annealed for some moves: a sum of costs of the processors' loads. */
interface Cost {
  ofAdding(processor: number, time: number): number;
  readonly temperature: number;
}

/**
 * Simulated annealing for tasks with no edges. A move shifts a task to another processor, or swaps two. Few moves change
 * the largest load, so two other costs stand in for it, one after the other.
 *
 * 1. Its smoothing Σ exp(load), which is good at levelling many equal processors.
 * 2. That of a generalised assignment problem, which is good on unrelated ones: the work at the LP's dual prices, plus a
 *    weighted penalty for each load above a target. Overloaded processors gain weight from the others.
 */
export async function annealAssignment(start: Schedule, bound: number, effort: Effort): Promise<Schedule> {
  const { graph, platform } = start;
  const { random } = effort;
  if (stepsAllowed(effort, start.makespan, bound) === 0) return start;
  const times = graph.times.map((column) => column.map((time) => (time > start.makespan ? Infinity : time)));
  const { prices } = bestPrices(times, platform);
  const { pairs, onBoth } = candidatesOf(start, times, prices, random);

  // Processors are numbered across all types. Their mean price is 1, so that priced work is in units of time.
  const typeOf = Int32Array.from(platform.flatMap((count, q) => new Array<number>(count).fill(q)));
  const firstOf = platform.map((_, q) => typeOf.indexOf(q));
  const meanPrice = typeOf.reduce((sum, q) => sum + prices[q], 0) / typeOf.length;
  const price = Float64Array.from(typeOf, (q) => prices[q] / meanPrice);
  const weight = price.map((value) => Math.max(1, value));
  const assignment = start.type.map((q, j) => firstOf[q] + start.processor[j]);
  const load = new Float64Array(typeOf.length);
  assignment.forEach((p, j) => (load[p] += times[typeOf[p]][j]));
  const largestLoad = (): number => load.reduce((a, b) => Math.max(a, b));
  const best = { assignment: assignment.slice(), makespan: largestLoad() };

  /** As `done` goes from 0 to 1, it cools, and comes to count little but the largest load. */
  function smoothed(done: number): Cost {
    const makespan = largestLoad();
    const sharpness = 15 * 150 ** done;
    const weigh = (time: number): number => Math.exp(sharpness * (time / makespan - 1));
    const total = load.reduce((sum, time) => sum + weigh(time), 0);
    const tooLong = makespan * (1 + 5 / sharpness);
    return {
      ofAdding: (p, time) => (load[p] + time > tooLong ? Infinity : weigh(load[p] + time) - weigh(load[p])),
      temperature: (total * sharpness * 0.04 * 0.1 ** done) / graph.size,
    };
  }

  /** The target is a little under the best makespan. The weights keep a mean of 2: larger ones would drown the prices. */
  function penalised(done: number): Cost {
    const gap = best.makespan - bound;
    const target = best.makespan - 0.06 * gap;
    for (let p = 0; p < load.length; p++) if (load[p] > target) weight[p] *= 1.1;
    const mean = weight.reduce((a, b) => a + b) / weight.length;
    for (let p = 0; p < load.length; p++) weight[p] = Math.max(0.01, (2 * weight[p]) / mean);
    return {
      ofAdding: (p, time) =>
        price[p] * time + weight[p] * (Math.max(load[p] + time, target) - Math.max(load[p], target)),
      temperature: gap * 0.6 * 0.03 ** done,
    };
  }

  /** A move among the candidates, for unrelated processors. */
  function moveCandidate(cost: Cost): void {
    const { task, type: r } = pairs[Math.floor(random() * pairs.length)];
    const q = typeOf[assignment[task]];
    if (q === r && platform[q] === 1) return;
    // One draw in five falls past the end of the list, and makes a shift. So does a partner that is on another type.
    const partners = onBoth[q][r];
    const k = Math.floor(1.25 * random() * partners.length);
    if (k < partners.length && typeOf[assignment[partners[k]]] === r)
      move(cost, task, assignment[partners[k]], partners[k]);
    else move(cost, task, firstOf[r] + Math.floor(random() * platform[r]), NONE);
  }

  /** A move to any task or processor alike. Among many equal processors that is mostly a swap, which levels them best. */
  function moveAny(cost: Cost): void {
    const task = Math.floor(random() * graph.size);
    const other = Math.floor(random() * (graph.size + load.length));
    if (other < graph.size) move(cost, task, assignment[other], other);
    else move(cost, task, other - graph.size, NONE);
  }

  /** Tries sending a task to a processor, and its partner, if it has one, the other way. */
  function move({ ofAdding, temperature }: Cost, task: number, to: number, partner: number): void {
    const from = assignment[task];
    if (to === from) return;
    const q = typeOf[from];
    const r = typeOf[to];
    const swap = partner !== NONE;
    const addedHere = (swap ? times[q][partner] : 0) - times[q][task];
    const addedThere = times[r][task] - (swap ? times[r][partner] : 0);
    const increase = ofAdding(from, addedHere) + ofAdding(to, addedThere);
    if (increase > 20 * temperature || (increase > 0 && !accepts(random, increase, temperature))) return;

    const wasCritical = Math.max(load[from], load[to]) >= best.makespan;
    load[from] += addedHere;
    load[to] += addedThere;
    assignment[task] = to;
    if (swap) assignment[partner] = from;
    if (!wasCritical || load.some((time) => time >= best.makespan)) return;
    best.assignment.set(assignment);
    best.makespan = largestLoad();
  }

  // A step of a pass may try every type for its task, so it is worth more moves where there are more types.
  const movesPerStep = 1 + Math.min(8, platform.length);
  const mostlyEqual = load.length >= MANY_PER_TYPE * platform.length;
  const share = mostlyEqual ? 1 : SMOOTHED_SHARE;
  const moves = Math.max(500, load.length);
  for (let steps = 0; pairs.length > 0; steps += moves / movesPerStep) {
    const allowed = stepsAllowed(effort, best.makespan, bound);
    if (steps >= allowed) break;
    const done = steps / allowed;
    await effort.progress(done);
    const cost = done < share ? smoothed(done / share) : penalised((done - share) / (1 - share));
    for (let k = 0; k < moves; k++) (mostlyEqual ? moveAny : moveCandidate)(cost);
  }

  const schedule = new ScheduleBuilder(graph, platform);
  load.fill(0);
  best.assignment.forEach((p, j) => (load[p] = schedule.place(j, typeOf[p], p - firstOf[typeOf[p]], load[p])));
  return schedule;
}
