import { checkCount, fail, quoted, type Source } from "../format.js";
import { FILE_LIMITS } from "../limits.js";
import { numberOf } from "../numbers.js";
import { dataLines } from "../text.js";

/** One record of a GNU recutils file. */
export class Rec {
  readonly fields = new Map<string, string>();

  constructor(
    private readonly source: Source,
    readonly line: number,
  ) {}

  text(name: string): string {
    return this.fields.get(name) ?? this.fail(`the record has no ${name}.`);
  }

  number(name: string): number {
    const value = numberOf(this.text(name));
    return value >= 0 && value < Infinity
      ? value
      : this.fail(`the ${name} ${quoted(this.text(name))} is not a number from 0.`);
  }

  /** Its model and footprint, which tell what a task costs. Only platform.rec pads a footprint with zeros. */
  cost(): string {
    const { fields } = this;
    return `${fields.get("Model") ?? fields.get("Name")} ${fields.get("Footprint")?.replace(/^0+/, "")}`;
  }

  list(name: string): string[] {
    return this.fields.get(name)?.match(/\S+/g) ?? [];
  }

  fail(cause: string): never {
    return fail(this.source, this.line, cause);
  }
}

/**
 * Records are `Field: value` lines, with an empty line between one record and the next, except after the field
 * EndDependencies: StarPU leaves that line out.
 */
export function* recordsOf(source: Source): Generator<Rec> {
  let record: Rec | undefined;
  let [last, count] = [0, 0];
  for (const { line, content } of dataLines(source.text, true)) {
    if (record && (line > last + 1 || record.fields.has("EndDependencies"))) {
      yield record;
      record = undefined;
    }
    last = line;
    if (/^[#+]/.test(content)) continue;
    const colon = content.indexOf(":");
    const name = content.slice(0, Math.max(0, colon));
    if (!/^%?\w+$/.test(name)) fail(source, line, `${quoted(content)} is not a field such as "JobId: 7".`);
    if (!record) checkCount(source, line, ++count, "records", FILE_LIMITS.records);
    record ??= new Rec(source, line);
    if (record.fields.has(name) && /^(JobId|DependsOn|Mean|Architecture)$/.test(name)) {
      fail(source, line, `the record has a second ${name}. An empty line must end each record.`);
    }
    record.fields.set(name, content.slice(colon + 1).trim());
  }
  if (record) yield record;
}
