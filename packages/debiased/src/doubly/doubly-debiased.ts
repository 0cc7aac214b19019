import {
  type Context,
  type Findings,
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
  discreteResponseWarnings,
  type Fold,
  makeFolds,
  originalUnits,
  prepareResponse,
  prepareUsableDesign,
  quoteColumn,
  residualOf,
  residualWarnings,
  usedColumns,
  usedCount,
} from "@selinf/solvers";
import { Identification, withBlankRows } from "../common/identification.js";
import { INTERPOLATING } from "../common/initial-fit.js";
import { methodOn, requireTwoColumns, SPARSE_MODEL } from "../common/method.js";
import { range } from "../common/range.js";
import { combinedScore, type NormalEffect, scaleBy, scoreEffect, withHolm } from "../common/scores.js";
import { columnsIn, resolveTargets } from "../common/targets.js";
import { unitWarnings } from "../common/units.js";
import { TrimmedNodewise } from "./nodewise.js";
import { type DoublyDebiasedOptions, doublySchema } from "./options.js";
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

function trimWarnings(trimmed: number[]): Warning[] {
  const fewest = Math.min(...trimmed.filter((count) => count > 0));
  if (fewest >= MIN_TRIMMED) return [];
  const message = `Only ${fewest} of the singular values are trimmed, but a single confounder needs ${MIN_TRIMMED}.`;
  return [{ code: "fewTrimmed", message }];
}

function analyse(
  data: RegressionData,
  settings: Settings,
  context: Context,
): Findings<DoublyDebiasedDetails, DoublyDebiasedEffect> {
  const design = prepareUsableDesign(data, settings);
  const { n, x } = design;
  const p = usedCount(design);
  requireTwoColumns(design);
  const asked = resolveTargets(settings, data, design);
  const identified = new Identification(design);
  const targets = asked.filter((target) => identified.hasAll(target));
  const columns = columnsIn(asked);
  const needed = new Set(columnsIn(targets));
  const lambdaNodewise = settings.nodewise?.lambda ?? "cv";
  const penalties = typeof lambdaNodewise === "object" ? Array.from(lambdaNodewise) : columns.map(() => lambdaNodewise);
  refuseIf(
    penalties.length !== columns.length,
    "nodewise.lambda",
    `has ${penalties.length} entries, but ${columns.length} columns are asked about`,
  );
  refuseIf(
    penalties.includes(0) && p > n - Number(design.intercept),
    "nodewise.lambda",
    "is 0, which needs more rows than columns",
  );
  let folds: Fold[] | undefined;
  const foldsOnce = (): Fold[] => {
    folds ??= makeFolds(settings.folds, n, context.random);
    return folds;
  };

  const decomposition = remember(data.x, `singular vectors ${settings.intercept} ${settings.standardize}`, () =>
    decompose(x, progressWithin(context, 0, 0.05).progress),
  );
  context.progress(0.05);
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
    progressWithin(context, 0.05, 0.1),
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
    { ...decomposition, coordinates: selectColumns(decomposition.coordinates, range(design.p), allocate) },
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
    if (!needed.has(j)) continue;
    withWorkspace((): void => {
      const own = nodewise.trimWithout(j);
      const given = penalties[at];
      const penalty = given === "cv" ? nodewise.chooseLambda(x, j, own, foldsOnce(), progress) : given;
      const { score, size } = nodewise.fit(j, own, penalty, () => progress(0));
      const share = dot(score, column(x, j));
      if (!(share > VANISHED * dot(column(x, j), column(x, j)) * (own.shrinkage[0] ?? 1) ** 2)) {
        throw new InputError(
          "collinearColumns",
          `The other columns fit ${quoteColumn(design, j)} exactly, so it has no score. Raise \`nodewise.lambda\`.`,
          "nodewise.lambda",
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
        "many rows and many columns, but not far more columns than rows",
        "few confounders, each touching many columns",
        "independent normal errors of equal variance",
      ],
    },
    effects: withBlankRows(asked, withHolm(effects)),
    warnings: [
      ...identified.warnings(),
      ...discreteResponseWarnings(data.y),
      ...residualWarnings(
        design,
        prepareResponse(design, data),
        data.y,
        usedColumns(design).filter((j) => coefficients[j] !== 0),
      ),
      ...trimWarnings([count, countNodewise]),
      ...unitWarnings(design, "the trim follows the columns' units more than any confounder"),
    ],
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
    settings.folds !== undefined && settings.lambda !== "cv" && settings.nodewise?.lambda !== "cv",
    "folds",
    'is used only when a penalty is "cv"',
  );
  return methodOn("doublyDebiased", "regression", (data, context) => analyse(data, settings, context));
}
