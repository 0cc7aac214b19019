import type { Accuracy } from "@selinf/core";

/** One measured figure of a study. */
export interface Finding {
  /** What was measured: "coverage, partial target, signs". */
  quantity: string;
  measured: number;
  /** The Monte Carlo standard error; `proportionOf` of the testkit gives it. */
  error?: number;
  /** The level that the method states. */
  nominal?: number;
  /** The figure in the method's paper. */
  paper?: number;
  /** What `measured` must satisfy. Without it the figure is only reported. */
  require?: Requirement;
  /** Says that the method is known to miss its nominal level here, and why. */
  knownMiss?: string;
}

/** The tolerance is three Monte Carlo errors unless it is given. */
export type Requirement = ({ near: number } | { atMost: number } | { atLeast: number }) & { tolerance?: number };

/** A suite file exports a list of these as `studies`. Each is seeded, and runs in a fresh process. */
export interface Study {
  /** Unique in its suite, in kebab case. */
  name: string;
  /** The factory under study, such as "lasso". */
  method: string;
  /** What the method claims with these options. */
  accuracy: Accuracy;
  /** The simulation in a sentence or two: sizes, signal, options, runs, and the paper and table that it follows. */
  design: string;
  run(): Finding[];
}

export type StudyReport = Omit<Study, "run"> & { findings: Finding[] };

export function holds({ measured, error = 0, require }: Finding): boolean {
  if (!require) return Number.isFinite(measured);
  const tolerance = require.tolerance ?? 3 * error;
  if ("near" in require) return Math.abs(measured - require.near) <= tolerance;
  return "atMost" in require ? measured <= require.atMost + tolerance : measured >= require.atLeast - tolerance;
}

/** The finding that pivots are uniform, from the p-value of a test of that. */
export function uniformityFinding(quantity: string, pValue: number): Finding {
  return {
    quantity: `${quantity} (p-value of uniformity)`,
    measured: pValue,
    require: { atLeast: 0.001, tolerance: 0 },
  };
}
