import { type Conditioning, nameOf, type Slice } from "@selinf/core";
import { mapAffine, withWorkspace } from "@selinf/numerics";
import { factorColumns, modelColumns, requireUnique } from "@selinf/solvers";
import { FLAT_SLOPE, Span } from "../span.js";
import { describeLikelihood, type LikelihoodDetails } from "./describe.js";
import type { LikelihoodSelection } from "./selectors.js";

/**
 * Taylor and Tibshirani (2018). With Σ the inverse information of the selected model at the lasso fit b, the one-step
 * estimate b + nΣ(penalty × sign) is about N(target, Σ), and the signs of b are linear constraints on it.
 */
function slicesOf({ design, model, fit, selected, signs, penalties }: LikelihoodSelection): Slice<never>[] {
  requireUnique(design, selected, fit.score, penalties);
  if (selected.length === 0) return [];
  const lead: number[] = model.intercept ? [-1] : [];
  const information = fit.point.information(modelColumns(model.x, selected, model.intercept));
  const factor = factorColumns(design, [...lead, ...selected], information, "their coefficients cannot be told apart");
  const { rows, data } = factor.inverse();
  const covariance = (l: number, k: number): number => data[lead.length + l + (lead.length + k) * rows];
  const pulls = selected.map((j, l) => model.likelihood.count * penalties[j] * signs[l]);
  return selected.map((j, k): Slice<never> => {
    const variance = covariance(k, k);
    const span = new Span();
    let estimate = fit.coefficients[j];
    for (const [l, other] of selected.entries()) {
      estimate += covariance(l, k) * pulls[l];
      const flat = FLAT_SLOPE * Math.sqrt(covariance(l, l) / variance);
      span.keep(signs[l] * fit.coefficients[other], (signs[l] * covariance(l, k)) / variance, flat);
    }
    const scale = design.scales[j];
    const observed = estimate / scale;
    const law = { family: "normal", sd: Math.sqrt(variance) / scale } as const;
    return { name: nameOf(design, j), index: j, observed, law, region: mapAffine(span.toSet(), observed, 1 / scale) };
  });
}

/** The conditioning half of {@link logisticLasso} and {@link coxLasso}. Its regions are linear approximations. */
export function likelihoodConditioning<Data>(): Conditioning<Data, LikelihoodSelection, LikelihoodDetails> {
  return {
    event: "the selected variables and their signs",
    slices: (_, selection) => withWorkspace(() => slicesOf(selection)),
    describe: (_, selection, effects) => describeLikelihood(selection, effects),
  };
}
