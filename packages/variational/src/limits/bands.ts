import type { Context, Interval } from "@selinf/core";
import { withWorkspace } from "@selinf/numerics";
import { makePenalty, scatter, usedCount } from "@selinf/solvers";
import { lassoSegments, type Segment } from "../fit/path.js";
import { type Problem, solutionAt } from "../fit/solution.js";
import type { Settings } from "../options.js";
import { PathInfluence } from "./influence.js";
import { levelOf, normalLimits } from "./limits.js";

/** The intervals at one lambda of the path, in the user's units. */
export interface BandPoint {
  /** The penalty. A knot appears twice, once for each side, since the band jumps there. */
  lambda: number;
  /** One per column. */
  coefficients: number[];
  /** One per column. */
  intervals: Interval[];
  /** The fit's intercept. */
  intercept: number;
  /** Its interval. */
  interceptInterval: Interval;
}

/** Enough points for the curves between knots to look smooth. */
const POINTS = 60;
/** The whole path is shown from this multiple of its first knot, down to a share of it that depends on the design. */
const ABOVE_FIRST_KNOT = 1.5;
const TALL_END = 1e-3;
const WIDE_END = 0.05;
/** The share of the progress that is given to finding the knots. */
const PATH_SHARE = 0.3;

function pointAt(
  problem: Problem,
  influence: PathInfluence,
  { active, signs, levels, rates }: Segment,
  lambda: number,
  settings: Settings,
  context: Context,
): BandPoint {
  const { scales, p } = problem.design;
  const penalties = Array.from(problem.weights, (weight) => makePenalty("lasso", lambda * weight));
  const coefficients = scatter(
    active,
    levels.map((level, i) => level - lambda * rates[i]),
    p,
  );
  const solution = solutionAt(problem, penalties, { coefficients, active, signs });
  influence.moveTo(solution, () => context.progress(0));
  const errors = influence.errors(solution);
  const [interceptInterval, ...intervals] = normalLimits(
    { solution, isFree: influence.isFree, stiffness: influence.stiffness() },
    (output) => errors[output],
    levelOf(solution, settings, context.alpha),
    settings,
  );
  return {
    lambda,
    coefficients: Array.from(coefficients, (value, j) => value / scales[j]),
    intervals: intervals.map(([lower, upper], j) => [lower / scales[j], upper / scales[j]]),
    intercept: solution.intercept,
    interceptInterval,
  };
}

/** Both ends of each segment, and points between them in equal ratios. */
function wholePath(problem: Problem, report: () => void): { segments: Segment[]; stops: [Segment, number][] } {
  const [n, p] = [problem.design.n, usedCount(problem.design)];
  const first = lassoSegments(problem, Infinity)[0].lower;
  const [top, bottom] = [ABOVE_FIRST_KNOT * first, (p < n - 1 ? TALL_END : WIDE_END) * first];
  const segments = first > 0 ? lassoSegments(problem, bottom, report) : [];
  const stops = segments.flatMap((segment): [Segment, number][] => {
    const [from, to] = [Math.min(segment.upper, top), Math.max(segment.lower, bottom)];
    const count = Math.ceil((POINTS * Math.log(from / to)) / Math.log(top / bottom));
    return count > 0
      ? Array.from({ length: count + 1 }, (_, i) => [segment, i === count ? to : from * (to / from) ** (i / count)])
      : [];
  });
  return { segments, stops };
}

function onGrid(
  problem: Problem,
  grid: number[],
  report: () => void,
): { segments: Segment[]; stops: [Segment, number][] } {
  const segments = lassoSegments(problem, Math.min(...grid), report);
  return { segments, stops: grid.map((lambda) => [segments.filter(({ lower }) => lower <= lambda)[0], lambda]) };
}

/** The knots, and the exact band at each lambda asked for, largest first. */
export function bandsOf(
  problem: Problem,
  settings: Settings,
  context: Context,
): { knots: number[]; bands: BandPoint[] } {
  const { lambdaGrid } = settings;
  let knots = 0;
  const report = (): void => context.progress(PATH_SHARE * Math.min(1, knots++ / problem.design.gram.maxRank));
  const { segments, stops } = lambdaGrid
    ? onGrid(
        problem,
        Array.from(lambdaGrid).sort((a, b) => b - a),
        report,
      )
    : wholePath(problem, report);
  const influence = new PathInfluence(problem);
  const bands = stops.map(([segment, lambda], i): BandPoint => {
    context.progress(PATH_SHARE + ((1 - PATH_SHARE) * i) / stops.length);
    return withWorkspace(() => pointAt(problem, influence, segment, lambda, settings, context));
  });
  return { knots: segments.slice(1).map(({ upper }) => upper), bands };
}
