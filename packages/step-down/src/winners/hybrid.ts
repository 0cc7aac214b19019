import {
  type Interval,
  intersect,
  normalCdf,
  normalLogCdf,
  normalQuantile,
  type Tails,
  truncatedTails,
} from "@selinf/numerics";

/** Below this, 1 − (1 − q)^m is m q to rounding, and its logarithm does not underflow. */
const FAR_OUT = 1e-290;

function tailsOf(sf: number, cdf: number): Tails {
  return { sf, cdf, logSf: Math.log(sf), logCdf: Math.log(cdf) };
}

/**
 * The hybrid pivot of Andrews, Kitagawa and McCloskey (2024), among m estimates. All lie within c standard errors of their
 * means with the chance 1 − level, under any correlation (Šidák). Inside that window the pivot is the conditional one, cut
 * to the window; outside, it is the simultaneous tail. The two meet, so it is continuous and monotone.
 */
export function hybridPivot(
  observed: number,
  sd: number,
  m: number,
  level: number,
): (mean: number, region: Interval[]) => Tails {
  const reach = -normalQuantile(-Math.expm1(Math.log1p(-level) / m) / 2);
  return (mean, region): Tails => {
    const z = (observed - mean) / sd;
    const window: Interval = [mean - reach * sd, mean + reach * sd];
    if (window[0] < observed && observed < window[1]) {
      const { sf, cdf } = truncatedTails({ family: "normal", sd, mean }, intersect(region, [window]), observed);
      return tailsOf(level / 2 + (1 - level) * sf, level / 2 + (1 - level) * cdf);
    }
    const single = normalCdf(-Math.abs(z));
    const small = -Math.expm1(m * Math.log1p(-2 * single)) / 2;
    const logSmall = single < FAR_OUT ? Math.log(m) + normalLogCdf(-Math.abs(z)) : Math.log(small);
    const [large, logLarge] = [1 - small, Math.log1p(-small)];
    return z > 0
      ? { sf: small, cdf: large, logSf: logSmall, logCdf: logLarge }
      : { sf: large, cdf: small, logSf: logLarge, logCdf: logSmall };
  };
}
