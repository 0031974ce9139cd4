import type { Run } from "../../core/model/schedule.js";
import { plain, type Json } from "../figure.js";
import { GREY } from "../styles.js";

/** Up to this many processors, each has its own label. */
const MOST_NAMED = 16;

type Lane = Pick<Run, "type" | "processor">;

/** Each type has a band of rows, one a processor. Scarce types get taller rows, so 2 GPUs show beside 128 CPUs. */
export class Lanes {
  readonly count: number;
  /** The rows of each band: the types', and then the memories'. */
  readonly counts: readonly number[];
  /** Whether no type has two processors. */
  private readonly single: boolean;
  private readonly tops = [0];

  /** `platform` has 0 for a type that is not shown. Each of the `memories` gets a row for the data that it receives. */
  constructor(
    platform: readonly number[],
    private readonly types: readonly string[],
    readonly memories: readonly string[],
  ) {
    this.counts = [...platform, memories.length];
    this.count = this.counts.reduce((a, b) => a + b);
    this.single = platform.every((count) => count <= 1);
    for (const count of this.counts) this.tops.push(this.height + (this.count > 24 ? Math.sqrt(count) : count));
  }

  private get named(): boolean {
    return this.single || this.count <= MOST_NAMED;
  }

  get height(): number {
    return this.tops.at(-1)!;
  }

  /** The lines of text that the rows need room for. */
  get lines(): number {
    return this.named ? Math.max(2.5, 1.1 * this.count) : Math.min(16, 8 + this.count / 8);
  }

  /** Such as "gpu 0", or just "P3" where no type has two. */
  name({ type, processor }: Lane): string {
    if (type === this.types.length) return `to ${this.memories[processor]}`;
    return this.single ? this.types[type] : `${this.types[type]} ${processor}`;
  }

  /** A point `part` of the way down a processor's row. */
  at({ type, processor }: Lane, part: number): number {
    const row = (this.tops[type + 1] - this.tops[type]) / this.counts[type];
    return Math.round(1e6 * (this.tops[type] + row * (processor + part))) / 1e6;
  }

  /** Labels for the processors, or for the types where those would overprint. */
  axis(): Json {
    const ticks = (all: [at: number, text: string][]): Json => {
      return { tickvals: all.map(([at]) => at), ticktext: all.map(([, text]) => plain(text)) };
    };
    const bands = this.counts.map((count, type): [number, string] => [
      this.at({ type, processor: 0 }, count / 2),
      type < this.types.length ? `${count} × ${this.types[type]}` : "transfers",
    ]);
    const fewer = ticks(bands.filter((_, type) => this.counts[type] > 0));
    const axis = { range: [this.height, 0], showgrid: false, tickcolor: "white" };
    if (!this.named) return { ...axis, ...fewer };
    const lanes = this.counts.flatMap((length, type) =>
      Array.from({ length }, (_, processor) => ({ type, processor })),
    );
    const each = ticks(lanes.map((lane) => [this.at(lane, 0.5), this.name(lane)]));
    return { ...axis, ...each, ...(!this.single && { fewer }) };
  }

  /** Lines between the types, across the panel of an x axis. */
  dividers(axis: string): Json[] {
    const across = { type: "line", xref: `${axis} domain`, x0: 0, x1: 1, yref: "y", line: { color: GREY, width: 0.7 } };
    return [...new Set(this.tops)].slice(1, -1).map((y) => ({ ...across, y0: y, y1: y }));
  }
}
