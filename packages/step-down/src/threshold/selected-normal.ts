import { ConvergenceError, findRoot, normalLogCdf, normalQuantileOfLog } from "@selinf/numerics";

/** In standard errors. */
const ROOT_TOLERANCE = 1e-13;
/** An equation that misses zero by less than this on the end of its bracket does so by rounding. */
const END_RESIDUAL = 1e-7;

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

/** X ~ N(t, 1) given |X| ≥ cutoff. Everything goes through logs, since the chance of selection underflows. */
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
    return Math.exp(normalLogCdf(-v) - this.logSelection(t));
  }

  /** The conditional mass below t − left and above t + right. */
  bothTails(left: number, right: number, t: number): number {
    const logSelection = this.logSelection(t);
    return Math.exp(normalLogCdf(-left) - logSelection) + Math.exp(normalLogCdf(-right) - logSelection);
  }

  /** The v whose {@link tail} is p. */
  cut(p: number, t: number): number {
    return -normalQuantileOfLog(Math.log(p) + this.logSelection(t));
  }

  /** The conditional maximum likelihood estimate at x ≥ cutoff: the t whose conditional mean is x. */
  likeliest(x: number): number {
    const c = this.cutoff;
    // E X − t = (φ(c − t) − φ(c + t)) / Q(t)
    const bias = (t: number): number =>
      (-Math.expm1(-2 * c * t) * Math.exp(-((c - t) ** 2) / 2 - this.logSelection(t))) / Math.sqrt(2 * Math.PI);
    return rootIn((t) => t - x + bias(t), 0, x);
  }
}
