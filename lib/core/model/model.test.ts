import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seriesParts } from "../bounds/series.js";
import { NumberSet } from "../support/number-set.js";
import { seeded } from "../support/random.js";
import { diamond, problems } from "../../testing/graphs.js";
import { check } from "./check.js";
import { taskGraph, type TaskGraph } from "./graph.js";
import { byDecreasing } from "./paths.js";
import { fit } from "./platform.js";
import { transitiveReduction } from "./reduction.js";
import { ScheduleBuilder } from "./schedule.js";

function ancestors(graph: TaskGraph) {
  const sets: Set<number>[] = [];
  for (const before of graph.predecessors) sets.push(new Set(before.flatMap((i) => [i, ...sets[i]])));
  return sets;
}

describe("a task graph", () => {
  test("keeps the order given, but puts a task after its predecessors", () => {
    const tasks = [
      { id: "b", times: [1], predecessors: ["a"] },
      { id: "c", times: [1] },
      { id: "a", times: [1] },
    ];
    expect(taskGraph(tasks).ids).toEqual(["c", "a", "b"]);
  });

  test.each([
    [
      [
        { id: "a", times: [1], predecessors: ["b"] },
        { id: "b", times: [1], predecessors: ["a"] },
      ],
      /cycle: a → b → a/,
    ],
    [
      [
        { id: "a", times: [1] },
        { id: "a", times: [1] },
      ],
      /task 2: the id "a" is repeated/,
    ],
    [[{ id: "a", times: [1], predecessors: ["z"] }], /unknown predecessor "z"/],
    [[{ id: "a", times: [null, null] }], /cannot run on any type/],
    [[{ id: "a", times: [NaN] }], /must be a number/],
    [
      [
        { id: "a", times: [1, 2] },
        { id: "b", times: [1] },
      ],
      /has 1 times/,
    ],
  ])("refuses bad tasks (%#)", (tasks, message) => {
    expect(() => taskGraph(tasks)).toThrow(message);
  });

  test("loses exactly its implied edges in the transitive reduction", () => {
    fc.assert(
      fc.property(problems(), ({ graph }) => {
        const above = ancestors(graph);
        const needed = graph.predecessors.map((before) => before.filter((i) => !before.some((k) => above[k].has(i))));
        expect(transitiveReduction(graph).predecessors).toEqual(needed);
      }),
    );
  });

  test("splits in series exactly where every earlier task precedes every later one", () => {
    fc.assert(
      fc.property(problems({ maxTasks: 6 }), ({ graph }) => {
        const above = ancestors(graph);
        const cuts = [...above.keys()].filter((c) =>
          above.slice(c).every((set) => [...set].filter((i) => i < c).length === c),
        );
        expect(seriesParts(graph).map(({ first }) => first)).toEqual(cuts);
      }),
      { numRuns: 1000 },
    );
  });
});

test("sorting by rank equals the built-in stable sort, on spread, bunched and many keys", () => {
  const random = seeded(1);
  const odd = [0, -0, -1, 1e-300, Infinity, -Infinity];
  const draws = [random, () => random() ** 40, () => (random() - 0.5) * 1e9, () => odd[Math.floor(6 * random())]];
  for (const size of [1, 2, 500, 20_000]) {
    for (const rank of draws.map((draw) => Array.from({ length: size }, draw))) {
      expect(byDecreasing(rank)).toEqual([...rank.keys()].sort((a, b) => rank[b] - rank[a] || 0));
    }
  }
});

test("a set of numbers gives them up in order", () => {
  const [set, numbers] = [new NumberSet(40_000), [39_999, 31, 1024, 0, 32, 32_768]];
  numbers.forEach((number) => set.add(number));
  for (const least of numbers.toSorted((a, b) => a - b)) {
    expect([set.empty, set.least]).toEqual([false, least]);
    set.delete(least);
  }
  expect(set.empty).toBe(true);
});

describe("a platform", () => {
  test("can be written three ways", () => {
    for (const given of ["16+2", [16, 2], { GPU: 2, cpu: 16 }]) expect(fit(diamond, given).platform).toEqual([16, 2]);
  });

  test.each([
    ["16", /has 1 type/],
    ["16,2", /not understood/],
    ["0+2", /task "a" cannot run on any processor/],
    ["9999999+1", /number of processors/],
  ])("%s is refused", (platform, message) => {
    expect(() => fit(diamond, platform)).toThrow(message);
  });
});

describe("the checker", () => {
  /** Each task's type, processor and start. */
  function build(changes = {}) {
    const schedule = new ScheduleBuilder(diamond, [1, 1]);
    const places = { a: [0, 0, 0], b: [1, 0, 1], c: [0, 0, 1], d: [1, 0, 4], ...changes };
    Object.values(places).forEach((place, j) => place && schedule.place(j, place[0], place[1], place[2]));
    return schedule;
  }

  test("accepts a valid schedule", () => expect(() => check(build())).not.toThrow());

  test.each([
    [{ d: [1, 0, 3.9] }, /before its predecessor "c"/],
    [{ c: [1, 0, 2], d: [1, 0, 8] }, /"b" and "c" overlap/],
    [{ a: [1, 0, 0] }, /cannot run on gpu/],
    [{ b: [1, 1, 1] }, /does not exist/],
    [{ d: null }, /never placed/],
    [{ a: [0, 0, -1] }, /starts at -1/],
  ])("finds the fault in %j", (changes, message) => {
    expect(() => check(build(changes))).toThrow(message);
  });

  test("finds a wrong duration, a wrong makespan and an abandoned run in the way", () => {
    expect(() => check({ ...build(), end: Float64Array.of(1, 2, 4, 5) })).toThrow(/"b" lasts 1/);
    expect(() => check({ ...build(), makespan: 4 })).toThrow(/makespan/);
    const abandoned = [{ task: 2, type: 1, processor: 0, start: 1, end: 2 }];
    expect(() => check({ ...build({ c: [0, 0, 2], d: [1, 0, 5] }), abandoned })).toThrow(/overlap/);
  });
});

test("a platform can be written by name, in any order, and finds types that bear a table's headers", () => {
  const table = (...types: string[]) => taskGraph([{ id: 1, times: types.map(() => 1) }], { types });
  expect(fit(table("cpu", "gpu"), "GPU=2, cpu=16").platform).toEqual([16, 2]);
  expect(fit(table("cpu (s)", "gpu_time"), "gpu=1+cpu=4").platform).toEqual([4, 1]);
  expect(fit(table("duration"), "cpu=3").platform).toEqual([3]);
  expect(() => fit(table("gpu"), "cpu=3")).toThrow(/names the types cpu, but the graph's are gpu/);
  expect(() => fit(table("cpu_time", "gpu"), "cpu=1,cpu_time=2")).toThrow(/names the types/);
  expect(() => fit(table("cpu", "gpu"), "cpu=1,cpu=2")).toThrow(/not understood/);
});
