import { ConvergenceError } from "../errors.js";

/** A local minimum of a function of one variable. */
export interface Minimum {
  /** Where it lies. */
  x: number;
  /** The function there. */
  value: number;
}

/** (3 − √5)/2, the golden section. */
const GOLDEN = 0.3819660112501051;
/** √ε: nearer than this, a smooth function is flat to rounding error around its minimum. */
const RESOLUTION = 1.5e-8;
const MAX_ITERATIONS = 2000;

/**
 * A local minimum of f between lower and upper, by Brent's (1973) method. The ends themselves are not evaluated.
 * x is found to about 3e-8 |x| + `tolerance`, which defaults to 1e-10 of the range.
 */
export function minimize(
  f: (x: number) => number,
  lower: number,
  upper: number,
  tolerance: number = 1e-10 * (upper - lower),
): Minimum {
  const at = (x: number): Minimum => {
    const value = f(x);
    if (Number.isNaN(value)) throw new ConvergenceError(`The search for a minimum met a function that is NaN at ${x}.`);
    return { x, value };
  };
  let [left, right] = [lower, upper];
  let best = at(left + GOLDEN * (right - left));
  let [second, third] = [best, best];
  let [step, olderStep] = [0, 0];
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const slack = RESOLUTION * Math.abs(best.x) + tolerance / 2;
    if (Math.max(best.x - left, right - best.x) <= 2 * slack) return best;
    const largerSide = best.x < (left + right) / 2 ? right - best.x : left - best.x;
    const proposal = Math.abs(olderStep) > slack ? stepToVertex(best, second, third) : Number.NaN;
    const target = best.x + proposal;
    if (Math.abs(proposal) < Math.abs(olderStep) / 2 && target > left && target < right) {
      olderStep = step;
      step = Math.min(target - left, right - target) < 2 * slack ? Math.sign(largerSide) * slack : proposal;
    } else {
      olderStep = largerSide;
      step = GOLDEN * largerSide;
    }
    const trial = at(best.x + (Math.abs(step) >= slack ? step : Math.sign(step || largerSide) * slack));
    const [winner, loser] = trial.value <= best.value ? [trial, best] : [best, trial];
    if (loser.x < winner.x) left = loser.x;
    else right = loser.x;
    if (winner === trial) [best, second, third] = [trial, best, second];
    else if (trial.value <= second.value || second === best) [second, third] = [trial, second];
    else if (trial.value <= third.value || third === best || third === second) third = trial;
  }
  throw new ConvergenceError(`The search for a minimum did not converge between ${lower} and ${upper}.`);
}

/** From the first point to the vertex of the parabola through all three. */
function stepToVertex(a: Minimum, b: Minimum, c: Minimum): number {
  const r = (a.x - b.x) * (a.value - c.value);
  const q = (a.x - c.x) * (a.value - b.value);
  return ((a.x - c.x) * q - (a.x - b.x) * r) / (2 * (r - q));
}
