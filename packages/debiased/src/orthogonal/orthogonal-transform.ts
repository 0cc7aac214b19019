import {
  type Context,
  formatNumber,
  type Guarantee,
  InputError,
  type Interval,
  type Method,
  nameOf,
  progressWithin,
  type RegressionData,
  type ResolvedOptions,
  refuseIf,
  resolveColumns,
  resolveOptions,
  type Warning,
} from "@selinf/core";
import { dot, multiplyVector, norm, normalCdf, withWorkspace } from "@selinf/numerics";
import { type Design, prepareDesign, prepareResponse, residualOf } from "@selinf/solvers";
import { duplicateWarnings, someOf } from "../common/duplicates.js";
import { range } from "../common/gram.js";
import { INTERPOLATING, initialFit } from "../common/initial-fit.js";
import { type Analysis, EQUAL_VARIANCE, methodOf, SPARSE_MODEL } from "../common/method.js";
import { type NormalEffect, scaleBy, scoreEffect } from "../common/scores.js";
import { columnTarget, distinctColumns } from "../common/targets.js";
import { LASSO_INITIAL } from "../lasso/options.js";
import { encompassingModel, type ModelSet, modelSetOf } from "./model-set.js";
import { type OrthogonalTransformOptions, orthogonalSchema } from "./options.js";
import { checkedRows } from "./subsample.js";
import { closedFormLeakage, directionsOf, measuredLeakage, scoreOf } from "./transform.js";
import { crossFits, nullEffectsVariance, type RowsAndColumns, refitVariance } from "./variance.js";

/** The details of an {@link orthogonalTransform} result. */
export interface OrthogonalTransformDetails {
  /** The scale of the standard errors. Under `"nullEffects"` it includes typical bias, so it is not the noise level. */
  sigma: number;
  /** Where it came from. */
  sigmaRule: "known" | "refit" | "encompassing" | "nullEffects";
  /** The degrees of freedom behind an estimate. */
  df?: number;
  /** The confidence set of models, if it was asked for. */
  modelSet?: ModelSet;
}

/** An effect of {@link orthogonalTransform}. θ is the share of another coefficient that passes into its estimate. */
export interface OrthogonalTransformEffect extends NormalEffect {
  /** Σθ² over the other prepared columns. The bias is at most its root times the length of their coefficients. */
  leakageSumOfSquares: number;
  /** The largest |θ|. The bias is at most this times the sum of their coefficients' sizes. */
  leakageMax?: number;
  /** The interval's true coverage under `supposedCoefficients`, if sigma is right. */
  coverage?: number;
}

type Settings = ResolvedOptions<OrthogonalTransformOptions, typeof orthogonalSchema>;

/** Multiplications that take about a second. */
const QUICK_WORK = 4e9;
const LEAKAGE: Warning = {
  code: "leakage",
  message:
    "Each interval covers the coefficient plus what leaks into it from the others. With more columns than rows that bias is as large as the standard error, and a 99% interval can cover 75% of the time. See `lassoCorrection` and `biasBound`.",
};

/** The lasso's coefficients on the design's columns; it is fitted to standardised ones. */
function correction(data: RegressionData, design: Design, choice: boolean | number, context: Context): Float64Array {
  if (choice === false) return new Float64Array(design.p);
  return withWorkspace((): Float64Array => {
    const own = prepareDesign(data, { intercept: design.intercept });
    const { coefficients } = initialFit(
      own,
      prepareResponse(own, data),
      { lambda: choice === true ? "scaled" : choice, sigma: 1 },
      LASSO_INITIAL,
      context,
    );
    return coefficients.map((value, j) => (value * design.scales[j]) / own.scales[j]);
  });
}

function givenFits(data: RegressionData, { n, p }: Design, fits: NonNullable<Settings["fits"]>): RowsAndColumns[] {
  refuseIf(
    !Array.isArray(fits) || fits.length === 0 || fits.some((fit) => !fit?.columns),
    "fits",
    "must be a list of { rows, columns }",
  );
  return fits.map((fit) => ({
    rows: checkedRows(fit.rows, n, "fits"),
    columns: resolveColumns(fit.columns, data, p, "fits"),
  }));
}

function guaranteeOf({ sigma, biasBound }: Settings): Guarantee {
  const shared = { accuracy: "heuristic", scope: "marginal", given: "" } as const;
  if (biasBound === undefined) return { ...shared, assumptions: [SPARSE_MODEL, EQUAL_VARIANCE, "little leakage"] };
  const intervalAccuracy = typeof sigma === "number" ? "exact" : sigma === "nullEffects" ? "heuristic" : "asymptotic";
  return {
    ...shared,
    intervalAccuracy,
    assumptions: [
      "a linear model with independent normal errors of equal variance",
      `other coefficients whose sizes sum to at most ${biasBound}`,
    ],
  };
}

function describeModels(data: RegressionData, { encompassing, models, shares, selectionLevel }: ModelSet): string[] {
  const refined = models.filter((model) => model.refined).length;
  const frequent = range(shares.length)
    .filter((at) => shares[at] > 0)
    .sort((a, b) => shares[b] - shares[a])
    .map((at) => `${nameOf(data, encompassing[at])} (${Math.round(100 * shares[at])}%)`);
  const counts = `models from ${encompassing.length} columns that pass the F test at ${selectionLevel}: ${models.length}, of which refined: ${refined}`;
  return models.length > 0 ? [counts, `most often in them: ${someOf(frequent)}`] : [counts];
}

function analyse(
  data: RegressionData,
  settings: Settings,
  context: Context,
): Analysis<OrthogonalTransformDetails, OrthogonalTransformEffect> {
  const design = prepareDesign(data, settings);
  const { n, p, x, scales } = design;
  const { delta, sigma: rule, biasBound, supposedCoefficients: supposed, models = {} } = settings;
  refuseIf(
    supposed !== undefined && supposed.length !== p,
    "supposedCoefficients",
    `has ${supposed?.length} entries, but there are ${p} columns`,
  );
  const columns = settings.columns ? distinctColumns(settings.columns, data, p, "columns") : range(p);
  const against = settings.against && resolveColumns(settings.against, data, p, "against");
  const { y, spread } = prepareResponse(design, data);
  const directions = directionsOf(design, delta, against);
  const coefficients = correction(data, design, settings.lassoCorrection, progressWithin(context, 0, 0.1));
  const residual = residualOf(x, y, coefficients);

  const wantsModels = settings.modelSet ?? Object.keys(models).length > 0;
  const encompassing =
    wantsModels || rule === "encompassing"
      ? encompassingModel(data, design, y, models, progressWithin(context, 0.1, 0.4))
      : undefined;
  const standardized = (j: number): number => {
    const score = scoreOf(design, directions, j);
    return (coefficients[j] + dot(score, residual)) / norm(score);
  };
  const estimate = (): { variance: number; df?: number } => {
    if (rule === "nullEffects") return { variance: nullEffectsVariance(range(p).map(standardized)) };
    if (encompassing && rule === "encompassing") return refitVariance(design, y, [encompassing]);
    return refitVariance(
      design,
      y,
      settings.fits ? givenFits(data, design, settings.fits) : crossFits(design, y, context.random),
    );
  };
  const { variance, df } = typeof rule === "number" ? { variance: rule * rule, df: undefined } : estimate();
  const sigma = Math.sqrt(variance);
  if (typeof rule !== "number" && !(sigma > INTERPOLATING * spread)) {
    throw new InputError(
      "zeroNoise",
      "`y` is constant or fitted exactly, so the noise estimate is zero. Give `sigma` as a number.",
      "y",
    );
  }
  const effectOf = (j: number): NormalEffect =>
    scoreEffect(
      columnTarget(data, scales, j),
      scaleBy(scoreOf(design, directions, j), 1 / scales[j]),
      { coefficients, residual, sigma },
      context,
      { df: settings.studentT ? df : undefined },
    );

  const measure =
    against !== undefined || biasBound !== undefined || (settings.leakageMax ?? n * p * columns.length <= QUICK_WORK);
  const leakages = measure
    ? measuredLeakage(design, directions, columns, progressWithin(context, 0.4, 0.8).progress)
    : columns.map((j) => closedFormLeakage(design, directions, delta, j));
  const supposedMean =
    supposed &&
    multiplyVector(
      x,
      scales.map((scale, j) => scale * supposed[j]),
    );
  const effects = columns.map((j, at): OrthogonalTransformEffect => {
    const { sumOfSquares, max, userMax = 0 } = leakages[at];
    const effect: OrthogonalTransformEffect = { ...effectOf(j), leakageSumOfSquares: sumOfSquares, leakageMax: max };
    const reach = (effect.interval as Interval)[1] - effect.estimate + (biasBound ?? 0) * userMax;
    if (biasBound !== undefined)
      Object.assign(effect, { interval: [effect.estimate - reach, effect.estimate + reach], invertsTest: false });
    if (supposed && supposedMean) {
      const bias = Math.abs(dot(scoreOf(design, directions, j), supposedMean) / scales[j] - supposed[j]);
      effect.coverage =
        normalCdf((reach - bias) / effect.standardError) - normalCdf((-reach - bias) / effect.standardError);
    }
    return effect;
  });
  const modelSet =
    wantsModels && encompassing
      ? modelSetOf(design, y, encompassing, encompassing.columns.map(effectOf), models, progressWithin(context, 0.8, 1))
      : undefined;
  const sigmaRule = typeof rule === "number" ? "known" : rule;
  const corrected: Warning = {
    code: "leakage",
    message:
      "The lasso's errors still leak into each estimate, so nonzero coefficients are covered less often than stated: about 89% for a 99% interval with weakly correlated columns.",
  };
  return {
    target: "Each coefficient of the linear model with all the columns.",
    guarantee: guaranteeOf(settings),
    effects,
    warnings: [
      ...duplicateWarnings(design),
      ...(biasBound !== undefined ? [] : [settings.lassoCorrection ? corrected : LEAKAGE]),
    ],
    details: { sigma, sigmaRule, df, modelSet },
    summary: [
      `delta ${delta}, ${rule === "nullEffects" ? "noise and bias" : "sigma"} ${formatNumber(sigma, 5)} (${sigmaRule})`,
      ...(modelSet ? describeModels(data, modelSet) : []),
    ],
    extraColumns: [
      { field: "leakageMax", label: "leakage" },
      { field: "coverage", label: "coverage" },
    ],
  };
}

/**
 * Intervals for every coefficient with no lasso and no tuning, by making each column nearly orthogonal to the rest, and
 * confidence sets of small models (Battey and Reid 2022). The other coefficients leak into each estimate, so the level
 * is not guaranteed unless `biasBound` is given.
 *
 * @example
 * ```ts
 * infer({ x, y, names }, orthogonalTransform({ lassoCorrection: true, modelSet: true }));
 * ```
 */
export function orthogonalTransform(
  options?: OrthogonalTransformOptions,
): Method<RegressionData, OrthogonalTransformDetails, OrthogonalTransformEffect> {
  const settings = resolveOptions(orthogonalSchema, options);
  const { sigma, lassoCorrection } = settings;
  refuseIf(settings.fits !== undefined && sigma !== "refit", "fits", 'is used only when `sigma` is "refit"');
  refuseIf(
    settings.studentT && sigma !== "refit" && sigma !== "encompassing",
    "studentT",
    'needs the degrees of freedom of `sigma` "refit" or "encompassing"',
  );
  for (const option of ["biasBound", "supposedCoefficients"] as const) {
    refuseIf(
      lassoCorrection !== false && settings[option] !== undefined,
      option,
      "needs an estimate that is linear in `y`, which `lassoCorrection` does not give",
    );
  }
  return methodOf("orthogonalTransform", "regression", (data, context) => analyse(data, settings, context));
}
