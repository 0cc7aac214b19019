import { ConvergenceError } from "../errors.js";

/** Two points, and the values of a function there, which differ in sign or include a zero. */
export interface Bracket {
  /** The lower point. */
  lower: number;
  /** The upper point. */
  upper: number;
  /** The function at the lower point. */
  atLower: number;
  /** The function at the upper point. */
  atUpper: number;
}

/** Bisection alone separates any two doubles in about 2,100 steps. */
const MAX_ITERATIONS = 5000;
/** Beyond this many first steps, squares in the function searched would overflow. */
const FARTHEST = 1e150;

/**
 * A zero of f between two points at which its signs differ, by Brent's (1973) method. f may be infinite.
 * The error is at most `tolerance` (default 0) plus a few rounding errors of the root.
 */
export function findRoot(f: (x: number) => number, lower: number, upper: number, tolerance = 0): number {
  return refineRoot(f, { lower, upper, atLower: evaluate(f, lower), atUpper: evaluate(f, upper) }, tolerance);
}

/**
 * Brackets the zero of an increasing f by moving step, 4 step, 16 step, … from start. If f keeps its sign for 1e150
 * steps, it returns the infinity on whose side the zero would lie.
 */
export function bracketRoot(f: (x: number) => number, start: number, step: number): Bracket | number {
  let near = start;
  let atNear = evaluate(f, near);
  if (atNear === 0) return { lower: start, upper: start, atLower: 0, atUpper: 0 };
  const direction = atNear < 0 ? 1 : -1;
  // Past 1e16 steps a crossing is unlikely, so the search speeds up.
  for (let reach = 1; reach < FARTHEST; reach *= reach < 1e16 ? 4 : 1e8) {
    const far = start + direction * reach * step;
    if (!Number.isFinite(far)) break;
    const atFar = evaluate(f, far);
    if (direction * atFar >= 0)
      return direction > 0
        ? { lower: near, upper: far, atLower: atNear, atUpper: atFar }
        : { lower: far, upper: near, atLower: atFar, atUpper: atNear };
    near = far;
    atNear = atFar;
  }
  return direction * Infinity;
}

/** The zero of an increasing f, or ±Infinity if it has none: it is bracketed from `start`, then found as by {@link findRoot}. */
export function solveIncreasing(f: (x: number) => number, start: number, step: number, tolerance = 0): number {
  const bracket = bracketRoot(f, start, step);
  return typeof bracket === "number" ? bracket : refineRoot(f, bracket, tolerance);
}

function evaluate(f: (x: number) => number, x: number): number {
  const value = f(x);
  if (Number.isNaN(value)) throw new ConvergenceError(`The root search met a function that is NaN at ${x}.`);
  return value;
}

function refineRoot(f: (x: number) => number, bracket: Bracket, tolerance: number): number {
  // b is the best point, a the one before it, and c lies across the root from b.
  let { lower: a, upper: b, atLower: fa, atUpper: fb } = bracket;
  if (Math.sign(fa) * Math.sign(fb) > 0)
    throw new ConvergenceError(`The root search needs a change of sign, but f(${a}) = ${fa} and f(${b}) = ${fb}.`);
  let c = a;
  let fc = fa;
  let step = b - a;
  let olderStep = step;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    if (Math.abs(fc) < Math.abs(fb)) {
      a = b;
      fa = fb;
      b = c;
      fb = fc;
      c = a;
      fc = fa;
    }
    const slack = 2 * Number.EPSILON * Math.abs(b) + tolerance / 2 + Number.MIN_VALUE;
    const half = (c - b) / 2;
    if (fb === 0 || Math.abs(half) <= slack) return b;
    const worthTrying = Math.abs(olderStep) >= slack && Math.abs(fa) > Math.abs(fb) && Number.isFinite(fa - fc);
    const proposal = worthTrying ? interpolate(a - b, c - b, fa, fb, fc) : Number.NaN;
    const accepted = proposal / half >= 0 && proposal / half < 1.5 && Math.abs(proposal) < Math.abs(olderStep) / 2;
    olderStep = accepted ? step : half;
    step = accepted ? proposal : half;
    a = b;
    fa = fb;
    b += Math.abs(step) > slack ? step : Math.sign(half) * slack;
    fb = evaluate(f, b);
    if (fb > 0 === fc > 0) {
      c = a;
      fc = fa;
      step = olderStep = b - a;
    }
  }
  throw new ConvergenceError(`The root search did not converge between ${bracket.lower} and ${bracket.upper}.`);
}

/** The step from b to the zero of the secant, or of the inverse parabola when three points differ. */
function interpolate(toA: number, toC: number, fa: number, fb: number, fc: number): number {
  if (toA === toC) return toA * (fb / (fb - fa));
  return toA * (fb / (fa - fb)) * (fc / (fa - fc)) + toC * (fb / (fc - fb)) * (fa / (fc - fa));
}
