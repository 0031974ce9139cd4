import type { Run } from "../../core/model/schedule.js";
import { plain, type Json } from "../figure.js";
import { GREY } from "../styles.js";

/** Up to this many processors, each has its own label. */
const MOST_NAMED = 16;

type Lane = Pick<Run, "type" | "processor">;

/** Each type has a band of rows, one a processor. Scarce types get taller rows, so 2 GPUs show beside 128 CPUs. */
export class Lanes {
  readonly count: number;
  /** Whether no type has two processors, and whether each processor has a label. */
  private readonly single: boolean;
  private readonly named: boolean;
  private readonly tops = [0];

  /** `counts` is the platform, with 0 for a type that is not shown. */
  constructor(
    readonly counts: readonly number[],
    private readonly types: readonly string[],
  ) {
    this.count = counts.reduce((a, b) => a + b);
    this.single = counts.every((count) => count <= 1);
    this.named = this.single || this.count <= MOST_NAMED;
    for (const count of counts) this.tops.push(this.height + (this.count > 24 ? Math.sqrt(count) : count));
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
    const fewer = ticks(
      this.counts.flatMap((count, type): [number, string][] =>
        count === 0 ? [] : [[this.at({ type, processor: 0 }, count / 2), `${count} × ${this.types[type]}`]],
      ),
    );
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
