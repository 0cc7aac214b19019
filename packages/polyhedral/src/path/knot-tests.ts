import { dot, truncatedTails } from "@selinf/numerics";
import { gather, matrixGram, solveLasso } from "@selinf/solvers";
import type { PathSelection } from "./selector.js";
import { coefficientsOf, type PathState } from "./state.js";

/** What a path adds to each effect. The tests at the knots are one-sided, and exist in sequential mode only. */
export interface PathEffect {
  /** In sequential mode: the 0-based step at which the variable entered. */
  step?: number;
  /** The covariance statistic (Lockhart, Taylor, Tibshirani and Tibshirani 2014). */
  covarianceStatistic?: number;
  /** Its p-value from the exponential law, for the null that the model before this step holds every true variable. Asymptotic. */
  pCovariance?: number;
  /** Its p-value from the F law, where sigma comes from the full model. Asymptotic. */
  pCovarianceF?: number;
  /** Least angle regression: the spacing test that the entering coefficient is 0. An approximation that can be liberal. */
  pSpacing?: number;
  /** Least angle regression: the spacing test from the next knot, never below `pSpacing`. An approximation. */
  pModifiedSpacing?: number;
}

/** A column whose knot has a regression on the entering one this near 1 moves with it, and bounds nothing. */
const PARALLEL = 1e-10;

/** u'b for the lasso at `lambda` on a state's columns alone, if it does not keep the state's signs. */
function refittedCovariance({ design, response }: PathSelection, state: PathState, lambda: number): number | undefined {
  const { levels, rates } = coefficientsOf(state);
  if (state.signs.every((sign, m) => sign * (levels[m] + lambda * rates[m]) >= 0)) return undefined;
  const { columns } = state.projection;
  const linear = gather(response.linear, columns);
  const penalties = Float64Array.from(state.signs, (sign) => lambda * Math.abs(sign));
  return dot(
    linear,
    solveLasso({ gram: matrixGram(design.gram.block(columns, columns)), linear }, penalties).coefficients,
  );
}

function covarianceStatistic(selection: PathSelection, l: number, next: number, sd: number): number {
  const { design, response, noise, path } = selection;
  const { knot } = path.steps[l];
  const without = path.plan.kind === "lassoPath" ? refittedCovariance(selection, path.states[l], next) : undefined;
  if (without === undefined) return (knot * (knot - next)) / sd ** 2;
  const after = path.states[l + 1];
  const { levels, rates } = coefficientsOf(after);
  const fit = levels.map((level, m) => level + next * rates[m]);
  return (design.n * (dot(gather(response.linear, after.projection.columns), fit) - without)) / noise.sigma ** 2;
}

/** M⁺ of Tibshirani, Taylor, Lockhart and Tibshirani (2016): the lowest value at which this knot still beats its rivals. */
function lowestKnot({ path }: PathSelection, l: number): number {
  const { column, sign, knot } = path.steps[l];
  const { projection, response, equiangular } = path.states[l];
  const { rows } = path.states[l + 1].projection;
  const row = rows[rows.length - 1];
  const own = row[column] / (sign - equiangular.values[column]);
  let lowest = 0;
  for (let i = 0; i < row.length; i++) {
    if (i === column || projection.lengths[i] === 0) continue;
    const divisor = (response.values[i] < 0 ? -1 : 1) - equiangular.values[i];
    const regression = row[i] / divisor / own;
    if (!(regression < 1 - PARALLEL && Number.isFinite(regression))) continue;
    lowest = Math.max(lowest, (response.values[i] / divisor - regression * knot) / (1 - regression));
  }
  return lowest;
}

/** The tests at the knot of entry step l. */
export function knotTests(selection: PathSelection, l: number): PathEffect {
  const { design, noise, path } = selection;
  if (path.plan.kind === "forwardStepwise") return {};
  const { column, sign, knot } = path.steps[l];
  const { projection, equiangular } = path.states[l];
  const next = path.steps[l + 1]?.knot ?? path.nextKnot;
  // The knot is a linear statistic of the response, with this standard deviation.
  const sd =
    (noise.sigma * projection.lengths[column]) / (Math.abs(sign - equiangular.values[column]) * Math.sqrt(design.n));
  const statistic = covarianceStatistic(selection, l, next, sd);
  const positive = Math.max(statistic, 0);
  const df = noise.fullModel?.df;
  const covariance = {
    covarianceStatistic: statistic,
    pCovariance: Math.exp(-positive),
    pCovarianceF: df && Math.exp((-df / 2) * Math.log1p((2 * positive) / df)),
  };
  if (path.plan.kind === "lassoPath") return covariance;
  const previous = path.steps[l - 1]?.knot ?? Infinity;
  const spacing = (lower: number): number =>
    lower < knot ? truncatedTails({ family: "normal", sd }, [[lower, Math.max(previous, knot)]], knot).sf : 1;
  return { ...covariance, pSpacing: spacing(lowestKnot(selection, l)), pModifiedSpacing: spacing(next) };
}
