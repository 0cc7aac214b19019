import {
  type Conditioning,
  type Context,
  type Description,
  describeCarving,
  InputError,
  nameOf,
  oncePer,
  refuseIf,
  resolveOptions,
  type Slice,
  studentized,
} from "@selinf/core";
import { column, type DenseMatrix, mapAffine, multiplyVector } from "@selinf/numerics";
import { likelihoodSandwich, listColumns, type RobustError, scatter } from "@selinf/solvers";
import { FLAT_SLOPE, Span } from "../span.js";
import { carveRefit } from "./carved-refit.js";
import { describeLikelihood, type LikelihoodDetails } from "./describe.js";
import { estimateModel, type ModelEstimates } from "./estimates.js";
import { conditioningSchema, type LikelihoodConditioningOptions } from "./options.js";
import type { LikelihoodSelection } from "./selectors.js";

const EVENT = "the selected variables and their signs";
/** The share of the progress that is given to the refit. */
const REFIT_SHARE = 0.7;

/** The sandwich error of the k-th selected coefficient; undefined unless the errors are robust. */
function sandwichError(
  { family, model, selected, sample }: LikelihoodSelection,
  { point, covariance }: ModelEstimates,
  k: number,
): RobustError | undefined {
  if (!sample?.units) return undefined;
  const { x, intercept } = model;
  const row = column(covariance, Number(intercept) + k).subarray(Number(intercept));
  const setting = {
    units: sample.units,
    weights: sample.weights,
    size: selected.length,
    centered: intercept || family === "cox",
  };
  return likelihoodSandwich(point, multiplyVector(x, scatter(selected, row, x.columns)), setting);
}

/**
 * After Taylor and Tibshirani (2018). Estimate j is about normal with the variance R_jj. As it moves by t, the score
 * moves by t/R_jj, so the lasso's coefficient l moves by t K_lj/R_jj, and must keep its sign.
 */
function sliceOf(selection: LikelihoodSelection, estimates: ModelEstimates, k: number): Slice<never> {
  const { design, model, fit, selected, signs } = selection;
  const lead = Number(model.intercept);
  const entry = ({ rows, data }: DenseMatrix, l: number, m: number): number => data[lead + l + (lead + m) * rows];
  const { covariance, lassoCovariance, values } = estimates;
  const variance = entry(covariance, k, k);
  const span = new Span();
  for (const [l, other] of selected.entries()) {
    const flat = FLAT_SLOPE * Math.sqrt(entry(lassoCovariance, l, l) / variance);
    span.keep(signs[l] * fit.coefficients[other], (signs[l] * entry(lassoCovariance, l, k)) / variance, flat);
  }
  const j = selected[k];
  const scale = design.scales[j];
  const observed = values[lead + k] / scale;
  const slice = { name: nameOf(design, j), index: j, observed, region: mapAffine(span.toSet(), observed, 1 / scale) };
  const robust = sandwichError(selection, estimates, k);
  if (robust) return { ...slice, ...studentized(observed, robust.standardError / scale, robust.df) };
  const normal: Slice<never> = { ...slice, law: { family: "normal", sd: Math.sqrt(variance) / scale } };
  return selection.carving ? carveRefit(normal, selection, selection.carving, estimates, k) : normal;
}

/** One step leaves an estimate shrunken, and carved intervals are too short to hide that. */
function requireRefit({ design }: LikelihoodSelection, { estimator, separated }: ModelEstimates): void {
  if (separated.length > 0) {
    const message = `The data put no bound on the coefficients of ${listColumns(design, separated)} (separation), and \`selectionShare\` needs a finite refit. Merge or leave out such columns.`;
    throw new InputError("separation", message, "x");
  }
  refuseIf(estimator === "oneStep", "estimator", '"oneStep" cannot go with `selectionShare`');
}

/** The conditioning half of {@link logisticLasso} and {@link coxLasso}. Its regions are linear approximations. */
export function likelihoodConditioning<Data>(
  options?: LikelihoodConditioningOptions,
): Conditioning<Data, LikelihoodSelection, LikelihoodDetails> {
  const { estimator } = resolveOptions(conditioningSchema, options);
  const keptFor = oncePer((_: LikelihoodSelection): { estimates?: ModelEstimates } => ({}));
  const estimatesOf = (selection: LikelihoodSelection, context: Context): ModelEstimates => {
    const kept = keptFor(selection);
    kept.estimates ??= estimateModel(selection, estimator, (fraction) => context.progress(REFIT_SHARE * fraction));
    return kept.estimates;
  };
  return {
    event: EVENT,
    slices(_, selection, context): Slice<never>[] {
      const estimates = estimatesOf(selection, context);
      if (selection.carving) requireRefit(selection, estimates);
      return selection.selected.flatMap((j, k, all): Slice<never>[] => {
        context.progress(REFIT_SHARE + ((1 - REFIT_SHARE) * k) / all.length);
        return estimates.separated.includes(j) ? [] : [sliceOf(selection, estimates, k)];
      });
    },
    describe(_, selection, effects, context): Description<LikelihoodDetails> {
      const description = describeLikelihood(selection, estimatesOf(selection, context), effects);
      const { carving } = selection;
      return carving
        ? describeCarving(description, { selectionShare: carving.selectionShare, event: EVENT }, context)
        : description;
    },
  };
}
