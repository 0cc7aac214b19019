/**
 * Checks that any selector's author can run, under any test runner or none.
 *
 * @packageDocumentation
 */
export { type Calibration, checkCalibration, measureCalibration, type Simulation } from "./check-calibration.js";
export { CheckError } from "./check-error.js";
export { checkMethod } from "./check-method.js";
export { checkRegion, type RegionCheckOptions, type RegionReport } from "./check-region.js";
export { checkSelector, type SelectorCheck, type SelectorCheckOptions } from "./check-selector.js";
export { type DesignOptions, gaussianDesign, linearResponse, type SimulatedResponse } from "./designs.js";
export { type Proportion, proportionOf } from "./proportion.js";
export type { SimulatedData, SimulationOptions } from "./simulated-data.js";
export { uniformityPValue } from "./uniformity.js";
