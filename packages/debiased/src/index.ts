/**
 * Intervals for every coefficient of a linear, logistic, Poisson or Cox model with many columns. These methods condition on nothing.
 *
 * @packageDocumentation
 */

export type { Sparse } from "@selinf/solvers";
export type { InitialDetails, InitialOptions, VarianceRule } from "./common/initial-fit.js";
export type { NormalEffect } from "./common/scores.js";
export type { CoefficientOptions, LinearCombination } from "./common/targets.js";
export { type DebiasedCoxDetails, type DebiasedCoxEffect, debiasedCox } from "./cox/debiased-cox.js";
export type { DebiasedCoxOptions } from "./cox/options.js";
export { type DoublyDebiasedDetails, type DoublyDebiasedEffect, doublyDebiased } from "./doubly/doubly-debiased.js";
export type { DoublyDebiasedOptions } from "./doubly/options.js";
export {
  type FalseNegativeControlDetails,
  type FalseNegativeEffect,
  falseNegativeControl,
} from "./false-negatives/false-negative-control.js";
export type { FalseNegativeControlOptions } from "./false-negatives/options.js";
export { type DebiasedGlmDetails, type DebiasedGlmEffect, debiasedGlm } from "./glm/debiased-glm.js";
export type { DebiasedGlmOptions } from "./glm/options.js";
export {
  type DebiasedLassoDetails,
  type DebiasedLassoEffect,
  debiasedLasso,
  type MaxGroupTest,
} from "./lasso/debiased-lasso.js";
export type { DebiasedLassoOptions } from "./lasso/options.js";
export type { JointRegion, SumOfSquaresTest } from "./moce/joint-tests.js";
export { type MoceDetails, type MoceEffect, moce } from "./moce/moce.js";
export type { JointHypothesis, MoceOptions } from "./moce/options.js";
export type { NodeFit, NodewiseFits } from "./nodewise/fit-nodes.js";
export {
  type NodewiseScores,
  type NodewiseScoresOptions,
  nodewiseScores,
  type ScoreOptions,
} from "./nodewise/nodewise-scores.js";
export type { NodewiseOptions } from "./nodewise/options.js";
export type { CandidateModel, ModelSet } from "./orthogonal/model-set.js";
export type { ModelSetOptions, OrthogonalTransformOptions, Refit } from "./orthogonal/options.js";
export {
  type OrthogonalTransformDetails,
  type OrthogonalTransformEffect,
  orthogonalTransform,
} from "./orthogonal/orthogonal-transform.js";
export { plugin } from "./plugin.js";
export type { ProjectionDirectionOptions } from "./projection/options.js";
export {
  type ProjectionDirectionDetails,
  type ProjectionDirectionEffect,
  projectionDirection,
} from "./projection/projection-direction.js";
