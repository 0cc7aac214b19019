import { type Penalty, reweight } from "@selinf/solvers";
import type { Fit, Model } from "./model.js";

/** Reweighted lassos whose first weights always come from `start`, which has one entry per column of the model. */
export function llaSolver(model: Model, start: Float64Array, steps: number): (penalty: Penalty) => Fit {
  const solve = model.solver();
  return (penalty: Penalty): Fit => {
    const slopesAt = (values: Float64Array): Float64Array =>
      values.map((value, i) => (i < model.free ? 0 : penalty.slope(Math.abs(value))));
    return reweight(solve, slopesAt, start, { maxSteps: steps }).fit;
  };
}
