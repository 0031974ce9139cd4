import type { PAPER_CAMPAIGNS } from "../campaigns.js";

/** How a claim's ratios become one number. The last three first take the mean of each application. */
export type Statistic = "mean" | "min" | "max" | "lowest mean" | "highest mean" | "over root";

/** One quantitative statement of the paper. */
export interface Claim {
  readonly text: string;
  readonly where: "Introduction" | "Section 6.2" | "Section 6.3";
  readonly campaign: (typeof PAPER_CAMPAIGNS)[number];
  /** The ratio of which algorithms, over what, on which applications. By default all, over LP*, on all. */
  readonly of?: string;
  readonly over?: string;
  readonly applications?: RegExp;
  readonly statistic: Statistic;
  readonly paper: number;
  /** Set if the paper's number is a limit rather than a value. */
  readonly limit?: "≤" | "≥";
  /** Why it differs on the traces, as far as we know. */
  readonly cause?: string;
}

/** How far we may be from the paper, and why. These are set by the kind of number, not claim by claim. */
export const TOLERANCES = {
  mean: { text: "± 0.015", allowed: () => 0.015, reason: "the paper rounds to whole percents, and leaves ties open" },
  extreme: { text: "± 5%", allowed: (paper: number) => 0.05 * paper, reason: "one case, quoted to one or two digits" },
  limit: { text: "none", allowed: () => 1e-9, reason: "a limit holds or it does not" },
};

const ROUNDED_AGAIN = "The introduction's number is not the one in Section 6.";
const LP_OPTIMUM = "Which LP optimum is rounded: it reproduces with GLPK's vertex.";
const ARRIVALS = "The order of arrival: on the traces it reproduces if tasks arrive as they become ready.";

const estOverOls = { of: "hlp-est", over: "hlp-ols" };
const heftOverOls = { of: "heft", over: "hlp-ols" };
const two = { where: "Section 6.2", campaign: "offline-2" } as const;
const three = { where: "Section 6.2", campaign: "offline-3" } as const;
const greedy = { where: "Section 6.3", campaign: "online", of: "greedy", over: "er-ls" } as const;
const eft = { ...greedy, of: "eft" };
const introduction = { where: "Introduction", statistic: "mean" } as const;
const [potri, forkJoin, notPotrs] = [/potri/, /fork-join/, /^(?!potrs)/];

// prettier-ignore
export const CLAIMS: readonly Claim[] = [
  { text: "HLP-EST / HLP-OLS, mean", ...two, ...estOverOls, statistic: "mean", paper: 1.08 },
  { text: "HLP-EST / HLP-OLS, mean", ...two, ...estOverOls, ...introduction, paper: 1.1, cause: ROUNDED_AGAIN },
  { text: "HLP-EST / HLP-OLS, minimum outside potri", ...two, ...estOverOls, applications: /^(?!potri)/,
    statistic: "min", paper: 1, limit: "≥", cause: "List scheduling has anomalies: a better order can lose on one case." },
  { text: "HEFT / HLP-OLS, mean", ...two, ...heftOverOls, statistic: "mean", paper: 1.02 },
  { text: "HEFT / HLP-OLS, maximum on potri", ...two, ...heftOverOls, applications: potri, statistic: "max", paper: 1.6 },
  { text: "Makespan / LP*, maximum, 2 types", ...two, statistic: "max", paper: 2, limit: "≤", cause: "A few cases exceed it." },
  { text: "QHLP-EST / QHLP-OLS, mean", ...three, ...estOverOls, ...introduction, paper: 1.1, cause: ROUNDED_AGAIN },
  { text: "QHEFT / QHLP-OLS, mean", ...three, ...heftOverOls, statistic: "mean", paper: 0.95, cause: LP_OPTIMUM },
  { text: "QHEFT / QHLP-OLS, mean", ...three, ...heftOverOls, ...introduction, paper: 0.96, cause: LP_OPTIMUM },
  { text: "QHEFT / QHLP-OLS, minimum on fork-join", ...three, ...heftOverOls, applications: forkJoin,
    statistic: "min", paper: 0.55, cause: "Not settled: it depends on the LP optimum, and GLPK's ran on few platforms." },
  { text: "QHEFT / QHLP-OLS, maximum on fork-join", ...three, ...heftOverOls, applications: forkJoin,
    statistic: "max", paper: 1.36 },
  { text: "Makespan / LP*, maximum, 3 types", ...three, statistic: "max", paper: 2, limit: "≤", cause: "A few cases exceed it." },
  { text: "Greedy / ER-LS, mean", ...greedy, ...introduction, paper: 1.16, cause: ARRIVALS },
  { text: "Greedy / ER-LS, lowest mean outside potrs", ...greedy, applications: notPotrs, statistic: "lowest mean", paper: 1.08 },
  { text: "Greedy / ER-LS, highest mean", ...greedy, statistic: "highest mean", paper: 1.36 },
  { text: "Greedy / ER-LS, mean on potrs", ...greedy, applications: /potrs/, statistic: "mean", paper: 0.9 },
  { text: "Greedy / ER-LS, maximum on potri", ...greedy, applications: potri, statistic: "max", paper: 11, cause: ARRIVALS },
  { text: "EFT / ER-LS, mean", ...eft, statistic: "mean", paper: 0.89 },
  { text: "EFT / ER-LS, mean", ...eft, ...introduction, paper: 0.9, cause: ROUNDED_AGAIN },
  { text: "EFT / ER-LS, minimum on fork-join", ...eft, applications: forkJoin, statistic: "min", paper: 0.4 },
  { text: "Mean ER-LS / LP* over √(m/k), maximum", ...greedy, of: "er-ls", over: "lp", applications: /potri|fork-join/,
    statistic: "over root", paper: 1, limit: "≤", cause: "At m = k it would need every schedule to meet LP*." },
];
