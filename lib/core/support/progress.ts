import { host } from "#host";
import { currentCell, type Cell } from "./cell.js";

/** Says how much of the work is done, from 0 to 1. Without a fraction it only says that the work goes on. */
export type Report = (fraction?: number) => void;

/** Where progress is drawn: first after `afterMs`, and then every `everyMs`. */
export interface View {
  readonly afterMs: number;
  readonly everyMs: number;
  draw(text: string, fraction?: number): void;
  erase(): void;
}

let shown = false;

/**
 * Runs `work`, and shows its progress if it turns out to be long: a bar with an estimate in a cell or a terminal, and
 * an occasional line in a log. One piece of work shows at a time, so that of nested ones only the outermost does.
 *
 * @example
 * await withProgress("Seeds", async (report) => {
 *   for (let seed = 0; seed < 100; seed++) {
 *     await schedule(layered({ layers: 50, width: 50, seed }), "16+2", "hlp-ols");
 *     report((seed + 1) / 100);
 *   }
 * });
 */
export async function withProgress<T>(label: string, work: (report: Report) => T | Promise<T>): Promise<T> {
  const cell = currentCell();
  const view = cell ? cellView(cell) : host.progressView?.();
  if (shown || !view) return work(() => {});
  cell?.signal.throwIfAborted();
  const start = performance.now();
  let due = start + view.afterMs;
  let done: number | undefined;

  const report: Report = (fraction) => {
    if (Number.isFinite(fraction)) done = Math.min(1, Math.max(0, fraction!));
    const now = performance.now();
    if (now < due) return;
    due = now + view.everyMs;
    view.draw(`${label}: ${describeProgress((now - start) / 1000, done)}`, done);
  };
  const timer = setInterval(report, 250);
  timer.unref?.();
  const finish = (): void => {
    if (due === Infinity) return;
    [due, shown] = [Infinity, false];
    clearInterval(timer);
    cell?.signal.removeEventListener("abort", finish);
    view.erase();
  };
  // Work that an interrupt has to stop by force never reaches its `finally`.
  cell?.signal.addEventListener("abort", finish);
  shown = true;
  try {
    return await work(report);
  } finally {
    finish();
  }
}

/** For example "25% in 30 s, about 1 min 30 s left". The estimate assumes that the pace so far holds. */
export function describeProgress(seconds: number, fraction?: number): string {
  if (!fraction) return `${duration(seconds)} so far`;
  const left = fraction < 1 ? `, about ${duration(Math.max(1, (seconds * (1 - fraction)) / fraction))} left` : "";
  return `${Math.floor(100 * fraction)}% in ${duration(seconds)}${left}`;
}

function duration(seconds: number): string {
  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  if (minutes >= 60) return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  return minutes > 0 ? `${minutes} min ${whole % 60} s` : `${whole} s`;
}

function cellView(cell: Cell): View {
  let replace: ReturnType<Cell["display"]> | undefined;
  return {
    afterMs: 1000,
    everyMs: 250,
    draw(text, fraction) {
      const escaped = text.replace(/[&<>$\\]/g, (character) => `<span>&#${character.charCodeAt(0)};</span>`);
      const bar = `<progress${fraction === undefined ? "" : ` value="${fraction}"`}></progress>`;
      const data = { "text/html": `${bar} ${escaped}`, "text/plain": text };
      if (replace) replace(data);
      else replace = cell.display(data);
    },
    erase: () => replace?.({ "text/plain": "" }),
  };
}
