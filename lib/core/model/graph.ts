import FlatQueue from "flatqueue";
import { InputError } from "../support/errors.js";
import { predecessorsOf, type Edges } from "./edges.js";
import { collectHandles, usesOf, type Handles, type Uses } from "./handles.js";
import { LIMITS } from "./limits.js";
import { changed, linksOf, predecessorCounts, withLinks } from "./links.js";
import type { Network } from "./network.js";

/**
 * An application: tasks, their time on each type of processor, and the precedences between them.
 *
 * Tasks are numbered from 0 so that every predecessor has a lower number than its successors. A plain loop over `j`
 * therefore visits them in topological order. Treat a graph as immutable: results computed from it are remembered.
 */
export interface TaskGraph {
  readonly name: string;
  /** The number of tasks. */
  readonly size: number;
  /** The name of each type of processor, the CPU first. */
  readonly types: readonly string[];
  readonly ids: readonly string[];
  /** What each task does, such as "gemm", or "" where that is not known. */
  readonly kinds: readonly string[];
  /** `times[q][j]` is the time of task j on type q, or `Infinity` if it cannot run there. */
  readonly times: readonly Float64Array[];
  readonly predecessors: readonly (readonly number[])[];
  readonly successors: readonly (readonly number[])[];
  /** What each edge carries, if that is known. Edges are numbered as in `predecessors.flat()`. */
  readonly data?: Float64Array;
  /** What carrying data costs. Without a network, nothing does. */
  readonly network?: Network;
  /** What each task reads and writes, if that is known. The simulator moves these in place of the edges' data. */
  readonly handles?: Handles;
  /** The application's own, for the simulator. The highest is the most urgent. */
  readonly priorities?: Float64Array;
  /** The application that the graph is an instance of, such as "potrf". Results are grouped by it. */
  readonly family?: string;
  /** What tells it from the others of its family, such as `{ blocks: 10, seed: 3 }`. */
  readonly parameters?: Readonly<Record<string, string | number>>;
}

/** One task, as a person writes it. */
export interface Task {
  readonly id: string | number;
  /** One time for each type. `null` or `Infinity` means that the task cannot run there. */
  readonly times: readonly (number | null)[];
  readonly predecessors?: readonly (string | number)[];
  /** How much data comes from each predecessor, by its id. The default is none. */
  readonly data?: Readonly<Record<string, number>>;
  readonly kind?: string;
  /** For the simulator, such as `{ reads: { A: 800, B: 800 }, writes: { B: 800 } }`. They add no precedences. */
  readonly handles?: Uses;
  /** The default is 0. */
  readonly priority?: number;
}

export interface GraphOptions extends Pick<TaskGraph, "family" | "parameters"> {
  readonly name?: string;
  /** Defaults to cpu and gpu for two types, and to cpu, gpu1, gpu2, … for more. */
  readonly types?: readonly string[];
  /** Where the task at this position came from, such as "tasks.csv, line 7". It opens every error about that task. */
  readonly locate?: (position: number) => string;
}

type Fail = (position: number, cause: string) => never;

/**
 * Builds and validates a graph. Tasks keep the order given, except that one listed before a predecessor waits for it.
 * That order is the "file order" that breaks ties in every algorithm.
 *
 * @example
 * taskGraph([
 *   { id: "load", times: [1, null] },
 *   { id: "solve", times: [8, 2], predecessors: ["load"] },
 * ]).size; // 2
 */
export function taskGraph(tasks: readonly Task[], options: GraphOptions = {}): TaskGraph {
  return joinedGraph(tasks, options);
}

/** The same for a reader that has checked the ids and found the `edges` itself, which is much faster. */
export function joinedGraph(tasks: readonly Task[], options: GraphOptions, edges?: Edges): TaskGraph {
  const { name = "graph", locate = (position: number): string => `${name}, task ${position + 1}` } = options;
  const fail: Fail = (position, cause) => {
    throw new InputError(`${locate(position)}: ${cause}`);
  };
  if (tasks.length === 0) throw new InputError(`${name}: there are no tasks.`);
  if (tasks.length > LIMITS.tasks) fail(LIMITS.tasks, `there are more than ${LIMITS.tasks} tasks, which is the limit.`);
  const types = options.types ?? defaultTypes(tasks[0].times?.length ?? 0);
  checkTypes(types, name);
  tasks.forEach((task, position) => checkTimes(task, types, (cause) => fail(position, cause)));

  const listed = edges ?? resolvePredecessors(tasks, fail);
  const links = predecessorsOf(tasks.length, listed);
  const asListed = withLinks({}, links);
  const inOrder = listed.tails.every((tail, k) => tail < listed.heads[k]);
  const order = inOrder ? tasks.map((_, position) => position) : topologicalOrder(asListed);
  if (order.length < tasks.length) {
    const cycle = findCycle(asListed.predecessors, order);
    const ids = [...cycle, cycle[0]].map((position) => tasks[position].id);
    const shown = ids.length > 20 ? [...ids.slice(0, 10), `… ${ids.length - 20} more …`, ...ids.slice(-10)] : ids;
    fail(cycle[0], `the precedences form a cycle: ${shown.join(" → ")}.`);
  }
  const fields = {
    name,
    size: tasks.length,
    types: [...types],
    ids: order.map((position) => String(tasks[position].id)),
    kinds: order.map((position) => tasks[position].kind ?? ""),
    times: types.map((_, q) => new Float64Array(order.map((position) => tasks[position].times[q] ?? Infinity))),
    ...(options.family === undefined ? {} : { family: options.family }),
    ...(options.parameters === undefined ? {} : { parameters: options.parameters }),
    ...forRuntime(tasks, order, fail),
  };
  const { data, ...before } = inOrder ? links : predecessorsOf(tasks.length, renumber(listed, order));
  const graph = withLinks(data ? { ...fields, data } : fields, before);
  if (!tasks.some(({ data }) => data)) return graph;
  const amountOf = (from: number, to: number): number => {
    const { data } = tasks[order[to]];
    return data && Object.hasOwn(data, graph.ids[from]) ? data[graph.ids[from]] : 0;
  };
  noteStrayData(tasks, locate);
  return changed(graph, { data: withData(graph, amountOf, (task) => locate(order[task])).data });
}

/** The handles and the priorities, if any task has some. */
function forRuntime(tasks: readonly Task[], order: readonly number[], fail: Fail): Partial<TaskGraph> {
  const fields: { handles?: Handles; priorities?: Float64Array } = {};
  if (tasks.some(({ handles }) => handles?.reads || handles?.writes)) {
    const ordered = order.map((position) => tasks[position]);
    fields.handles = collectHandles(ordered, (j, cause) => fail(order[j], cause));
  }
  if (tasks.some(({ priority }) => typeof priority === "number")) {
    fields.priorities = Float64Array.from(order, (position) => {
      const { id, priority = 0 } = tasks[position];
      return Number.isFinite(priority) ? priority : fail(position, `the priority of task "${id}" is not a number.`);
    });
  }
  return fields;
}

/**
 * The graph with `amountOf(i, j)` units of data on the edge from task i to task j. They replace its handles.
 *
 * @example
 * withData(graph, () => 8 * 960 ** 2); // one tile of doubles on every edge
 */
export function withData(
  graph: TaskGraph,
  amountOf: (from: number, to: number) => number,
  locate: (task: number) => string = () => graph.name,
): TaskGraph {
  const { offset, others } = linksOf(graph).before;
  const data = new Float64Array(others.length);
  for (let j = 0, edge = 0; j < graph.size; j++) {
    for (; edge < offset[j + 1]; edge++) {
      const amount = (data[edge] = amountOf(others[edge], j));
      if (typeof amount === "number" && amount >= 0 && amount <= LIMITS.time) continue;
      const where = `${locate(j)}: the data from task "${graph.ids[others[edge]]}" to task "${graph.ids[j]}"`;
      throw new InputError(`${where} is ${amount}; it must be a number from 0 to ${LIMITS.time}.`);
    }
  }
  return changed(graph, graph.handles ? { data, handles: undefined } : { data });
}

/** The tasks of a graph as `taskGraph` takes them: map over these to make a changed copy. */
export function tasksOf(graph: TaskGraph): Task[] {
  return graph.ids.map((_, j) => taskOf(graph, j));
}

/** Some tasks, in the order given, with the edges between them and on the same network. */
export function subgraph(graph: TaskGraph, tasks: readonly number[]): TaskGraph {
  const kept = new Set(tasks);
  const part = tasks.map((j) => taskOf(graph, j, (i) => kept.has(i)));
  return changed(taskGraph(part, graph), { network: graph.network });
}

function taskOf(graph: TaskGraph, j: number, keeps: (i: number) => boolean = () => true): Task {
  const { ids, kinds, data, handles, priorities } = graph;
  const { offset, others } = linksOf(graph).before;
  const edges: number[] = [];
  for (let edge = offset[j]; edge < offset[j + 1]; edge++) if (keeps(others[edge])) edges.push(edge);
  const from = (edge: number): string => ids[others[edge]];
  return {
    id: ids[j],
    times: graph.times.map((times) => (times[j] === Infinity ? null : times[j])),
    predecessors: edges.map(from),
    ...(data && edges.length > 0 ? { data: Object.fromEntries(edges.map((edge) => [from(edge), data[edge]])) } : {}),
    ...(kinds[j] ? { kind: kinds[j] } : {}),
    ...(handles && { handles: usesOf(handles, j) }),
    ...(priorities && { priority: priorities[j] }),
  };
}

export function defaultTypes(count: number): string[] {
  return Array.from({ length: count }, (_, q) => (q === 0 ? "cpu" : count === 2 ? "gpu" : `gpu${q}`));
}

/** The topological order that always takes the free task of lowest `key`. It stops short if there is a cycle. */
export function topologicalOrder(
  graph: Pick<TaskGraph, "predecessors">,
  key: (j: number) => number = (j) => j,
): number[] {
  const { offset, others } = linksOf(graph).after;
  const waitingFor = predecessorCounts(graph);
  const free = new FlatQueue<number>();
  waitingFor.forEach((count, j) => count === 0 && free.push(j, key(j)));
  const order: number[] = [];
  for (let j = free.pop(); j !== undefined; j = free.pop()) {
    order.push(j);
    for (let k = offset[j]; k < offset[j + 1]; k++) {
      if (--waitingFor[others[k]] === 0) free.push(others[k], key(others[k]));
    }
  }
  return order;
}

function checkTypes(types: readonly string[], name: string): void {
  if (types.length === 0 || types.length > LIMITS.types) {
    throw new InputError(`${name}: tasks need times for 1 to ${LIMITS.types} types of processor, not ${types.length}.`);
  }
  if (types.includes("")) throw new InputError(`${name}: a type has no name.`);
  const repeated = types.find((type, q) => types.findIndex((t) => t.toLowerCase() === type.toLowerCase()) !== q);
  if (repeated !== undefined) throw new InputError(`${name}: the type "${repeated}" is named twice.`);
}

function checkTimes({ id, times }: Task, types: readonly string[], fail: (cause: string) => never): void {
  if (times?.length !== types.length) {
    fail(`task "${id}" has ${times?.length ?? 0} times, but the types are ${types.join(", ")}.`);
  }
  let runnable = false;
  for (let q = 0; q < types.length; q++) {
    const time = times[q];
    if (time === null || time === Infinity) continue;
    if (typeof time !== "number" || !(time >= 0 && time <= LIMITS.time)) {
      fail(`the time of task "${id}" on ${types[q]} is ${time}; it must be a number from 0 to ${LIMITS.time}.`);
    }
    runnable = true;
  }
  if (!runnable) fail(`task "${id}" cannot run on any type.`);
}

/** It is no error, because dropping an edge from a copy of a task leaves its data behind. It may be a slip, though. */
function noteStrayData(tasks: readonly Task[], locate: (position: number) => string): void {
  for (const [position, { data, predecessors = [] }] of tasks.entries()) {
    const known = new Set(predecessors.map(String));
    const stray = Object.keys(data ?? {}).find((id) => !known.has(id));
    if (stray === undefined) continue;
    return console.warn(`note: ${locate(position)}: the data from "${stray}" is left out, as that is no predecessor.`);
  }
}

/** Turns ids into positions. */
function resolvePredecessors(tasks: readonly Task[], fail: Fail): Edges {
  const positions = new Map<string, number>();
  tasks.forEach(({ id }, position) => {
    if (id === undefined || id === null || id === "") fail(position, "the task has no id.");
    if (positions.has(String(id))) fail(position, `the id "${id}" is repeated.`);
    positions.set(String(id), position);
  });
  const [tails, heads]: number[][] = [[], []];
  tasks.forEach(({ id, predecessors = [] }, position) => {
    if (tails.length + predecessors.length > LIMITS.edges)
      fail(position, `there are more than ${LIMITS.edges} edges, which is the limit.`);
    predecessors.forEach((other) => {
      const tail = positions.get(String(other));
      tails.push(tail ?? fail(position, `task "${id}" has the unknown predecessor "${other}".`));
      heads.push(position);
    });
  });
  return { tails, heads };
}

function renumber({ tails, heads, data }: Edges, order: readonly number[]): Edges {
  const number = new Int32Array(order.length);
  order.forEach((position, j) => (number[position] = j));
  return { tails: tails.map((position) => number[position]), heads: heads.map((position) => number[position]), data };
}

/** Every task that the order left out has a predecessor that was left out too, so walking back must close a loop. */
function findCycle(predecessors: TaskGraph["predecessors"], order: readonly number[]): number[] {
  const stuck = new Uint8Array(predecessors.length).fill(1);
  for (const j of order) stuck[j] = 0;
  const walk = new Set<number>();
  let j = stuck.indexOf(1);
  for (; !walk.has(j); j = predecessors[j].find((i) => stuck[i])!) walk.add(j);
  const visited = [...walk];
  return [j, ...visited.slice(visited.indexOf(j) + 1).reverse()];
}
