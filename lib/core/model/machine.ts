import type { TaskGraph } from "./graph.js";
import type { Platform } from "./platform.js";
import type { Plan, Run, Schedule } from "./schedule.js";

export interface Memory {
  /** Such as "main memory" or "gpu 0". */
  readonly name: string;
  /** The type of the processors that use it. */
  readonly type: number;
  /** Its row and column in the machine's bandwidths and latencies. Memories that are alike share one. */
  readonly row: number;
}

/** The memories of a node, and the links between them. */
export interface Machine {
  /** The first is the main memory, where all data are at the start. */
  readonly memories: readonly Memory[];
  /** `[type][processor]` is the number of that processor's memory. */
  readonly memoryOf: readonly (readonly number[])[];
  readonly bandwidth: readonly (readonly number[])[];
  readonly latency: readonly (readonly number[])[];
  /** The bandwidth that all transfers under way share. */
  readonly bus: number;
}

export const MAIN_MEMORY = 0;

/** A handle on its way from one memory to another, at the request of a task. */
export interface HandleTransfer {
  readonly handle: number;
  readonly size: number;
  readonly from: number;
  readonly to: number;
  readonly task: number;
  readonly start: number;
  readonly end: number;
}

/** A checked run in the simulator. Its graph has the times that the tasks took, its handles, and no network. */
export interface Simulation extends Plan {
  /** Without a network there is none, and nothing moves. */
  readonly machine?: Machine;
  /** In the order of their ends. */
  readonly transfers: readonly HandleTransfer[];
  /** The stretches in which a processor stood idle for the data of its next task. */
  readonly waits: readonly Run[];
  /** The size of all transfers, and of those to any type but the first. */
  readonly bytes: number;
  readonly bytesToGpus: number;
}

export function isSimulation(schedule: Schedule): schedule is Simulation {
  return "transfers" in schedule;
}

/** The machine that a graph's network describes. The first CPU's memory is the main one. */
export function machineOf({ types, network }: TaskGraph, platform: Platform, bus: number): Machine | undefined {
  if (!network) return undefined;
  const memories: Memory[] = [];
  const add = (name: string, type: number): number => memories.push({ name, type, row: type }) - 1;
  const memoryOf = platform.map((length, q) => {
    const shared = q === 0 ? network.shared[q] || length <= 1 : network.shared[q] && length > 0;
    if (shared) return new Array<number>(length).fill(add(q === 0 ? "main memory" : types[q], q));
    return Array.from({ length }, (_, processor) => add(`${types[q]} ${processor}`, q));
  });
  return { memories, memoryOf, bandwidth: network.bandwidth, latency: network.latency, bus };
}

/** How long data take from one memory to another, with the link and the bus to themselves. */
export function timeAlone(machine: Machine, from: number, to: number, size: number): number {
  const [a, b] = [machine.memories[from].row, machine.memories[to].row];
  return machine.latency[a][b] + size / Math.min(machine.bandwidth[a][b], machine.bus);
}
