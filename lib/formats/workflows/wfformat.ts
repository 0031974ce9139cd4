import { oneOf } from "../../core/support/errors.js";
import { quoted, type Listing, type Source } from "../format.js";
import type { JsonDocument } from "../json-document.js";
import { workflowOf, type Job, type Sizes } from "./jobs.js";

/**
 * WfCommons' WfFormat. From 1.5, the tasks and files are under `specification` and the run times under `execution`.
 * Before that one list held all: `tasks`, or `jobs` up to 1.2, and tasks referred to each other by name.
 */
export function readWfFormat(document: JsonDocument, source: Source): Listing {
  const { workflow, schemaVersion } = document.as((z) => {
    const [text, seconds] = [z.string().optional(), z.number().optional()];
    const names = z.array(z.string()).default([]);
    // What only adds detail must not make a file unreadable.
    const [label, amount] = [text.catch(undefined), seconds.catch(undefined)];
    const file = z.object({ id: label, name: label, path: label, link: label, size: amount, sizeInBytes: amount });
    const files = z.array(file).default([]);
    const task = z.object({
      ...{ id: text, name: text, category: text, runtime: seconds, runtimeInSeconds: seconds },
      ...{ parents: names, children: names, files, inputFiles: names, outputFiles: names },
      ...{ cores: amount, coreCount: amount, avgCPU: amount },
      command: z.object({ program: label }).optional().catch(undefined),
    });
    const tasks = z.array(task);
    const part = z.object({ tasks, files }).optional();
    return z.object({
      schemaVersion: label,
      workflow: z.object({ specification: part, execution: part, tasks: tasks.optional(), jobs: tasks.optional() }),
    });
  });
  const { specification, execution } = workflow;
  const listed = specification?.tasks ?? workflow.tasks ?? workflow.jobs;
  if (!listed) return document.fail(["workflow"], "the workflow has no specification, tasks or jobs.");
  const path = ["workflow", ...(specification ? ["specification", "tasks"] : [workflow.tasks ? "tasks" : "jobs"])];

  const names = new Set(listed.map(({ name }) => name));
  const byName =
    !specification && names.size === listed.length && listed.every((t) => t.parents.every((p) => names.has(p)));
  const runs = new Map(execution?.tasks.map((run) => [run.id, run]));
  if (execution && runs.size < execution.tasks.length) {
    document.fail(["workflow", "execution", "tasks"], "an id is repeated in the execution.");
  }
  const sizes = new Map(specification?.files.map(({ id, sizeInBytes }) => [id, sizeInBytes]));
  const kindFrom = oneOf("kind", source.kindColumn ?? "program", ["program", "category", "name"]);
  const jobs = listed.map((task): Job => {
    const id = (byName ? (task.name ?? task.id) : (task.id ?? task.name)) ?? "";
    const run = specification ? runs.get(id) : task;
    const time = run?.runtimeInSeconds ?? run?.runtime;
    const name = task.name?.replace(/_(ID)?\d+$/, "");
    const kinds = { program: programOf(run?.command?.program), category: task.category, name };
    const filesOf = (link: string, ids: string[]): Sizes => {
      const files: Sizes = new Map(ids.map((file) => [file, sizes.get(file)]));
      for (const file of task.files.filter((file) => file.link?.toLowerCase() === link)) {
        const name = file.name ?? file.id;
        if (name)
          files.set(file.path ? `${file.path.replace(/\/$/, "")}/${name}` : name, file.sizeInBytes ?? file.size);
      }
      return files;
    };
    return {
      id,
      kind: kinds[kindFrom] ?? task.category ?? name,
      alias: task.category ?? name,
      times: time === undefined ? [] : [time],
      predecessors: task.parents,
      reads: filesOf("input", task.inputFiles),
      writes: filesOf("output", task.outputFiles),
      // A load of 150% or more shows several cores where no count is given.
      cores: Math.max(run?.coreCount ?? run?.cores ?? 1, Math.round((run?.avgCPU ?? 0) / 100)),
    };
  });

  const byId = new Map(jobs.map((job) => [job.id, job]));
  jobs.forEach(({ id }, position) => {
    for (const child of listed[position].children) {
      const unknown = (): never =>
        document.fail([...path, position], `task ${quoted(id)} has the unknown child ${quoted(child)}.`);
      (byId.get(child) ?? unknown()).predecessors.push(id);
    }
  });
  if (listed.some(({ files }) => files.some((file) => file.size !== undefined && file.sizeInBytes === undefined)))
    source.remark(`each file's "size" is taken as it stands: the schema says KB, though many files hold bytes`);
  const format = /^[\d.]{1,9}$/.test(schemaVersion ?? "") ? `WfFormat ${schemaVersion}` : "WfFormat";
  return workflowOf(source, format, jobs, (position) => document.lineOf([...path, position]));
}

/** A program's name without its folder. Nextflow gives a whole script instead, which is no name. */
function programOf(program: string = ""): string | undefined {
  return /^\S+$/.test(program.trim()) ? program.trim().split("/").at(-1) || undefined : undefined;
}
