import type { Task, TaskGraph } from "./graph.js";
import { LIMITS } from "./limits.js";
import { flattened, linksOf, neighboursOf, type Links } from "./links.js";

/** The pieces of data that tasks use, such as the tiles of a matrix. Only the simulator moves them. */
export interface Handles {
  readonly ids: readonly string[];
  readonly sizes: Float64Array;
  /** For each task, the numbers of the handles that it reads, and of those that it writes. */
  readonly reads: Links;
  readonly writes: Links;
}

/** The size of each handle that one task reads, and of each that it writes, by its id. */
export interface Uses {
  readonly reads?: Readonly<Record<string, number>>;
  readonly writes?: Readonly<Record<string, number>>;
}

/** Numbers the handles that tasks name. */
export function collectHandles(tasks: readonly Task[], fail: (task: number, cause: string) => never): Handles {
  const numbers = new Map<string, number>();
  const sizes: number[] = [];
  const numberOf = (j: number, id: string, size: number): number => {
    if (!numbers.has(id)) numbers.set(id, sizes.push(size) - 1);
    const handle = numbers.get(id)!;
    const valid = typeof size === "number" && size >= 0 && size <= LIMITS.time;
    if (valid && size === sizes[handle]) return handle;
    const due = valid ? `${sizes[handle]}, as elsewhere` : `a number from 0 to ${LIMITS.time}`;
    return fail(j, `task "${tasks[j].id}" gives the handle "${id}" the size ${size}; it must be ${due}.`);
  };
  const collect = (use: keyof Uses): Links =>
    flattened(
      tasks.map(({ handles }, j) => Object.entries(handles?.[use] ?? {}).map(([id, size]) => numberOf(j, id, size))),
    );
  const [reads, writes] = [collect("reads"), collect("writes")];
  return { ids: [...numbers.keys()], sizes: Float64Array.from(sizes), reads, writes };
}

export function usesOf({ ids, sizes, reads, writes }: Handles, task: number): Uses {
  const named = (links: Links): Uses["reads"] =>
    Object.fromEntries(neighboursOf(links, task).map((handle) => [ids[handle], sizes[handle]]));
  return { reads: named(reads), writes: named(writes) };
}

/** A handle for each edge, which one end writes and the other reads. `all` includes the edges that carry nothing. */
export function edgeHandles(graph: TaskGraph, all: boolean): Handles {
  const { offset, others } = linksOf(graph).before;
  const [ids, sizes]: [string[], number[]] = [[], []];
  const [reads, writes] = [0, 0].map(() => graph.ids.map((): number[] => []));
  for (let j = 0, edge = 0; j < graph.size; j++) {
    for (; edge < offset[j + 1]; edge++) {
      const size = graph.data?.[edge] ?? 0;
      if (size === 0 && !all) continue;
      reads[j].push(ids.length);
      writes[others[edge]].push(ids.length);
      ids.push(`${graph.ids[others[edge]]} → ${graph.ids[j]}`);
      sizes.push(size);
    }
  }
  return { ids, sizes: Float64Array.from(sizes), reads: flattened(reads), writes: flattened(writes) };
}
