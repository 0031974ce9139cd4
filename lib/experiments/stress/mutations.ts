import { taskGraph, type TaskGraph } from "../../core/model/graph.js";
import { rounded } from "../../core/support/numbers.js";
import { logUniform, type Random } from "../../core/support/random.js";

/** A small graph that is easy to change. `data[i]` is what comes from the earlier task i, or `null` for no edge. */
export type Candidate = { times: number[]; data: (number | null)[] }[];

/** The graphs that a search may try. */
export interface SearchSpace {
  readonly types: readonly string[];
  readonly range: readonly [low: number, high: number];
  readonly independent: boolean;
  /** Whether edges carry data, which then lie in the range too. */
  readonly sends: boolean;
}

export function graphOf(candidate: Candidate, { types, sends }: SearchSpace): TaskGraph {
  const tasks = candidate.map(({ times, data }, j) => {
    const edges = data.flatMap((amount, i) => (amount === null ? [] : [[i + 1, amount]]));
    return {
      id: j + 1,
      times,
      predecessors: edges.map(([id]) => id),
      data: sends ? Object.fromEntries(edges) : undefined,
    };
  });
  return taskGraph(tasks, { name: "bad-case", types });
}

export function randomCandidate(tasks: number, space: SearchSpace, random: Random): Candidate {
  const density = space.independent ? 0 : (3 * random()) / tasks;
  return Array.from({ length: tasks }, (_, j) => ({
    times: space.types.map(() => draw(space, random)),
    data: Array.from({ length: j }, () => (random() < density ? draw(space, random) : null)),
  }));
}

/** A copy with one random change: an edge, a number, a task made like another, or two tasks in the other order. */
export function mutated(old: Candidate, space: SearchSpace, random: Random): Candidate {
  const candidate = copyOf(old);
  const any = <T>(items: readonly T[]): T => items[Math.floor(random() * items.length)];
  const [task, other] = [any(candidate), any(candidate)];
  const [i, j] = [candidate.indexOf(task), candidate.indexOf(other)].sort((a, b) => a - b);
  const kind = random();
  if (i < j && kind < 0.25 && !space.independent) {
    candidate[j].data[i] = candidate[j].data[i] === null ? draw(space, random) : null;
  } else if (i < j && kind < 0.35) {
    task.times = [...other.times];
    if (random() < 0.5) task.data = task.data.map((_, k) => other.data[k] ?? null);
  } else if (j > 0 && kind < 0.42) {
    [candidate[j - 1].times, candidate[j].times] = [candidate[j].times, candidate[j - 1].times];
    for (let k = 0; k < j - 1; k++)
      [candidate[j - 1].data[k], candidate[j].data[k]] = [candidate[j].data[k], candidate[j - 1].data[k]];
    for (const { data } of candidate.slice(j + 1)) [data[j - 1], data[j]] = [data[j], data[j - 1]];
  } else {
    const numbers = space.sends && task.data.some(Boolean) && random() < 0.3 ? task.data : task.times;
    const k = any([...numbers.keys()].filter((k) => numbers[k] !== null));
    const nearby = (value: number): number => value * Math.exp((random() - 0.5) * any([0.02, 0.2, 1]));
    const value = numbers[k]!;
    const choices = [draw(space, random), any(space.range), nearby(any(other.times)), nearby(value), nearby(value)];
    numbers[k] = within(space, any(choices), 3);
  }
  return candidate;
}

/** Simpler candidates, the boldest changes first: without a task, without an edge, or with a rounder number. */
export function* shrunk(candidate: Candidate, space: SearchSpace): Generator<Candidate> {
  const edited = (edit: (copy: Candidate) => unknown): Candidate => {
    const copy = copyOf(candidate);
    edit(copy);
    return copy;
  };
  for (let j = 0; j < candidate.length && candidate.length > 1; j++) {
    // A bridge gives the task's predecessors to its successors.
    for (const bridged of [false, true]) {
      yield edited((copy) => {
        const [gone] = copy.splice(j, 1);
        for (const { data } of copy.slice(j)) {
          const [edge] = data.splice(j, 1);
          if (edge !== null && bridged) gone.data.forEach((amount, i) => (data[i] ??= amount));
        }
      });
    }
  }
  for (const [j, { data }] of candidate.entries()) {
    for (const i of data.keys()) if (data[i] !== null) yield edited((copy) => (copy[j].data[i] = null));
  }
  for (const field of space.sends ? (["times", "data"] as const) : (["times"] as const)) {
    for (const [j, task] of candidate.entries()) {
      for (const [k, value] of task[field].entries()) {
        for (const round of value === null ? [] : rounder(value, space))
          yield edited((copy) => (copy[j][field][k] = round));
      }
    }
  }
}

/** The ends of the range, and then the neighbours of a value that have fewer digits. */
function rounder(value: number, space: SearchSpace): number[] {
  if (space.range.includes(value)) return [];
  const step = 10 ** Math.floor(Math.log10(value));
  const near = [1, 2].flatMap((digits) =>
    [0, -0.5, 0.5].map((shift) => within(space, value + (shift * step) / 10 ** (digits - 1), digits)),
  );
  const digitsOf = (number: number): number => number.toExponential().indexOf("e");
  return [...new Set([...space.range, ...near.filter((round) => digitsOf(round) < digitsOf(value))])];
}

function draw(space: SearchSpace, random: Random): number {
  return within(space, logUniform(random, ...space.range), 3);
}

function within({ range: [low, high] }: SearchSpace, value: number, digits: number): number {
  return Math.min(high, Math.max(low, rounded(value, digits)));
}

function copyOf(candidate: Candidate): Candidate {
  return candidate.map(({ times, data }) => ({ times: [...times], data: [...data] }));
}
