import { topologicalOrder } from "../../core/model/graph.js";
import { counted } from "../../support/counted.js";
import { addData } from "../edges.js";
import { checkCount, fail, quoted, type Listed, type Listing, type Source } from "../format.js";

/** The size of each file, by its name, where that is known. */
export type Sizes = Map<string, number | undefined>;

type Writers = ReadonlyMap<string, readonly number[]>;

/** A task of a workflow. Tasks talk through files. */
export interface Job extends Listed {
  readonly reads: Sizes;
  readonly writes: Sizes;
  cores?: number;
}

/** What WfFormat and DAX share, once their jobs are listed. Times are in seconds. */
export function workflowOf(
  source: Source,
  format: string,
  jobs: readonly Job[],
  lineOf: (position: number) => number,
): Listing {
  const timed = jobs.some(({ times }) => times.length > 0);
  const untimed = jobs.findIndex(({ times }) => times.length === 0);
  if (timed && untimed !== -1) fail(source, lineOf(untimed), `task ${quoted(jobs[untimed].id)} has no run time.`);
  const parallel = jobs.filter(({ cores = 1 }) => cores > 1);
  if (parallel.length > 0) {
    const { id, cores } = parallel.reduce((a, b) => (b.cores! > a.cores! ? b : a));
    source.warn(
      `${counted(parallel.length, "task")} used several cores, up to ${cores} for ${quoted(id)}. Here each takes one processor for its run time.`,
    );
  }
  const writers = writersOf(jobs);
  inferParents(source, jobs, writers, lineOf);
  addSizes(source, jobs, writers);
  const dataFrom = jobs.some(({ data }) => data) ? "the sizes of files" : undefined;
  return { format, tasks: jobs, lineOf, dataFrom, ...(timed && { unit: "s", timesFrom: ["the run times"] }) };
}

/** For each file, the positions of the jobs that write it. */
function writersOf(jobs: readonly Job[]): Writers {
  const writers = new Map<string, number[]>();
  jobs.forEach(({ writes }, i) => {
    for (const file of writes.keys()) (writers.get(file) ?? writers.set(file, []).get(file)!).push(i);
  });
  return writers;
}

/**
 * A job with no parents waits for the writers of what it reads: of several, for those listed before it. Where other jobs
 * have parents, that is only done if it makes no cycle, for a file's name may be used twice.
 */
function inferParents(
  source: Source,
  jobs: readonly Job[],
  writers: Writers,
  lineOf: (position: number) => number,
): void {
  const { fileEdges = "missing" } = source;
  if (fileEdges === "none") return;
  const positions = new Map(jobs.map(({ id }, j) => [id, j]));
  let steps = 0;
  const found = jobs.map(({ predecessors, reads, writes }, j) => {
    if (fileEdges === "missing" && predecessors.length > 0) return [];
    const given = new Set(predecessors);
    const senders = [...reads.keys()].flatMap((file) => {
      const all = writers.get(file) ?? [];
      checkCount(source, () => lineOf(j), (steps += all.length), "edges");
      const earlier = all.filter((i) => i < j);
      return earlier.length > 0 || writes.has(file) ? earlier : all;
    });
    return [...new Set(senders)].filter((i) => !given.has(jobs[i].id));
  });
  const added = found.reduce((sum, { length }) => sum + length, 0);
  if (added === 0) return;
  if (fileEdges === "missing" && jobs.some(({ predecessors }) => predecessors.length > 0)) {
    const predecessors = jobs.map((job, j) => [
      ...found[j],
      ...job.predecessors.flatMap((id) => positions.get(id) ?? []),
    ]);
    if (topologicalOrder({ predecessors }).length < jobs.length) return;
  }
  jobs.forEach((job, j) => found[j].forEach((i) => job.predecessors.push(jobs[i].id)));
  source.remark(`took ${counted(added, "edge")} from the files that tasks write and read (--file-edges)`);
}

/** An edge carries the files that one end writes and the other reads, at the size that the writer gives. */
function addSizes(source: Source, jobs: readonly Job[], writers: Writers): void {
  const byId = new Map(jobs.map((job) => [job.id, job]));
  let [negative, unjoined] = [0, 0];
  jobs.forEach((job, j) => {
    const parents = new Set(job.predecessors.flatMap((id) => byId.get(id) ?? []));
    for (const [file, size] of job.reads) {
      const all = writers.get(file) ?? [];
      // Either list may be long, so the shorter is searched.
      const candidates = all.length < parents.size ? all.map((i) => jobs[i]) : [...parents];
      const senders = candidates.filter((other) => parents.has(other) && other.writes.has(file));
      if (senders.length === 0 && all.some((i) => i !== j)) unjoined++;
      for (const { id, writes } of senders) {
        const amount = writes.get(file) ?? size;
        if (amount !== undefined) addData(job, id, Math.max(0, amount));
        negative += Number(amount! < 0);
      }
    }
  });
  if (unjoined > 0)
    source.remark(`left out ${counted(unjoined, "read")} of a file whose writer is no parent (--file-edges all)`);
  if (negative > 0) source.remark(`took ${counted(negative, "negative size")} as zero`);
}
