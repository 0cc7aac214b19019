import type { RegressionData, RowField, SurvivalData, Warning } from "@selinf/core";
import {
  coxLikelihood,
  coxUnits,
  type Design,
  gather,
  glmLikelihood,
  type Likelihood,
  onDesignRows,
  type RobustUnits,
  requireVariationInStrata,
  robustUnits,
  type Ties,
} from "@selinf/solvers";

export const LOGISTIC_FIELDS: readonly RowField[] = ["caseWeights", "clusters", "trials"];
export const POISSON_FIELDS: readonly RowField[] = ["caseWeights", "clusters"];
export const COX_FIELDS: readonly RowField[] = ["caseWeights", "clusters", "strata"];

/** The outcomes on a design's rows, and how they were sampled. */
export interface Sample {
  /** Their log likelihood. */
  readonly likelihood: Likelihood;
  /** The number of events, or of the rarer outcome. */
  readonly events: number;
  /** Each row's case weight; all 1 if there are none. */
  readonly weights: Float64Array;
  /** Set if the errors are robust: the clusters, the subjects or the rows. */
  readonly units?: RobustUnits;
  /** Whether errors within a unit may be correlated by design: there are `clusters`, or repeated events. */
  readonly dependent: boolean;
  /** For counts of successes: the trials of each row. */
  readonly trials?: Float64Array;
  /** For those: each row's sum of squares of its trials about their own mean. */
  readonly scatter?: Float64Array;
  /** What is amiss with the sample. */
  readonly warnings: Warning[];
}

function own(design: Design, values: Float64Array): Float64Array {
  return design.rowWeights ? gather(values, design.rowWeights.rows) : values;
}

function weightsOf(design: Design, caseWeights?: Float64Array): Float64Array {
  return caseWeights ? own(design, caseWeights) : new Float64Array(design.n).fill(1);
}

/** Weights count rows only if the errors are not robust. */
function total(counts: Float64Array, weights: Float64Array, units?: RobustUnits): number {
  return counts.reduce((sum, count, i) => sum + count * (units ? 1 : weights[i]), 0);
}

/** The weights by which the columns are centred and scaled: a row of several trials counts as that many. */
export function withTrialWeights(data: RegressionData): RegressionData {
  const { trials, caseWeights } = data;
  return trials ? { ...data, caseWeights: trials.map((count, i) => count * (caseWeights?.[i] ?? 1)) } : data;
}

export function logisticSample(data: RegressionData, design: Design, robust: boolean | undefined): Sample {
  const y = own(design, data.y);
  const trials = data.trials && own(design, data.trials);
  const weights = weightsOf(design, data.caseWeights);
  const clusters = data.clusters && onDesignRows(design, data.clusters);
  const units = robustUnits(design.n, clusters, robust ?? (data.caseWeights && true));
  const failures = y.map((successes, i) => (trials?.[i] ?? 1) - successes);
  return {
    likelihood: glmLikelihood("binomial", y, data.offset && own(design, data.offset), { weights, trials }),
    events: Math.min(total(y, weights, units), total(failures, weights, units)),
    weights,
    units,
    dependent: clusters !== undefined,
    trials,
    scatter: trials?.map((count, i) => (y[i] * failures[i]) / count),
    warnings: [],
  };
}

/** Counts are seldom Poisson, so their errors are robust by default. */
export function poissonSample(data: RegressionData, design: Design, robust: boolean): Sample {
  const y = own(design, data.y);
  const weights = weightsOf(design, data.caseWeights);
  const units = robustUnits(design.n, data.clusters && onDesignRows(design, data.clusters), robust);
  return {
    likelihood: glmLikelihood("poisson", y, data.offset && own(design, data.offset), { weights }),
    events: total(
      y.map((count) => Number(count > 0)),
      weights,
      units,
    ),
    weights,
    units,
    dependent: data.clusters !== undefined,
    warnings: [],
  };
}

export function coxSample(data: SurvivalData, design: Design, ties: Ties, robust: boolean | undefined): Sample {
  requireVariationInStrata(design, data.strata);
  const [id, strata, clusters] = [data.id, data.strata, data.clusters].map(
    (labels) => labels && onDesignRows(design, labels),
  );
  const status = own(design, data.status);
  const weights = weightsOf(design, data.caseWeights);
  const { units, dependent, warnings } = coxUnits({ status, id, clusters }, robust ?? (data.caseWeights && true));
  const times = { time: own(design, data.time), start: data.start && own(design, data.start) };
  const likelihood = coxLikelihood({ ...times, status, id, strata }, ties, weights);
  return { likelihood, events: total(status, weights, units), weights, units, dependent, warnings };
}
