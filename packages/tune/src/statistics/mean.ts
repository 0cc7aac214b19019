import type { DenseMatrix } from "@selinf/core";
import type { Settings } from "../options.js";
import { columnsOf, type Series } from "../series.js";
import { jumpAt, sumOfSquares } from "../sums.js";
import { knownSigma } from "./known-sigma.js";
import { gaussianMaximum } from "./mean-scanner.js";
import type { Statistic } from "./statistic.js";

/** √(h/2) (right mean − left mean), for each column. */
export function scaledJumps(values: DenseMatrix, position: number, h: number): number[] {
  return columnsOf(values).map((column) => Math.sqrt(h / 2) * jumpAt(column, position, h));
}

/** The two-sample z statistic; for several columns, the norm of theirs. */
export function meanStatistic({ values }: Series, settings: Settings): Statistic {
  const noise = knownSigma(values, settings);
  const { window } = settings;
  return {
    ...noise,
    at: (position) => Math.sqrt(sumOfSquares(scaledJumps(values, position, window))) / noise.sigma,
    dimension: values.columns,
    resampling: gaussianMaximum(values.rows, values.columns, window),
    naiveLaw: { family: "chi", df: values.columns },
  };
}
