import { InputError, type Random } from "@selinf/core";
import { axpy, column, crossVector, dot, norm } from "@selinf/numerics";
import { type Design, usedColumns } from "@selinf/solvers";
import type { InitialFit } from "../common/initial-fit.js";
import { scaleBy } from "../common/scores.js";

/** A column with less than this share of its squared length outside the model adds nothing. */
const SPENT = 1e-10;
const DEFAULT_ETA = 0.05;
/** Gains this near are tied, and the lowest index wins. */
const TIE_SHARE = 1e-12;

/** The first `steps` columns of forward regression from the empty model, each lowering the RSS most. */
export function forwardRegression({ n, x, gram }: Design, y: Float64Array, steps: number): number[] {
  const cross = crossVector(x, y);
  const left = gram.diagonal.map((value) => n * value);
  const basis: Float64Array[] = [];
  const chosen: number[] = [];
  while (chosen.length < steps) {
    let [best, most] = [-1, -1];
    for (let j = 0; j < left.length; j++) {
      const gain = (cross[j] * cross[j]) / left[j];
      if (left[j] > SPENT * n * gram.diagonal[j] && gain > most * (1 + TIE_SHARE)) [best, most] = [j, gain];
    }
    if (best < 0) break;
    const unit = column(x, best).slice();
    for (let pass = 0; pass < 2; pass++) for (const earlier of basis) axpy(-dot(earlier, unit), earlier, unit);
    basis.push(scaleBy(unit, 1 / norm(unit)));
    const shares = crossVector(x, unit);
    axpy(-dot(unit, y), shares, cross);
    for (let j = 0; j < left.length; j++) left[j] -= shares[j] * shares[j];
    left[best] = 0;
    chosen.push(best);
  }
  return chosen;
}

/** Wang, Zhou, Tang and Song (2021), Algorithm 1: the lasso's columns, twice as many by forward regression, and random ones. */
export function expand(
  design: Design,
  { active, response }: InitialFit,
  eta: number | undefined,
  random: Random,
): { forward: number[]; expanded: number[]; isCut: boolean } {
  const { n } = design;
  const used = usedColumns(design);
  const p = used.length;
  const forward = forwardRegression(design, response.y, Math.min(2 * active.length, p));
  const taken = new Set(forward);
  const picks = random
    .permutation(p)
    .map((at) => used[at])
    .filter((j) => !taken.has(j))
    .slice(0, Math.max(0, Math.floor((eta ?? DEFAULT_ETA) * p + 0.5) - active.length));
  const whole = [...new Set([...active, ...forward, ...picks])];
  const isCut = eta === undefined && whole.length > n - 2;
  const expanded = isCut ? whole.slice(0, Math.max(active.length, n / 2)) : whole;
  if (expanded.length > n - 2) {
    const message = `The expanded model is too large: ${expanded.length} columns for ${n} rows. Use a smaller \`eta\`, or a larger \`initial.lambda\`.`;
    throw new InputError("expandedTooLarge", message, "eta");
  }
  return { forward: forward.filter((j) => expanded.includes(j)), expanded, isCut };
}
