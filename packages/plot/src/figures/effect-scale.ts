import { type Effect, InputError, type Result } from "@selinf/core";
import type { PlotSettings } from "../options.js";
import { tickLabel } from "../style.js";
import { ratioName } from "./ratio-axis.js";

/** Standard errors that differ by more than this factor leave the shorter intervals unreadable on one axis. */
export const MIXED_UNITS: number = 5;
/** No ratio is enlarged beyond e³, about 20, whatever another row reaches. */
const LARGEST_LOG_RATIO: number = 3;
/** In n rows, a 0/1 column's standard error is at least 2/√n for a hazard, 4/√n for odds and 2/√(n·mean) for a rate. */
const INDICATOR_ERROR: number = 1;

/** How effects are placed on the axis of the intervals. */
export interface EffectScale {
  axis: "original" | "standardErrors" | "ratio";
  /** An effect's numbers are divided by this. */
  unit(effect: Effect): number;
  /** Its name, with the step that its ratio refers to. */
  name(effect: Effect): string;
  /** One of its numbers, as it is written beside the row. */
  written(effect: Effect, value: number): number;
}

/** Estimates, unlike the coefficients of columns, share their units however their precision differs. */
function hasMixedUnits({ sample }: Result, drawn: Effect[]): boolean {
  const errors = drawn.map(({ standardError = 0 }) => standardError).sort((a, b) => a - b);
  const ofColumns = sample === undefined || sample.columns !== undefined;
  return ofColumns && errors[0] > 0 && errors[errors.length - 1] > MIXED_UNITS * errors[0];
}

/** How far from 0 an effect's ordinary interval reaches. */
function extent({ estimate = 0, standardError = 0 }: Effect): number {
  return Math.abs(estimate) + 2 * standardError;
}

/** A ratio that would be a dot is given per 10, 100, … units of its column. An indicator has no such units. */
function stepsOf({ sample }: Result, drawn: Effect[]): (effect: Effect) => number {
  const mayBeIndicator = ({ name, standardError = 0 }: Effect): boolean =>
    name.includes(": ") || standardError * Math.sqrt(sample?.rows ?? 0) > INDICATOR_ERROR;
  const widest = drawn.reduce((most, effect) => Math.max(most, extent(effect)), 0);
  const room = Math.min(widest, LARGEST_LOG_RATIO);
  return (effect) =>
    mayBeIndicator(effect) || !effect.standardError
      ? 1
      : 10 ** Math.max(0, Math.floor(Math.log10(room / extent(effect))));
}

/** The scale that was asked for, or else the one on which the `drawn` effects can be read. */
export function effectScale(result: Result, drawn: Effect[], wanted: PlotSettings["axis"]): EffectScale {
  const [hasRatios, mixed] = [ratioName(result) !== undefined, hasMixedUnits(result, drawn)];
  const axis = wanted !== "auto" ? wanted : hasRatios ? "ratio" : mixed ? "standardErrors" : "original";
  if (axis === "standardErrors" && drawn.some(({ standardError }) => !standardError)) {
    throw new InputError("invalidOption", "This result has no standard errors to serve as the `axis`.", "axis");
  }
  if (axis === "ratio" && !hasRatios) {
    throw new InputError("invalidOption", "This result has no odds, hazard or rate ratios for the `axis`.", "axis");
  }
  const step = axis === "ratio" && wanted === "auto" && mixed ? stepsOf(result, drawn) : (): number => 1;
  return {
    axis,
    unit: (effect) => (axis === "standardErrors" ? (effect.standardError ?? Number.NaN) : 1 / step(effect)),
    name: (effect) => (step(effect) > 1 ? `${effect.name}, per ${tickLabel(step(effect))}` : effect.name),
    written: (effect, value) => (axis === "ratio" ? Math.exp(value * step(effect)) : value),
  };
}
