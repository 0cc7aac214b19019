import type { SurvivalData } from "@selinf/core";
import { axpy, column, createMatrix, type DenseMatrix, gather, InputError, mean } from "@selinf/numerics";
import { unitRows, unitsOf } from "../design/sample-units.js";
import { type Likelihood, type LikelihoodPoint, weightedCrossProduct } from "./likelihood.js";
import { RiskSets } from "./risk-sets.js";
import { withoutStrata } from "./strata.js";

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

/** What does not change with the coefficients. */
interface Outcomes {
  readonly sets: RiskSets;
  readonly efron: boolean;
  readonly status: Float64Array;
  readonly weights: Float64Array;
  /** For each event, the mean weight of the events at its time, by which its denominator counts. */
  readonly eventWeights: Float64Array;
}

/** For each row, the sum of the events' `values`, which must not be negative, over the denominators that it is part of. */
function rowSums({ sets, efron, weights }: Outcomes, values: Float64Array): Float64Array {
  const totals = new Float64Array(sets.failures.length);
  const tiedShares = new Float64Array(weights.length);
  let event = 0;
  for (const [k, failed] of sets.failures.entries()) {
    let share = 0;
    for (let l = 0; l < failed.length; l++, event++) {
      totals[k] += values[event];
      if (efron) share += (l / failed.length) * values[event];
    }
    for (const i of failed) tiedShares[i] = share;
  }
  const sums = sets.sumOverTimes(totals);
  for (let i = 0; i < sums.length; i++) sums[i] -= tiedShares[i];
  return sums;
}

function evaluate(outcomes: Outcomes, eta: Float64Array): CoxPoint {
  const { sets, efron, status, weights, eventWeights } = outcomes;
  const events = eventWeights.length;
  let largest = -Infinity;
  for (let i = 0; i < eta.length; i++) if (sets.isEverAtRisk(i)) largest = Math.max(largest, eta[i]);
  const risks = eta.map((value, i) => (sets.isEverAtRisk(i) ? weights[i] * Math.exp(value - largest) : 0));
  const denominators = eventSums(sets, efron, risks, new Float64Array(events));
  const hazards = new Float64Array(events);
  let logLikelihood = 0;
  let event = 0;
  for (const failed of sets.failures) {
    for (const i of failed) {
      hazards[event] = eventWeights[event] / denominators[event];
      logLikelihood += weights[i] * (eta[i] - largest) - eventWeights[event] * Math.log(denominators[event]);
      event++;
    }
  }
  const expected = rowSums(outcomes, hazards).map((hazard, i) => risks[i] * hazard);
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
  const schoenfeld = (x: DenseMatrix): DenseMatrix => {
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
  };
  return {
    // A whole risk set underflows once η spans about 700.
    logLikelihood: Number.isFinite(logLikelihood) && hazards.every(Number.isFinite) ? logLikelihood : -Infinity,
    residual: status.map((failed, i) => weights[i] * failed - expected[i]),
    variances: expected,
    information(x: DenseMatrix): DenseMatrix {
      const out = weightedCrossProduct(x, expected);
      axpy(-1, weightedCrossProduct(means(x), eventWeights).data, out.data);
      return out;
    },
    schoenfeld,
    // A row's own Schoenfeld residual, less its part in the mean of every event at which it was at risk.
    rowScores(values: Float64Array): Float64Array {
      // A shift changes no score, and this one keeps the summed terms positive.
      const least = values.reduce((lowest, value) => Math.min(lowest, value));
      const x = { rows: values.length, columns: 1, data: values.map((value) => value - least) };
      const atRisk = rowSums(
        outcomes,
        means(x).data.map((average, e) => Math.max(average, 0) * hazards[e]),
      );
      const scores = atRisk.map((sum, i) => risks[i] * sum - expected[i] * x.data[i]);
      const own = schoenfeld(x).data;
      for (const [e, i] of sets.failures.flat().entries()) scores[i] += weights[i] * own[e];
      return scores;
    },
  };
}

/** Each subject counts once, by the mean weight of its rows. */
function subjectCount(weights: Float64Array, id: SurvivalData["id"]): number {
  const subjects = id ? unitRows(unitsOf(id)).map((rows) => mean(gather(weights, rows))) : Array.from(weights);
  return subjects.reduce((sum, weight) => sum + weight, 0);
}

/**
 * The log partial likelihood of a Cox model, in O(rows) per evaluation. Its `count` is the number of subjects. Give it
 * centred columns and no intercept; any `weights` must be positive. Data without events are an `InputError`.
 */
export function coxLikelihood(
  data: Pick<SurvivalData, "time" | "status" | "start" | "id" | "strata">,
  ties: Ties = "efron",
  weights: Float64Array = new Float64Array(data.time.length).fill(1),
): Likelihood<CoxPoint> {
  const { time, status, start, id } = withoutStrata(data);
  if (!status.includes(1)) {
    throw new InputError("noEvents", "There are no events: `status` is 0 in every row that is fitted.", "status");
  }
  const sets = new RiskSets(time, status, start);
  const eventWeights: number[] = [];
  for (const failed of sets.failures) {
    const average = failed.reduce((sum, i) => sum + weights[i], 0) / failed.length;
    for (let l = 0; l < failed.length; l++) eventWeights.push(average);
  }
  const outcomes = { sets, efron: ties === "efron", status, weights, eventWeights: Float64Array.from(eventWeights) };
  return {
    count: subjectCount(weights, id),
    initialIntercept: 0,
    at: (predictor: Float64Array): CoxPoint => evaluate(outcomes, predictor),
    subset: (rows: readonly number[]): Likelihood<CoxPoint> =>
      coxLikelihood(
        {
          time: gather(time, rows),
          status: gather(status, rows),
          start: start && gather(start, rows),
          id: id && rows.map((i) => id[i]),
        },
        ties,
        gather(weights, rows),
      ),
  };
}
