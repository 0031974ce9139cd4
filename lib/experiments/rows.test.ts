import { join } from "node:path";
import fc from "fast-check";
import { afterEach, describe, expect, expectTypeOf, test, vi } from "vitest";
import { namesFor } from "../core/algorithms.js";
import { taskGraph } from "../core/model/graph.js";
import { hasDelays } from "../core/model/network.js";
import { heft } from "../core/offline/heft.js";
import { eft } from "../core/online/eft.js";
import { online, schedule } from "../core/index.js";
import { POLICIES, simulate } from "../core/simulate.js";
import { rounded } from "../core/support/numbers.js";
import { layered } from "../instances/index.js";
import { scratch } from "../testing/cli.js";
import { diamond, problems, problemsWithDelays } from "../testing/graphs.js";
import { campaign } from "./campaign.js";
import { grid } from "./grid.js";
import { joinResults } from "./join.js";
import { loadResults, saveResults, type Results } from "./results.js";
import { mergeShards } from "./shards.js";

const SMALL = { platforms: ["2+1"], algorithms: ["heft"], jobs: 1 };
const warnings = () => vi.spyOn(console, "warn").mockImplementation(() => {}).mock.calls;
afterEach(() => void vi.restoreAllMocks());

function saved(results: Results) {
  const path = join(scratch(), "results.csv");
  saveResults(results, path);
  return path;
}

test("every row is what schedule gives alone, whatever the other platforms, the workers, the shards and the cache", async () => {
  warnings();
  const shape = { maxTasks: 20, minTypes: 2, maxTypes: 3 };
  const study = fc.record({
    problems: fc.array(fc.oneof(problems(shape), problemsWithDelays(shape)), { minLength: 2, maxLength: 2 }),
    jobs: fc.integer({ min: 1, max: 2 }),
    shards: fc.integer({ min: 1, max: 2 }),
    cache: fc.boolean(),
    arrival: fc.constantFrom("file" as const, "random" as const, "ready" as const),
  });
  const property = fc.asyncProperty(study, async ({ problems, jobs, shards, cache, arrival }) => {
    const graphs = problems.map(({ graph }, k) => ({ ...graph, parameters: { k } }));
    const near = problems.flatMap(({ platform }) => [platform, ...platform.map((n, q) => platform.with(q, n + 1))]);
    const platforms = [...new Set(near.map((platform) => platform.join("+")))];
    const algorithms = namesFor(Math.max(...graphs.map(({ types }) => types.length)), graphs.some(hasDelays));
    const conventions = { arrival, budget: 200 };
    const options = { graphs, platforms, algorithms, bound: true, jobs, cache, ...conventions };
    const some = [...new Set(problems.map(({ platform }) => platform.join("+")))];
    if (cache) await campaign({ ...options, platforms: some, algorithms: ["hlp-ols", "eft"] });
    const files = [];
    for (let index = 1; index <= shards; index++)
      files.push(saved(await campaign({ ...options, shard: [index, shards] })));
    const { rows } = mergeShards(files);
    expect(new Set(rows.map(({ instance }) => instance)).size).toBe(2);
    for (const { k, platform, algorithm, makespan, lp, bound } of rows) {
      const withBounds = algorithm === "heft";
      const alone = await schedule(graphs[k as number], platform, algorithm, { ...conventions, bound: withBounds });
      expect(makespan, `${algorithm} on ${platform}`).toBe(rounded(alone.makespan));
      if (withBounds) expect([lp, bound]).toEqual([rounded(alone.lp!), rounded(alone.bound!)]);
    }
  });
  await fc.assert(property, { numRuns: Number(process.env.HETSCHED_RUNS ?? 2), endOnFailure: true });
});

test("a simulated row is what simulate gives, also from the cache, and its bound is for the actual times", async () => {
  warnings();
  const graphs = grid({ layers: 3, width: 4, ccr: [1, 3] }, layered);
  const algorithms = ["dmdas", "eft", "hlp-ols", "heteroprio", { ...POLICIES[0], name: "mine" }];
  for (const setting of [{ error: 0 }, { error: 0.5 }, { error: 0.5, seed: 2 }, { bus: 0.5 }, { error: 0.5 }]) {
    const machine = { bandwidth: 1, ...setting };
    const results = await campaign({ graphs, ...SMALL, algorithms, ...machine });
    expect(loadResults(saved(results))).toEqual(results);
    expect(results.record.arrivals).toEqual({ dmdas: "ready", eft: "ready", heteroprio: "ready", mine: "ready" });
    for (const [k, row] of results.rows.entries()) {
      const run = await simulate(graphs[Math.floor(k / 5)], "2+1", algorithms[k % 5], machine);
      const { lp } = await schedule(run.graph, "2+1", "heft");
      expect([row.makespan, row.bytesToGpus, row.lp]).toEqual(
        [run.makespan, run.bytesToGpus, lp!].map((x) => rounded(x)),
      );
    }
  }
  await expect(campaign({ graphs, ...SMALL, algorithms })).rejects.toThrow(/dmdas runs only in the simulator/);
});

test("metrics follow their definitions, count only the types present, and skip the LP unless a bound is asked for", async () => {
  // The diamond's path of least times is 1 + 3 + 1, and one CPU takes 14. Without a GPU, its path is 1 + 8 + 2.
  const options = { graphs: [diamond], ...SMALL, platforms: ["*=1", "2+0"] };
  const results = await campaign({ ...options, metrics: true });
  expect(results.rows).toMatchObject([
    { platform: "1+1", makespan: 5, slr: 1, speedup: 2.8, efficiency: 1.4 },
    { platform: "2+0", makespan: 11, slr: 1, speedup: rounded(14 / 11), efficiency: rounded(7 / 11) },
  ]);
  expect([results.record.version, "lp" in results.rows[0]]).toEqual([3, false]);
  expect(loadResults(saved(results))).toEqual(results);
  expect((await campaign({ ...options, metrics: true, bound: true })).rows[0]).toMatchObject({
    lp: 5,
    bound: 5,
    slr: 1,
  });
});

test("graphs with different numbers of types each run on the platforms that suit them", async () => {
  const graphs = grid({ count: [2, 4] }, ({ count }) => taskGraph([{ id: 1, times: [4, 3, 2, 1].slice(0, count) }]));
  const { rows } = await campaign({ graphs, ...SMALL, platforms: ["*=1", "3+1"], metrics: true });
  expectTypeOf(rows[0].count + rows[0].slr).toBeNumber();
  expect(rows.map(({ types, platform, makespan }) => `${types} ${platform} ${makespan}`)).toEqual([
    "2 1+1 3",
    "2 3+1 3",
    "4 1+1+1+1 1",
  ]);
  await expect(campaign({ graphs, ...SMALL })).rejects.toThrow(/2\+1 has 2 type\(s\), but the graph has times for 4/);
});

test("mixed arrivals are recorded and told, a user's online rule included", async () => {
  const heard = warnings();
  const mine = (graph, platform) => online(graph, platform, eft, { arrival: "random" });
  const { record } = await campaign({ graphs: [diamond], ...SMALL, algorithms: ["heft", "eft", "qa", mine] });
  expect(record.arrivals).toEqual({ eft: "file", qa: "ready", mine: "random" });
  expect(heard.splice(0).join()).toMatch(/different arrivals.*file for eft; ready for qa; random for mine/);
  const beyond = await campaign("beyond-2", { graphs: [diamond], platforms: ["2+1"], budget: 9, jobs: 1 });
  expect([new Set(Object.values(beyond.record.arrivals!)), heard]).toEqual([new Set(["ready"]), []]);
});

test("options that do nothing are named", async () => {
  const heard = warnings();
  const graphs = [1, 2].map((seed) => layered({ layers: 2, width: 2, ccr: 1, seed }));
  await campaign({ graphs, ...SMALL, ...{ bandwith: 1 }, only: "x", budget: 5 });
  const notes = [/no option "bandwith"/, /only is for the benchmark/, /made with a CCR/, /budget changes nothing/];
  expect(heard.flat()).toEqual(notes.map((note) => expect.stringMatching(note)));
});

describe("joined results", () => {
  const graphsAt = (ccr: number) => [1, 2].map((seed) => layered({ layers: 2, width: 3, ccr, seed }));
  const run = (options: object) => campaign({ graphs: graphsAt(1), ...SMALL, bandwidth: 1, ...options });
  const instancesOf = ({ record }: Results) => record.inputs.map(([name]) => name);

  test("keep different graphs of one name apart, and one graph together under any name", async () => {
    const [low, high] = [await run({}), await run({ graphs: graphsAt(10) })];
    const together = await run({ graphs: [...graphsAt(1), ...graphsAt(10)], algorithms: ["heft", "eft"] });
    expect(new Set(instancesOf(joinResults(low, high)))).toEqual(new Set(instancesOf(together)));
    const all = joinResults(joinResults(low, high), together);
    expect(new Set(all.rows)).toEqual(new Set(together.rows));
    expect(loadResults(saved(all))).toStrictEqual(all);

    const heard = warnings();
    const unlike = await run({ graphs: [{ ...graphsAt(10)[0], parameters: graphsAt(1)[0].parameters }] });
    expect(instancesOf(joinResults(low, unlike)).at(-1)).toBe(`${low.rows[0].instance} #2`);
    expect(heard.join()).toMatch(/name of a different graph/);
  });

  test("may have each instance on its own platforms, and share the bounds that one has", async () => {
    const [a, b] = graphsAt(1);
    const parts = [await run({ graphs: [a] }), await run({ graphs: [b], platforms: ["1+1"] })];
    const joined = joinResults(...parts, await run({ graphs: [a], algorithms: ["cpop"], bound: false }));
    expect(joined.rows.slice(0, 2)).toEqual(parts.flatMap(({ rows }) => rows));
    expect([joined.rows[2].lp, joined.record.platforms]).toEqual([joined.rows[0].lp, ["2+1", "1+1"]]);
  });

  test("make columns of the networks and arrivals that differ, also when joined again", async () => {
    const parts = [];
    for (const setting of [{}, { bandwidth: 2 }, { arrival: "ready" }])
      parts.push(await run({ graphs: [graphsAt(1)[0]], algorithms: ["eft"], ...setting }));
    const joined = joinResults(...parts);
    expect(joined.rows.map(({ bandwidth, arrival }) => `${bandwidth} ${arrival}`)).toEqual([
      "1 file",
      "2 file",
      "1 ready",
    ]);
    expect(joinResults(joined, parts[2]).rows).toEqual(joined.rows);
  });

  test("do not pair runs whose actual times were drawn from different seeds", async () => {
    const parts = [await run({ error: 0.5 }), await run({ error: 0.5, seed: 2, algorithms: ["cpop"] })];
    expect(instancesOf(joinResults(...parts))).toHaveLength(4);
  });

  test("never merge a user's algorithm with ours, or two makespans of one run", async () => {
    warnings();
    const [minmin, other] = [heft, (graph, platform) => online(graph, platform, () => 0)].map((run) => ({
      name: "minmin",
      run,
    }));
    const [theirs, ours] = [await run({ algorithms: [minmin] }), await run({ algorithms: ["minmin"] })];
    expect(joinResults(theirs, ours).record).toMatchObject({
      algorithms: ["minmin (own)", "minmin"],
      own: { "minmin (own)": "function" },
    });
    const changed = await run({
      algorithms: [{ ...other, run: (graph, platform) => ({ ...other.run(graph, platform), arrival: undefined }) }],
    });
    expect(() => joinResults(theirs, changed)).toThrow(/minmin on .* has the makespans/);
  });
});
