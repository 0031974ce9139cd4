import type { Basis, Highs, ModelData } from "highs";
import { host } from "#host";
import { messageOf } from "../support/errors.js";
import { LpLimitError, SolverError } from "./limits.js";
import type { Backend, Expression, Program } from "./program.js";

/** Devex pricing is about a third faster here than the default, steepest edge. */
const METHODS = {
  default: {},
  dual: { simplex_dual_edge_weight_strategy: 1 },
  primal: { simplex_strategy: 4 },
  interior: { solver: "ipm" },
} as const;
/** Any method now and then breaks down, the dual simplex on the large weight of λ. These are tried next. */
const RESCUES = ["dual", "primal", "interior"] as const;

/** The statuses of a variable outside the basis. */
const [LOWER, UPPER] = [0, 2];

let loading: Promise<Highs> | undefined;

/** Where a solve starts. Each solve leaves its basis here, and the next goes on from it. */
export interface Start {
  /** The method of a solve with no basis. The interior-point method crosses over to a vertex at its end. */
  readonly method: keyof typeof METHODS;
  basis?: Basis;
}

export async function highsBackend(start: Start): Promise<Backend> {
  const highs = await (loading ??= host.loadHighs());
  return async (program, objective, deadline) => {
    const solve = (method: Start["method"], basis?: Basis): Float64Array =>
      highs.withModel(modelData(program, objective), (model) => {
        model.options.set({ output_flag: false, mip_rel_gap: 0, time_limit: Math.min(1e9, deadline.remaining()) });
        model.options.set(METHODS[method]);
        if (basis) model.setBasis(basis);
        const { modelStatus } = model.run();
        if (modelStatus === highs.constants.modelStatus.timeLimit) throw deadline.missed();
        if (modelStatus !== highs.constants.modelStatus.optimal) throw new Error(`status ${modelStatus}`);
        if (method !== "default") start.basis = atZero(model.getBasis(), program);
        return model.getSolution().colValue;
      });
    const warm = start.basis?.rowStatus.length === program.rows.length;
    const first = (): Float64Array => (warm ? solve("primal", start.basis) : solve(start.method));
    let failure: unknown;
    for (const attempt of [first, ...RESCUES.map((method) => () => solve(method))]) {
      try {
        return attempt();
      } catch (error) {
        if (error instanceof LpLimitError) throw error;
        failure = error;
      }
    }
    throw new SolverError(`HiGHS found no optimum (${messageOf(failure)})`);
  };
}

/** A variable that is fixed at zero may count as at its upper bound. It must stay at zero when that bound is lifted. */
function atZero(basis: Basis, { variables }: Program): Basis {
  const colStatus = basis.colStatus.map((status, v) => (status === UPPER && variables[v].upper === 0 ? LOWER : status));
  return { ...basis, colStatus };
}

function modelData({ variables, rows }: Program, objective: Expression): ModelData {
  const colCost = new Float64Array(variables.length);
  for (const [variable, value] of objective.terms) colCost[variable] = value;
  const starts = [0];
  const indices: number[] = [];
  const values: number[] = [];
  for (const { terms } of rows) {
    for (const [variable, value] of terms) {
      indices.push(variable);
      values.push(value);
    }
    starts.push(indices.length);
  }
  const shape = { numCols: variables.length, numRows: rows.length };
  const integrality = Int32Array.from(variables, ({ integer }) => Number(integer));
  return {
    ...shape,
    colCost,
    colLower: new Float64Array(variables.length),
    colUpper: variables.map(({ upper }) => upper),
    rowLower: rows.map(({ sense, bound }) => (sense === "=" ? bound : -Infinity)),
    rowUpper: rows.map(({ bound }) => bound),
    matrix: { format: "csr", ...shape, starts, indices, values },
    ...(integrality.includes(1) ? { integrality } : {}),
  };
}
