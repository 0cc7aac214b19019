import { InputError } from "../errors.js";
import { checkProbability } from "./normal.js";

/** Holm and Bonferroni control the familywise error; the other two the false discovery rate. */
export type Adjustment = "holm" | "bonferroni" | "benjaminiHochberg" | "benjaminiYekutieli";

/** What a procedure multiplies the p-value of each rank by; rank 0 is the smallest of m. */
function factorsOf(adjustment: Adjustment, m: number): (rank: number) => number {
  if (adjustment === "bonferroni") return () => m;
  if (adjustment === "holm") return (rank) => m - rank;
  if (adjustment === "benjaminiHochberg") return (rank) => m / (rank + 1);
  if (adjustment !== "benjaminiYekutieli") {
    throw new InputError("invalidOption", `The adjustment "${adjustment}" is unknown.`, "adjustment");
  }
  let harmonic = 0;
  for (let i = 1; i <= m; i++) harmonic += 1 / i;
  return (rank) => (harmonic * m) / (rank + 1);
}

/** Scales each value by its rank's factor, then restores their order: upwards from the smallest, or down from the largest. */
function adjust(
  values: number[],
  adjustment: Adjustment,
  m: number,
  scaled: (value: number, factor: number) => number,
): number[] {
  const factorAt = factorsOf(adjustment, m);
  if (adjustment === "bonferroni") return values.map((value) => scaled(value, factorAt(0)));
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const levels = order.map((i, rank) => scaled(values[i], factorAt(rank)));
  if (adjustment === "holm") for (let k = 1; k < levels.length; k++) levels[k] = Math.max(levels[k], levels[k - 1]);
  else for (let k = levels.length - 2; k >= 0; k--) levels[k] = Math.min(levels[k], levels[k + 1]);
  const adjusted = values.slice();
  for (const [rank, i] of order.entries()) adjusted[i] = levels[rank];
  return adjusted;
}

/**
 * For each p-value, in the order given, the smallest level at which the procedure rejects it. `count` is the size of the
 * family where that is larger than the list; the others are taken to have p = 1.
 */
export function adjustPValues(
  pValues: ArrayLike<number>,
  adjustment: Adjustment,
  count: number = pValues.length,
): number[] {
  const p = Array.from(pValues);
  p.forEach(checkProbability);
  return adjust(p, adjustment, count, (value, factor) => Math.min(1, factor * value));
}

/** {@link adjustPValues} on natural logarithms, which do not underflow. */
export function adjustLogPValues(logPValues: ArrayLike<number>, adjustment: Adjustment): number[] {
  return adjust(Array.from(logPValues), adjustment, logPValues.length, (value, factor) =>
    Math.min(0, Math.log(factor) + value),
  );
}
