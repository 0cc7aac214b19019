/**
 * Exact randomisation tests and confidence sets for trials that adapted to their own interim results.
 *
 * @packageDocumentation
 */
export { type ChooseWindowOptions, chooseWindow, type WindowChoice } from "./choose-window.js";
export type { PValueCurve } from "./confidence/curve.js";
export { designFromJson, designToJson } from "./design/json.js";
export type * from "./design/types.js";
export type { SamplerDiagnostics } from "./diagnostics.js";
export type { RandomizationTestOptions } from "./options.js";
export { plugin } from "./plugin.js";
export { type RandomizationDetails, type RandomizationEffect, randomizationTest } from "./randomization-test.js";
export type { Sampler } from "./samplers/tally.js";
