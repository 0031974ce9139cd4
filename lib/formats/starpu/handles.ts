import type { Uses } from "../../core/model/handles.js";
import { counted } from "../../support/counted.js";
import { addData } from "../edges.js";
import type { Listed, Source } from "../format.js";

/** What a task did with its data. */
export interface Accesses {
  readonly task: Listed;
  readonly start: number;
  readonly rank?: string;
  /**
   * Three parallel lists: the handles that it uses, how, and their bytes. A mode has R to read, W to write and C to
   * commute. Scratch space (S) and reductions (X) are a worker's own, so they move nothing.
   */
  readonly handles: readonly string[];
  readonly modes: readonly string[];
  readonly sizes: readonly number[];
}

/**
 * An edge carries the handles that one end reads and the other was the last to write. Tasks that commute on a handle
 * may run in any order, but never at once. A graph cannot say that, so they get edges in the order in which they ran.
 */
export function addTransfers(source: Source, ran: readonly Accesses[]): void {
  const writers = new Map<string, string>();
  let [unjoined, ordered] = [0, 0];
  for (const { task, rank, handles, modes, sizes } of ran.toSorted((a, b) => a.start - b.start)) {
    const [parents, read] = [new Set(task.predecessors), new Set<string>()];
    const lastWriters = handles.map((handle) => writers.get(`${rank} ${handle}`));
    lastWriters.forEach((writer, k) => {
      if (writer === undefined || !/W.*C/.test(modes[k]) || parents.has(writer)) return;
      parents.add(writer);
      task.predecessors.push(writer);
      ordered++;
    });
    lastWriters.forEach((writer, k) => {
      if (writer === undefined || !modes[k].includes("R") || read.has(handles[k])) return;
      read.add(handles[k]);
      if (parents.has(writer)) addData(task, writer, sizes[k]);
      else unjoined++;
    });
    handles.forEach((handle, k) => modes[k].includes("W") && writers.set(`${rank} ${handle}`, task.id));
  }
  if (ordered > 0)
    source.remark(`added ${counted(ordered, "edge")} to keep tasks that commute in their recorded order`);
  if (unjoined > 0)
    source.remark(`left out ${counted(unjoined, "read")} of a handle whose last writer is no predecessor`);
}

/** A handle's id is an address, which other data may have on another rank, or later. Another size gives that away. */
export function usesOf(ran: readonly Accesses[], severalRanks: boolean): (Uses | undefined)[] {
  const firstSizes = new Map<string, number>();
  return ran.map(({ rank, handles, modes, sizes }) => {
    const named = handles.map((handle, k) => {
      const id = severalRanks ? `${rank}_${handle}` : handle;
      if (!firstSizes.has(id)) firstSizes.set(id, sizes[k]);
      return [firstSizes.get(id) === sizes[k] ? id : `${id}/${sizes[k]}`, sizes[k]] as const;
    });
    const inMode = (mode: string): Uses["reads"] => Object.fromEntries(named.filter((_, k) => modes[k].includes(mode)));
    return handles.length > 0 ? { reads: inMode("R"), writes: inMode("W") } : undefined;
  });
}
