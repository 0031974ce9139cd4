// What the names of columns and attributes mean. Patterns match a name's words, in lower case, joined by spaces.
import { unitNamed, type Unit } from "./units.js";

/** A pattern for exactly one of the words or phrases in a list. `_` stands for a space that may be missing. */
export function anyOf(list: string): RegExp {
  return new RegExp(`^(${list.trim().replace(/\s+/g, "|").replaceAll("_", " ?")})$`);
}

/** `cpuTime (ms)` is cpu, time and ms. */
export function wordsOf(name: string): string[] {
  const spaced = name
    .slice(0, 200)
    .replace(/(\p{Ll})(\p{Lu}\p{Ll}|[CG]PU)/gu, "$1 $2")
    .toLowerCase();
  return spaced.replace(/([cg]pu\d*)(time)|(time)([cg]pu)/g, "$1$3 $2$4").match(/[\p{L}\p{N}]+|[%#]/gu) ?? [];
}

/** The words of a name as one text, without any remark in brackets. */
export function phraseOf(name: string): string {
  return wordsOf(name.slice(0, 200).replace(/\(.*\)|\[.*\]/, "")).join(" ");
}

const TIME = anyOf(`times? runtimes? durations? walltime wallclock exectime elapsed wcet`);
const FILLER = anyOf(`in on of the per task job run exec execution wall clock processing compute computation comp`);
const SUMMARY = anyOf(`total mean avg average median estimated est expected measured actual`);
/** What stands for a time where there is none, the likeliest first. daggen's `size` is a number of operations. */
export const AMOUNTS = ["weight", "cost", "size", "work", "workload", "length", "computation", "comp", "flops", "load"];

// No list below needs to be complete. Each only saves a question: where a name on none of them matters, we ask.
const DEVICE = anyOf(`([cgtndixv]pu|fpga|dsp|asic|cuda|opencl|acc|accel|accelerator)\\d*`);
const MODEL = anyOf(
  `xeon phi mic knl epyc ryzen arm x86 big little fast slow tesla nvidia [rg]tx\\d* [avhp]100 k[248]0 t4 mi\\d{3}`,
);
/** Times that are not how long a task runs. */
const OTHER_TIME = anyOf(`
  deadlines? due release arrival start(ed)? begin end finish(ed)? stop submit ready period offset earliest latest completion
  limit timeout budget request(ed)? slack float (time)?stamp setup warmup wait(ing)? queue idle overhead lag delay io
  best worst min(imum)? max(imum)? std(d?ev)? sd var(iance)? error (comms?|data)\\d* communications? transfers? copy`);
const QUANTITY = anyOf(`
  priori.* prio rank level depth layer stage phase step order group index idx unnamed row no nr num number n count # id
  memory mem v?ram disk bytes [kmgt]i?b sizes? inputs? outputs? bandwidth speedups? speed acceleration factor ratio
  efficiency % percent util(i[sz]ation)? usage load [kmgt]?flops? energy power price frequency retries seed year date
  notes? remarks? comments? description label name status owner category`);
/** As whole names only, for `big cores` may be a type. */
const COUNT = anyOf(
  `([cg]pu_)?n?(cores?|threads) [nv]?[cg]pus n?procs? nodes? processors? machines? workers? type x y`,
);

/** What a name says. */
export interface Meaning {
  /** Whether it says "time", by a word or a unit. */
  readonly timed: boolean;
  /** Its other words, as the name of a type: `gpu` for `GPU time (ms)`. */
  readonly type: string;
  /**
   * What those words are about.
   * - `task`: nothing in particular, as in `duration`; `amount` in `weight` or `mean time`
   * - `device`: a kind of processor, as in `gpu`; `qualified` in `plan_gpu`; `model` in `a100`
   * - `count`, `other`: something else, as in `cores` and in `deadline`
   */
  readonly about: "task" | "amount" | "device" | "qualified" | "model" | "count" | "other" | "unknown";
  /** The kind of processor that it mentions, such as `gpu`. */
  readonly device?: string;
  /** Whether it says "cost" or "weight", which may be a time or a price. */
  readonly costed: boolean;
  readonly unit?: Unit;
}

/** `minimum` tells that "min" is no unit here, as when another name has "max". */
export function meaningOf(name: string, minimum: boolean = false): Meaning {
  const { unit, words } = withoutUnit(name, minimum);
  const isTime = (word: string): boolean => TIME.test(word) || (word === "t" && (words.length > 1 || Boolean(unit)));
  const timed = unit !== undefined || words.some(isTime);
  const cost = words.find((word) => /^(cost|weight)s?$/.test(word));
  const said = words.filter((word) => !isTime(word) && word !== cost);
  const rest = timed || cost ? said.filter((word) => !FILLER.test(word) && !SUMMARY.test(word)) : said;
  // A few words in brackets only describe, as in `gpu (no transfer)`. One is a unit, as in `gpu (MB)`.
  const described = /\([^()]*\w [^()]*\)$/.test(name.slice(-200));
  const telling = described ? rest.filter((word) => phraseOf(name).split(" ").includes(word)) : rest;
  const [type, device] = [rest.join("_"), telling.find((word) => DEVICE.test(word))?.replace(/\d+$/, "")];

  const about = (): Meaning["about"] => {
    if (type === "" && timed)
      return said.some((word) => /^(total|mean|avg|average|median)$/.test(word)) ? "amount" : "task";
    if (!timed && ((type === "" && cost) || AMOUNTS.includes(type) || SUMMARY.test(type))) return "amount";
    if (telling.some((word) => OTHER_TIME.test(word) || (!timed && QUANTITY.test(word)))) return "other";
    if (/pu[^/]*\/\s*[cg]pu/i.test(name.slice(0, 200))) return "other";
    if (!timed && COUNT.test(rest.join(" "))) return "count";
    if (telling.some((word) => MODEL.test(word))) return device ? "device" : "model";
    if (!device) return "unknown";
    return telling.every((word) => DEVICE.test(word) || /^\d+$/.test(word)) ? "device" : "qualified";
  };
  return { timed, type, about: about(), device, costed: cost !== undefined, unit };
}

/** The words of a name, apart from its unit of time. A short unit such as `s` must end the name. */
export function withoutUnit(name: string, minimum: boolean = false): { unit?: Unit; words: string[] } {
  const clock = /\b(h+:mm(:ss)?|m+:ss)\b/i.exec(name)?.[0] ?? "";
  const all = wordsOf(name.replace(clock, "").replace(/speed[- _]up/i, "speedup"));
  const isUnit = (word: string, k: number): boolean => {
    if (!unitNamed(word) || (minimum && word === "min")) return false;
    if (/^[md]$/.test(word)) return new RegExp(`[([]${word}[)\\]]`).test(name);
    return /^(ms|secs?|.*(seconds|minutes|hours|days))$/.test(word) || (k > 0 && k === all.length - 1);
  };
  const at = all.findLastIndex(isUnit);
  const unit = clock ? (/ss$/i.test(clock) ? "s" : "h") : at === -1 ? undefined : unitNamed(all[at]);
  return { unit, words: all.filter((_, k) => k !== at) };
}

/** Whether a header with this name is one of a table of tasks. */
export function suggestsTimes(name: string): boolean {
  const { about } = meaningOf(name);
  return about === "task" || about === "device" || about === "qualified";
}
