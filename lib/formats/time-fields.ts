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
  const readings = (byTimeInName(source, all, among) ?? byLikeness(all, among)).flatMap(withoutTwins).map(cpuFirst);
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
  const prefixes = [
    "time_",
    ...fields
      .filter(({ about }) => about === "device")
      .map(prefixOf)
      .filter((prefix) => prefix.endsWith("_")),
  ];
  return fields
    .filter(({ about, timed, costed }) => timed || costed || !/unknown|model|count/.test(about))
    .map((field) =>
      field.about === "unknown" && prefixes.includes(prefixOf(field)) ? { ...field, about: "model" } : field,
    );
}

/** The readings if a name says that it is the task's time, as `duration` does, or its time on a processor. */
function byTimeInName(source: Source, all: readonly TimeField[], among: Among): Reading[] | undefined {
  const timed = all.filter((field) => field.timed);
  const [plain, summaries] = ["task", "summary"].map((kind) => timed.filter((f) => f.about === kind && isFilled(f)));
  const general = plain.length > 0 ? plain : summaries;
  if (general.length === 0 && !timed.some(({ device }) => device)) return undefined;

  // A bare `gpu` beside `cpu_time` is still a type, unless there is a `gpu_time`, or it counts processors.
  let processors = processorsAmong(all).filter(
    (field) => field.timed || !(field.costed || timed.some((f) => f.type === field.type)),
  );
  const bare = processors.filter((field) => !field.timed);
  if (general.length > 0 && areCounts(bare)) {
    const cause = `${quoted(general[0].name)} is read as the time, and ${namesOf(bare)} as a count of processors`;
    source.warn(`${cause}, which is left out. ${flag("time-columns", bare)} chooses otherwise.`);
    processors = processors.filter((field) => field.timed);
  }
  // Beside a time on each processor, `h2d_ms` may be one more. Beside `duration` alone it is not.
  const others = processors.some((field) => field.timed) ? timed.filter((f) => f.type && !processors.includes(f)) : [];
  const doubtful = processors.filter((field) => !field.timed && !isCpu(field) && isWhole(field));
  const sure = processors.filter((field) => !doubtful.includes(field));
  const more = [...processors, ...others.filter(isFilled)];
  const choices = more.length > sure.length ? [sure, all.filter((field) => more.includes(field))] : [sure];

  if (general.length === 0) return choices;
  // A `mean time` may sum up the columns beside it.
  const [summed = []] =
    plain.length + processors.length === 0
      ? byLikeness(
          all.filter((f) => !f.timed),
          among,
        )
      : [];
  if (summed.length > 1) return summed.every(({ type }) => /\d$/.test(type)) ? [summed] : [summed, [general[0]]];
  // A time on no processor in particular is the CPU's, if that has none.
  if (!processors.some(isCpu)) return general.flatMap((time) => choices.map((choice) => [time, ...choice]));
  const outweighed = !processors.every(isCpu) && (plain.length === 0 || bare.length === 0);
  if (outweighed) return plain.length === 0 && others.length === 0 ? [processors] : choices;
  return [...general.map((time) => [time]), more];
}

/** Otherwise, fields that are named alike are the types. Several such groups are several readings. */
function byLikeness(all: readonly TimeField[], among: Among): Reading[] {
  const amounts = all.filter((field) => field.about === "amount" && isFilled(field));
  const rank = ({ type, name }: TimeField): number =>
    AMOUNTS.indexOf(type || (/weight/i.test(name) ? "weight" : "cost")) + 1 || Infinity;
  const amount = amounts.sort((a, b) => rank(a) - rank(b)).at(0);
  let named = all.filter(({ about }) => /device|qualified|model|unknown/.test(about));
  if (named.length === 0) return [amount ? [amount] : all.filter(({ about }) => about === "count")];
  const stemOf = ({ type }: TimeField): string | undefined => /^(.*?)\d+$/.exec(type)?.[1];
  const isNumbered = (field: TimeField): boolean =>
    stemOf(field) !== undefined && named.some((other) => other !== field && stemOf(other) === stemOf(field));
  // One `upload_ms` does not outweigh `big,little`, nor do any number of them `cpu,gpu` or `p1,p2`.
  const timed = named.filter((field) => field.timed);
  const stands = (field: TimeField): boolean =>
    (field.about === "device" || isNumbered(field)) && !timed.some(({ type }) => type === field.type);
  const outweigh = timed.length > 1 && 2 * timed.length >= named.length && !named.some(stands);
  if (outweigh) named = timed;

  const processors = processorsAmong(named);
  const mayBeData = (field: TimeField): boolean => named.length > 2 && !isNumbered(field) && Boolean(field.fitsEdges);
  const likenessOf = (field: TimeField): string =>
    [field.device, field.timed, field.unit, isNumbered(field), field.afterLinks, mayBeData(field)].map(Boolean).join();
  const rest = named.filter((field) => !processors.includes(field));
  const likenesses = rest.map(likenessOf);
  let groups = [...new Set(likenesses)].map((likeness) => rest.filter((_, k) => likenesses[k] === likeness));
  if (processors.length > 0 || groups.length > 1) groups = groups.filter((group) => group.some(isFilled));
  const outranked =
    outweigh ||
    named.some((field) => isNumbered(field) || (isCpu(field) && (named.length > 1 || processors.length > 0)));
  if (amount && !outranked && (amount.costed || (named.length === 1 && processors.length === 0))) groups.push([amount]);
  if (processors.length > 0) groups.unshift(processors);
  if (groups.length < 2) return groups;

  const together = all.filter((field) => groups.some((group) => group.includes(field)));
  // Nobody schedules on accelerators alone, so in `host,gpu` or `serial,fpga` the other column is the CPU.
  const [other, ...more] = groups.slice(1).flat();
  const alone = processors.length === 1 || (processors.length > 1 && isCpu(other));
  const hosted = alone && more.length === 0 && !other.timed && !processors.some(isCpu) && !areCounts(processors);
  return hosted && among === "table" ? [together] : [...groups, together];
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
