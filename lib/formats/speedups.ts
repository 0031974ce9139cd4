import picomatch from "picomatch";
import { counted } from "../support/counted.js";
import { InputError } from "../core/support/errors.js";
import { seeded, uniform, type Random } from "../core/support/random.js";
import { fail, flag, listed, quoted, type Listing, type Source } from "./format.js";

type Tasks = Listing["tasks"];
type Task = Tasks[number];

/** A number, or a range from which each task draws its own, uniformly. */
type Amount = number | readonly [low: number, high: number];

/**
 * One amount for all tasks, or one for each name. A name is a task's id or kind, and may hold `*`. The first name that
 * matches counts. As a speed-up, `null` means that the task cannot run on the type.
 */
export type PerTask = Amount | Readonly<Record<string, Amount | null>>;

export interface TimeOptions {
  /** The CPU time, for a file that has no times. */
  readonly time?: PerTask;
  /** For a file with one time a task: how many times faster than the CPU each further type is. */
  readonly speedups?: readonly PerTask[];
  /** For ranges. The default is 1. */
  readonly seed?: number;
  /** Takes negative times as zero, where they would be refused. */
  readonly negativeAsZero?: boolean;
}

/** Adds the times that a file lacks. Nothing is made up: what the options do not give is an error. */
export function completeTimes(source: Source, listing: Listing, options: TimeOptions): Tasks {
  const [{ file }, { tasks, format, spareTimes = [], spareData = [] }] = [source, listing];
  const { time, speedups = [], seed = 1 } = options;
  const known = tasks[0]?.times.length ?? 1;
  if (known === 0 && time === undefined && spareTimes.length > 0) {
    const data = spareData.length === 1 && !listing.dataFrom ? ` ${flag("edge-data", [{ name: spareData[0] }])}` : "";
    const flags = spareTimes.slice(0, 8).map((name) => flag("time-columns", [{ name }]) + data);
    throw new InputError(
      `${file} (${format}) has no times by name. If they are in ${listed(spareTimes)}, give ${flags.join(" or ")}. Otherwise give --time.`,
    );
  }
  if (known === 0 && time === undefined) {
    throw new InputError(
      `${file} (${format}) has no times. Give them with --time (time), and --speedup (speedups) for each GPU type.`,
    );
  }
  if (known > 0 && time !== undefined)
    throw new InputError(
      `${file} has times already, so --time does not apply. In a table or DOT, --time-columns none drops them.`,
    );
  if (known > 1 && speedups.length > 0) {
    throw new InputError(`${file} has times for ${known} types already, so --speedup does not apply.`);
  }
  if (time === undefined && speedups.length === 0) return tasks;

  const draw = (what: string, given: PerTask, stream: string): (number | null)[] =>
    amountsFor(source, tasks, what, given, seeded(seed, stream));
  const cpu = time === undefined ? tasks.map(({ times }) => times[0]) : draw("time", time, "time");
  const factors = speedups.map((speedup, q) => draw("speed-up", speedup, `speed-up ${q}`));
  return tasks.map((task, j) => {
    const others = factors.map((of) => (cpu[j] === null || of[j] === null ? null : cpu[j] / of[j]));
    return { ...task, times: [cpu[j], ...others] };
  });
}

function amountsFor(source: Source, tasks: Tasks, what: string, given: PerTask, random: Random): (number | null)[] {
  const named = typeof given === "number" || Array.isArray(given) ? { "*": given as Amount } : given;
  const rules = Object.entries<Amount | null>(named as Record<string, Amount | null>).map(([name, amount]) => {
    const range = typeof amount === "number" ? [amount, amount] : amount;
    if (range !== null && !(range[0] > 0 && range[0] <= range[1] && range[1] < Infinity)) {
      throw new InputError(`A ${what} must be a number above zero or a rising range of them, not ${String(amount)}.`);
    }
    const glob = picomatch(name || "\0", { bash: true, dot: true });
    const fits = (text: string = ""): boolean => name === "*" || text === name || glob(text);
    return {
      name,
      range,
      used: false,
      matches: ({ id, kind, alias }: Task) => fits(String(id)) || fits(kind) || fits(alias),
    };
  });
  const amounts = tasks.map((task) => {
    const rule = rules.find(({ matches }) => matches(task));
    if (!rule) {
      const name = quoted(String(task.id)) + (task.kind ? ` (${task.kind})` : "");
      throw new InputError(`No ${what} is given for task ${name}. The name * matches any.`);
    }
    rule.used = true;
    return rule.range && uniform(random, rule.range[0], rule.range[1]);
  });
  for (const { name, matches } of rules.filter(({ name, used }) => !used && name !== "*")) {
    const kinds = [...new Set(tasks.flatMap(({ kind }) => kind || []))];
    const choice = kinds.length > 0 ? `The kinds are ${listed(kinds)}.` : "The tasks have ids, but no kinds.";
    const cause = tasks.some(matches) ? "only matches tasks that an earlier rule took." : `matches no task. ${choice}`;
    source.warn(`the ${what} rule ${quoted(name)} ${cause}`);
  }
  return amounts;
}

/** Refuses negative times by name, or takes them as zero. Some published workflows have them. */
export function withoutNegatives(source: Source, { tasks, lineOf }: Listing, { negativeAsZero }: TimeOptions): Tasks {
  const isNegative = (time: number | null): boolean => time !== null && time < 0;
  const negative = tasks.filter(({ times }) => times.some(isNegative));
  if (negative.length === 0) return tasks;
  const [{ id, times }] = negative;
  if (!negativeAsZero) {
    const cause = `the time of task ${quoted(String(id))} is ${times.find(isNegative)}; it must be a number from 0.`;
    const advice = `--negative-as-zero (negativeAsZero) takes the negative times of ${counted(negative.length, "task")} as zero.`;
    fail(source, lineOf(tasks.indexOf(negative[0])), `${cause} ${advice}`);
  }
  source.remark(`the negative times of ${counted(negative.length, "task")} are taken as zero`);
  return tasks.map((task) => ({ ...task, times: task.times.map((time) => time && Math.max(0, time)) }));
}

/** Reads `10`, `2..50` or `gemm=20,potrf=none,*=2..5`, as the command line takes them. */
export function parsePerTask(text: string): PerTask {
  const amount = (part: string): Amount => {
    const ends = part.split("..").map((end) => (end.trim() === "" ? NaN : Number(end)));
    if (ends.length > 2 || ends.some(Number.isNaN)) {
      throw new InputError(`"${part}" is not understood. Write 10, 2..50, or gemm=20,potrf=none,*=5.`);
    }
    return ends.length === 1 ? ends[0] : [ends[0], ends[1]];
  };
  if (!text.includes("=")) return amount(text);
  const pairs = text.split(",").map((pair) => {
    const [name, value] = [pair.slice(0, pair.lastIndexOf("=")).trim(), pair.slice(pair.lastIndexOf("=") + 1).trim()];
    return [name, value === "none" ? null : amount(pair.includes("=") ? value : `${pair}=`)];
  });
  return Object.fromEntries(pairs);
}
