import type { Context, Interval } from "@selinf/core";
import { mean, withWorkspace } from "@selinf/numerics";
import { rangeOf } from "../means/shrunken.js";
import { type Additive, combine } from "./additive.js";
import type { Cells } from "./cells.js";
import { type Criterion, likelihood, sure, weightedSure } from "./criteria.js";
import { Family, totalsOf } from "./family.js";
import { type LeastSquares, leastSquares } from "./least-squares.js";
import { shrinkMainEffects } from "./main-effects.js";
import type { TableSettings } from "./options.js";
import { searchScale } from "./search-scale.js";

/** A shrunken table, centred and turned as its cells are. Its parameters are in the user's terms. */
export interface TableFit {
  table: Additive;
  risk?: number;
  mu?: number;
  lambdaA?: number;
  lambdaB?: number;
}

/** About this many row scales are tried. */
const TYPICAL_TRIALS = 35;

/** Unbounded, the best mu of a SURE rule runs away as a scale grows, so by default it stays within the data. */
function boundsOf({ counts, means, centre }: Cells, { estimator, mu, muBounds }: TableSettings): Interval {
  if (mu !== undefined) return [mu - centre, mu - centre];
  if (muBounds) return [muBounds[0] - centre, muBounds[1] - centre];
  if (estimator === "ml" || estimator === "reml") return [-Infinity, Infinity];
  return rangeOf(means.data.filter((_, at) => counts.data[at] > 0));
}

/** Nests two searches: the costly row scale outside, the cheap column scale inside. A given scale is not searched. */
function tune(
  cells: Cells,
  criterion: Criterion,
  riskAt: ((mu: number) => Criterion) | undefined,
  settings: TableSettings,
  { progress }: Context,
): TableFit {
  const totals = totalsOf(cells);
  const [givenA, givenB] = cells.turned ? [settings.lambdaB, settings.lambdaA] : [settings.lambdaA, settings.lambdaB];
  const choose = <Trial extends { value: number }>(
    given: number | undefined,
    counts: Float64Array,
    evaluate: (scale: number) => Trial,
  ): { best: Trial; atTop: boolean } =>
    given === undefined ? searchScale(mean(counts), evaluate) : { best: evaluate(given ** 2), atTop: false };
  let trials = 0;
  const { best, atTop } = choose(givenA, totals.counts.rows, (a) =>
    withWorkspace(() => {
      progress(Math.min(1, trials++ / TYPICAL_TRIALS));
      const family = new Family(cells, totals, a);
      const inner = choose(givenB, totals.counts.columns, (b) => ({ b, ...criterion(family, b) }));
      const { b, mu, value } = inner.best;
      const { atZero, slope } = family.fit(b);
      return {
        a,
        b: inner.atTop ? Infinity : b,
        mu,
        value,
        table: combine(atZero, mu, slope),
        risk: riskAt?.(mu)(family, b).value,
      };
    }),
  );
  const lambdas = [givenA ?? (atTop ? Infinity : Math.sqrt(best.a)), givenB ?? Math.sqrt(best.b)];
  const [lambdaA, lambdaB] = cells.turned ? lambdas.reverse() : lambdas;
  return { table: best.table, risk: best.risk, mu: settings.mu ?? best.mu + cells.centre, lambdaA, lambdaB };
}

/** `weighted` is absent for a disconnected table, which only the likelihood rules take; they then have no risk estimate. */
export function fitTable(
  cells: Cells,
  weighted: LeastSquares | undefined,
  variance: number,
  settings: TableSettings,
  context: Context,
): TableFit {
  const { estimator } = settings;
  const bounds = boundsOf(cells, settings);
  if (estimator === "ml" || estimator === "reml" || !weighted) {
    const riskAt = weighted && ((mu: number): Criterion => sure(cells, weighted, variance, [mu, mu]));
    return tune(cells, likelihood(estimator === "reml", variance, bounds), riskAt, settings, context);
  }
  if (estimator === "leastSquares")
    return { table: weighted.table, risk: (variance * weighted.totalVariance) / cells.counts.data.length };
  if (estimator === "mainEffectsScalar" || estimator === "mainEffectsSure")
    return shrinkMainEffects(weighted, variance, estimator);
  const anchor = estimator === "sureWls" || estimator === "sureWeighted" ? weighted : leastSquares(cells, false);
  const within = (range: Interval): Criterion =>
    (estimator === "sureWeighted" ? weightedSure : sure)(cells, anchor, variance, range);
  return tune(cells, within(bounds), (mu) => within([mu, mu]), settings, context);
}
