import { taskGraph } from "../core/model/graph.js";

/** Each row is a task's three times, and the data that it gets from each predecessor. Tasks count from 1. */
function example(name: string, rows: [times: number[], data: Record<number, number>][]) {
  return taskGraph(
    rows.map(([times, data], k) => ({ id: k + 1, times, data, predecessors: Object.keys(data) })),
    { name },
  );
}

/** The worked example of Topcuoglu, Hariri and Wu (2002). */
export const topcuoglu = example("topcuoglu", [
  [[14, 16, 9], {}],
  [[13, 19, 18], { 1: 18 }],
  [[11, 13, 19], { 1: 12 }],
  [[13, 8, 17], { 1: 9 }],
  [[12, 13, 10], { 1: 11 }],
  [[13, 16, 9], { 1: 14 }],
  [[7, 15, 11], { 3: 23 }],
  [[5, 11, 14], { 2: 19, 4: 27, 6: 15 }],
  [[18, 12, 20], { 2: 16, 4: 23, 5: 13 }],
  [[21, 7, 16], { 7: 17, 8: 11, 9: 13 }],
]);

/** The worked example of Arabnejad and Barbosa (2014). */
export const arabnejad = example("arabnejad", [
  [[22, 21, 36], {}],
  [[22, 18, 18], { 1: 17 }],
  [[32, 27, 43], { 1: 31 }],
  [[7, 10, 4], { 1: 29 }],
  [[29, 27, 35], { 1: 13 }],
  [[26, 17, 24], { 1: 7 }],
  [[14, 25, 30], { 3: 16 }],
  [[29, 23, 36], { 2: 3, 4: 11, 6: 5 }],
  [[15, 21, 8], { 2: 30, 4: 7, 5: 57 }],
  [[13, 16, 33], { 7: 9, 8: 42, 9: 7 }],
]);
