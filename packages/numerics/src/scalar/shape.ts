import { betaTailRatio } from "./beta-tail-ratio.js";
import type { Law } from "./law.js";
import { millsRatio } from "./mills-ratio.js";
import { integrate } from "./quadrature.js";

/** A density described by ratios alone, so that nothing underflows and no normalising constant is needed. */
export interface Shape {
  /** Increasing points between which the density is monotone. */
  readonly cuts: readonly number[];
  /** Whether the density falls from lower to upper, two points that no cut separates. */
  falls(lower: number, upper: number): boolean;
  /** log density(b) − log density(a), without forming either term. */
  logRatio(a: number, b: number): number;
  /** The mass between the anchor and the other end of a monotone piece, over the density at the anchor. */
  scaledMass(anchor: number, end: number): number;
}

/** Below this fall of the log density, a difference of Mills' ratios cancels and quadrature takes over. */
const NARROW_DROP = 0.5;
/** exp(−45) is below rounding error. */
const NEGLIGIBLE_DROP = 45;
/** 16 Gauss-Legendre nodes integrate a fall of 8 in the log density to rounding error. */
const PANEL_DROP = 8;
/** The continued fraction of the t law loses about df roundings, so beyond this quadrature takes over. */
const MAX_FRACTION_DF = 1000;

/** The shape of a law that has been checked. */
export function shapeOf(law: Law): Shape {
  switch (law.family) {
    case "normal":
      return new NormalShape(law.mean ?? 0, law.sd);
    case "chi":
      return chiShape(law.df, law.scale ?? 1, law.tilt ?? 0);
    case "t":
      return tShape(law.df);
    case "f":
      return logScaleShape([1], 1, (a, d) => betaChange(law.df1 / 2, law.df2 / 2, (a * law.df1) / law.df2, d));
  }
}

/** The shape as a function of the mean or tilt. A search calls it often, so a normal one is moved, not made anew. */
export function shapeFamily(law: Extract<Law, { family: "normal" | "chi" }>): (parameter: number) => Shape {
  if (law.family === "chi") return (tilt) => chiShape(law.df, law.scale ?? 1, tilt);
  const shape = new NormalShape(0, law.sd);
  return (mean) => shape.movedTo(mean);
}

class NormalShape implements Shape {
  readonly cuts: number[];
  private mean: number;
  private readonly sd: number;

  constructor(mean: number, sd: number) {
    this.cuts = [mean];
    this.mean = mean;
    this.sd = sd;
  }

  movedTo(mean: number): this {
    this.mean = this.cuts[0] = mean;
    return this;
  }

  falls(lower: number): boolean {
    return lower >= this.mean;
  }

  logRatio(a: number, b: number): number {
    // The rounding error of a + b (two-sum) matters once 2 × mean has cancelled the rest.
    const sum = a + b;
    const part = sum - a;
    const error = a - (sum - part) + (b - part);
    return (-((b - a) / this.sd) * ((sum - 2 * this.mean + error) / this.sd)) / 2;
  }

  scaledMass(anchor: number, end: number): number {
    const z = Math.abs(anchor - this.mean) / this.sd;
    const width = Math.abs(end - anchor) / this.sd;
    const drop = width * (z + width / 2);
    if (drop > NEGLIGIBLE_DROP) return millsRatio(z);
    if (drop > NARROW_DROP) return millsRatio(z) - Math.exp(-drop) * millsRatio(z + width);
    return narrowNormalMass(z, width);
  }
}

function narrowNormalMass(z: number, width: number): number {
  return integrate((d) => Math.exp(-d * (z + d / 2)), 0, width, 8);
}

function chiShape(df: number, scale: number, tilt: number): Shape {
  const t = tilt / scale;
  const root = Math.hypot(t, 2 * Math.sqrt(df));
  const peak = scale * (t < 0 ? (2 * df) / (root - t) : (t + root) / 2);
  return logScaleShape([peak], peak, (a, d) => {
    const move = (a / scale) * Math.expm1(d);
    return df * d - move * ((a - tilt) / scale + move / 2);
  });
}

/** Student's t. Intervals for an unknown variance search it often, so wide pieces skip the quadrature. */
function tShape(df: number): Shape {
  const shape = logScaleShape([-1, 0, 1], 1, (a, d) => betaChange(0.5, df / 2, (a * a) / df, 2 * d));
  if (df > MAX_FRACTION_DF) return shape;
  const tailRatio = (t: number, outwards: boolean): number =>
    (outwards
      ? betaTailRatio(df / 2, 0.5, 1 / (1 + (t * t) / df))
      : betaTailRatio(0.5, df / 2, 1 / (1 + df / (t * t)))) / 2;
  return {
    ...shape,
    scaledMass(anchor: number, end: number): number {
      const drop = end === 0 || Math.abs(end) === Infinity ? Infinity : -shape.logRatio(anchor, end);
      if (!(drop > NARROW_DROP)) return shape.scaledMass(anchor, end);
      const outwards = Math.abs(end) > Math.abs(anchor);
      const beyond = drop > NEGLIGIBLE_DROP ? 0 : Math.exp(-drop) * tailRatio(end, outwards);
      return tailRatio(anchor, outwards) - beyond;
    },
  };
}

/** The change of log(v^p / (1 + v)^(p + q)) when v is multiplied by exp(d). */
function betaChange(p: number, q: number, v: number, d: number): number {
  if (v > 1) return betaChange(q, p, 1 / v, -d);
  // Where exp(d) overflows, 1 + v exp(d) is v exp(d).
  if (d > 700) return p * d - (p + q) * (d + Math.log((Math.exp(-d) + v) / (1 + v)));
  return p * d - (p + q) * Math.log1p((Math.expm1(d) * v) / (1 + v));
}

/**
 * A law on the scale u = log|x|, where its density is g(x) = |x| f(x): poles at 0 vanish and polynomial tails become
 * exponential. `change(a, d)` is log g(a exp(d)) − log g(a), and g is largest at |x| = peak.
 */
function logScaleShape(cuts: number[], peak: number, change: (a: number, d: number) => number): Shape {
  return {
    cuts,
    falls: (lower, upper) => (lower >= 0 ? lower >= peak : upper > -peak),
    logRatio: (a, b) => change(Math.abs(a), logDistance(Math.abs(a), Math.abs(b))),
    scaledMass: (anchor, end) => {
      const from = Math.abs(anchor);
      const distance = logDistance(from, Math.abs(end));
      const direction = Math.sign(distance);
      return integrateDecay((d) => change(from, direction * d), Math.abs(distance));
    },
  };
}

function logDistance(a: number, b: number): number {
  return a / 2 < b && b < 2 * a ? Math.log1p((b - a) / a) : Math.log(b / a);
}

/** The integral of exp(h) from 0 to length, for h that falls from h(0) = 0. Panels widen as their share shrinks. */
function integrateDecay(h: (d: number) => number, length: number): number {
  const density = (d: number): number => Math.exp(h(d));
  let sum = 0;
  for (let at = 0, width = 0.5, level = 0; at < length && level > -NEGLIGIBLE_DROP; at += width) {
    width = Math.min(2 * width, 1 - level / 4, length - at);
    let next = h(at + width);
    while (level - next > PANEL_DROP) {
      width /= 2;
      next = h(at + width);
    }
    if (at + width === at) break;
    sum += integrate(density, at, at + width);
    level = next;
  }
  return sum;
}
