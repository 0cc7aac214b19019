import {
  type Context,
  type Findings,
  InputError,
  type Method,
  methodOf,
  type OptionSchema,
  type RegressionData,
  requireTwoSided,
  resolveOptions,
} from "@selinf/core";
import { crossVector, dot, findRoot, leastSquares, withWorkspace } from "@selinf/numerics";
import { checkModelData, type NoiseDetails, residualOf } from "@selinf/solvers";
import { groupNames } from "../group-tests.js";
import { blockNorm, GROUP_FIELDS } from "../grouped-design.js";
import { describeGroupNoise } from "../noise.js";
import { DEFAULT_COUNT, type GroupNormOptions, groupCount, groupNormSchema } from "../weighted-design.js";
import { type GroupLassoProblem, groupLassoProblem, restrict, scoresOf } from "./problem.js";

/** The options of {@link covarianceStatistic}. */
export interface CovarianceStatisticOptions extends GroupNormOptions {
  /** How many entries of the path to follow. Default: half the groups, at most 5. */
  steps?: number;
}

/** The details of a {@link covarianceStatistic} result. */
export interface CovarianceStatisticDetails extends NoiseDetails {
  /** The names of all groups, by index. */
  groups: string[];
  /** The lambda at which each group enters, and then the next one's; that is 0 if no other ever enters. */
  knots: number[];
}

/** What an entry of the path has beyond the usual fields. */
export interface KnotEffect {
  /** The lambda at which the group enters. */
  knot: number;
}

export const covarianceSchema = {
  steps: {
    type: "integer",
    atLeast: 1,
    atMost: 100_000_000,
    main: true,
    defaultDescription: DEFAULT_COUNT,
    description: "How many entries of the path to follow.",
  },
  ...groupNormSchema,
} as const satisfies OptionSchema<CovarianceStatisticOptions>;

/** The path is curved, so lambda falls by this factor at a time until a group has entered. */
const DESCENT = 0.95;
/** Below this share of the last knot, the path is taken to have reached least squares. */
const PATH_END = 1e-8;
const KNOT_TOLERANCE = 1e-13;

/** The largest lambda below `from` at which a further group enters, and that group. */
function nextKnot(problem: GroupLassoProblem, path: number[], from: number): { knot: number; group?: number } {
  const { x, y, groups } = problem.design;
  const outside = problem.eligible.filter((g) => !path.includes(g));
  if (outside.length === 0) return { knot: 0 };
  const own = restrict(problem, path);
  const coefficients = new Float64Array(own.columns.length);
  let group = outside[0];
  const excess = (lambda: number): number => {
    own.solverAt(lambda).solve(own.linear, coefficients);
    const scores = scoresOf(problem, crossVector(x, residualOf(own.x, y, coefficients)));
    group = outside.reduce((best, g) => (scores[g] > scores[best] ? g : best));
    return scores[group] - lambda;
  };
  if (excess(from) >= 0) return { knot: from, group };
  for (let upper = from; upper > PATH_END * from; upper *= DESCENT) {
    const entered = excess(DESCENT * upper) >= 0;
    const lambda = entered ? findRoot(excess, DESCENT * upper, upper, KNOT_TOLERANCE * upper) : DESCENT * upper;
    if (entered) excess(lambda);
    const left = own.blocks.findIndex(
      (block, at) => blockNorm(coefficients, block) === 0 && (at < path.length - 1 || upper < from),
    );
    if (left >= 0) {
      const message = `The group ${JSON.stringify(groups[path[left]].name)} leaves the path after step ${path.length}, where the statistic is not defined. Use fewer \`steps\`.`;
      throw new InputError("groupLeaves", message, "steps");
    }
    if (entered) return { knot: lambda, group };
  }
  return { knot: 0 };
}

/** ⟨y, Xb⟩ for the group lasso on the given groups alone. */
function covarianceAt(problem: GroupLassoProblem, groups: number[], lambda: number): number {
  if (groups.length === 0) return 0;
  const { x, linear, solverAt } = restrict(problem, groups);
  return dot(
    linear,
    lambda > 0
      ? solverAt(lambda).solve(linear, new Float64Array(x.columns))
      : leastSquares(x, problem.design.y).coefficients,
  );
}

function run(
  data: RegressionData,
  settings: CovarianceStatisticOptions,
  context: Context,
): Findings<CovarianceStatisticDetails, KnotEffect> {
  requireTwoSided(context, "The covariance statistic");
  const problem = groupLassoProblem(data, settings);
  const { design, noise } = problem;
  const steps = groupCount(design, settings.steps, "steps");
  const scores = scoresOf(problem, crossVector(design.x, design.y));
  const first = problem.eligible.reduce((best, g) => (scores[g] > scores[best] ? g : best), problem.eligible[0] ?? 0);
  let next: { knot: number; group?: number } = { knot: scores[first], group: scores[first] > 0 ? first : undefined };
  const path: number[] = [];
  const knots = [next.knot];
  const effects: Findings<object, KnotEffect>["effects"] = [];
  while (path.length < steps && next.group !== undefined) {
    const { group: index, knot } = next;
    path.push(index);
    withWorkspace((): void => {
      next = nextKnot(problem, path, knot);
      const gain = covarianceAt(problem, path, next.knot) - covarianceAt(problem, path.slice(0, -1), next.knot);
      effects.push({ name: design.groups[index].name, index, statistic: gain / noise.sigma ** 2, knot });
    });
    knots.push(next.knot);
    context.progress(path.length / steps);
  }
  const described = describeGroupNoise(design, noise);
  return {
    target:
      "A diagnostic: how much each group that enters the group lasso's path adds to the covariance of fit and response, in units of sigma². Its null law is unknown, and is not Exp(1), so it has no p-value; to test, use the group lasso at a fixed lambda.",
    guarantee: { accuracy: "heuristic", scope: "none", given: "", assumptions: [] },
    effects,
    warnings: [...design.warnings, ...problem.warnings],
    details: { groups: groupNames(design), knots, ...described.details },
    summary: [described.summary],
    extraColumns: [{ field: "knot", label: "enters at lambda" }],
  };
}

/**
 * The knots of the group lasso's path, with Bouř's (2017) covariance statistic for each group that enters. It is a
 * diagnostic and gives no p-value, since the statistic's null law depends on the design.
 *
 * @example
 * ```ts
 * infer({ x, y, groups }, covarianceStatistic({ steps: 3 })).details.knots;
 * ```
 */
export function covarianceStatistic(
  options?: CovarianceStatisticOptions,
): Method<RegressionData, CovarianceStatisticDetails, KnotEffect> {
  const settings = resolveOptions(covarianceSchema, options);
  return methodOf("covarianceStatistic", (data, context) =>
    withWorkspace(() => run(checkModelData(data, "regression", GROUP_FIELDS), settings, context)),
  );
}
