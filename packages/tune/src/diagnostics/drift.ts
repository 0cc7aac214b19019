import type { Warning } from "@selinf/core";
import { mean, QR } from "@selinf/numerics";
import type { TuneDetails } from "../describe.js";
import { seededSegmentation } from "../detectors/seeded-segmentation.js";
import { differenceVariance, robustSigma } from "../noise.js";
import { columnsOf, type Series } from "../series.js";
import { sumOfSquares } from "../sums.js";
import { differenceCorrelation, residualAutocorrelation } from "./autocorrelation.js";
import { polynomialGains } from "./polynomial-gains.js";
import { type StepFit, stepFits } from "./step-fits.js";

/** By how much of the criterion dependent noise must beat the steps. Set by simulation, for under 2% of false alarms. */
const DEPENDENCE_MARGIN = 4;
/**
 * A weak step looks like a weak trend. So a trend that gains little on a constant must beat the steps by `most`, and
 * the margin falls by one `perGain` of the criterion gained, down to `least`. Set by simulation, likewise.
 */
const TREND_MARGIN = { most: 6, perGain: 6, least: -1.5 };
/** Each degree of a trend beyond the first counts as this many parameters: curves can follow a few steps too well. */
const CURVE_PARAMETERS = 1.5;
/** The highest degree of a smooth trend, and the observations that each degree needs. */
const SMOOTH = { degree: 6, rowsPerDegree: 10 };
/** Weak steps that were missed give correlated residuals too, but hardly any correlation in the differences. */
const LEAST_CORRELATION = 0.1;
/** Further candidates for steps are sought as if the noise were this share of its estimate, so that weak ones are found. */
const EAGER_SIGMA = 0.75;
/** A change of slope gives the residuals unequal variances, which inflate a rival's gain. Set by simulation. */
const REGRESSION_MARGIN = 2.5;
/** A covariate is slow when its successive differences show less than this share of its variance. */
const LEAST_ROUGHNESS = 0.5;
/** A sum of squares below this share of the total is rounding. */
const ROUNDING = 1e-13;

/** What explains a series better than steps in independent noise. */
type Drift = { kind: "trend" } | { kind: "autocorrelation"; correlation: number };

/**
 * Compares steps with a smooth trend and with AR(1) noise by Schwarz's criterion, n log RSS + log n per parameter, of
 * which a change has two. The rivals may keep some of the steps. Residuals alone cannot tell, since a detector cuts a
 * trend or a wandering series into pieces until little is left within them.
 */
function rivalOf(y: Float64Array, positions: number[], seeksTrend: boolean, extraMargin: number): Drift | undefined {
  const n = y.length;
  // With a change at every other point, a fit says nothing of the noise.
  const fits = stepFits(y, positions).filter(({ changes }) => changes <= n / 4);
  const total = fits[fits.length - 1].rss;
  if (!(total > 0)) return undefined;
  const criterion = (rss: number, parameters: number): number =>
    n * Math.log(Math.max(rss, ROUNDING * total)) + parameters * Math.log(n);
  const best = (score: (fit: StepFit) => number): number => Math.min(...fits.map(score));
  const steps = best(({ rss, changes }) => criterion(rss, 2 * changes)) - extraMargin;

  const dependentScore = ({ rss, changes, correlation }: StepFit): number =>
    criterion(rss * (1 - Math.max(0, correlation) ** 2), 2 * changes + 1) + DEPENDENCE_MARGIN;
  const dependent = best(dependentScore);
  let trend = Infinity;
  if (seeksTrend) {
    // A slope beside steps counts twice, since it can stand in for a step that was missed.
    trend = best(({ slopeRss, changes }) => criterion(slopeRss, 2 * changes + 2));
    let rss = total;
    for (const [k, gain] of polynomialGains(
      y,
      Math.min(SMOOTH.degree, Math.ceil(n / SMOOTH.rowsPerDegree)),
    ).entries()) {
      rss -= gain;
      trend = Math.min(trend, criterion(rss, 1 + CURVE_PARAMETERS * k));
    }
    trend += Math.max(TREND_MARGIN.least, TREND_MARGIN.most - (criterion(total, 0) - trend) / TREND_MARGIN.perGain);
  }
  if (dependent < Math.min(steps, trend) && differenceCorrelation(y) > LEAST_CORRELATION) {
    const { correlation } = fits.find((fit) => dependentScore(fit) === dependent) as StepFit;
    return { kind: "autocorrelation", correlation };
  }
  return trend < steps ? { kind: "trend" } : undefined;
}

/** What should be steps in independent noise: the values, or the residuals of one regression on the covariates. */
function stepLike({ values, x }: Series): Float64Array[] {
  if (!x) return columnsOf(values);
  // A change in the slope of a covariate that moves slowly, such as time, leaves smooth residuals, and is no fault.
  const isSlow = (column: Float64Array): boolean => {
    const roughness = differenceVariance(column);
    return roughness > 0 && roughness < (LEAST_ROUGHNESS * sumOfSquares(column, mean(column))) / column.length;
  };
  return columnsOf(x).some(isSlow) ? [] : [new QR(x).residual(values.data)];
}

function driftOf(series: Series, { changepoints, confirmed }: TuneDetails): Drift | undefined {
  // The largest of d chi-squared gains grows as 2 log d.
  const extraMargin = series.x ? REGRESSION_MARGIN : 2 * Math.log(series.values.columns);
  for (const y of stepLike(series)) {
    // A trend does harm only where something is confirmed; elsewhere a weak step is easily taken for one.
    const rival = (positions: number[]): Drift | undefined => rivalOf(y, positions, confirmed.length > 0, extraMargin);
    if (!rival(changepoints)) continue;
    // The proposal may have left out real steps, so they get a second chance.
    const sigma = EAGER_SIGMA * robustSigma(y);
    const further = sigma > 0 ? seededSegmentation({ sigma }).select({ values: y }).changepoints : [];
    const drift = rival([...new Set([...changepoints, ...further])].sort((a, b) => a - b));
    if (drift) return drift;
  }
  return undefined;
}

/** Warns when a trend or dependent noise explains the series better than steps in independent noise do. */
export function driftWarnings(series: Series, details: TuneDetails): Warning[] {
  const drift = driftOf(series, details);
  if (drift?.kind === "trend") {
    const message =
      "A smooth trend fits the series better than steps alone do, so the confirmed changes may be no more than that trend. " +
      'For a single series, give the time as a covariate (`x` in code, `predictors` for a file), with `intercept: true`: the statistic "chow" then tests for a break in the line.';
    return [{ code: "trend", message }];
  }
  if (details.statistic === "selfNormalised") return [];
  const correlation = drift?.correlation ?? residualAutocorrelation(series, details.changepoints);
  if (correlation === undefined) return [];
  const effect = correlation > 0 ? "false changes may be confirmed" : "real changes may be missed";
  const message = `The residuals have a lag-1 autocorrelation of ${correlation.toFixed(2)}, so ${effect}. For a single series, the statistic "selfNormalised" with a long window allows for serial dependence.`;
  return [{ code: "autocorrelation", message }];
}
