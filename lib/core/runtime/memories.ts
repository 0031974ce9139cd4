import type { Handles } from "../model/handles.js";
import { MAIN_MEMORY, type Machine } from "../model/machine.js";
import { Interconnect, type Request } from "./interconnect.js";

/** Which memories have a valid copy of each handle. A read adds the reader's, and a write leaves only the writer's. */
export class Memories {
  readonly interconnect: Interconnect;
  private readonly valid: number[][];
  /** For each handle, the copies asked for since it was last written. */
  private readonly requests: Request[][];
  /** For each task, how many different priorities are higher than its own. */
  private readonly ranks: Float64Array;

  constructor(
    private readonly machine: Machine,
    private readonly handles: Handles,
    priorities: Float64Array,
  ) {
    this.interconnect = new Interconnect(machine);
    this.valid = handles.ids.map(() => [MAIN_MEMORY]);
    this.requests = handles.ids.map(() => []);
    const rankOf = new Map<number, number>();
    for (const priority of priorities.toSorted().reverse()) rankOf.set(priority, rankOf.get(priority) ?? rankOf.size);
    this.ranks = priorities.map((priority) => rankOf.get(priority)!);
  }

  /** Asks for the inputs that a task lacks in a memory, and returns whether they are all there. */
  request(task: number, to: number, urgent: boolean): boolean {
    const { reads, sizes } = this.handles;
    let complete = true;
    for (let k = reads.offset[task]; k < reads.offset[task + 1]; k++) {
      const handle = reads.others[k];
      if (this.valid[handle].includes(to)) continue;
      complete = false;
      let request = this.requested(handle, to);
      if (request && (request.urgent || !urgent)) continue;
      if (!request) {
        const from = this.source(handle, to);
        request = { handle, size: sizes[handle], from, to, task, start: undefined, urgent, stale: false };
        this.requests[handle].push(request);
      }
      request.urgent = urgent;
      // Fetches go before prefetches, and then the higher priority.
      this.interconnect.enqueue(request, this.ranks[task] - (urgent ? this.ranks.length : 0));
    }
    return complete;
  }

  /** Takes in the copies that arrive now. */
  receive(now: number): void {
    this.interconnect.finish(now, ({ handle, to, stale }) => stale || this.valid[handle].push(to));
  }

  /** A task has ended in a memory. */
  write(task: number, memory: number): void {
    const { offset, others } = this.handles.writes;
    for (let k = offset[task]; k < offset[task + 1]; k++) {
      for (const request of this.requests[others[k]]) request.stale = true;
      this.requests[others[k]] = [];
      this.valid[others[k]] = [memory];
    }
  }

  transferTime(task: number, to: number, slowdown: number): number {
    const { reads, sizes } = this.handles;
    let total = 0;
    for (let k = reads.offset[task]; k < reads.offset[task + 1]; k++) {
      const handle = reads.others[k];
      if (this.valid[handle].includes(to) || this.requested(handle, to)) continue;
      total += this.predicted(this.source(handle, to), to, slowdown * sizes[handle]);
    }
    return total;
  }

  missingBytes(task: number, memory: number): number {
    const { reads, sizes } = this.handles;
    let total = 0;
    for (let k = reads.offset[task]; k < reads.offset[task + 1]; k++) {
      if (!this.valid[reads.others[k]].includes(memory)) total += sizes[reads.others[k]];
    }
    return total;
  }

  private requested(handle: number, to: number): Request | undefined {
    return this.requests[handle].find((request) => request.to === to);
  }

  /** The valid copy that should arrive soonest. */
  private source(handle: number, to: number): number {
    const size = this.handles.sizes[handle];
    return this.valid[handle].reduce((a, b) => (this.predicted(b, to, size) < this.predicted(a, to, size) ? b : a));
  }

  /** A prediction knows the link, but not the bus. */
  private predicted(from: number, to: number, size: number): number {
    const { memories, latency, bandwidth } = this.machine;
    const [a, b] = [memories[from].row, memories[to].row];
    return latency[a][b] + size / bandwidth[a][b];
  }
}
