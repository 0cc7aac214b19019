import type { DenseMatrix } from "@selinf/core";
import { type Cholesky, column, createMatrix, crossProduct } from "@selinf/numerics";
import type { Scanner } from "../calibrations/monte-carlo.js";
import type { Settings } from "../options.js";
import { columnsOf, mapEntries, type Series } from "../series.js";
import { differences } from "../sums.js";
import { factorCovariance, mahalanobis } from "./mahalanobis.js";
import { scaledJumps } from "./mean.js";
import { meanScanner } from "./mean-scanner.js";
import type { Statistic } from "./statistic.js";

/** Σ (z[i + 1] − z[i])(z[i + 1] − z[i])' / (2(n − 1)), factored. */
function noiseFactor(values: DenseMatrix): Cholesky {
  const steps = createMatrix(values.rows - 1, values.columns);
  for (const [j, series] of columnsOf(values).entries()) column(steps, j).set(differences(series));
  const covariance = mapEntries(crossProduct(steps), (sum) => sum / (2 * steps.rows));
  const advice = 'Leave out constant and duplicated columns, or use the statistic "score".';
  return factorCovariance(covariance, "The covariance of the series", advice);
}

/** Whitens the series by forward substitution on whole columns, then scans its means. */
function waldScanner(rows: number, columns: number, h: number): Scanner {
  const scan = meanScanner(rows, columns, h);
  const white = new Float64Array(rows * columns);
  return (data) => {
    const r = noiseFactor({ rows, columns, data }).upper().data;
    for (let j = 0; j < columns; j++) {
      for (let i = 0; i < rows; i++) {
        let rest = data[i + j * rows];
        for (let k = 0; k < j; k++) rest -= r[k + j * columns] * white[i + k * rows];
        white[i + j * rows] = rest / r[j + j * columns];
      }
    }
    return scan(white);
  };
}

/** The difference of mean vectors, standardised by a covariance from the whole series' successive differences. */
export function waldMean({ values }: Series, { window: h }: Settings): Statistic {
  const { rows, columns } = values;
  const factor = noiseFactor(values);
  return {
    at: (position) => mahalanobis(factor, scaledJumps(values, position, h)),
    dimension: columns,
    accuracy: "asymptotic",
    assumptions: ["independent noise of constant covariance", "few columns"],
    resampling: {
      shape: `waldMean ${rows} ${columns} ${h}`,
      length: rows * columns,
      scanner: () => waldScanner(rows, columns, h),
    },
  };
}
