import { findRoot, type Interval, truncatedTails, unionOf } from "@selinf/numerics";
import { type Coefficient, truncatedT } from "./t-test.js";

/** The scan, in units of the coefficient's standard error times √df: dense in angle, and dense in t up to this size. */
const MAX_ANGLE = 1.5;
const ANGLE_POINTS = 800;
const MAX_T = 12;
const T_POINTS = 400;
/** Then geometric. The pivot nears its limit like 1/distance, so the last point stands for infinity. */
const FAR_RATIO = 1.15;
const FARTHEST = 1e10;

function evenlySpaced(reach: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => reach * ((2 * i) / (count - 1) - 1));
}

function scanPoints(df: number): number[] {
  const points = [
    ...evenlySpaced(MAX_ANGLE, ANGLE_POINTS).map(Math.tan),
    ...evenlySpaced(MAX_T / Math.sqrt(df), T_POINTS),
  ];
  for (let far = 1; far < FARTHEST; far *= FAR_RATIO) points.push(-far, far);
  return points.sort((a, b) => a - b);
}

/**
 * The values of a coefficient that its exact test accepts. The region changes with the value, so the pivot is not
 * monotone and need not tend to 0 or 1: every crossing of either level is found by a scan, then refined.
 */
export function confidenceSet(coefficient: Coefficient, alpha: number): Interval[] {
  const { model, position, loadings } = coefficient;
  const valueAt = (point: number): number => model.coefficients[position] + point * loadings[position] * model.spread;
  const logOdds = (point: number): number => {
    const { statistic, region } = truncatedT(coefficient, valueAt(point));
    const { logSf, logCdf } = truncatedTails({ family: "t", df: model.df }, region, statistic);
    return logSf - logCdf;
  };
  const bound = Math.log(2 / alpha - 1);
  const points = scanPoints(model.df);
  const odds = points.map(logOdds);
  const ends = Math.abs(odds[0]) < bound ? [-Infinity] : [];
  for (let i = 1; i < points.length; i++) {
    const crossed = [-bound, bound].filter((level) => odds[i - 1] < level !== odds[i] < level);
    const roots = crossed.map((level) => findRoot((point) => logOdds(point) - level, points[i - 1], points[i]));
    ends.push(...roots.sort((a, b) => a - b).map(valueAt));
  }
  if (ends.length % 2 === 1) ends.push(Infinity);
  return unionOf(Array.from({ length: ends.length / 2 }, (_, i): Interval => [ends[2 * i], ends[2 * i + 1]]));
}
