import type { Basis, Highs, ModelData } from "highs";
import { host } from "#host";
import { messageOf } from "../support/errors.js";
import { LpLimitError, SolverError } from "./limits.js";
import type { Backend, Expression, LinearProgram } from "./program.js";

/** The dual simplex now and then breaks down on the large weight of λ. The primal is tried next, and then interior points. */
const RESCUES = [{ simplex_strategy: 4 }, { solver: "ipm" }] as const;

let loading: Promise<Highs> | undefined;

/** Where the next solve starts. All the programs that share one must have one shape. */
export interface WarmStart {
  basis?: Basis;
  /** Whether a solve with no basis uses the interior-point method, and crosses over to a vertex at the end. */
  readonly interior: boolean;
}

/** HiGHS. Without `warm` it keeps its own defaults, and solves each program afresh. */
export async function highsBackend(warm?: WarmStart): Promise<Backend> {
  const highs = await (loading ??= host.loadHighs());
  return async (program, objective, deadline) => {
    const solve = (rescue?: (typeof RESCUES)[number]): Float64Array =>
      highs.withModel(modelData(program, objective), (model) => {
        model.options.set({ output_flag: false, mip_rel_gap: 0, time_limit: Math.min(1e9, deadline.remaining()) });
        // Devex pricing is about a third faster here than the default, steepest edge.
        if (warm) model.options.set({ simplex_dual_edge_weight_strategy: 1 });
        if (rescue) model.options.set(rescue);
        else if (warm?.basis?.rowStatus.length === program.rows.length) model.setBasis(warm.basis);
        else if (warm?.interior) model.options.set({ solver: "ipm" });
        const { modelStatus } = model.run();
        if (modelStatus === highs.constants.modelStatus.timeLimit) throw deadline.missed();
        if (modelStatus !== highs.constants.modelStatus.optimal) throw new Error(`status ${modelStatus}`);
        if (warm) warm.basis = model.getBasis();
        return model.getSolution().colValue;
      });
    let failure: unknown;
    for (const rescue of [undefined, ...RESCUES]) {
      try {
        return solve(rescue);
      } catch (error) {
        if (error instanceof LpLimitError) throw error;
        failure = error;
      }
    }
    throw new SolverError(`HiGHS found no optimum (${messageOf(failure)})`);
  };
}

function modelData({ variables, rows }: LinearProgram, objective: Expression): ModelData {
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
