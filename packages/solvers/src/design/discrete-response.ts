import type { Warning } from "@selinf/core";
import { median } from "@selinf/numerics";

/** Why a response cannot be normal: it takes two values, or it is made of small whole numbers. */
export type Discreteness = "binary" | "count";

/** Whole numbers that are mostly larger than this are as good as continuous, like weights in grams. */
const SMALL_COUNT = 30;

/** How a response is discrete, if it is. */
export function discretenessOf(y: Float64Array): Discreteness | undefined {
  const other = y.find((value) => value !== y[0]);
  if (other === undefined || y.length < 3) return undefined;
  if (y.every((value) => value === y[0] || value === other)) return "binary";
  if (!y.every((value) => Number.isInteger(value) && value >= 0)) return undefined;
  return y.includes(0) || median(y) <= SMALL_COUNT ? "count" : undefined;
}

const MESSAGES: Record<Discreteness, string> = {
  binary:
    "The response takes only two values, so its errors are neither normal nor of equal variance. The p-values and intervals are approximate, and poor if one value is rare. For a yes/no outcome use logisticLasso.",
  count:
    "The response holds only small whole numbers, as counts and ratings do, so its errors are not normal and their variance may grow with the mean. The p-values and intervals are approximate. For counts use poissonLasso.",
};

/** The warning for a discrete response, if there is one. */
export function discretenessWarnings(discrete: Discreteness | undefined): Warning[] {
  return discrete ? [{ code: "discreteResponse", message: MESSAGES[discrete] }] : [];
}

/** The warning that a linear method owes a yes/no or count response. A result that carries it is not exact. */
export function discreteResponseWarnings(y: Float64Array): Warning[] {
  return discretenessWarnings(discretenessOf(y));
}
