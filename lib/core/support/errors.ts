/** Something the user gave us is wrong. The message is a plain sentence that names the cause and the place. */
export class InputError extends Error {
  override name = "InputError";
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Returns `value` if it is one of `choices`; `what` names the option in the error. */
export function oneOf<T extends string>(what: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new InputError(`Unknown ${what} "${String(value)}". Choose from ${choices.join(", ")}.`);
}

/** Returns `value` if it is a whole number from `min` to `max`; `what` names it in the error. */
export function wholeNumber(what: string, value: number, min: number, max: number = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  throw new InputError(`${what} must be a whole number ${range}, not ${String(value)}.`);
}

/** Says which options are not among `names`. JavaScript would ignore a misspelt one in silence. */
export function noteUnknown(options: object | undefined, names: readonly string[], where: string): void {
  for (const [name, value] of Object.entries(options ?? {})) {
    if (value === undefined || names.includes(name)) continue;
    console.warn(`note: ${where} has no option "${name}", so it is ignored. Its options are ${names.join(", ")}.`);
  }
}

/** Those of the options that are among `names`, for passing on to a function that knows no others. */
export function only<T extends object>(options: T, names: readonly string[]): T {
  return Object.fromEntries(Object.entries(options).filter(([name]) => names.includes(name))) as T;
}
