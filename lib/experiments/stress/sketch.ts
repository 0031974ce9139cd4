import { taskGraph, type TaskGraph } from "../../core/model/graph.js";
import type { Random } from "../../core/support/random.js";

/** A small graph that is easy to change. `data[i]` is what comes from the earlier task i, or `null` for no edge. */
export type Sketch = { times: number[]; data: (number | null)[] }[];

/** The graphs that a search may try. */
export interface Space {
  readonly types: readonly string[];
  readonly range: readonly [low: number, high: number];
  readonly independent: boolean;
  /** Whether edges carry data, which then lie in the range too. */
  readonly sends: boolean;
}

export function graphOf(sketch: Sketch, { types, sends }: Space): TaskGraph {
  const tasks = sketch.map(({ times, data }, j) => {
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

export function randomSketch(tasks: number, space: Space, random: Random): Sketch {
  const density = space.independent ? 0 : (3 * random()) / tasks;
  return Array.from({ length: tasks }, (_, j) => ({
    times: space.types.map(() => draw(space, random)),
    data: Array.from({ length: j }, () => (random() < density ? draw(space, random) : null)),
  }));
}

/** A copy with one random change: an edge, a number, a task made like another, or two tasks in the other order. */
export function mutated(old: Sketch, space: Space, random: Random): Sketch {
  const sketch = copyOf(old);
  const any = <T>(items: readonly T[]): T => items[Math.floor(random() * items.length)];
  const [task, other] = [any(sketch), any(sketch)];
  const [i, j] = [sketch.indexOf(task), sketch.indexOf(other)].sort((a, b) => a - b);
  const kind = random();
  if (i < j && kind < 0.25 && !space.independent) {
    sketch[j].data[i] = sketch[j].data[i] === null ? draw(space, random) : null;
  } else if (i < j && kind < 0.35) {
    task.times = [...other.times];
    if (random() < 0.5) task.data = task.data.map((_, k) => other.data[k] ?? null);
  } else if (j > 0 && kind < 0.42) {
    [sketch[j - 1].times, sketch[j].times] = [sketch[j].times, sketch[j - 1].times];
    for (let k = 0; k < j - 1; k++)
      [sketch[j - 1].data[k], sketch[j].data[k]] = [sketch[j].data[k], sketch[j - 1].data[k]];
    for (const { data } of sketch.slice(j + 1)) [data[j - 1], data[j]] = [data[j], data[j - 1]];
  } else {
    const numbers = space.sends && task.data.some(Boolean) && random() < 0.3 ? task.data : task.times;
    const k = any([...numbers.keys()].filter((k) => numbers[k] !== null));
    const nearby = (value: number): number => value * Math.exp((random() - 0.5) * any([0.02, 0.2, 1]));
    const choices = [
      draw(space, random),
      any(space.range),
      nearby(any(other.times)),
      ...[0, 0].map(() => nearby(numbers[k]!)),
    ];
    numbers[k] = within(space, any(choices), 3);
  }
  return sketch;
}

/** Simpler sketches, the boldest changes first: without a task, without an edge, or with a rounder number. */
export function* simpler(sketch: Sketch, space: Space): Generator<Sketch> {
  const edited = (edit: (copy: Sketch) => unknown): Sketch => {
    const copy = copyOf(sketch);
    edit(copy);
    return copy;
  };
  for (let j = 0; j < sketch.length && sketch.length > 1; j++) {
    for (const bridged of [false, true]) {
      yield edited((copy) => {
        const [gone] = copy.splice(j, 1);
        for (const { data } of copy.slice(j)) {
          if (data.splice(j, 1)[0] !== null && bridged) gone.data.forEach((amount, i) => (data[i] ??= amount));
        }
      });
    }
  }
  for (const [j, { data }] of sketch.entries()) {
    for (const i of data.keys()) if (data[i] !== null) yield edited((copy) => (copy[j].data[i] = null));
  }
  for (const field of space.sends ? (["times", "data"] as const) : (["times"] as const)) {
    for (const [j, task] of sketch.entries()) {
      for (const [k, value] of task[field].entries()) {
        for (const round of value === null ? [] : rounder(value, space))
          yield edited((copy) => (copy[j][field][k] = round));
      }
    }
  }
}

/** The ends of the range, and then the neighbours of a value that have fewer digits. */
function rounder(value: number, space: Space): number[] {
  if (space.range.includes(value)) return [];
  const step = 10 ** Math.floor(Math.log10(value));
  const near = [1, 2].flatMap((digits) =>
    [0, -0.5, 0.5].map((shift) => within(space, value + (shift * step) / 10 ** (digits - 1), digits)),
  );
  const digitsOf = (number: number): number => number.toExponential().indexOf("e");
  return [...new Set([...space.range, ...near.filter((round) => digitsOf(round) < digitsOf(value))])];
}

/** Uniform on a logarithmic scale. */
function draw(space: Space, random: Random): number {
  const [low, high] = space.range;
  return within(space, low * (high / low) ** random(), 3);
}

function within({ range: [low, high] }: Space, value: number, digits: number): number {
  return Math.min(high, Math.max(low, Number(value.toPrecision(digits))));
}

function copyOf(sketch: Sketch): Sketch {
  return sketch.map(({ times, data }) => ({ times: [...times], data: [...data] }));
}
