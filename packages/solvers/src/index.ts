/**
 * The penalised fits that plugins share: the prepared design, the exact lasso, noise estimates, GLM and Cox
 * likelihoods, and cross-validation. Every lambda is on glmnet's scale.
 *
 * @packageDocumentation
 */
export { factorColumns } from "./collinearity.js";
export { fitConcave } from "./concave-fit.js";
export { crossValidateLasso, type FoldDesign, splitDesign } from "./cross-validate-lasso.js";
export { dependentSets } from "./dependence.js";
export { describeNoise, type NoiseDescription, type NoiseDetails } from "./describe-noise.js";
export {
  type Design,
  type DesignOptions,
  designOptions,
  isConstant,
  listColumns,
  type OriginalFit,
  originalUnits,
  type PreparedResponse,
  penaltiesAt,
  penaltyWeights,
  prepareDesign,
  prepareResponse,
  quoteColumn,
  rememberFor,
  residualOf,
  usedColumns,
  usedCount,
  type WeightOptions,
  weightOptions,
} from "./design.js";
export { type Discreteness, discreteResponseWarnings } from "./discrete-response.js";
export { type CrossValidation, type Fold, makeFolds, summarizeFolds } from "./folds.js";
export type { FullModel } from "./full-model.js";
export { cachedGram, type Gram, gather, matrixGram, scatter } from "./gram.js";
export { descendingGrid, geometricGrid } from "./grids.js";
export { type LassoFit, type LassoProblem, LassoSolver, solveLasso, solveLassoPath } from "./lasso-solver.js";
export { type CoxPoint, coxLikelihood, type Ties } from "./likelihood/cox.js";
export { type GlmFamily, type GlmPoint, glmLikelihood } from "./likelihood/glm.js";
export type { Likelihood, LikelihoodPoint } from "./likelihood/likelihood.js";
export { fitPenalized, modelColumns, type PenalizedFit, type PenalizedModel } from "./likelihood/penalized-fit.js";
export { crossValidatePenalized, fitPenalizedPath, largestLambda } from "./likelihood/penalized-path.js";
export { type Refit, refit, separationWarning } from "./likelihood/refit.js";
export { estimateNoise, lassoNoise, type Noise, type SigmaRule } from "./noise.js";
export { type NoiseLambdaOptions, noiseLambda } from "./noise-lambda.js";
export { makePenalty, Penalty, type PenaltyFamily, type PenaltyPiece, resolveConcavity } from "./penalty.js";
export { predictorOrder } from "./predictor-order.js";
export { requireUnique } from "./require-unique.js";
export { type ScaledLassoFit, scaledLasso } from "./scaled-lasso.js";
export { twinSets } from "./twins.js";
export { type ColumnRule, leftOutWarnings, penalizedDesign, prepareUsableDesign } from "./usable-design.js";
