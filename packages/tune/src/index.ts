/**
 * Changepoint detectors, and a test of which changepoints are real that holds whatever proposed them.
 *
 * @packageDocumentation
 */
export type { TuneDetails } from "./describe.js";
export { binarySegmentation } from "./detectors/binary-segmentation.js";
export type { Detection, Detector, NoiseOptions } from "./detectors/detector.js";
export { type MosumOptions, mosum } from "./detectors/mosum.js";
export { type PeltOptions, pelt } from "./detectors/pelt.js";
export { type SeededSegmentationOptions, seededSegmentation } from "./detectors/seeded-segmentation.js";
export type { SegmentationOptions } from "./detectors/segment.js";
export { type WildSegmentationOptions, wildSegmentation } from "./detectors/wild-segmentation.js";
export type { Calibration, DetectorName, Proposal, ProposalFunction, StatisticName, TuneOptions } from "./options.js";
export { plugin } from "./plugin.js";
export type { Stretch, WaldEstimator } from "./statistics/wald-estimator.js";
export type { ChangepointEffect } from "./test-changepoints.js";
export { tune } from "./tune.js";
