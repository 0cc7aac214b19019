import { type Effect, type Result, toMatrix } from "@selinf/core";
import { leastSquares } from "@selinf/numerics";
import { type Calibration, type Proportion, proportionOf } from "@selinf/testkit";
import { atLevel } from "./gates.js";
import { type Finding, uniformityFinding } from "./study.js";

/** A simulated regression that knows its mean. */
export interface Drawn {
  x: number[][];
  y: number[];
  mean: number[];
}

/** The least-squares coefficients of the true mean on some columns. */
export function projection({ x, mean }: Drawn, columns: readonly number[], intercept = true): Float64Array {
  const rows = x.map((row) => [...columns.map((j) => row[j]), ...(intercept ? [1] : [])]);
  return leastSquares(toMatrix(rows), mean).coefficients;
}

/** The target of an effect in the model of all effects, or in sequential mode of those up to its own step. */
export function projectedTruth(effect: Effect & { step?: number }, { effects }: Result, data: Drawn): number {
  const position = effects.indexOf(effect);
  const model = effect.step === undefined ? effects : effects.slice(0, position + 1);
  return projection(
    data,
    model.map(({ index }) => index),
  )[position];
}

export function proportionFinding(
  quantity: string,
  proportion: Proportion | undefined,
  rest: Partial<Finding> = {},
): Finding {
  return { quantity, measured: proportion?.value ?? Number.NaN, error: proportion?.error, ...rest };
}

/** A rate over runs, each with one outcome or several. */
export function rateFinding(quantity: string, outcomes: (boolean | boolean[])[], rest: Partial<Finding> = {}): Finding {
  return proportionFinding(quantity, proportionOf(outcomes), rest);
}

/** What an exact method must show: its coverage and uniform pivots. */
export function calibrationFindings(label: string, { coverage, uniformity }: Calibration, alpha: number): Finding[] {
  return [
    proportionFinding(`${label}: coverage`, coverage, atLevel(1 - alpha)),
    ...(uniformity === undefined ? [] : [uniformityFinding(`${label}: pivots`, uniformity)]),
  ];
}
