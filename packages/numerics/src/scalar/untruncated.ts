import { ConvergenceError } from "../errors.js";
import { checkLaw, type Law, logDensity, support, type Tails } from "./law.js";
import { checkProbability, normalQuantile } from "./normal.js";
import { solveIncreasing } from "./roots.js";
import { shapeOf } from "./shape.js";
import { logGamma } from "./special.js";
import { truncatedTails } from "./truncated.js";

/** On the scale of log x, so a relative error; the tails are about this accurate. */
const QUANTILE_TOLERANCE = 1e-14;
/** After a Newton step this small, the error is its square. */
const LAST_NEWTON_STEP = 1e-8;
const MAX_NEWTON_STEPS = 100;

/** The tails of a law at x, each to full relative accuracy. */
export function lawTails(law: Law, x: number): Tails {
  return truncatedTails(law, support(law), x);
}

/** The x with P(X ≤ x) = p. */
export function lawQuantile(law: Law, p: number): number {
  checkLaw(law);
  checkProbability(p);
  if (p === 0 || p === 1) return support(law)[0][p];
  if (law.family === "normal") return (law.mean ?? 0) + law.sd * normalQuantile(p);
  if (law.family === "t") return p === 0.5 ? 0 : Math.sign(p - 0.5) * upperTQuantile(law.df, Math.min(p, 1 - p));
  const [peak] = shapeOf(law).cuts;
  const excess = (logRatio: number): number => {
    const { logSf, logCdf } = lawTails(law, peak * Math.exp(logRatio));
    return logCdf - logSf - Math.log(p / (1 - p));
  };
  return peak * Math.exp(solveIncreasing(excess, 0, 0.5, QUANTILE_TOLERANCE));
}

/** Intervals for many effects ask for one quantile again and again. */
let remembered = { df: 0, tail: 0, value: 0 };

/** Newton's method on log sf against log x, which is concave, from the Cornish-Fisher start. */
function upperTQuantile(df: number, tail: number): number {
  if (remembered.df === df && remembered.tail === tail) return remembered.value;
  const law: Law = { family: "t", df };
  const z = -normalQuantile(tail);
  // Only the slope uses the constant; its limit serves where the difference of log gammas cancels.
  const logGammaRatio = df > 1e7 ? Math.log(df / 2) / 2 : logGamma((df + 1) / 2) - logGamma(df / 2);
  const logConstant = logGammaRatio - Math.log(df * Math.PI) / 2;
  let x = z + (z ** 3 + z) / (4 * df) + (5 * z ** 5 + 16 * z ** 3 + 3 * z) / (96 * df * df);
  for (let iteration = 0; x < Infinity; iteration++) {
    if (iteration === MAX_NEWTON_STEPS) throw new ConvergenceError(`No t quantile was found for ${tail} at ${df} df.`);
    const { logSf } = lawTails(law, x);
    // Where x² overflows, the tail is a pure power.
    const slope = x > 1e150 ? df : x * Math.exp(logConstant + logDensity(law, x) - logSf);
    const step = (logSf - Math.log(tail)) / slope;
    x *= Math.exp(step);
    if (Math.abs(step) < LAST_NEWTON_STEP || Math.abs(step * slope) < QUANTILE_TOLERANCE) break;
  }
  remembered = { df, tail, value: x };
  return x;
}
