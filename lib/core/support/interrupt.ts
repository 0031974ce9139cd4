import { host } from "#host";
import { currentCell } from "./cell.js";

export interface Interruptible {
  /** Stops the work, which then throws the signal's reason. In a notebook, Interrupt does the same without one. */
  readonly signal?: AbortSignal;
}

const SLICE_MS = 50;
let lastYield = 0;

/**
 * A point at which long work may stop. It throws if `signal` is aborted or the cell was interrupted. Awaiting promises
 * that are already resolved lets no event in, so now and then it also gives the event loop a turn.
 */
export async function pause(signal?: AbortSignal): Promise<void> {
  const cell = currentCell();
  if (performance.now() - lastYield >= SLICE_MS) {
    await host.nextTurn();
    lastYield = performance.now();
  }
  signal?.throwIfAborted();
  cell?.signal.throwIfAborted();
}

/** A signal that is aborted with `signal` or by an interrupt of the cell, for stopping workers and requests. */
export function activeSignal(signal?: AbortSignal): AbortSignal {
  const signals = [signal, currentCell()?.signal].filter((one) => one !== undefined);
  return signals.length === 1 ? signals[0] : AbortSignal.any(signals);
}
