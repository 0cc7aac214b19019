import { formatNumber, type Warning } from "@selinf/core";
import { column, crossProduct, crossVector, dot, multiplyVector, normalQuantile } from "@selinf/numerics";
import { type Design, listColumns, usedColumns } from "@selinf/solvers";
import type { Hypothesis } from "./hypothesis.js";
import { scaledWeights } from "./model.js";
import type { OrdinaryTest } from "./ordinary.js";
import { type FinalFit, type HypothesisTests, informationOf } from "./statistics.js";

/**
 * If fitting a column would multiply an estimate's variance by v, leaving it out moves the test's z by √(v − 1) times
 * that column's own true z. From v = 2, an effect that is too weak to select shifts the test by its whole size.
 */
const RISKY_INFLATION = 2;
/** The chance that columns which inflate by less than that are warned of all the same. */
const WARNING_LEVEL = 0.05;
/** What rounding leaves of a column that lies in the span of the fit. */
const IN_SPAN = 1e-9;
const MAX_NAMED = 3;

function weightedSquares(values: Float64Array, weights: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += weights[i] * values[i] * values[i];
  return total;
}

/**
 * For each column outside the fit, the most by which adding it would multiply the variance of an equation's estimate:
 * 1 + (a'x)²/(a'Wa × r'Wr), where the estimate is a'y to first order, and r is what the fit's columns leave of x.
 */
function inflations(design: Design, hypothesis: Hypothesis, fit: FinalFit): [column: number, inflation: number][] {
  const { variances } = fit.point;
  const { x, factor } = informationOf(design, fit);
  const weighted = { ...x, data: x.data.map((value, at) => value * variances[at % design.n]) };
  const weights = scaledWeights(hypothesis, design);
  const equations = Array.from({ length: weights.columns }, (_, k) => {
    const contrast = new Float64Array(factor.size);
    contrast.set(column(weights, k), Number(design.intercept));
    const solved = factor.solve(contrast);
    return { variance: dot(contrast, solved), overlaps: crossVector(design.x, multiplyVector(weighted, solved)) };
  });
  const cross = crossProduct(weighted, design.x);
  const dropped = usedColumns(design).filter((j) => !fit.columns.includes(j));
  return dropped.map((j): [number, number] => {
    const whole = weightedSquares(column(design.x, j), variances);
    const inside = factor.solveLower(column(cross, j));
    const left = whole - dot(inside, inside);
    if (left <= IN_SPAN * whole) return [j, 1];
    return [j, 1 + Math.max(...equations.map(({ variance, overlaps }) => overlaps[j] ** 2 / (variance * left)))];
  });
}

/** Whether `count` columns, fitted with `df` degrees of freedom, inflate by more than the risky factor beyond chance. */
function isRisky(inflation: number, count: number, df: number, level: number): boolean {
  // Unrelated columns inflate by df/(df − count). The log of what remains has variance 4R²/df, plus that of the chance part.
  const left = df - count;
  if (left < 1) return false;
  const error = Math.sqrt((4 * (1 - 1 / RISKY_INFLATION)) / df + (2 * count) / (df * left));
  return Math.log((inflation * left) / df / RISKY_INFLATION) > -normalQuantile(level) * error;
}

/** Warns if the estimate owes its precision to leaving out columns that are correlated with the tested ones. */
export function droppedColumnWarnings(
  design: Design,
  hypothesis: Hypothesis,
  fit: FinalFit,
  tests: HypothesisTests,
  ordinary?: OrdinaryTest,
): Warning[] {
  const ranked = inflations(design, hypothesis, fit).sort((a, b) => b[1] - a[1]);
  if (ranked.length === 0) return [];
  const df = design.n - fit.columns.length - Number(design.intercept);
  const largest = ranked[0][1];
  const varianceOf = ({ covariance, dispersion }: OrdinaryTest | HypothesisTests, k: number): number =>
    covariance[k][k] / dispersion;
  const joint = ordinary
    ? Math.max(...tests.estimate.map((_, k) => varianceOf(ordinary, k) / varianceOf(tests, k)))
    : 1;
  const risky =
    isRisky(largest, 1, df, WARNING_LEVEL / ranked.length) ||
    (ordinary !== undefined && isRisky(joint, df - ordinary.residualDf, df, WARNING_LEVEL));
  if (!risky) return [];
  const nearest = ranked.slice(0, MAX_NAMED).filter(([, inflation]) => inflation - 1 >= (largest - 1) / 4);
  const names = listColumns(
    design,
    nearest.map(([j]) => j),
  );
  const remedy = ordinary
    ? "The ordinary test on all columns, shown beside this one, does not rest on that; `lambda` 0 gives its table."
    : "debiasedLasso allows for such columns.";
  const message = `What is tested is strongly correlated with columns that the penalty dropped, above all ${names}: fitting them would multiply the standard error by ${formatNumber(Math.sqrt(Math.max(joint, largest)), 2)}. A weak effect of theirs is credited to the tested columns, so a true hypothesis may be rejected far too often. ${remedy}`;
  return [{ code: "correlatedWithDropped", message }];
}
