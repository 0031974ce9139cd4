import FlatQueue from "flatqueue";
import type { HandleTransfer, Machine } from "../model/machine.js";

/** A transfer that has been asked for. It has no start until its link takes it. */
export interface Request extends Omit<HandleTransfer, "start" | "end"> {
  start?: number;
  /** A worker is waiting for it: it is a fetch, not a prefetch. */
  urgent: boolean;
  /** The handle has been written since, so this copy is of no use. */
  stale: boolean;
}

/** One direction between two memories. */
interface Link {
  readonly bandwidth: number;
  readonly latency: number;
  readonly queue: FlatQueue<Request>;
  busy: boolean;
}

/** A transfer under way. Its data flow once the latency is over, and `end` holds as long as `rate` does. */
interface Flow {
  readonly request: Request;
  readonly link: Link;
  rate: number;
  end: number;
}

/** More than the requests of any run. A rank times this, plus an age, is still an exact number. */
const AGES = 2 ** 30;

/** Each link carries one transfer at a time. With n under way, each moves at the least of its bandwidth and bus / n. */
export class Interconnect {
  readonly transfers: HandleTransfer[] = [];
  /** When the next transfer ends. */
  next = Infinity;
  private readonly links = new Map<number, Link>();
  /** The links that may have a transfer to start. */
  private touched: Link[] = [];
  private flows: Flow[] = [];
  private age = 0;

  constructor(private readonly machine: Machine) {}

  /** The lowest rank goes first, and then the oldest. A request that waits may be queued again with a lower rank. */
  enqueue(request: Request, rank: number): void {
    const { memories, bandwidth, latency } = this.machine;
    const key = request.from * memories.length + request.to;
    let link = this.links.get(key);
    if (!link) {
      const [a, b] = [memories[request.from].row, memories[request.to].row];
      link = { bandwidth: bandwidth[a][b], latency: latency[a][b], queue: new FlatQueue(), busy: false };
      this.links.set(key, link);
    }
    link.queue.push(request, rank * AGES + this.age++);
    if (!link.busy) this.touched.push(link);
  }

  /** Starts a transfer on each link that is free, and shares out the bus again. */
  start(now: number): void {
    if (this.touched.length === 0) return;
    for (const link of this.touched) {
      while (!link.busy && link.queue.length > 0) {
        const request = link.queue.pop()!;
        if (request.stale || request.start !== undefined) continue;
        const rate = Math.min(link.bandwidth, this.machine.bus);
        this.flows.push({ request, link, rate, end: now + (link.latency + request.size / rate) });
        request.start = now;
        link.busy = true;
      }
    }
    this.touched = [];
    this.next = Infinity;
    for (const flow of this.flows) {
      const rate = Math.min(flow.link.bandwidth, this.machine.bus / this.flows.length);
      if (rate !== flow.rate) {
        const from = Math.max(now, flow.request.start! + flow.link.latency);
        flow.end = from + (flow.end - from) * (flow.rate / rate);
        flow.rate = rate;
      }
      this.next = Math.min(this.next, flow.end);
    }
  }

  /** Ends the transfers that are due. */
  finish(now: number, arrive: (request: Request) => void): void {
    if (this.next > now) return;
    for (const { request, link, end } of this.flows) {
      if (end > now) continue;
      const { handle, size, from, to, task, start } = request;
      this.transfers.push({ handle, size, from, to, task, start: start!, end });
      link.busy = false;
      this.touched.push(link);
      arrive(request);
    }
    this.flows = this.flows.filter(({ link }) => link.busy);
  }
}
