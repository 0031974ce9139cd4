// Which columns or attributes hold the times. A flag beats everything. Then comes a name that says time, then one that
// names a processor, then any other. Where that leaves two readings, we ask.
import { LIMITS } from "../core/model/limits.js";
import { InputError } from "../core/support/errors.js";
import { fieldNamed, flag, namesOf, quoted, type Field, type Source } from "./format.js";
import { AMOUNTS, meaningOf, type Meaning } from "./names.js";
import { isGiven, isTime } from "./numbers.js";

export interface TimeField extends Field, Meaning {
  /** The name that the user gave its type. */
  readonly given?: string;
}

/** The fields that would be the types, if the file were read in one way. */
type Reading = TimeField[];
type Among = "table" | "attributes";

/** The fields of times, the CPU first. */
export function timeFields(source: Source, fields: readonly Field[], among: Among): TimeField[] {
  if (source.timeColumns) return chosen(source, fields, source.timeColumns);
  const minimum = fields.some(({ name }) => /max/i.test(name));
  const meant = fields.map((field) => ({ ...field, ...meaningOf(field.name, minimum) }));
  const all = (among === "table" ? meant : asAttributes(meant)).filter((f) => f.about !== "other" && !holdsWords(f));
  const readings = readingsOf(unbeaten(source, all), among).flatMap(withoutTwins).map(cpuFirst);
  const reading = readings.length > 1 ? settled(source, readings) : (readings[0] ?? []);
  if (reading.length > LIMITS.types) {
    throw new InputError(`${source.file}: there are times for more than ${LIMITS.types} types, which is the limit.`);
  }
  if (reading[0]?.about === "amount") source.remark(`${quoted(reading[0].name)} is read as a time`);
  return reading;
}

/** Most attributes are about other things, so an unknown name is no time. But `time_NAME` names a processor. */
function asAttributes(fields: readonly TimeField[]): TimeField[] {
  const prefixOf = ({ name, type }: TimeField): string => name.slice(0, -type.length).toLowerCase();
  const prefixes = ["time_", ...fields.filter(({ about }) => about === "device").map(prefixOf)];
  return fields
    .filter(({ about, timed, costed }) => timed || costed || !/unknown|model|count/.test(about))
    .map((f) =>
      f.about === "unknown" && prefixOf(f) && prefixes.includes(prefixOf(f)) ? { ...f, about: "model" } : f,
    );
}

/** The fields that no other has a better claim than. */
function unbeaten(source: Source, all: readonly TimeField[]): TimeField[] {
  const named = all.filter(({ about }) => about !== "amount" && about !== "count").filter((f) => f.type || isFilled(f));
  const [timed, processors] = [named.filter((field) => field.timed), processorsAmong(named)];
  const general = timed.find(({ about }) => about === "task");
  const timedProcessors = processors.filter((field) => field.timed);
  // `upload_ms` does not beat `big,little`, nor do any number of such names beat `cpu,gpu` or `p1,p2`.
  const stands = (f: TimeField): boolean => !f.timed && !f.costed && (f.about === "device" || isNumbered(f, named));
  const outnumber = timed.length > 1 && 2 * timed.length >= named.length && !named.some(stands);
  if (!general && timedProcessors.length === 0 && !outnumber) return withAmount(all, named);

  // A bare `gpu` stays, unless there is a `gpu_time`, or it counts processors.
  let bare = processors.filter(
    (field) => !field.timed && !field.costed && !timed.some(({ type }) => type === field.type),
  );
  if (general && areCounts(bare)) {
    const cause = `${quoted(general.name)} is read as the time, and ${namesOf(bare)} as a count of processors`;
    source.warn(`${cause}, which is left out. ${flag("time-columns", bare)} chooses otherwise.`);
    bare = [];
  }
  // `duration` beats `review_time`, and `cpu_time,gpu_time` beat `duration`.
  const complete = timedProcessors.some(isCpu) && !timedProcessors.every(isCpu);
  const isBeaten = (field: TimeField): boolean =>
    field.type ? general !== undefined && timedProcessors.length === 0 : complete;
  return named.filter((field) => bare.includes(field) || (field.timed && !isBeaten(field)));
}

/** A `weight` or a `mean time` is the time for want of better. It is a rival to names that do not show processors. */
function withAmount(all: readonly TimeField[], named: TimeField[]): TimeField[] {
  const rank = ({ type, name, timed }: TimeField): number =>
    timed ? 0 : AMOUNTS.indexOf(type || (/weight/i.test(name) ? "weight" : "cost")) + 1 || Infinity;
  const [amount] = all.filter((field) => field.about === "amount" && isFilled(field)).sort((a, b) => rank(a) - rank(b));
  if (!amount) return named.length > 0 ? named : all.filter(({ about }) => about === "count");
  const processors = processorsAmong(named);
  const shown = processors.some(isCpu) || (named.length > 1 && named.some((f) => isCpu(f) || isNumbered(f, named)));
  const isRival = amount.timed
    ? !shown || areCounts(processors)
    : amount.costed
      ? !shown
      : named.length < 2 && processors.length === 0;
  return all.filter((field) => named.includes(field) || (field === amount && isRival));
}

/** Fields that are named alike are the types. Each such group is a reading, and so are all of them together. */
function readingsOf(fields: readonly TimeField[], among: Among): Reading[] {
  // Beside a name that says time, whole numbers under a bare `gpu` may still be counts.
  const cpuSaysTime = fields.some((field) => field.timed && (isCpu(field) || field.about === "task"));
  const mayCount = cpuSaysTime && !fields.some((field) => isCpu(field) && !field.timed);
  const inDoubt = (field: TimeField): boolean => mayCount && !field.timed && isWhole(field);
  const processors = processorsAmong(fields).filter((field) => !inDoubt(field));
  const likenessOf = (field: TimeField): string => {
    const { about, device, timed, unit, afterLinks, fitsEdges } = field;
    if (processors.includes(field)) return "processor";
    if (about === "task" || about === "amount") return about;
    const numbered = isNumbered(field, fields);
    return [device, timed, unit, numbered, afterLinks, fitsEdges && !numbered && fields.length > 2].map(Boolean).join();
  };
  const likenesses = fields.map(likenessOf);
  const kinds = new Set(["processor", "task", ...likenesses.filter((likeness) => likeness !== "amount"), "amount"]);
  const all = [...kinds]
    .map((kind) => fields.filter((_, k) => likenesses[k] === kind))
    .filter(({ length }) => length > 0);
  const groups = all.length > 1 ? all.filter((group) => group[0] === processors[0] || group.some(isFilled)) : all;
  if (groups.length < 2) return groups;

  // Nobody schedules on accelerators alone, so in `time,gpu` or `serial,fpga` the other field is the CPU.
  const together = fields.filter((field) => groups.flat().includes(field));
  const [other, ...more] = together.filter((field) => !processors.includes(field));
  const onlyGpu = among === "table" && processors.length === 1 && !other.timed && !areCounts(processors);
  if (more.length === 0 && !processors.some(isCpu) && (other.about === "task" || isCpu(other) || onlyGpu))
    return [together];
  // Nor is `h2d_ms` the time beside `cpu_ms`, or `duration` one more type beside `cpu`.
  const alone = groups.filter(([first], k) => k === 0 || /task|amount/.test(first.about) || !groups[0][0].timed);
  return together.some(isCpu) && together.some(({ about }) => about === "task") ? alone : [...alone, together];
}

/** As in `p1,p2`. */
function isNumbered(field: TimeField, fields: readonly TimeField[]): boolean {
  const stemOf = ({ type }: TimeField): string | undefined => /^(.*?)\d+$/.exec(type)?.[1];
  return stemOf(field) !== undefined && fields.some((other) => other !== field && stemOf(other) === stemOf(field));
}

/** A model such as `a100` counts beside a `cpu`, and `gpu_kernel_time` unless there is a `gpu_time`. */
function processorsAmong(fields: readonly TimeField[]): TimeField[] {
  const devices = fields.filter(({ about }) => about === "device");
  return fields.filter(({ about, device, timed }) => {
    if (about === "model") return devices.some((other) => timed || !other.timed);
    if (about === "qualified") return timed && !devices.some((other) => other.device === device && other.timed);
    return about === "device";
  });
}

/** Whether these are what a task asks for, as in `time=90, cpu=4, gpu=0`: no task asks for 0 seconds of a GPU. */
function areCounts(fields: readonly TimeField[]): boolean {
  const telltales = fields.some(isCpu) ? ["0", "1"] : ["0"];
  const counts = (field: TimeField): boolean =>
    isWhole(field) && field.cells.some((cell) => telltales.includes(String(parseFloat(cell!))));
  return fields.length > 0 && fields.every((field) => field.type === "cpu" || counts(field));
}

/** `cpu,gpu,cpu_cost,gpu_cost` is two readings. */
function withoutTwins(reading: Reading): Reading[] {
  const byType = [...new Set(reading.map(({ type }) => type))].map((type) => reading.filter((f) => f.type === type));
  const most = Math.max(1, ...byType.map(({ length }) => length));
  return Array.from({ length: most }, (_, k) => byType.map((twins) => twins[k] ?? twins[0]));
}

function cpuFirst(reading: Reading): Reading {
  const cpu = reading.find(({ type }) => type === "cpu") ?? reading.find(isCpu) ?? reading.find(({ type }) => !type);
  return cpu ? [cpu, ...reading.filter((field) => field !== cpu)] : reading;
}

/** The one reading that has as many types as the platform, if it only adds to the likeliest. Failing that, a question. */
function settled(source: Source, readings: readonly Reading[]): Reading {
  const [fitting, ...others] = readings.filter(({ length }) => length > 1 && length === source.typeCount);
  if (fitting && others.length === 0 && readings[0].every((field) => fitting.includes(field))) {
    source.remark(`the platform has ${fitting.length} types, so they are ${namesOf(fitting)} (--time-columns)`);
    return fitting;
  }
  const fields = [...new Set(readings.flat())];
  const flags = [
    ...new Set(readings.map((reading) => flag("time-columns", reading))),
    ...fields.filter((field) => field.fitsEdges && !readings[0].includes(field)).map((f) => flag("edge-data", [f])),
  ];
  throw new InputError(
    `${source.file}: it is not clear which of ${namesOf(fields, Infinity)} are times on a type of processor. ` +
      `Give one of these (in code, timeColumns):\n  ${flags.join("\n  ")}`,
  );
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

/** A field that is named as times and holds something like a number is kept, so that the fault in it is named. */
function holdsWords(field: TimeField): boolean {
  const named = field.device !== undefined || field.about === "task";
  return isFilled(field) && !field.cells.some((cell) => isGiven(cell) && (isTime(cell) || (named && /^\d/.test(cell))));
}

const isCpu = ({ device, type }: TimeField): boolean => device === "cpu" || type === "host";
const isFilled = ({ cells }: Field): boolean => cells.some(isGiven);
const isWhole = (field: Field): boolean =>
  isFilled(field) && field.cells.every((cell) => !isGiven(cell) || /^\d+(\.0*)?$/.test(cell));
