import type { TaskGraph } from "../model/graph.js";
import { withNetwork, type NetworkOptions } from "../model/network.js";
import { fit, type Platform, type PlatformLike } from "../model/platform.js";
import { constant, LinearProgram, minus, sum, times, type Expression } from "./program.js";
import { transferTimes } from "./transfers.js";

/** Declares the allocation variables of task j. Returns its share on each type, `undefined` where it cannot run. */
export type Shares = (program: LinearProgram, p: readonly number[], j: number) => (Expression | undefined)[];

export interface Hlp {
  readonly program: LinearProgram;
  readonly lambda: Expression;
  readonly work: Expression;
  /** `x[j][q]` is the share of task j on type q. */
  readonly x: readonly (readonly (Expression | undefined)[])[];
}

/**
 * The rows of HLP (Section 3, constraints 1 to 5) and of QHLP (Section 5), which differ only in their variables.
 * Tasks and types are numbered from 1 in the names.
 *
 * On a network, x(i,q) − x(j,q) is 1 if task i runs on type q and its successor j does not, and j then waits for the
 * transfer as well. Without one there are no such rows, and this is the paper's program.
 *
 * The `compact` form has the same optima. It leaves out the rows that others imply, and where an edge has many rows, it
 * gives each task a variable S for its start, so that they need not spell out its duration.
 */
export function hlp(graph: TaskGraph, m: Platform, shares: Shares, form: "literal" | "compact" = "literal"): Hlp {
  const compact = form === "compact";
  const program = new LinearProgram();
  const lambda = program.variable("lambda");
  const p = graph.ids.map((_, j) => graph.times.map((column) => column[j]));
  const x = p.map((_, j) => shares(program, p[j], j));
  const C = p.map((_, j) => program.variable(`C${j + 1}`));
  const px = x.map((row, j) => row.map((share, q) => (share ? times(p[j][q], share) : constant(0))));
  const d = transferTimes(graph);

  let edge = 0;
  graph.predecessors.forEach((predecessors, j) => {
    const duration = sum(px[j]);
    const S = compact && d.length > 2 ? program.variable(`S${j + 1}`) : undefined;
    if (S) program.require(`duration${j + 1}`, sum([S, duration]), "=", C[j]);
    const startsAfter = (name: string, ...ready: Expression[]): void =>
      S ? program.require(name, sum(ready), "<=", S) : program.require(name, sum([...ready, duration]), "<=", C[j]);
    for (const i of predecessors) {
      const implied = compact && x[i].every((share, q) => !share || d[q]?.[edge] > 0);
      if (!implied) startsAfter(`edge${i + 1}_${j + 1}`, C[i]);
      for (let q = 0; q < d.length; q++) {
        if (d[q][edge] === 0) continue;
        const transfer = times(d[q][edge], minus(x[i][q]!, x[j][q] ?? constant(0)));
        startsAfter(`transfer${i + 1}_${j + 1}_${q + 1}`, C[i], transfer);
      }
      edge++;
    }
    if (predecessors.length === 0) startsAfter(`source${j + 1}`);
    if (!compact || graph.successors[j].length === 0) program.require(`end${j + 1}`, C[j], "<=", lambda);
  });
  const loads = m.map((_, q) => sum(px.map((row) => row[q])));
  loads.forEach((load, q) => m[q] > 0 && program.require(`load${q + 1}`, times(1 / m[q], load), "<=", lambda));

  return { program, lambda, work: sum(loads), x };
}

/** The paper's variables. Two types: x on the CPU and 1 − x on the GPU. Otherwise one x for each type, summing to 1. */
export function paperShares(integer: boolean): Shares {
  return (program, p, j) => {
    const possible = p.map((time) => time < Infinity);
    if (possible.filter(Boolean).length === 1) return possible.map((yes) => (yes ? constant(1) : undefined));
    if (p.length === 2) {
      const x = program.variable(`x${j + 1}`, 1, integer);
      return [x, complement([x])];
    }
    const x = possible.map((yes, q) => (yes ? program.variable(`x${j + 1}_${q + 1}`, 1, integer) : undefined));
    program.require(
      `whole${j + 1}`,
      sum(x.filter((share): share is Expression => share !== undefined)),
      "=",
      constant(1),
    );
    return x;
  };
}

/**
 * The same shares, written as what moves off each task's fastest type, so that a simplex starts near the optimum.
 * A variable is scaled so that its coefficient is at most `cap`: a solver's tolerance times a huge time is not small.
 * With `named`, what stays has a variable too, which keeps the rows of transfers short.
 */
export function movedShares(cap: number, named: boolean): Shares {
  return (program, p, j) => {
    const fastest = p.indexOf(Math.min(...p));
    const x = p.map((time, q) => {
      if (q === fastest || time === Infinity) return undefined;
      const scale = Math.min(1, cap / time);
      return times(scale, program.variable(`x${j + 1}_${q + 1}`, 1 / scale));
    });
    const moved = x.filter((share): share is Expression => share !== undefined);
    if (named && moved.length > 1) {
      x[fastest] = program.variable(`x${j + 1}_${fastest + 1}`);
      program.require(`whole${j + 1}`, x[fastest], "=", complement(moved));
    } else {
      x[fastest] = complement(moved);
      if (moved.length > 1) program.require(`whole${j + 1}`, sum(moved), "<=", constant(1));
    }
    return x;
  };
}

function complement(shares: readonly Expression[]): Expression {
  return minus(constant(1), sum(shares));
}

export type ProgramOptions = NetworkOptions & { readonly integer?: boolean };

/** The paper's program for a graph, row for row. */
export function papersProgram(tasks: TaskGraph, processors: PlatformLike, options: ProgramOptions): Hlp {
  const { graph, platform } = fit(withNetwork(tasks, options), processors);
  return hlp(graph, platform, paperShares(options.integer ?? false));
}

/** The paper's program as the text of an LP file. */
export function lpFile(graph: TaskGraph, platform: PlatformLike, options: ProgramOptions = {}): string {
  const { program, lambda } = papersProgram(graph, platform, options);
  return program.text(lambda);
}
