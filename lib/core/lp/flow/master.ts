import type { Platform } from "../../model/platform.js";

/** The second stage still gives λ this weight. That keeps its prices near the first stage's, and saves pivots. */
export const LAMBDA_WEIGHT = 1e4;

/** What an allocation takes: its loads, and a length that no path exceeds. */
export interface Use {
  readonly loads: readonly number[];
  readonly path: number;
}

interface Column<Point> {
  /** One entry for each resource, then 1 for a point and 0 for anything else. */
  readonly entries: readonly number[];
  readonly point?: Point;
  cost: number;
}

/**
 * The restricted master: the best mix of the points so far. It has Q + 2 rows, and is solved by the simplex method.
 *
 * The *resources* are the longest path and the average load of each type. For each, Σ weight × use + margin ≤ cap, and
 * the weights sum to 1. The first stage maximises the margin, which minimises λ = cap − margin. The second stage lowers
 * the cap to that λ and minimises the work. It is too small and needs too many digits to be worth a library's time.
 */
export class Master<Point extends Use> {
  private readonly columns: Column<Point>[];
  private readonly margin: Column<Point>;
  private readonly slacks: Column<Point>[];
  private readonly basis: Column<Point>[];
  private cap: number;
  /** What the second stage minimises. */
  private work: (point: Point) => number = () => 0;
  private weights: number[] = [];
  /** The dual solution: a price for each resource. */
  prices: number[] = [];

  /** Times are divided by `unit`, which should be near λ. A count of `Infinity` leaves a load out. */
  constructor(
    points: readonly Point[],
    private readonly platform: Platform,
    private readonly unit: number,
  ) {
    const rows = [...Array(platform.length + 2).keys()];
    const slacks = rows.slice(0, -1).map((r) => ({ entries: rows.map((row) => Number(row === r)), cost: 0 }));
    this.slacks = slacks;
    this.margin = { entries: rows.map((row) => Number(row < slacks.length)), cost: -1 };
    const known = points.map((point) => this.column(point));
    this.columns = [this.margin, ...slacks, ...known];
    const lambda = ({ entries }: Column<Point>): number => Math.max(...entries.slice(0, -1));
    const first = known.reduce((a, b) => (lambda(b) < lambda(a) ? b : a));
    this.cap = 2 * lambda(first);
    this.basis = [...slacks, first];
    this.basis[first.entries.indexOf(lambda(first))] = this.margin;
  }

  add(point: Point): void {
    this.columns.push(this.column(point));
  }

  /** Moves on to the second stage, in which no resource may exceed `lambda`. */
  minimiseWork(lambda: number, work: (point: Point) => number): void {
    this.cap = lambda / this.unit;
    this.work = work;
    this.margin.cost = -LAMBDA_WEIGHT;
    for (const column of this.columns) if (column.point) column.cost = work(column.point) / this.unit;
  }

  /** The points in the present mix, and their weights. */
  mix(): { point: Point; weight: number }[] {
    const used = this.basis.flatMap(({ point }, k) => (point && this.weights[k] > 0 ? { point, k } : []));
    const total = used.reduce((sum, { k }) => sum + this.weights[k], 0);
    return used.map(({ point, k }) => ({ point, weight: this.weights[k] / total }));
  }

  /** The path and the loads of the present mix. */
  totals(): Use {
    const loads = this.platform.map((_, q) => this.mean(({ loads }) => loads[q]));
    return { path: this.mean(({ path }) => path), loads };
  }

  mean(of: (point: Point) => number): number {
    return this.mix().reduce((sum, { point, weight }) => sum + weight * of(point), 0);
  }

  /** Finds the best mix and its prices. Returns false if rounding errors get in the way. */
  optimise(): boolean {
    const { basis } = this;
    for (let step = 0; step < 50 * basis.length; step++) {
      const transposed = basis.map(({ entries }) => entries);
      const matrix = basis.map((_, row) => basis.map(({ entries }) => entries[row]));
      this.weights = solveLinear(matrix, [...basis.slice(1).map(() => this.cap), 1]);
      const duals = solveLinear(
        transposed,
        basis.map(({ cost }) => cost),
      );
      if (![...duals, ...this.weights].every(Number.isFinite)) return false;
      this.prices = this.slacks.map((slack, r) => (basis.includes(slack) ? 0 : Math.max(0, -duals[r])));

      let entering: Column<Point> | undefined;
      let lowest = -1e-14 * duals.reduce((total, dual) => total + Math.abs(dual), 0);
      for (const column of this.columns) {
        let reduced = column.cost;
        for (let row = 0; row < duals.length; row++) reduced -= duals[row] * column.entries[row];
        if (reduced < lowest && !basis.includes(column)) [entering, lowest] = [column, reduced];
      }
      if (!entering) return true;

      const direction = solveLinear(matrix, entering.entries);
      const ratios = direction.map((d, k) => (d > 1e-11 ? Math.max(0, this.weights[k]) / d : Infinity));
      basis[ratios.indexOf(Math.min(...ratios))] = entering;
    }
    return false;
  }

  private column(point: Point): Column<Point> {
    const uses = [point.path, ...point.loads.map((load, q) => load / (this.platform[q] || 1))];
    return { entries: [...uses.map((use) => use / this.unit), 1], point, cost: this.work(point) / this.unit };
  }
}

/** Solves matrix × x = right by Gaussian elimination with partial pivoting. */
function solveLinear(matrix: readonly (readonly number[])[], right: readonly number[]): number[] {
  const rows = matrix.map((row, r) => [...row, right[r]]);
  const size = rows.length;
  for (let c = 0; c < size; c++) {
    let best = c;
    for (let r = c + 1; r < size; r++) if (Math.abs(rows[r][c]) > Math.abs(rows[best][c])) best = r;
    [rows[c], rows[best]] = [rows[best], rows[c]];
    for (let r = c + 1; r < size; r++) {
      const factor = rows[r][c] / rows[c][c];
      for (let k = c; k <= size; k++) rows[r][k] -= factor * rows[c][k];
    }
  }
  const x = new Array<number>(size).fill(0);
  for (let r = size - 1; r >= 0; r--) {
    let rest = rows[r][size];
    for (let k = r + 1; k < size; k++) rest -= rows[r][k] * x[k];
    x[r] = rest / rows[r][r];
  }
  return x;
}
