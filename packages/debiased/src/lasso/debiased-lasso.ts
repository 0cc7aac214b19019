import {
  type Context,
  formatNumber,
  formatPValue,
  type Guarantee,
  type Method,
  nameOf,
  progressWithin,
  type RegressionData,
  type ResolvedOptions,
  resolveOptions,
  type Warning,
} from "@selinf/core";
import { mean, norm } from "@selinf/numerics";
import { type Design, prepareDesign, prepareResponse, quoteColumn } from "@selinf/solvers";
import { duplicateWarnings, someOf } from "../common/duplicates.js";
import { range } from "../common/gram.js";
import { describeInitial, type InitialDetails, initialDetails, initialFit } from "../common/initial-fit.js";
import {
  type Analysis,
  EQUAL_VARIANCE,
  FULL_MODEL,
  methodOf,
  requireTwoColumns,
  SPARSE_MODEL,
} from "../common/method.js";
import { unitColumns } from "../common/null-draws.js";
import { columnScore, combinedScore, type NormalEffect, scoreEffect, withHolm } from "../common/scores.js";
import { columnsIn, columnTarget, distinctColumns, resolveTargets, type Target } from "../common/targets.js";
import type { NodeFit, NodewiseFits } from "../nodewise/fit-nodes.js";
import { nodesFor } from "../nodewise/nodewise-scores.js";
import { criticalValue, evidence, type Family, maximumOf, monteCarloPValue, nullMaxima } from "./max-type.js";
import { type DebiasedLassoOptions, debiasedLassoSchema, LASSO_INITIAL } from "./options.js";

/** A test that some coefficients are all zero, by their largest z-score. */
export interface MaxGroupTest {
  /** The columns. */
  columns: number[];
  /** The largest z-score, on the requested side. */
  statistic: number;
  /** At least 1/(draws + 1). */
  pValue: number;
}

/** The details of a {@link debiasedLasso} result. */
export interface DebiasedLassoDetails extends InitialDetails {
  /** The penalty of the nodewise fits. */
  nodewiseLambda: number;
  /** The cross-validation that chose it. */
  nodewiseSearch?: NodewiseFits["search"];
  /** One per set in `testGroups`. */
  groupTests?: MaxGroupTest[];
  /** The multiple of the standard error in simultaneous intervals. */
  criticalValue?: number;
}

/** An effect of {@link debiasedLasso}. */
export interface DebiasedLassoEffect extends NormalEffect {
  /** For a column: the largest share of another coefficient's error, in prepared units, that passes into this estimate. */
  biasFactor?: number;
}

type Settings = ResolvedOptions<DebiasedLassoOptions, typeof debiasedLassoSchema>;

/** A duplicated column has the factor 1. */
const LARGE_BIAS_FACTOR = 0.95;

export function biasWarnings(design: Design, nodes: readonly NodeFit[]): Warning[] {
  const duplicates = duplicateWarnings(design);
  // Without standardising, the factor carries the ratio of two columns' units.
  const standardized = design.gram.diagonal.every((value) => value === 1);
  const names = nodes
    .filter(({ biasFactor }) => standardized && biasFactor >= LARGE_BIAS_FACTOR)
    .map((node) => quoteColumn(design, node.column));
  if (names.length === 0) return duplicates;
  const message = `The scores of ${someOf(names)} do not separate them from another column, so their standard errors are too small. Remove near copies, or lower \`nodewise.lambda\`.`;
  return [...duplicates, { code: "largeBiasFactor", message }];
}

const UNDERCOVERAGE: Warning = {
  code: "signalsUndercovered",
  message:
    "Zero coefficients are covered at about the stated level, but nonzero ones less often: as little as 75% for a 95% interval when columns are strongly correlated.",
};

function guaranteeOf({ robust, joint }: Settings, isLeastSquares: boolean, knownSigma: boolean): Guarantee {
  const exact = isLeastSquares && knownSigma && !robust && !joint;
  const errors = robust
    ? "independent errors"
    : exact
      ? "independent normal errors with the given sigma"
      : EQUAL_VARIANCE;
  const model = isLeastSquares ? ["a linear model"] : [SPARSE_MODEL, "each column well predicted by few others"];
  return { accuracy: exact ? "exact" : "asymptotic", scope: "marginal", given: "", assumptions: [...model, errors] };
}

function analyse(
  data: RegressionData,
  settings: Settings,
  context: Context,
): Analysis<DebiasedLassoDetails, DebiasedLassoEffect> {
  const design = prepareDesign(data, settings);
  const { n, p, x, scales } = design;
  requireTwoColumns(p);
  const { robust, joint, adjustment, draws } = settings;
  const { alternative } = context;
  const reported = resolveTargets(settings, data, scales);
  const groups = (settings.testGroups ?? []).map((group) => distinctColumns(group, data, p, "testGroups"));
  const positions = new Map(reported.map(({ index }, at) => [index, at]));
  const targets: Target[] = [...reported];
  for (const j of groups.flat())
    if (!positions.has(j)) positions.set(j, targets.push(columnTarget(data, scales, j)) - 1);

  const fit = initialFit(
    design,
    prepareResponse(design, data),
    settings.initial ?? {},
    LASSO_INITIAL,
    progressWithin(context, 0, 0.1),
  );
  const { lambda, search, nodes } = nodesFor(design, columnsIn(targets), settings, progressWithin(context, 0.1, 0.8));
  const nodeOf = new Map(nodes.map((node) => [node.column, node]));
  const scoreOf = (target: Target): Float64Array =>
    combinedScore(target, (j) => columnScore(x, j, nodeOf.get(j) as NodeFit));
  /** The rows' parts in an estimate's error, whose length is its robust standard error. */
  const influenceOf = (score: Float64Array): Float64Array => {
    const parts = score.map((value, i) => value * fit.residual[i]);
    const center = mean(parts);
    return parts.map((value) => value - center);
  };
  const all = targets.map((target): DebiasedLassoEffect => {
    const score = scoreOf(target);
    const effect = scoreEffect(target, score, fit, context, robust ? { spread: norm(influenceOf(score)) } : {});
    return Object.assign(effect, { biasFactor: nodeOf.get(target.index)?.biasFactor });
  });
  const effects = adjustment === "holm" ? withHolm(all.slice(0, reported.length)) : all.slice(0, reported.length);
  const details: DebiasedLassoDetails = {
    ...initialDetails(design, fit),
    nodewiseLambda: lambda,
    nodewiseSearch: search && { lambdaGrid: [...search.lambdaGrid], errors: [...search.errors] },
  };
  const summary = [
    describeInitial(fit),
    `nodewise lambda ${formatNumber(lambda, 5)}; p-values adjusted by ${adjustment === "holm" ? "Holm's method" : "the largest z-score"}`,
  ];

  if (adjustment === "max" || joint || groups.length > 0) {
    const directions = unitColumns(n, targets.length, (at) =>
      robust ? influenceOf(scoreOf(targets[at])) : scoreOf(targets[at]),
    );
    const members = range(reported.length);
    const own = groups.map((group): Family => ({ members: group.map((j) => positions.get(j) as number), alternative }));
    const families: Family[] = [{ members, alternative }, { members, alternative: "twoSided" }, ...own];
    const [sided, twoSided, ...byGroup] = nullMaxima(directions, families, draws, progressWithin(context, 0.8, 1));
    if (joint) details.criticalValue = criticalValue(twoSided, context.alpha);
    for (const effect of effects) {
      if (adjustment === "max")
        effect.adjustedPValue = monteCarloPValue(sided, evidence(effect.statistic, alternative));
      if (details.criticalValue === undefined) continue;
      const reach = details.criticalValue * effect.standardError;
      Object.assign(effect, { interval: [effect.estimate - reach, effect.estimate + reach], invertsTest: false });
    }
    if (joint) summary.push("the intervals hold all at once");
    const z = all.map(({ statistic }) => statistic);
    const tests = groups.map((columns, at): MaxGroupTest => {
      const statistic = maximumOf(z, own[at]);
      const pValue = monteCarloPValue(byGroup[at], statistic);
      summary.push(`test of ${someOf(columns.map((j) => nameOf(data, j)))}: p = ${formatPValue(pValue, undefined, 4)}`);
      return { columns, statistic, pValue };
    });
    if (tests.length > 0) details.groupTests = tests;
  }
  const guarantee = guaranteeOf(settings, lambda === 0, fit.sigmaRule === "known");
  return {
    target: FULL_MODEL,
    guarantee,
    effects,
    warnings: [...biasWarnings(design, nodes), ...(lambda === 0 ? [] : [UNDERCOVERAGE])],
    details,
    summary,
  };
}

/**
 * An interval and p-value for every coefficient of the full linear model, even with far more columns than rows (Zhang
 * and Zhang 2014; van de Geer, Bühlmann, Ritov and Dezeure 2014). Nothing is conditioned on, and the level is asymptotic.
 *
 * @example
 * ```ts
 * infer({ x, y, names }, debiasedLasso({ adjustment: "max" }));
 * ```
 */
export function debiasedLasso(
  options?: DebiasedLassoOptions,
): Method<RegressionData, DebiasedLassoDetails, DebiasedLassoEffect> {
  const settings = resolveOptions(debiasedLassoSchema, options);
  return methodOf("debiasedLasso", "regression", (data, context) => analyse(data, settings, context));
}
