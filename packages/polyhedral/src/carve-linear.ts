import {
  CARVED_MIN_DF,
  type CarvingDetails,
  carveInPlace,
  type Description,
  type RegressionData,
  refuseIf,
  type SelectiveMethod,
  type ShareOptions,
  type SigmaEstimate,
} from "@selinf/core";
import {
  checkModelData,
  type DesignOptions,
  describeNoise,
  estimateNoise,
  prepareResponse,
  prepareUsableDesign,
  residualWarnings,
  type SigmaRule,
  usedCount,
  withShiftedResponse,
} from "@selinf/solvers";
import { LINEAR_FIELDS, type RobustOptions } from "./error-model.js";
import type { GaussianSelection } from "./lines.js";

type LinearOptions = DesignOptions & RobustOptions & ShareOptions & { sigma?: SigmaRule | "lasso" };

/** The checks of the residuals, which the added noise would blunt. */
const RESIDUAL_CHECKS: string[] = ["unequalVariance", "heavyTails", "autocorrelation"];

/** The usual rule for sigma, applied to the real response. */
function realSigma(input: RegressionData, options: DesignOptions, rule?: SigmaRule): SigmaEstimate {
  const data = checkModelData(input, "regression", LINEAR_FIELDS);
  const design = prepareUsableDesign(data, options, { twins: true });
  const spare = design.n - Number(design.intercept) - usedCount(design);
  const noise = estimateNoise(
    design,
    prepareResponse(design, data),
    rule ?? (spare >= CARVED_MIN_DF ? "fullT" : "scaledLasso"),
  );
  const description = describeNoise(noise, false, "Give a known `sigma` if there is one.");
  if (noise.rule !== "fullT" || !noise.fullModel) return { sigma: description.details.sigma, description };
  const { y: residual } = withShiftedResponse({ y: new Float64Array(data.y.length) }, design, noise.fullModel.residual);
  return { residual, df: noise.fullModel.df, description };
}

function withRealChecks<Details>(
  description: Description<Details>,
  data: RegressionData,
  { design, selected }: GaussianSelection,
): Description<Details> {
  const others = (description.warnings ?? []).filter(({ code }) => !RESIDUAL_CHECKS.includes(code));
  return {
    ...description,
    warnings: [...others, ...residualWarnings(design, prepareResponse(design, data), data.y, selected)],
  };
}

/** A linear method as `create` makes it; or, with `selectionShare`, run on a noisy copy whose sigma it is given. */
export function carvedIfAsked<Options extends LinearOptions, Selection extends GaussianSelection, Details, Extra>(
  { selectionShare, ...options }: Options,
  create: (
    options: Omit<Options, "selectionShare">,
    noisyData?: RegressionData,
  ) => SelectiveMethod<RegressionData, Selection, Details, Extra>,
): SelectiveMethod<RegressionData, Selection, Details, Extra> {
  if (selectionShare === undefined) return create(options);
  const { sigma: rule, robust }: LinearOptions = options;
  refuseIf(
    robust === true,
    "robust",
    "cannot go with `selectionShare`, whose noise must have the errors' own variance",
  );
  refuseIf(
    rule === "lasso",
    "sigma",
    '"lasso" cannot go with `selectionShare`, which needs sigma before the fit. Use "scaledLasso"',
  );
  return carveInPlace<RegressionData, Selection, Details, Extra>((sigma, data) => create({ ...options, sigma }, data), {
    selectionShare,
    workspace: true,
    sigma: (data) => realSigma(data, options, rule as SigmaRule | undefined),
    describe: (description, data, { choice }): Description<Details & CarvingDetails> =>
      withRealChecks(description, data, choice),
  });
}
