import { sortedBy } from "../support/sort.js";
import { linksOf, neighboursOf } from "./links.js";
import { MAIN_MEMORY, timeAlone, type Machine, type Simulation } from "./machine.js";

/** The version of a handle is the time at which it was written. This is the one that the run starts with. */
const INITIAL = -1;

/**
 * Goes through a run in the order of time, and follows which version of each handle each memory holds. A transfer
 * carries what its source held when it left. A task must find the last version written, whatever the simulator thought.
 */
export function dataFault(run: Simulation, machine: Machine): string | undefined {
  const { graph, start, end, transfers } = run;
  const { ids, reads, writes } = graph.handles!;
  const { memories, memoryOf } = machine;
  const copies = memories.map(() => new Map<number, number>());
  const versionIn = (memory: number, handle: number): number =>
    copies[memory].get(handle) ?? (memory === MAIN_MEMORY ? INITIAL : -Infinity);
  const [latest, previous] = [0, 0].map(() => new Float64Array(ids.length).fill(INITIAL));
  const writer = new Int32Array(ids.length);
  const carried = new Float64Array(transfers.length);

  const write = (task: number): undefined => {
    for (let k = writes.offset[task]; k < writes.offset[task + 1]; k++) {
      const handle = writes.others[k];
      if (latest[handle] < end[task]) previous[handle] = latest[handle];
      latest[handle] = end[task];
      writer[handle] = task;
      copies[memoryOf[run.type[task]][run.processor[task]]].set(handle, end[task]);
    }
  };
  const move = (k: number, arrives: boolean): undefined => {
    const { handle, from, to } = transfers[k];
    if (arrives) copies[to].set(handle, Math.max(versionIn(to, handle), carried[k]));
    else carried[k] = versionIn(from, handle);
  };
  const read = (task: number): string | undefined => {
    const memory = memoryOf[run.type[task]][run.processor[task]];
    for (let k = reads.offset[task]; k < reads.offset[task + 1]; k++) {
      const handle = reads.others[k];
      if (versionIn(memory, handle) >= latest[handle]) continue;
      // A write that ends just as the task starts may have come after it, unless the task had to wait for it.
      const overtaken =
        latest[handle] === start[task] && !neighboursOf(linksOf(graph).before, task).includes(writer[handle]);
      if (overtaken && versionIn(memory, handle) >= previous[handle]) continue;
      return `task "${graph.ids[task]}" starts at ${start[task]}, before "${ids[handle]}" is in ${memories[memory].name}`;
    }
    return undefined;
  };

  // At one instant, tasks end, then data leave and arrive, and then tasks start.
  const [firstMove, firstRead] = [graph.size, graph.size + 2 * transfers.length];
  const times = new Float64Array(firstRead + graph.size);
  times.set(end);
  transfers.forEach((transfer, k) => times.set([transfer.start, transfer.end], firstMove + 2 * k));
  times.set(start, firstRead);
  const events = new Int32Array(times.length).map((_, event) => event);
  for (const event of sortedBy(times, events)) {
    if (event < firstMove) write(event);
    else if (event < firstRead) move((event - firstMove) >> 1, (event - firstMove) % 2 === 1);
    else {
      const fault = read(event - firstRead);
      if (fault) return fault;
    }
  }
  return undefined;
}

/** A link carries one transfer at a time, and no faster than it can. */
export function linkFault({ graph, transfers }: Simulation, machine: Machine, noise: number): string | undefined {
  const { ids, sizes } = graph.handles!;
  const { memories } = machine;
  const free = new Map<number, number>();
  for (const { handle, from, to, start, end } of transfers) {
    const link = from * memories.length + to;
    const early = !(start >= (free.get(link) ?? 0));
    if (early || !(end >= (start + timeAlone(machine, from, to, sizes[handle])) * (1 - noise))) {
      const cause = early ? "starts while its link is busy" : "is faster than its link";
      return `the transfer of "${ids[handle]}" from ${memories[from].name} to ${memories[to].name} at ${start} ${cause}`;
    }
    free.set(link, end);
  }
  return undefined;
}
