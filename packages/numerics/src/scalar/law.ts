import { InputError } from "../errors.js";
import type { Interval } from "./intervals.js";

/** The distribution of a statistic before any truncation. */
export type Law =
  | {
      /** The normal law. */
      family: "normal";
      /** The standard deviation. */
      sd: number;
      /** The mean; in a slice, the null value. Default 0. */
      mean?: number;
    }
  | {
      /** Density proportional to r^(df − 1) exp(−(r − tilt)² / (2 scale²)) on r > 0. This is not the noncentral chi. */
      family: "chi";
      /** The degrees of freedom. */
      df: number;
      /** The noise level. Default 1. */
      scale?: number;
      /** The length of the mean along the observed direction. Default 0, which gives scale × chi. */
      tilt?: number;
    }
  | {
      /** Student's t. */
      family: "t";
      /** The degrees of freedom. */
      df: number;
    }
  | {
      /** Fisher's F. */
      family: "f";
      /** The degrees of freedom of the numerator. */
      df1: number;
      /** The degrees of freedom of the denominator. */
      df2: number;
    };

/** Both tails at a point, each to full relative accuracy. The logs stay finite where the tails underflow. */
export interface Tails {
  /** P(X > x). */
  sf: number;
  /** P(X ≤ x). */
  cdf: number;
  /** The natural log of `sf`. */
  logSf: number;
  /** The natural log of `cdf`. */
  logCdf: number;
}

/** The values that a law can take, as a set of intervals. */
export function support(law: Law): Interval[] {
  return [[law.family === "chi" || law.family === "f" ? 0 : -Infinity, Infinity]];
}

/** The log of a law's density at x, up to a constant that depends on the law alone. */
export function logDensity(law: Law, x: number): number {
  checkLaw(law);
  if (x < support(law)[0][0] || Math.abs(x) === Infinity) return -Infinity;
  switch (law.family) {
    case "normal":
      return -(((x - (law.mean ?? 0)) / law.sd) ** 2) / 2;
    case "chi":
      return logPower(x, law.df - 1) - ((x - (law.tilt ?? 0)) / (law.scale ?? 1)) ** 2 / 2;
    case "t":
      return (-(law.df + 1) / 2) * Math.log1p((x * x) / law.df);
    case "f":
      return logPower(x, law.df1 / 2 - 1) - ((law.df1 + law.df2) / 2) * Math.log1p((x * law.df1) / law.df2);
  }
}

function logPower(x: number, exponent: number): number {
  return exponent === 0 ? 0 : exponent * Math.log(x);
}

/** Throws unless the family is known and its parameters are in range. */
export function checkLaw(law: Law): void {
  switch (law.family) {
    case "normal":
      checkParameter("sd", law.sd, 0);
      checkParameter("mean", law.mean ?? 0, -Infinity);
      break;
    case "chi":
      checkParameter("df", law.df, 0);
      checkParameter("scale", law.scale ?? 1, 0);
      checkParameter("tilt", law.tilt ?? 0, -Infinity);
      break;
    case "t":
      checkParameter("df", law.df, 0);
      break;
    case "f":
      checkParameter("df1", law.df1, 0);
      checkParameter("df2", law.df2, 0);
      break;
    default: {
      const family = JSON.stringify((law as { family: unknown }).family);
      throw new InputError("invalidLaw", `The family ${family} is unknown: use "normal", "chi", "t" or "f".`, "family");
    }
  }
}

export function checkParameter(name: string, value: number, above: number): void {
  if (Number.isFinite(value) && value > above) return;
  const range = above === 0 ? " above 0" : "";
  throw new InputError("invalidLaw", `The law's \`${name}\` must be a finite number${range}, but is ${value}.`, name);
}

/** The tails whose ratio sf / cdf has the given log. */
export function tailsFromOdds(logOdds: number): Tails {
  const soft = Math.log1p(Math.exp(-Math.abs(logOdds)));
  const logSf = Math.min(logOdds, 0) - soft;
  const logCdf = Math.min(-logOdds, 0) - soft;
  return { sf: Math.exp(logSf), cdf: Math.exp(logCdf), logSf, logCdf };
}
