import type { Alternative, CurveFigure, Effect, Interval, Warning } from "@selinf/core";
import type { PValueCurve } from "./curve.js";
import { outwardRuns, pValueOf } from "./steps.js";

function confidenceSet(curve: PValueCurve, side: Alternative, alpha: number): Interval[] {
  const { confidence, parameters, pGreater, pLess, retained } = curve;
  if (confidence === "wholeLine") return retained[side];
  const points = parameters.map((tau, k) => ({ from: tau, to: tau, greater: pGreater[k], less: pLess[k] }));
  return outwardRuns(points, side, alpha);
}

function warningsOf(set: Interval[], { confidence, crossings, estimate }: PValueCurve): Warning[] {
  const warnings: Warning[] = [];
  const unbounded = !set.flat().every(Number.isFinite);
  const fewAssignments =
    "Far from the estimate, too few assignments may lead to the same decisions for anything to be rejected.";
  if (unbounded && confidence === "grid")
    warnings.push({
      code: "openGrid",
      message: `The confidence set reaches an end of the grid, so no bound is given there. ${fewAssignments}`,
    });
  else if (unbounded)
    warnings.push({ code: "unbounded", message: `The confidence set is unbounded. ${fewAssignments}` });
  if (set.length === 0)
    warnings.push({
      code: "emptySet",
      message: "Every effect size that was tried is rejected. Try a wider or finer `grid`.",
    });
  if (estimate === undefined)
    warnings.push({
      code: "noEstimate",
      message: "The p-value curve does not rise from below 1/2 to above it, so there is no Hodges-Lehmann estimate.",
    });
  else if (crossings.length > 1)
    warnings.push({
      code: "severalCrossings",
      message: `The p-value curve crosses 1/2 ${crossings.length} times; the estimate is midway between the outermost.`,
    });
  return warnings;
}

/** What a curve adds to a result. */
export function reportCurve(
  curve: PValueCurve,
  alternative: Alternative,
  alpha: number,
): { fields: Partial<Effect>; warnings: Warning[]; figure: CurveFigure } {
  const set = confidenceSet(curve, "twoSided", alpha);
  const fields: Partial<Effect> = { adjustedEstimate: curve.estimate, confidenceSet: set, invertsTest: false };
  if (set.length > 0) fields.interval = [set[0][0], set[set.length - 1][1]];
  if (alternative === "greater") fields.lowerBound = confidenceSet(curve, "greater", alpha)[0]?.[0];
  const pValues = curve.pGreater.map((greater, k) => pValueOf({ greater, less: curve.pLess[k] }, alternative));
  return {
    fields,
    warnings: warningsOf(set, curve),
    figure: { kind: "pValueCurve", parameters: curve.parameters, pValues },
  };
}
