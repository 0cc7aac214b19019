import { type DenseMatrix, toMatrix } from "@selinf/core";
import type { Scanner } from "../calibrations/monte-carlo.js";
import { scaleByNoise } from "../noise.js";
import type { Settings } from "../options.js";
import { mapEntries, rowOf, type Series } from "../series.js";
import { largest, sumOfSquares } from "../sums.js";
import { scaledJumps } from "./mean.js";
import { meanScanner } from "./mean-scanner.js";
import type { Statistic } from "./statistic.js";

/** The paper takes the Euclidean norm up to this many columns; its theory covers it for a fixed number only. */
const FEW_COLUMNS = 5;

function scoresOf({ values, x }: Series, { transform }: Settings): DenseMatrix {
  if (!transform) return x ? mapEntries(x, (value, i) => value * values.data[i]) : values;
  const rows = Array.from({ length: values.rows }, (_, i) => {
    const score = transform(rowOf(values, i), x ? rowOf(x, i) : []);
    return typeof score === "number" ? [score] : score;
  });
  return toMatrix(rows, { field: "transform" });
}

/**
 * From n multipliers to the scan of multiplier × forward difference/√2. The paper pairs forward differences on the left
 * with backward ones on the right, which gives the scan the wrong correlation at lag h and too small a maximum.
 */
function bootstrapScanner(scores: DenseMatrix, h: number, norm: "l2" | "max"): Scanner {
  const { rows: n, columns, data } = scores;
  const steps = mapEntries(scores, (_, i, j) => {
    const at = Math.min(i, n - 2) + j * n;
    return (data[at + 1] - data[at]) / Math.SQRT2;
  }).data;
  const products = new Float64Array(steps.length);
  const scan = meanScanner(n, columns, h, norm);
  return (multipliers) => {
    for (let first = 0; first < steps.length; first += n) {
      for (let i = 0; i < n; i++) products[first + i] = multipliers[i] * steps[first + i];
    }
    return scan(products);
  };
}

/** A norm of the difference in mean scores. It needs no covariance, so there may be more columns than rows. */
export function score(series: Series, settings: Settings): Statistic {
  const raw = scoresOf(series, settings);
  const scores = settings.scaleColumns ? scaleByNoise(raw) : raw;
  const { window: h, norm = scores.columns <= FEW_COLUMNS ? "l2" : "max" } = settings;
  return {
    at(position): number {
      const jumps = scaledJumps(scores, position, h);
      return norm === "l2" ? Math.sqrt(sumOfSquares(jumps)) : largest(Float64Array.from(jumps, Math.abs));
    },
    dimension: scores.columns,
    accuracy: "asymptotic",
    assumptions: [
      "independent observations",
      ...(series.x ? ["identically distributed covariates"] : []),
      ...(norm === "l2" ? ["few columns"] : []),
    ],
    resampling: { length: scores.rows, scanner: () => bootstrapScanner(scores, h, norm) },
  };
}
