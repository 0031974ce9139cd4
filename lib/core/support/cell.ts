/** An output in several MIME types, of which a front end shows the richest that it knows. */
export type Bundle = Record<string, unknown>;

/** The notebook cell that is running, or that ran last. */
export interface Cell {
  /** Aborted when the cell is interrupted. */
  readonly signal: AbortSignal;
  /** Adds an output to the cell, and returns a function that replaces it. */
  display(data: Bundle, metadata?: object): (data: Bundle, metadata?: object) => void;
}

// The kernel may belong to another copy of hetsched than the one that its cells import, so they meet in a global.
const KEY = Symbol.for("hetsched.cell");
const shared = globalThis as { [KEY]?: Cell };

/** `undefined` in a script and in a worker thread. */
export function currentCell(): Cell | undefined {
  return shared[KEY];
}

export function enterCell(cell: Cell): void {
  shared[KEY] = cell;
}
