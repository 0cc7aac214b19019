import type { Random } from "@selinf/core";

/** The size and correlation of a simulated design. */
export interface DesignOptions {
  /** The number of rows. */
  rows: number;
  /** The number of columns. */
  columns: number;
  /** Between neighbouring columns, or between all of them. Default: 0. */
  correlation?: number;
  /** `"toeplitz"` (the default): columns j and k have correlation^|j − k|. `"equal"`: all pairs alike, from 0 to 1. */
  structure?: "toeplitz" | "equal";
}

/** A design of independent normal rows with unit variances. */
export function gaussianDesign(random: Random, options: DesignOptions): number[][] {
  const { rows, columns, correlation = 0, structure = "toeplitz" } = options;
  const equal = structure === "equal";
  const own = Math.sqrt(1 - (equal ? correlation : correlation ** 2));
  return Array.from({ length: rows }, () => {
    const shared = equal ? Math.sqrt(correlation) * random.normal() : 0;
    const row: number[] = [];
    for (let j = 0; j < columns; j++) {
      const fresh = random.normal();
      row.push(equal ? shared + own * fresh : j === 0 ? fresh : correlation * row[j - 1] + own * fresh);
    }
    return row;
  });
}

/** A response with its mean. */
export interface SimulatedResponse {
  /** The mean plus noise. */
  y: number[];
  /** x times the coefficients. */
  mean: number[];
}

/** x times the coefficients, plus normal noise of standard deviation `sigma`. Coefficients left off the end are 0. */
export function linearResponse(
  random: Random,
  x: readonly ArrayLike<number>[],
  coefficients: ArrayLike<number>,
  sigma = 1,
): SimulatedResponse {
  const mean = x.map((row) => {
    let sum = 0;
    for (let j = 0; j < coefficients.length; j++) sum += row[j] * coefficients[j];
    return sum;
  });
  return { y: mean.map((value) => value + sigma * random.normal()), mean };
}
