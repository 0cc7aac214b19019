import {
  ConvergenceError,
  findRoot,
  normalCdf,
  normalDensity,
  normalLogCdf,
  normalQuantileOfLog,
} from "@selinf/numerics";

/** In standard errors. */
const ROOT_TOLERANCE = 1e-13;
/** An equation that misses zero by less than this on the end of its bracket does so by rounding. */
const END_RESIDUAL = 1e-7;
/** Below this cutoff the chance of selection is far from underflow, and the slower logs are not needed. */
const PLAIN_CUTOFF = 20;

/** The one root between two points. It may sit on an end, where rounding can give both ends the same sign. */
export function rootIn(f: (t: number) => number, lower: number, upper: number): number {
  const atLower = f(lower);
  const atUpper = f(upper);
  if (Math.sign(atLower) !== Math.sign(atUpper))
    return findRoot((t) => (t === lower ? atLower : t === upper ? atUpper : f(t)), lower, upper, ROOT_TOLERANCE);
  if (Math.min(Math.abs(atLower), Math.abs(atUpper)) < END_RESIDUAL)
    return Math.abs(atLower) <= Math.abs(atUpper) ? lower : upper;
  throw new ConvergenceError(
    `An interval end was not found between ${lower} and ${upper} standard errors. Try the \`intervalType\` "equalTailed".`,
  );
}

/** X ~ N(t, 1) given |X| ≥ cutoff. */
export class SelectedNormal {
  readonly cutoff: number;

  constructor(cutoff: number) {
    this.cutoff = cutoff;
  }

  /** log Q(t), where Q(t) = P(|X| ≥ cutoff). */
  logSelection(t: number): number {
    const near = normalLogCdf(Math.abs(t) - this.cutoff);
    return near + Math.log1p(Math.exp(normalLogCdf(-Math.abs(t) - this.cutoff) - near));
  }

  /** P(Z > v) / Q(t): the conditional mass more than v beyond t, on one side. */
  tail(v: number, t: number): number {
    return this.bothTails(Infinity, v, t);
  }

  /** The conditional mass below t − left and above t + right. */
  bothTails(left: number, right: number, t: number): number {
    if (this.cutoff < PLAIN_CUTOFF) return (normalCdf(-left) + normalCdf(-right)) / this.selection(t);
    const logSelection = this.logSelection(t);
    return Math.exp(normalLogCdf(-left) - logSelection) + Math.exp(normalLogCdf(-right) - logSelection);
  }

  private selection(t: number): number {
    return normalCdf(t - this.cutoff) + normalCdf(-t - this.cutoff);
  }

  /** The v whose {@link tail} is p. */
  cut(p: number, t: number): number {
    return -normalQuantileOfLog(Math.log(p) + this.logSelection(t));
  }

  /** The conditional maximum likelihood estimate at x ≥ cutoff: the t whose conditional mean is x. */
  likeliest(x: number): number {
    return rootIn((t) => t - x + this.bias(t), 0, x);
  }

  /** E X − t = (φ(cutoff − t) − φ(cutoff + t)) / Q(t), for t ≥ 0. */
  private bias(t: number): number {
    const c = this.cutoff;
    if (c < PLAIN_CUTOFF) return (normalDensity(c - t) - normalDensity(c + t)) / this.selection(t);
    return -Math.expm1(-2 * c * t) * Math.exp(-((c - t) ** 2) / 2 - this.logSelection(t)) * normalDensity(0);
  }
}
