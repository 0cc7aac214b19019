import type { Interval } from "@selinf/numerics";

/** A path of responses y(t) = Σ vectors[i] tⁱ / weight(t), which passes through the observed response at t = 0. */
export interface Curve {
  /** The coefficients of the numerator, from the observed response upwards. */
  vectors: Float64Array[];
  /** The coefficients of the denominator, a positive polynomial: [1] for a line. */
  weight: number[];
  /** The range of t. */
  domain: Interval;
  /** The statistic at t, which increases with t. */
  statisticAt(t: number): number;
}

/** The line response + t × direction, on which the statistic is observed + t and stays above `floor`. */
export function straightLine(
  response: Float64Array,
  direction: Float64Array,
  observed: number,
  floor = -Infinity,
): Curve {
  const start = floor - observed;
  return {
    vectors: [response, direction],
    weight: [1],
    domain: [start, Infinity],
    statisticAt: (t: number): number => (t === start ? floor : observed + t),
  };
}

/**
 * The quarter circle on which only the F statistic moves (Loftus and Taylor 2015, section 4). `tested` is the
 * projection of the response on the tested space and `residual` the model's residual; F is (df2/df1) tan²(angle).
 * The parameter is the tangent of half the change in angle, so a quadratic event becomes a real quartic.
 */
export function fCurve(
  response: Float64Array,
  tested: Float64Array,
  residual: Float64Array,
  df1: number,
  df2: number,
): Curve {
  const lengthOf = (vector: Float64Array): number => Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0));
  const [numerator, denominator] = [lengthOf(tested), lengthOf(residual)];
  const radius = Math.hypot(numerator, denominator);
  const ratio = numerator / denominator;
  const domain: Interval = [-numerator / (radius + denominator), denominator / (radius + numerator)];
  return {
    vectors: [
      response,
      tested.map((value, i) => 2 * (value / ratio - residual[i] * ratio)),
      response.map((value, i) => value - 2 * (tested[i] + residual[i])),
    ],
    weight: [1, 0, 1],
    domain,
    statisticAt(t: number): number {
      if (t <= domain[0]) return 0;
      if (t >= domain[1]) return Infinity;
      return (df2 / df1) * ((ratio * (1 - t * t) + 2 * t) / (1 - t * t - 2 * t * ratio)) ** 2;
    },
  };
}
