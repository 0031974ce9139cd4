import type { LP } from "glpk.js/node";
import { host } from "#host";
import type { TaskGraph } from "../model/graph.js";
import type { PlatformLike } from "../model/platform.js";
import { papersProgram, type ProgramOptions } from "./hlp.js";
import { SolverError } from "./limits.js";
import type { Backend, Expression, Program, Term } from "./program.js";

/** GLPK's constants, which glpk.js only gives once it is loaded. */
const GLP = { MIN: 1, LO: 2, UP: 3, DB: 4, FX: 5 };

/** One instance serves every solve: each new one would keep its own WebAssembly memory. */
let loading: ReturnType<typeof host.loadGlpk> | undefined;

/** GLPK, the solver behind the paper's glpsol, through glpk.js. */
export async function glpkBackend(): Promise<Backend> {
  const glpk = await (loading ??= host.loadGlpk());
  return async (program, objective, deadline) => {
    const options = { msglev: glpk.GLP_MSG_OFF, presol: true, tmlim: Math.min(1e6, deadline.remaining() + 0.01) };
    const { result } = await glpk.solve(glpkForm(program, objective), options);
    if (result.status !== glpk.GLP_OPT) {
      deadline.remaining();
      throw new SolverError(`GLPK found no optimum (status ${result.status})`);
    }
    return Float64Array.from(program.variables, ({ name }) => result.vars[name]);
  };
}

/**
 * The program of `lpFile`, as the object that glpk.js solves. It is a new one each time, to change at will.
 *
 * @example
 * const program = glpkProgram(graph, "16+2");
 * program.subjectTo = program.subjectTo.filter(({ name }) => name !== "load2"); // as many GPUs as it takes
 * glpk.solve(program).result.z;
 */
export function glpkProgram(graph: TaskGraph, platform: PlatformLike, options: ProgramOptions = {}): LP {
  const { program, lambda } = papersProgram(graph, platform, options);
  return glpkForm(program, lambda);
}

function glpkForm({ variables, rows }: Program, objective: Expression): LP {
  const vars = (terms: readonly Term[]): LP["objective"]["vars"] =>
    terms.map(([variable, coef]) => ({ name: variables[variable].name, coef }));
  // glpk.js makes its columns in the order in which it meets them, so the objective names every variable.
  const costs = new Map(objective.terms);
  return {
    name: "hlp",
    objective: { direction: GLP.MIN, name: "cost", vars: vars(variables.map((_, v) => [v, costs.get(v) ?? 0])) },
    subjectTo: rows.map(({ name, terms, sense, bound }) => ({
      name,
      vars: vars(terms),
      bnds: { type: sense === "=" ? GLP.FX : GLP.UP, lb: bound, ub: bound },
    })),
    bounds: variables.map(({ name, upper }) =>
      upper < Infinity ? { name, type: GLP.DB, lb: 0, ub: upper } : { name, type: GLP.LO, lb: 0, ub: 0 },
    ),
    generals: variables.filter(({ integer }) => integer).map(({ name }) => name),
  };
}
