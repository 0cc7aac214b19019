import type { Penalty } from "@selinf/solvers";
import type { Fit, Model } from "./model.js";

/**
 * The local linear approximation: each step is a lasso weighted by the penalty's slope at the coefficients before. The
 * first step always takes its weights from `start`, which has one entry per column of the model.
 */
export function llaSolver(model: Model, start: Float64Array, steps: number): (penalty: Penalty) => Fit {
  const solve = model.solver();
  return (penalty: Penalty): Fit => {
    const weightsAt = (values: Float64Array): Float64Array =>
      values.map((value, i) => (i < model.free ? 0 : penalty.slope(Math.abs(value))));
    let weights = weightsAt(start);
    let fit = solve(weights);
    for (let step = 1; step < steps; step++) {
      const next = weightsAt(fit.coefficients);
      if (next.every((weight, i) => weight === weights[i])) break;
      weights = next;
      fit = solve(weights);
    }
    return fit;
  };
}
