import type { SurvivalData } from "@selinf/core";
import { axpy, column, createMatrix, crossProduct, type DenseMatrix, InputError } from "@selinf/numerics";
import { gather } from "../design/gram.js";
import { type Likelihood, type LikelihoodPoint, weightedCrossProduct } from "./likelihood.js";
import { RiskSets } from "./risk-sets.js";

/** How events at exactly the same time share their risk set. */
export type Ties = "efron" | "breslow";

/** A {@link LikelihoodPoint} of a Cox model; its residuals are the martingale residuals. */
export interface CoxPoint extends LikelihoodPoint {
  /** The Schoenfeld residuals of the given columns: a row per event, in order of time and then of row. */
  schoenfeld(x: DenseMatrix): DenseMatrix;
}

/**
 * For each event, the l-th of d at its time: the sum of `values` over the risk set, less l/d (Efron) or none (Breslow)
 * of their sum over those d.
 */
function eventSums(sets: RiskSets, efron: boolean, values: Float64Array, out: Float64Array): Float64Array {
  const atRisk = sets.sumOverRows(values);
  let event = 0;
  for (let k = 0; k < atRisk.length; k++) {
    const failed = sets.failures[k];
    let tied = 0;
    if (efron && failed.length > 1) for (const i of failed) tied += values[i];
    for (let l = 0; l < failed.length; l++) out[event++] = atRisk[k] - (l / failed.length) * tied;
  }
  return out;
}

function evaluate(sets: RiskSets, efron: boolean, status: Float64Array, events: number, eta: Float64Array): CoxPoint {
  let largest = -Infinity;
  for (let i = 0; i < eta.length; i++) if (sets.isEverAtRisk(i)) largest = Math.max(largest, eta[i]);
  const risks = eta.map((value, i) => (sets.isEverAtRisk(i) ? Math.exp(value - largest) : 0));
  const denominators = eventSums(sets, efron, risks, new Float64Array(events));
  const hazards = new Float64Array(sets.failures.length);
  const tiedShares = new Float64Array(eta.length);
  let logLikelihood = 0;
  let event = 0;
  for (const [k, failed] of sets.failures.entries()) {
    let share = 0;
    for (let l = 0; l < failed.length; l++, event++) {
      logLikelihood += eta[failed[l]] - largest - Math.log(denominators[event]);
      hazards[k] += 1 / denominators[event];
      if (efron) share += l / failed.length / denominators[event];
    }
    for (const i of failed) tiedShares[i] = share;
  }
  const expected = sets.sumOverTimes(hazards).map((hazard, i) => risks[i] * (hazard - tiedShares[i]));
  /** The risk-weighted mean of each column at each event. */
  const means = (x: DenseMatrix): DenseMatrix => {
    const out = createMatrix(events, x.columns);
    const weighted = new Float64Array(x.rows);
    for (let j = 0; j < x.columns; j++) {
      for (let i = 0; i < x.rows; i++) weighted[i] = risks[i] * x.data[i + j * x.rows];
      const sums = eventSums(sets, efron, weighted, column(out, j));
      for (let e = 0; e < events; e++) sums[e] /= denominators[e];
    }
    return out;
  };
  return {
    // A whole risk set underflows once η spans about 700.
    logLikelihood: Number.isFinite(logLikelihood) && hazards.every(Number.isFinite) ? logLikelihood : -Infinity,
    residual: status.map((failed, i) => failed - expected[i]),
    information(x: DenseMatrix): DenseMatrix {
      const out = weightedCrossProduct(x, expected);
      axpy(-1, crossProduct(means(x)).data, out.data);
      return out;
    },
    schoenfeld(x: DenseMatrix): DenseMatrix {
      const out = means(x);
      let at = 0;
      for (let j = 0; j < x.columns; j++) {
        for (const failed of sets.failures) {
          let total = 0;
          for (let l = 0; l < failed.length; l++) total += out.data[at + l];
          for (const i of failed) out.data[at++] = x.data[i + j * x.rows] - total / failed.length;
        }
      }
      return out;
    },
  };
}

/**
 * The log partial likelihood of a Cox model, in O(rows) per evaluation. Its `count` is the number of subjects. Give it
 * centred columns and no intercept. Data without events are an `InputError`.
 */
export function coxLikelihood(
  data: Pick<SurvivalData, "time" | "status" | "start" | "id">,
  ties: Ties = "efron",
): Likelihood<CoxPoint> {
  const { time, status, start, id } = data;
  const events = status.reduce((total, failed) => total + failed, 0);
  if (events === 0) {
    throw new InputError("noEvents", "There are no events: `status` is 0 in every row that is fitted.", "status");
  }
  const sets = new RiskSets(time, status, start);
  return {
    count: id ? new Set(Array.from(id)).size : time.length,
    initialIntercept: 0,
    at: (predictor: Float64Array): CoxPoint => evaluate(sets, ties === "efron", status, events, predictor),
    subset: (rows: readonly number[]): Likelihood<CoxPoint> =>
      coxLikelihood(
        {
          time: gather(time, rows),
          status: gather(status, rows),
          start: start && gather(start, rows),
          id: id && rows.map((i) => id[i]),
        },
        ties,
      ),
  };
}
