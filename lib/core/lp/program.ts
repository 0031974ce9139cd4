import type { Deadline } from "./limits.js";

/** A variable's number and its coefficient. */
export type Term = readonly [variable: number, coefficient: number];

/** constant + Σ coefficient × variable. */
export interface Expression {
  readonly constant: number;
  readonly terms: readonly Term[];
}

export interface Variable {
  readonly name: string;
  readonly upper: number;
  readonly integer: boolean;
}

/** Σ terms ≤ bound, or = bound. No variable appears twice: GLPK aborts on that. */
export interface Row {
  readonly name: string;
  readonly terms: readonly Term[];
  readonly sense: "<=" | "=";
  readonly bound: number;
}

export type Program = Pick<LinearProgram, "variables" | "rows">;

/** Minimises an objective over a program, and returns the value of each variable. Anything short of optimal throws. */
export type Backend = (program: Program, objective: Expression, deadline: Deadline) => Promise<Float64Array>;

export function constant(value: number): Expression {
  return { constant: value, terms: [] };
}

export function times(factor: number, { constant, terms }: Expression): Expression {
  return { constant: factor * constant, terms: terms.map(([variable, value]) => [variable, factor * value]) };
}

export function sum(parts: readonly Expression[]): Expression {
  const coefficients = new Map<number, number>();
  let total = 0;
  for (const { constant, terms } of parts) {
    total += constant;
    for (const [variable, value] of terms) coefficients.set(variable, (coefficients.get(variable) ?? 0) + value);
  }
  return { constant: total, terms: [...coefficients].filter(([, value]) => value !== 0) };
}

export function minus(left: Expression, right: Expression): Expression {
  return sum([left, times(-1, right)]);
}

export function evaluate({ constant, terms }: Expression, values: ArrayLike<number>): number {
  return terms.reduce((total, [variable, value]) => total + value * values[variable], constant);
}

/** Variables, all non-negative, and rows. It knows no solver. */
export class LinearProgram {
  readonly variables: Variable[] = [];
  readonly rows: Row[] = [];

  variable(name: string, upper: number = Infinity, integer: boolean = false): Expression {
    return { constant: 0, terms: [[this.variables.push({ name, upper, integer }) - 1, 1]] };
  }

  require(name: string, left: Expression, sense: Row["sense"], right: Expression): void {
    const { constant, terms } = minus(left, right);
    this.rows.push({ name, terms, sense, bound: 0 - constant });
  }

  /** The program in CPLEX LP format, which glpsol, HiGHS, CPLEX and Gurobi read. */
  text(objective: Expression): string {
    const line = (terms: readonly Term[]): string =>
      terms.map(([v, value], k) => `${k % 4 === 3 ? "\n   " : ""} ${signed(value)} ${this.variables[v].name}`).join("");
    const integers = this.variables.filter(({ integer }) => integer);
    return [
      "Minimize",
      ` objective:${line(objective.terms)}`,
      "Subject To",
      ...this.rows.map(({ name, terms, sense, bound }) => ` ${name}:${line(terms)} ${sense} ${bound}`),
      "Bounds",
      ...this.variables.filter(({ upper }) => upper < Infinity).map(({ name, upper }) => ` 0 <= ${name} <= ${upper}`),
      ...(integers.length > 0 ? ["Generals", ...integers.map(({ name }) => ` ${name}`)] : []),
      "End\n",
    ].join("\n");
  }
}

function signed(value: number): string {
  return `${value < 0 ? "-" : "+"}${Math.abs(value) === 1 ? "" : ` ${Math.abs(value)}`}`;
}
