import {
  type Context,
  formatNumber,
  InputError,
  type Method,
  progressWithin,
  type RegressionData,
  type ResolvedOptions,
  refuseIf,
  remember,
  resolveOptions,
  type Warning,
} from "@selinf/core";
import { allocate, column, dot, norm, selectColumns, withWorkspace } from "@selinf/numerics";
import {
  type Design,
  type Fold,
  originalUnits,
  prepareDesign,
  prepareResponse,
  quoteColumn,
  residualOf,
} from "@selinf/solvers";
import { foldsOf } from "../common/cross-validate.js";
import { range } from "../common/gram.js";
import { INTERPOLATING } from "../common/initial-fit.js";
import { type Analysis, methodOf, requireTwoColumns, SPARSE_MODEL } from "../common/method.js";
import { combinedScore, type NormalEffect, scaleBy, scoreEffect, withHolm } from "../common/scores.js";
import { columnsIn, resolveTargets } from "../common/targets.js";
import { TrimmedNodewise } from "./nodewise.js";
import { type DoublyDebiasedOptions, doublySchema } from "./options.js";
import { requireIdentified } from "./require-identified.js";
import { decompose, requireRank, trimCount, trimOf, trimVector } from "./trim.js";
import { trimmedLasso } from "./trimmed-lasso.js";

/** The details of a {@link doublyDebiased} result. */
export interface DoublyDebiasedDetails {
  /** The initial lasso's coefficients, in your units. */
  coefficients: number[];
  /** The intercept that goes with them. */
  intercept: number;
  /** Its penalty. */
  lambda: number;
  /** The noise level that was used. */
  sigma: number;
  /** Its estimate from the trimmed residuals, also when `sigma` was given. */
  sigmaHat: number;
  /** The degrees of freedom behind it: the trace of the squared trim, less 1 for an intercept. */
  trace: number;
  /** The singular values of the prepared design. A few spikes are the sign of confounding. */
  singularValues: number[];
  /** The level at which they were capped; absent if none was. */
  threshold?: number;
}

/** An effect of {@link doublyDebiased}. The further fields are set for single columns. */
export interface DoublyDebiasedEffect extends NormalEffect {
  /** The penalty of its nodewise fit. */
  lambdaNodewise?: number;
  /** The level at which the other columns' singular values were capped. */
  thresholdNodewise?: number;
  /** The number of columns in that fit. */
  nodewiseSize?: number;
}

type Settings = ResolvedOptions<DoublyDebiasedOptions, typeof doublySchema>;

/** One confounder needs 3 × 1 + 1 singular values trimmed. */
const MIN_TRIMMED = 4;
/** A score with less than this share of its column is rounding. */
const VANISHED = 1e-10;
/** Columns whose spreads differ by more than this factor are probably in different units. */
const MIXED_UNITS = 10;

function warningsOf({ x }: Design, trimmed: number[]): Warning[] {
  const warnings = [
    {
      code: "confounding",
      message:
        "Only a confounder that touches many columns is removed. With few columns, or far more columns than rows, coverage falls below the stated level.",
    },
  ];
  const fewest = Math.min(...trimmed.filter((count) => count > 0));
  if (fewest < MIN_TRIMMED)
    warnings.push({
      code: "fewTrimmed",
      message: `Only ${fewest} of the singular values are trimmed, but a single confounder needs ${MIN_TRIMMED}.`,
    });
  const lengths = Float64Array.from(range(x.columns), (j) => norm(column(x, j)))
    .filter((length) => length > 0)
    .sort();
  if (lengths[lengths.length - 1] > MIXED_UNITS * lengths[0]) {
    warnings.push({
      code: "mixedUnits",
      message:
        "The columns' spreads differ more than tenfold, so the trim follows their units more than any confounder. Consider `standardize`.",
    });
  }
  return warnings;
}

function analyse(
  data: RegressionData,
  settings: Settings,
  context: Context,
): Analysis<DoublyDebiasedDetails, DoublyDebiasedEffect> {
  const design = prepareDesign(data, { ...settings, keepConstant: true });
  const { n, p, x } = design;
  requireTwoColumns(p);
  const targets = resolveTargets(settings, data, design.scales);
  const columns = columnsIn(targets);
  requireIdentified(design, columns);
  const { lambdaNodewise } = settings;
  const penalties = typeof lambdaNodewise === "object" ? Array.from(lambdaNodewise) : columns.map(() => lambdaNodewise);
  refuseIf(
    penalties.length !== columns.length,
    "lambdaNodewise",
    `has ${penalties.length} entries, but ${columns.length} columns are asked about`,
  );
  refuseIf(
    penalties.includes(0) && p > n - Number(design.intercept),
    "lambdaNodewise",
    "is 0, which needs more rows than columns",
  );
  let folds: Fold[] | undefined;
  const foldsOnce = (): Fold[] => {
    folds ??= foldsOf(settings.folds, n, context.random);
    return folds;
  };

  const decomposition = remember(data.x, `singular vectors ${settings.intercept} ${settings.standardize}`, () =>
    decompose(x),
  );
  const { values, basis } = decomposition;
  const [count, countNodewise] = [trimCount(settings.trim, n, p), trimCount(settings.trimNodewise, n, p - 1)];
  requireRank(values, count, values[0], "trim");
  const trim = trimOf(values, basis, count);
  const { y, center, spread } = prepareResponse(design, data);
  const { lambda, coefficients } = trimmedLasso(
    x,
    y,
    trim,
    settings.lambda,
    foldsOnce,
    progressWithin(context, 0, 0.1),
  );
  const residual = residualOf(x, y, coefficients);
  const trace = trim.shrinkage.reduce((sum, share) => sum - (1 - share * share), n - Number(design.intercept));
  const used = settings.noiseCorrection ? Math.min(coefficients.filter((value) => value !== 0).length, n / 2) : 0;
  const sigmaHat = norm(trimVector(trim, residual)) * Math.sqrt(n / (n - used) / trace);
  if (settings.sigma === undefined && !(sigmaHat > INTERPOLATING * spread)) {
    throw new InputError(
      "zeroNoise",
      "`y` is constant or the initial fit interpolates it, so the noise estimate is zero. Raise `lambda`, or give `sigma`.",
      "y",
    );
  }
  const fit = { coefficients, residual, sigma: settings.sigma ?? sigmaHat };

  const nodewise = new TrimmedNodewise(
    { ...decomposition, coordinates: selectColumns(decomposition.coordinates, range(p), allocate) },
    countNodewise,
    settings.sharedTrim,
  );
  const scores: Float64Array[] = [];
  const extras: Partial<DoublyDebiasedEffect>[] = [];
  for (const [at, j] of columns.entries()) {
    const { progress } = progressWithin(
      context,
      0.1 + (0.9 * at) / columns.length,
      0.1 + (0.9 * (at + 1)) / columns.length,
    );
    progress(0);
    withWorkspace((): void => {
      const own = nodewise.trimWithout(j);
      const given = penalties[at];
      const penalty = given === "cv" ? nodewise.chooseLambda(x, j, own, foldsOnce(), progress) : given;
      const { score, size } = nodewise.fit(j, own, penalty);
      const share = dot(score, column(x, j));
      if (!(share > VANISHED * dot(column(x, j), column(x, j)) * (own.shrinkage[0] ?? 1) ** 2)) {
        throw new InputError(
          "collinearColumns",
          `The other columns fit ${quoteColumn(design, j)} exactly, so it has no score. Raise \`lambdaNodewise\`.`,
          "lambdaNodewise",
        );
      }
      scores[j] = scaleBy(score, 1 / share);
      extras[j] = { lambdaNodewise: penalty, thresholdNodewise: own.threshold, nodewiseSize: size };
    });
  }
  const effects = targets.map((target) => ({
    ...scoreEffect(
      target,
      combinedScore(target, (j) => scores[j]),
      fit,
      context,
    ),
    ...extras[target.index],
  }));
  const singularValues = Array.from(values, Math.sqrt);
  const { threshold } = trim;
  return {
    target:
      "Each coefficient of the linear model with all the columns and the hidden confounders. It differs from the coefficient of plain regression.",
    guarantee: {
      accuracy: settings.sharedTrim ? "heuristic" : "asymptotic",
      scope: "marginal",
      given: "",
      assumptions: [
        SPARSE_MODEL,
        "many rows and many columns",
        "few confounders, each touching many columns",
        "independent normal errors of equal variance",
      ],
    },
    effects: withHolm(effects),
    warnings: warningsOf(design, [count, countNodewise]),
    details: {
      ...originalUnits(design, coefficients, center),
      lambda,
      sigma: fit.sigma,
      sigmaHat,
      trace,
      singularValues,
      threshold,
    },
    summary: [
      `lambda ${formatNumber(lambda, 5)}, sigma ${formatNumber(fit.sigma, 5)} (${settings.sigma === undefined ? "estimated" : "given"})`,
      `largest singular values ${singularValues
        .slice(0, 5)
        .map((value) => formatNumber(value, 4))
        .join(", ")}; ${threshold === undefined ? "none capped" : `capped at ${formatNumber(threshold, 4)}`}`,
    ],
    figures: [{ kind: "spectrum", values: singularValues, threshold }],
  };
}

/**
 * Intervals for coefficients when the columns and the response share hidden causes, such as batches or ancestry (Guo,
 * Ćevid and Bühlmann 2021). Capping the design's top singular values removes the confounding, and a nodewise fit the
 * lasso's bias.
 *
 * @example
 * ```ts
 * infer({ x, y, names }, doublyDebiased({ columns: ["gene1", "gene7"] }));
 * ```
 */
export function doublyDebiased(
  options?: DoublyDebiasedOptions,
): Method<RegressionData, DoublyDebiasedDetails, DoublyDebiasedEffect> {
  const settings = resolveOptions(doublySchema, options);
  refuseIf(
    settings.folds !== undefined && settings.lambda !== "cv" && settings.lambdaNodewise !== "cv",
    "folds",
    'is used only when a penalty is "cv"',
  );
  return methodOf("doublyDebiased", "regression", (data, context) => analyse(data, settings, context));
}
