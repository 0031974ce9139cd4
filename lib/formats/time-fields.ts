import { LIMITS } from "../core/model/limits.js";
import { InputError } from "../core/support/errors.js";
import { fieldNamed, listed, quoted, type Field, type Source } from "./format.js";
import { meaningOf, type Meaning } from "./names.js";
import { BLANK, isTime } from "./numbers.js";

export interface TimeField extends Field, Meaning {
  /** The name that the user gave its type. */
  readonly given?: string;
}

/**
 * Which fields are times, the CPU first. In a `table` a column is a type unless it plainly is none. Among `attributes`,
 * most of which are about other things, one is a type only if its name says so.
 */
export function timeFields(source: Source, fields: readonly Field[], among: "table" | "attributes"): TimeField[] {
  if (source.timeColumns) return chosen(source, fields, source.timeColumns);
  const minimum = fields.some(({ name }) => /max/i.test(name));
  const all = fields
    .map((field) => ({ ...field, ...meaningOf(field.name, minimum) }))
    .filter((field) => field.role !== "other" && (among === "table" || field.role !== "unknown" || field.explicit))
    .filter((field) => !holdsWords(field));
  const general = all
    .filter(({ type, cells }) => type === "" && cells.some(isGiven))
    .sort((a, b) => a.rank - b.rank)
    .at(0);
  const devices = all.filter(({ role }) => role === "device");
  const cpu = devices.find(({ type }) => type === "cpu") ?? devices.find(({ type }) => /(^|_)cpu/.test(type));

  const isType = (field: TimeField): boolean => {
    const { role, type, name, explicit, cells } = field;
    // Beside `cpu_time`, `cpu` is something else.
    const rivals = all.filter((other) => other.type === type);
    if (type === "" || field !== (rivals.find((other) => other.explicit) ?? rivals[0])) return false;
    if (role === "device") return true;
    if (role === "resource") return among === "table" && !general && !cpu;
    // Beside `time`, `time_budget` and `review_time` are not the same thing on other processors.
    if (explicit && general?.role === "time" && !cpu?.explicit) return false;
    if (among === "table") return cells.some(isGiven) || (!general && !cpu);
    return /^time_/i.test(name) || (!general && devices.every((device) => device.explicit));
  };
  const types = all.filter(isType);
  if (types.length > LIMITS.types) {
    throw new InputError(`${source.file}: there are times for more than ${LIMITS.types} types, which is the limit.`);
  }
  const first = types.find(({ type }) => type === (cpu?.type ?? "host"));

  if (general?.role === "time" && areCounts(types, general)) {
    const names = listed(types.map(({ name }) => name));
    source.warn(
      `${quoted(general.name)} is read as the time, and ${names} as a count of processors, which is left out. --time-columns chooses otherwise.`,
    );
    return [general];
  }
  if (first) return [first, ...types.filter((field) => field !== first)];
  if (!general || types.length === 0) return general ? [general] : types;
  // Beside accelerators, a time on no type in particular is the CPU's. In a table, so is a weight or a cost.
  const isCpu =
    general.role === "time" || (among === "table" && devices.length > 0 && /cost|weight/i.test(general.name));
  if (!isCpu) return types;
  return types.length === devices.length
    ? [general, ...types]
    : all.filter((field) => field === general || types.includes(field));
}

function isGiven(cell: string | undefined): cell is string {
  return cell !== undefined && !BLANK.test(cell);
}

/** A field that is named as times and holds something like a number is kept, so that the fault in it is named. */
function holdsWords({ cells, role }: TimeField): boolean {
  const named = role === "device" || role === "time";
  return cells.some(isGiven) && !cells.some((cell) => isGiven(cell) && (isTime(cell) || (named && /^\d/.test(cell))));
}

/** Whether these are what a task asks for, as in `time=90, cpu=4`, and not times themselves. */
function areCounts(types: readonly TimeField[], time: Field): boolean {
  if (types.length === 0 || types.some(({ role, explicit }) => role !== "device" || explicit)) return false;
  const every = (test: (cell: string, row: number, type: string) => boolean): boolean =>
    types.every(({ cells, type }) => cells.every((cell, row) => !isGiven(cell) || test(cell, row, type)));
  if (!every((_, row) => isGiven(time.cells[row]))) return false;
  if (types.length === 1 && types[0].type === "cpu") return true;
  if (!every((cell, _, type) => Number.isInteger(+cell) && +cell >= 0 && +cell <= (type === "cpu" ? 256 : 16)))
    return false;
  const free = !every((cell, row) => +cell > 0 || Number(time.cells[row]) === 0);
  return types.some(({ type }) => type === "cpu") || free || every((cell) => +cell === 1);
}

function chosen(source: Source, fields: readonly Field[], names: readonly string[]): TimeField[] {
  if (!Array.isArray(names)) throw new InputError("timeColumns must be a list of names.");
  if (names.join() === "none") return [];
  return names.map((text: string) => {
    const whole = fields.some(({ name }) => name.toLowerCase() === text.toLowerCase());
    const [, given, name = text] = (!whole && /^([^=]+)=(.+)$/.exec(text)) || [];
    const field = fieldNamed(source, fields, name);
    return { ...field, ...meaningOf(field.name), given: given?.trim() };
  });
}

/** Reports the fields that were not used. */
export function leaveOut(source: Source, fields: readonly Field[], flag: string): void {
  if (fields.length > 0) source.remark(`left out ${listed(fields.map(({ name }) => name))} (${flag})`);
}
