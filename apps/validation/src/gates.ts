import type { Finding } from "./study.js";

/** A rate is at its nominal level, within three errors on either side. */
export function atLevel(nominal: number): Partial<Finding> {
  return { nominal, gates: [{ source: "nominal" }] };
}

/** A rate is no worse than its nominal level, within three errors. */
export function withinLevel(nominal: number): Partial<Finding> {
  return { ...atLevel(nominal), conservative: true };
}

/** A figure agrees with the paper's. */
export function asPublished(paper: number, tolerance: number): Partial<Finding> {
  return { paper, gates: [{ source: "paper", near: paper, tolerance }] };
}

/** A figure agrees with an independent prototype's, by default within three errors. */
export function asPrototype(near: number, tolerance?: number): Partial<Finding> {
  return { gates: [{ source: "prototype", near, tolerance }] };
}

/** Three standard errors of the difference between two simulations of one rate. */
export function rateTolerance(rate: number, runs: number, otherRuns: number): number {
  return 3 * Math.sqrt(rate * (1 - rate) * (1 / runs + 1 / otherRuns));
}

/** A stated floor, which the measured figure itself must reach. */
export function requiredFloor(atLeast: number): Partial<Finding> {
  return { gates: [{ source: "requirement", atLeast }] };
}

/** A warning on over 2% of clean data sets is noise. */
export const RARELY: Partial<Finding> = { gates: [{ source: "requirement", atMost: 0.02 }] };

/** A fault that has to be told from chance is warned of nine times in ten. */
export const USUALLY: Partial<Finding> = requiredFloor(0.9);

/** A fault that is plain in the data, such as a constant column, is warned of every time. */
export const ALWAYS: Partial<Finding> = requiredFloor(1);
