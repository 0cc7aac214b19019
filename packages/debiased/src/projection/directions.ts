import { type Context, InputError } from "@selinf/core";
import { axpy, column, crossVector, dot, norm, selectColumns, withWorkspace } from "@selinf/numerics";
import { type Design, gramFor, rememberFor, type Sparse, SparseLasso, usedCount } from "@selinf/solvers";
import type { Identification } from "../common/identification.js";
import { range } from "../common/range.js";
import { columnScore, combinedScore, type StartingFit, scaleBy, sparseResidual } from "../common/scores.js";
import { columnsIn, type Target } from "../common/targets.js";
import { leastSquaresNodes, PASSES_PER_FIT } from "../nodewise/fit-nodes.js";
import { type Projection, projectOut } from "./projection.js";

/** A target with less than this share of its length outside the constrained columns cannot be reached. */
const INFEASIBLE = 1e-8;

/** 1/kappa, where kappa = constant × n/log p weighs the squared bound on the bias. */
function curvatureOf(design: Design, constant: number): number {
  return Math.log(usedCount(design)) / (constant * design.n);
}

/** Yi and Zhang (2022), section 3.1: every column's z-score under a direction that knows of no strong column. */
export function screeningZ(design: Design, fit: StartingFit, c0: number, context: Context): number[] {
  const curvatures = [curvatureOf(design, c0), 0] as const;
  const fits = rememberFor(design, `screening directions ${c0}`, (): Sparse[] =>
    withWorkspace(() => {
      const shared = gramFor(design, PASSES_PER_FIT * design.p);
      return range(design.p).map((j) => {
        context.progress(j / design.p);
        return withWorkspace(() =>
          new SparseLasso({ gram: shared, linear: shared.column(j), excluded: [j], curvatures }).solve(0),
        );
      });
    }),
  );
  return fits.map((gamma, j) => {
    if (design.gram.diagonal[j] === 0) return 0;
    const score = columnScore(design.x, j, gamma);
    return (fit.coefficients[j] + dot(score, fit.residual)) / (fit.sigma * norm(score));
  });
}

/**
 * Solves the programmes (2.8), (3.8) and (4.2) of Yi and Zhang (2022) through their Lagrange dual: a regression of the
 * target on the other columns with a squared ℓ1 penalty on each of the strong and the weak ones. An infinite `c1` leaves
 * the strong ones unpenalised, which is MBRP. The function returned gives a target's score for each value of c2,
 * and will be asked for about `fits` of them.
 */
export function directionFinder(
  design: Design,
  strong: readonly number[],
  c1: number,
  fits: number,
): (target: Target, c2Grid: readonly number[]) => Float64Array[] {
  const { n, p, x } = design;
  const classes = new Uint8Array(p);
  for (const j of strong) classes[j] = 1;
  const exact = c1 === Infinity ? strong : [];
  const common = projectOut(design, selectColumns(x, exact), PASSES_PER_FIT * fits);
  return ({ name, support, values }, c2Grid) =>
    withWorkspace((): Float64Array[] => {
      const lead = values.reduce((best, value, at) => (Math.abs(value) > Math.abs(values[best]) ? at : best), 0);
      const pivot = support[lead];
      const own = column(x, pivot);
      let projection: Projection = common;
      if (support.length > 1 || exact.includes(pivot)) {
        const rest = [...support.keys()].filter((at) => at !== lead);
        const free = selectColumns(x, [...rest.map((at) => support[at]), ...exact.filter((j) => !support.includes(j))]);
        for (const [position, at] of rest.entries()) {
          const combined = column(free, position);
          axpy(-values[at] / values[lead], own, combined);
          // Equal columns with equal weights cancel, and what rounding leaves is no direction.
          if (norm(combined) <= INFEASIBLE * norm(own)) combined.fill(0);
        }
        projection = projectOut(design, free, PASSES_PER_FIT * c2Grid.length);
      }
      const left = projection.apply(own);
      if (norm(left) <= INFEASIBLE * norm(own)) {
        const message = `${JSON.stringify(name)} has an infeasible direction: it lies in the span of the strong columns, or its own columns are collinear. Use the estimator "brp", or fewer columns.`;
        throw new InputError("infeasibleDirection", message);
      }
      const linear = scaleBy(crossVector(x, left), 1 / n);
      let gamma: Sparse | undefined;
      return c2Grid.map((c2) => {
        const curvatures = [curvatureOf(design, c2), curvatureOf(design, c1)] as const;
        gamma = withWorkspace(() =>
          new SparseLasso(
            { gram: projection.gram, linear, excluded: [...support, ...exact], classes, curvatures },
            gamma,
          ).solve(0),
        );
        const score = projection.apply(sparseResidual(x, own, gamma));
        return scaleBy(score, values[lead] / dot(score, own));
      });
    });
}

/** The scores of least squares, which are exactly orthogonal to all other columns, for some estimable targets. */
export function leastSquaresFinder(
  design: Design,
  targets: readonly Target[],
  identified: Identification,
): (target: Target) => Float64Array[] {
  const nodes = new Map(leastSquaresNodes(design, columnsIn(targets)).map((node) => [node.column, node]));
  return (target) => [
    combinedScore(identified.reduced(target), (j) => columnScore(design.x, j, nodes.get(j) as Sparse)),
  ];
}
