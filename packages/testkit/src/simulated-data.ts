import type { Random } from "@selinf/core";
import { gaussianDesign, linearResponse } from "./designs.js";

/** The data that `checkSelector` draws. */
export interface SimulationOptions {
  /** What the method takes: `{ x, y }`, `{ estimates }` or `{ values }`. Default: `"regression"`. */
  shape?: "regression" | "estimates" | "series";
  /** The number of observations. Default: 30, or 8 estimates. */
  rows?: number;
  /** The number of columns of a regression. Default: 6. */
  columns?: number;
  /** The noise's standard deviation, which must be the one that the method was given, if any. Default: 1. */
  sigma?: number;
}

/** A data set with the mean of its response. */
export interface SimulatedData {
  /** What the method is run on. */
  data: object;
  /** The true mean of `y`, `estimates` or `values`. */
  mean: ArrayLike<number>;
}

/** Effects of this many standard errors are selected often but not always, which is where selection distorts most. */
const SIGNAL = 2;

/** Draws one data set, with a weak signal or with none. */
export function simulatedData(random: Random, options: SimulationOptions, withSignal: boolean): SimulatedData {
  const { shape = "regression", rows = shape === "estimates" ? 8 : 30, columns = 6, sigma = 1 } = options;
  const size = withSignal ? SIGNAL * sigma : 0;
  if (shape === "regression") {
    const x = gaussianDesign(random, { rows, columns, correlation: 0.3 });
    const coefficients = [size, -size].slice(0, columns).map((value) => value / Math.sqrt(rows));
    const { y, mean } = linearResponse(random, x, coefficients, sigma);
    return { data: { x, y }, mean };
  }
  const step = (2 * size) / Math.sqrt(rows);
  const mean = Array.from({ length: rows }, (_, i) =>
    shape === "series" ? (2 * i < rows ? 0 : step) : i < 2 ? size : 0,
  );
  const values = mean.map((value) => value + sigma * random.normal());
  const estimates = { estimates: values, ...(sigma !== 1 && { standardErrors: values.map(() => sigma) }) };
  return { data: shape === "series" ? { values } : estimates, mean };
}
