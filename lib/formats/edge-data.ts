// The data on edges: which field holds them, and in what unit.
import { LIMITS } from "../core/model/limits.js";
import type { NetworkOptions } from "../core/model/network.js";
import { fail, fieldNamed, flag, leaveOut, listed, quoted, type Field, type Listing, type Source } from "./format.js";
import { anyOf, phraseOf, withoutUnit, wordsOf } from "./names.js";
import { evidentMark, isGiven, numberWith, type Mark } from "./numbers.js";
import { convert, unitNamed, type Unit } from "./units.js";

/** Where the data came from, or could have. */
export type Origin = Pick<Listing, "dataFrom" | "dataUnit" | "spareData">;

const OF_EDGES = anyOf(`data edges? comms? communications? transfer(s|red)? messages? msg`);
const MEASURE = anyOf(`(size|volume|cost|weight|time|delay|amount)s? file in`);
/** Of several names for the data, the likeliest first. */
const LIKELIEST = [anyOf(`data`), anyOf(`sizes? volumes? bytes`), OF_EDGES, anyOf(`weights? costs?`)];

/** The words of a name such as `comm_ms` or `Data size 2`, if they all speak of an amount. Otherwise none. */
function amountWords(name: string): string[] {
  const words = withoutUnit(phraseOf(name).replace(/ ?\d+$/, "")).words;
  return words.every((word) => OF_EDGES.test(word) || MEASURE.test(word) || bytesIn(word)) ? words : [];
}

/** Among the columns of tasks, `size` and `cost` are the task's own. `comm` and `edge_cost` are its edges'. */
export function namesEdgeData({ name }: Field): boolean {
  const words = amountWords(name);
  // Beside `cloud`, `edge` is a processor.
  return words.some((word) => OF_EDGES.test(word)) && !/^edge( time)?$/.test(words.join(" "));
}

function bytesIn(unit: string): number | undefined {
  const [whole, prefix = "", binary] = /^(?:([kmgt])(?:(i)|ilo|ega|iga|era)?)?b(?:ytes?)?$/i.exec(unit) ?? [];
  return whole ? (binary ? 1024 : 1000) ** " kmgt".indexOf(prefix.toLowerCase()) : undefined;
}

const WITH_UNIT = /^(.*[\d.])\s?(\p{L}+)$/u;

/**
 * How to read the amounts of a field, which gives NaN for anything else. They are in the unit of its name, so under
 * `data (MB)`, `2 GB` is 2000. With none there, sizes are in bytes, and times in the first unit that a cell has.
 */
export function amountsOf({ name, cells }: Field): { amountIn: (text: string, decimal?: Mark) => number; unit?: Unit } {
  const bytes = wordsOf(name).map(bytesIn).findLast(Boolean);
  const first = /\d\s?([a-zµμ]+)\b/u.exec(cells.find((cell) => cell && /[1-9]/.test(cell)) ?? "")?.[1];
  const unit = bytes ? undefined : (withoutUnit(name).unit ?? unitNamed(first ?? ""));
  const scaled = (text: string, decimal: Mark): number => {
    const [, digits = "", word = ""] = WITH_UNIT.exec(text) ?? [];
    const [number, own] = [numberWith(decimal, digits), unitNamed(word)];
    if (unit) return own ? convert(number, own, unit) : NaN;
    // A small b may be bits.
    return word.endsWith("b") ? NaN : (number * (bytesIn(word) ?? NaN)) / (bytes ?? 1);
  };
  const amountIn = (text: string, decimal?: Mark): number => {
    if (!decimal) return NaN;
    const plain = numberWith(decimal, text);
    const amount = Number.isNaN(plain) ? scaled(text, decimal) : plain;
    return amount >= 0 && amount <= LIMITS.time ? amount : NaN;
  };
  return { amountIn, unit };
}

/** Without evidence of the decimal mark, `1,250` is one number only where a comma is the usual mark. */
export function markFor(text: string, known: Mark | undefined, usual: Mark = "."): Mark | undefined {
  if (known || !text.includes(",")) return known ?? ".";
  return (
    evidentMark([{ name: "", cells: [text.replace(/\s?\p{L}+$/u, "")] }], 1) ?? (usual === "," ? usual : undefined)
  );
}

/** The data on each edge, from the field that holds it. Of the other fields, those that `matter` are reported. */
export function edgeData(
  source: Source,
  fields: readonly Field[],
  lineOf: (edge: number) => number,
  matter: (field: Field) => boolean = () => true,
): Origin & { amounts: readonly (number | undefined)[] } {
  if (source.edgeData === "none") return { amounts: [] };
  const field = source.edgeData
    ? fieldNamed(source, fields, source.edgeData)
    : LIKELIEST.flatMap((pattern) => fields.filter(({ name }) => amountWords(name).some((w) => pattern.test(w)))).at(0);
  const others = fields.filter((other) => other !== field && matter(other));
  const spareData = leaveOut(source, others, "on edges; --edge-data");
  if (!field) return { amounts: [], spareData: spareData.length > 0 ? spareData : undefined };

  const known = source.decimal ?? evidentMark([field], field.cells.length);
  const { amountIn, unit } = amountsOf(field);
  const amounts = field.cells.map((cell) => (isGiven(cell) ? amountIn(cell.trim(), markFor(cell, known)) : undefined));
  const bad = amounts.findIndex(Number.isNaN);
  if (bad === -1) return { dataFrom: quoted(field.name), dataUnit: unit, amounts };
  const cause = `the ${quoted(field.name)} of an edge is ${quoted(field.cells[bad]!)}, which is no amount of data`;
  if (source.edgeData) fail(source, lineOf(bad), `${cause}.`);
  source.warn(`on line ${lineOf(bad)} ${cause}, so no edge has data.`);
  return { amounts: [] };
}

/** Says so if the data would not cost what the file means, on the network that the user has in mind. */
export function checkNetwork(source: Source, listing: Listing, { bandwidth }: NetworkOptions = {}): void {
  const { dataFrom, dataUnit, unit, spareData = [] } = listing;
  if (bandwidth !== undefined && !dataFrom && spareData.length > 0) {
    const flags = spareData.slice(0, 8).map((name) => flag("edge-data", [{ name }]));
    source.warn(`the edges have no data. If those are in ${listed(spareData)}, give ${flags.join(" or ")}.`);
  }
  if (!dataUnit || !unit || dataUnit === unit) return;
  const needed = convert(1, unit, dataUnit);
  const cause = `the data on edges are in ${dataUnit} and the times in ${unit}, so the bandwidth should be ${needed}`;
  if (bandwidth === undefined) source.remark(cause);
  else if (![bandwidth].flat(2).includes(needed)) source.warn(`${cause}.`);
}
