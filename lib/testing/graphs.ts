import fc from "fast-check";
import { taskGraph, withData } from "../core/model/graph.js";
import { withNetwork } from "../core/model/network.js";

/** a → b, c → d. Task a needs a CPU, b prefers a GPU and c a CPU. */
export const diamond = taskGraph(
  [
    { id: "a", times: [1, null] },
    { id: "b", times: [8, 2], predecessors: ["a"] },
    { id: "c", times: [3, 6], predecessors: ["a"] },
    { id: "d", times: [2, 1], predecessors: ["b", "c"] },
  ],
  { name: "diamond" },
);

const tied = fc.integer({ min: 1, max: 9 });
const measured = fc.noBias(fc.integer({ min: 1e4, max: 1e7 })).map((time) => time / 1e6);

/** Random graphs with a platform. Some have many ties, some none; forbidden types and zero times are common. */
export function problems({ maxTasks = 25, minTypes = 1, maxTypes = 4, maxCount = 4 } = {}) {
  const shape = fc.tuple(fc.integer({ min: minTypes, max: maxTypes }), fc.constantFrom(tied, measured));
  return shape.chain(([types, positive]) => {
    const each = <T>(value: fc.Arbitrary<T>) => fc.array(value, { minLength: types, maxLength: types });
    const time = fc.oneof({ arbitrary: positive, weight: 14 }, fc.constant(0), fc.constant(null));
    const task = fc.record({
      times: each(time).filter((times) => times.some((t) => t !== null)),
      links: fc.array(fc.nat(2 * maxTasks), { maxLength: 3 }),
    });
    return fc.record({
      graph: fc.array(task, { minLength: 1, maxLength: maxTasks, size: "max" }).map((tasks) =>
        taskGraph(
          tasks.map(({ times, links }, id) => ({
            id,
            times,
            predecessors: links.map((link) => link % (2 * id + 1)).filter((i) => i < id),
          })),
        ),
      ),
      platform: each(fc.integer({ min: 1, max: maxCount })),
    });
  });
}

/** The same on a random network, with whole-number data that are often zero. */
export function problemsWithDelays(shape: Parameters<typeof problems>[0] = {}) {
  return problems(shape).chain(({ graph, platform }) => {
    const exactly = <T>(length: number, value: fc.Arbitrary<T>) =>
      fc.array(value, { minLength: length, maxLength: length });
    const perPair = (value: fc.Arbitrary<number>) =>
      fc.oneof(value, exactly(platform.length, exactly(platform.length, value)));
    const options = fc.record({
      bandwidth: perPair(fc.constantFrom(0.5, 1, 4)),
      latency: perPair(fc.constantFrom(0, 0, 1)),
      sharedMemory: fc.subarray([...graph.types]),
      edgeRank: fc.constantFrom("distinct" as const, "all-pairs" as const),
    });
    return fc.tuple(exactly(graph.predecessors.flat().length, fc.nat(6)), options).map(([data, network]) => {
      let edge = 0;
      return {
        graph: withNetwork(
          withData(graph, () => data[edge++]),
          network,
        ),
        platform,
      };
    });
  });
}
