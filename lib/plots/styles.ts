import { labelOf, nameOf } from "../core/algorithms.js";
import { InputError, oneOf } from "../core/support/errors.js";
import { sha256 } from "../support/hash.js";
import { OURS_BESIDE_THEIRS } from "../tables/names.js";
import { plain, type Json } from "./figure.js";

export const INK = "#222222";
export const GREY = "#777777";
export const RED = "#E01010";

/** Okabe and Ito's colours, ordered so that neighbours differ in grey too. Symbols and dashes repeat the difference. */
export const COLOURS = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#000000", "#999999", "#F0E442"];
/** Paul Tol's light colours, for bars and boxes that carry text. */
export const FILLS = ["#77AADD", "#EEDD88", "#44BB99", "#FFAABB", "#99DDFF", "#EE8866", "#BBCC33", "#BBAADD"];
/** For algorithms that are not ours. */
const SPARE_COLOURS = ["#7B3294", "#FF7F50", "#8C510A", "#E7298A", "#66A61E", "#00B4C8", "#3F5F6F", "#7570F3"];
const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "triangle-down", "x", "cross"] as const;
const SPARE_SYMBOLS = ["star", "pentagon", "hourglass", "bowtie", "hexagram", "star-square", "diamond-tall"] as const;
const SHAPES = [...SYMBOLS, ...SPARE_SYMBOLS, "triangle-left", "triangle-right", "hexagon", "diamond-wide"] as const;
const DASHES = ["solid", "dash", "dot", "dashdot", "longdash", "longdashdot"] as const;

/** How a series looks. */
export interface Style {
  /** Any CSS colour. */
  readonly color: string;
  readonly symbol: (typeof SHAPES)[number] | `${(typeof SHAPES)[number]}-open`;
  readonly dash: (typeof DASHES)[number];
}

/** Okabe and Ito's colours go to the first offline algorithms, and Paul Tol's to most others. */
const OURS: Readonly<Record<string, [Style["color"], Style["symbol"], Style["dash"]]>> = {
  "hlp-est": ["#0072B2", "circle", "dashdot"],
  "hlp-ols": ["#E69F00", "square", "solid"],
  heft: ["#009E73", "diamond", "dash"],
  "hlp-b": ["#555555", "x", "dot"],
  heteroprio: ["#CC79A7", "triangle-up", "longdash"],
  peft: ["#56B4E9", "triangle-down", "longdashdot"],
  cpop: ["#C9BB1E", "cross", "dot"],
  minmin: ["#D55E00", "triangle-left", "dot"],
  maxmin: ["#663333", "triangle-right", "longdash"],
  sufferage: ["#225555", "hexagon", "dashdot"],
  dls: ["#9970AB", "circle-open", "solid"],
  "heft-wm": ["#225522", "diamond-open", "longdashdot"],
  hoft: ["#EE3377", "square-open", "dashdot"],
  best: ["#000000", "star", "solid"],
  "er-ls": ["#332288", "circle", "solid"],
  eft: ["#BB5566", "square", "dash"],
  greedy: ["#999933", "diamond", "dot"],
  random: ["#999999", "x", "longdash"],
  r1: ["#44AA99", "triangle-left", "dashdot"],
  r2: ["#88CCEE", "triangle-right", "longdashdot"],
  r3: ["#882255", "cross", "dash"],
  qa: ["#AA4499", "hexagon", "dashdot"],
  mixeft: ["#117733", "diamond-wide", "longdash"],
  dm: ["#DDAA33", "triangle-down-open", "dot"],
  dmda: ["#EE7733", "triangle-up-open", "longdashdot"],
  dmdas: ["#CC3311", "hexagon-open", "solid"],
  recorded: ["#444466", "cross-open", "dot"],
};

/** The styles that were set, and those that other algorithms were given when they were first drawn. */
const chosen = new Map<string, Style>();

/** "heft", "HEFT" and "QHEFT" are one algorithm. Another spelling, such as "minMin", is the user's own. */
export function keyOf(name: unknown): string {
  const text = String(name).replace(OURS_BESIDE_THEIRS, "");
  const ours = nameOf(text);
  return ours && [labelOf(ours), labelOf(ours, 3)].includes(text) ? ours : text;
}

function knownStyle(key: string): Style | undefined {
  if (chosen.has(key) || !Object.hasOwn(OURS, key)) return chosen.get(key);
  const [color, symbol, dash] = OURS[key];
  return { color, symbol, dash };
}

/**
 * An algorithm's style in every figure. One that is not ours gets a style from its name, so separate scripts agree on
 * it. If that colour is already another algorithm's, it gets the next free one.
 */
export function styleOf(algorithm: string): Style {
  const key = keyOf(algorithm);
  const known = knownStyle(key);
  if (known) return known;
  const hash = parseInt(sha256(key).slice(0, 8), 16);
  const leastUsed = <T>(choices: readonly T[], part: keyof Style): T => {
    const uses = (choice: T): number => [...chosen.values()].filter((style) => style[part] === choice).length;
    return choices.map((_, k) => choices[(hash + k) % choices.length]).reduce((a, b) => (uses(b) < uses(a) ? b : a));
  };
  const color = leastUsed(SPARE_COLOURS, "color");
  chosen.set(key, { color, symbol: leastUsed(SPARE_SYMBOLS.slice(1), "symbol"), dash: leastUsed(DASHES, "dash") });
  return chosen.get(key)!;
}

/**
 * Sets how an algorithm, or any series of that name, looks in the figures that are made from now on.
 *
 * @example
 * setStyle("heft", { color: "black", dash: "solid" });
 */
export function setStyle(name: string, style: Partial<Style>): void {
  for (const part of Object.keys(style)) oneOf("part of a style", part, ["color", "symbol", "dash"]);
  const { color, symbol, dash } = { ...styleOf(name), ...style };
  if (!/^(#([\da-f]{3}){1,2}|[a-z]+|(rgb|hsl)a?\([\d\s.,%]+\))$/i.test(color)) {
    throw new InputError(`"${color}" is not a colour. Give a CSS name, or a value such as "#0072B2".`);
  }
  oneOf("symbol", String(symbol).replace(/-open$/, ""), SHAPES);
  chosen.set(keyOf(name), { color, symbol, dash: oneOf("dash", dash, DASHES) });
}

/** The style of the k-th series of something other than algorithms. */
export function styleAt(k: number): Style {
  return { color: COLOURS[k % COLOURS.length], symbol: SYMBOLS[k % SYMBOLS.length], dash: DASHES[k % DASHES.length] };
}

/** Whether a column's values are algorithms: it is called so, or one is known, and is not also a common word. */
export function areAlgorithms(column: string | undefined, names: readonly unknown[]): boolean {
  const known = names.map(keyOf).some((key) => !["random", "best", "recorded"].includes(key) && knownStyle(key));
  return known || /^(algorithm|scheduler|heuristic)$/i.test(column ?? "");
}

/** The styles of a column's values. Algorithms have their own. The rest go by position, which is their `slot`. */
export function stylesOf(column: string | undefined, names: readonly unknown[]): (Style & { slot?: number })[] {
  const algorithms = areAlgorithms(column, names);
  const apart = (name: string): string => (names.includes(name + OURS_BESIDE_THEIRS) ? `own ${name}` : name);
  return names.map((name, slot) =>
    algorithms ? styleOf(apart(String(name))) : (chosen.get(String(name)) ?? { ...styleAt(slot), slot }),
  );
}

/** A marker. Thin symbols are made larger, so that all have about as much ink. */
export function markerOf({ color, symbol }: Style, size: number): Json {
  const thin = /^(triangle|star$|diamond-|hourglass|bowtie)/.test(symbol);
  return { color, symbol, size: size * (thin ? 1.3 : 1) };
}

/** Gives each name one entry in the legend: that of its first trace. */
export function listedOnce(traces: readonly Json[]): Json[] {
  const names = traces.map(({ name }) => name);
  return traces.map((trace, k) => ({
    ...trace,
    showlegend: trace.name !== undefined && names.indexOf(trace.name) === k,
  }));
}

/** What all the traces of a series have. They show and hide together, and `panels` can move them to another slot. */
export function seriesOf(name: unknown, slot?: number): Json {
  return { type: "scatter", name: plain(name), legendgroup: plain(name), showlegend: false, meta: { slot } };
}
