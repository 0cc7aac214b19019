import { column, createMatrix, crossProduct } from "@selinf/numerics";
import type { Settings } from "../options.js";
import { columnsOf, mapEntries, type Series } from "../series.js";
import { factorCovariance, mahalanobis } from "./mahalanobis.js";
import { gaussianMaximum } from "./mean-scanner.js";
import { midranks } from "./midranks.js";
import type { Statistic } from "./statistic.js";

/** The columns' rank sums, standardised by the covariance of the ranks inside the window. */
export function componentRank({ values }: Series, { window: h }: Settings): Statistic {
  return {
    at(position): number {
      const ranks = createMatrix(2 * h, values.columns);
      for (const [j, series] of columnsOf(values).entries())
        column(ranks, j).set(midranks(series.subarray(position - h, position + h)));
      const sums = columnsOf(ranks).map(
        (rank) => Math.SQRT2 * h ** -1.5 * rank.subarray(h).reduce((sum, r) => sum + r - (2 * h + 1) / 2, 0),
      );
      const covariance = crossProduct(mapEntries(ranks, (rank) => Math.sqrt(2 / h) * (rank / (2 * h) - 0.5)));
      const advice =
        'It needs fewer columns than twice the `window`, and no two in the same order. The statistic "score" needs neither.';
      return mahalanobis(
        factorCovariance(covariance, `The covariance of the ranks around changepoint ${position}`, advice),
        sums,
      );
    },
    dimension: values.columns,
    accuracy: "asymptotic",
    assumptions: ["independent observations", "a window that is long beside the number of columns"],
    resampling: gaussianMaximum(values.rows, values.columns, h),
  };
}
