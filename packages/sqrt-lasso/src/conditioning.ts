import {
  type Conditioning,
  type Context,
  type Interval,
  nameOf,
  progressWithin,
  type RegressionData,
  resolveOptions,
  type Slice,
} from "@selinf/core";
import { mapAffine } from "@selinf/numerics";
import { withShiftedResponse } from "@selinf/solvers";
import { confidenceSet } from "./confidence-set.js";
import { describeSqrtLasso, type SqrtLassoDetails } from "./describe.js";
import { type GaussianApproximation, gaussianApproximation } from "./gaussian.js";
import { type ConditioningSettings, conditioningSchema, type SqrtLassoConditioningOptions } from "./options.js";
import { type SelectedModel, selectedModel } from "./selected-model.js";
import type { SqrtLassoSelection } from "./selector.js";
import { sigmaEstimates } from "./sigma.js";
import { coefficientOf, responseShift, truncatedT, unitError } from "./t-test.js";

/** What {@link sqrtLasso} adds to each effect, whose own `region` is on the axis of the t statistic. */
export interface SqrtLassoEffect {
  /** The approximate inference that treats sigma as known. */
  gaussian: GaussianApproximation;
}

function slicesOf(
  data: RegressionData,
  model: SelectedModel,
  { intervalType }: ConditioningSettings,
  context: Context,
): Slice<RegressionData>[] {
  const { design, selected } = model.selection;
  const { regularized } = sigmaEstimates(model);
  return selected.map((j, position): Slice<RegressionData> => {
    context.progress(position / selected.length);
    const coefficient = coefficientOf(model, position);
    const { statistic, region } = truncatedT(coefficient, 0);
    const gaussian = gaussianApproximation(coefficient, regularized, context);
    const exact =
      intervalType === "exact"
        ? mapAffine(confidenceSet(coefficient, context.alpha), 0, 1 / design.scales[j])
        : undefined;
    // A set that the scan finds empty has no hull.
    const hull: Interval | undefined = exact?.length ? [exact[0][0], exact[exact.length - 1][1]] : undefined;
    const interval = exact ? hull : gaussian.interval;
    return {
      name: nameOf(design, j),
      index: j,
      observed: statistic,
      law: { family: "t", df: model.df },
      region,
      standardError: (model.sigma * unitError(coefficient)) / design.scales[j],
      interval: interval && ((): Interval => interval),
      extra: { gaussian, confidenceSet: exact },
      dataAt(value: number): RegressionData {
        return withShiftedResponse(data, design, responseShift(coefficient, value));
      },
    };
  });
}

/** The conditioning half of {@link sqrtLasso}. */
export function sqrtLassoConditioning(
  options?: SqrtLassoConditioningOptions,
): Conditioning<RegressionData, SqrtLassoSelection, SqrtLassoDetails> {
  const settings = resolveOptions(conditioningSchema, options);
  const sliceShare = settings.residualDraws > 0 ? 0.5 : 1;
  return {
    event: "the selected variables and their signs",
    slices: (data, selection, context) =>
      slicesOf(data, selectedModel(selection), settings, progressWithin(context, 0, sliceShare)),
    describe: (data, selection, effects, context) =>
      describeSqrtLasso(data, selectedModel(selection), effects, settings, progressWithin(context, sliceShare, 1)),
    heldFixed: ({ selected, fit }) => ({ selected, signs: fit.signs }),
  };
}
