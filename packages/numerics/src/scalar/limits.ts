import { InputError } from "../errors.js";
import type { Interval } from "./intervals.js";
import type { Law, Tails } from "./law.js";
import { roughNormalQuantile } from "./normal.js";
import { solveIncreasing } from "./roots.js";
import { shapeFamily } from "./shape.js";
import { checkTruncation, splitRegion, truncatedOdds } from "./truncated.js";

/** In standard deviations. The odds carry rounding errors of about this size. */
const LIMIT_TOLERANCE = 1e-13;

/**
 * The mean (normal) or tilt (chi) at which the truncated law has P(X > x) = tail; the law's own is ignored.
 * A tail of alpha/2 gives the lower confidence limit, 1/2 the median-unbiased estimate and 1 − alpha/2 the upper limit.
 * The limit is infinite only if the whole region lies on one side of x.
 */
export function truncatedLimit(law: Law, region: readonly Interval[], x: number, tail: number): number {
  checkTruncation(law, region, x);
  const target = logOddsOf(tail);
  if (law.family !== "normal" && law.family !== "chi")
    throw new InputError("invalidLaw", `The ${law.family} law has no mean or tilt to solve for.`, "family");
  const parts = splitRegion(region, x);
  if (parts.below.length === 0) return -Infinity;
  if (parts.above.length === 0) return Infinity;
  const sd = law.family === "normal" ? law.sd : (law.scale ?? 1);
  const shapeAt = shapeFamily(law);
  return solveFromGuess((parameter) => truncatedOdds(shapeAt(parameter), parts) - target, x, sd, tail);
}

/** Starts from the limit that the untruncated normal would have. */
function solveFromGuess(excess: (parameter: number) => number, estimate: number, scale: number, tail: number): number {
  const guess = tail === 0.5 ? estimate : estimate + scale * roughNormalQuantile(tail);
  return solveIncreasing(excess, guess, scale / 4, LIMIT_TOLERANCE * scale);
}

/**
 * The parameter at which a pivot's `sf`, increasing in the parameter, equals tail; ±Infinity if it never does.
 * `start` is the plain estimate and `scale` about its standard error.
 */
export function pivotLimit(pivot: (parameter: number) => Tails, start: number, scale: number, tail: number): number {
  const target = logOddsOf(tail);
  if (!(Number.isFinite(start) && Number.isFinite(scale) && scale > 0))
    throw new InputError(
      "outOfRange",
      `\`start\` must be finite and \`scale\` above 0, but they are ${start}, ${scale}.`,
    );
  const excess = (parameter: number): number => {
    const { logSf, logCdf } = pivot(parameter);
    return logSf - logCdf - target;
  };
  return solveFromGuess(excess, start, scale, tail);
}

function logOddsOf(tail: number): number {
  if (!(tail > 0 && tail < 1))
    throw new InputError("outOfRange", `\`tail\` must lie strictly between 0 and 1, but is ${tail}.`, "tail");
  return Math.log(tail / (1 - tail));
}
