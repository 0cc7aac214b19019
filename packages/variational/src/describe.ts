import type { Guarantee, Warning } from "@selinf/core";
import { Cholesky } from "@selinf/numerics";
import { quoteColumn } from "@selinf/solvers";
import { type Linearization, outputError } from "./linearize.js";
import { ASSUMED_STIFFNESS } from "./maps.js";
import type { Settings } from "./options.js";
import { curvatureOf, type Solution } from "./solution.js";

export const TARGETS = {
  penalized:
    "The population's penalised coefficients at this lambda: what this fit would give with unlimited rows. They are shrunken, and are not the regression coefficients.",
  true: "The population's regression coefficients, in the model of all columns.",
} as const;

/** A coefficient within this share of a knot of the penalty is on it. */
const ON_KNOT = 1e-9;
/** A map that overstates a column's curvature by more than this visibly misses small targets. */
const LOW_STIFFNESS = 0.6;
const MAX_NAMED = 6;

function listOf({ design }: Solution, columns: number[]): string {
  const names = columns.slice(0, MAX_NAMED).map((j) => quoteColumn(design, j));
  return `${names.join(", ")}${columns.length > MAX_NAMED ? ", …" : ""}`;
}

function warningsFor(candidates: [applies: boolean, code: string, message: string][]): Warning[] {
  return candidates.filter(([applies]) => applies).map(([, code, message]) => ({ code, message }));
}

/** Each of these puts the result outside the theory. */
export function departures({ design }: Solution, settings: Settings): Warning[] {
  const penalized = settings.target === "penalized";
  const wide = design.p >= design.n - 1;
  return warningsFor([
    [
      penalized && !settings.lambda && !settings.lambdaGrid,
      "lambdaFromData",
      "Lambda, and so the target, was taken from the data, which the theory does not cover. Give `lambda`.",
    ],
    [
      penalized && settings.standardize,
      "scalesFromData",
      "The columns' scales, and so the target, were taken from the data, which the theory does not cover.",
    ],
    [
      wide,
      "wideDesign",
      `The theory needs more rows than columns. Here individual limits rest on simulations alone${settings.limits === "individual" ? "" : ", and joint limits on nothing"}.`,
    ],
    [
      settings.nodewiseLambda !== undefined,
      "nodewisePrecision",
      "The nodewise lasso leaves some bias, for which the intervals do not allow.",
    ],
  ]);
}

export function guaranteeOf(heuristic: boolean, { limits, target }: Settings): Guarantee {
  const fixed = target === "penalized" ? ["a penalty fixed before seeing the data"] : [];
  return {
    accuracy: heuristic ? "heuristic" : "asymptotic",
    scope: limits === "individual" ? "marginal" : "simultaneous",
    given: "",
    assumptions: [
      "independent rows from one population with finite fourth moments",
      "many more rows than columns",
      ...fixed,
    ],
  };
}

/** Whether G outweighs the penalty's concavity everywhere, which makes the minimiser unique. */
function isConvex({ design, penalties, ridge }: Solution, varying: number[]): boolean {
  const least = varying.map((j) =>
    penalties[j].slope(0) > 0 ? ridge + Math.min(...penalties[j].pieces.map(({ curvature }) => curvature)) : 0,
  );
  if (least.every((curvature) => curvature >= 0)) return true;
  if (varying.length >= design.n) return false;
  const hessian = design.gram.block(varying, varying);
  for (const [i, curvature] of least.entries()) hessian.data[i + i * varying.length] += curvature;
  return Cholesky.of(hessian) !== undefined;
}

export function constantWarnings(solution: Solution): Warning[] {
  const constant = [...solution.weights.keys()].filter((j) => solution.design.gram.diagonal[j] === 0);
  return warningsFor([
    [constant.length > 0, "constantColumn", `Constant, and so never in the fit: ${listOf(solution, constant)}.`],
  ]);
}

export function fitWarnings({ solution, stiffness }: Linearization, { map, penalty }: Settings): Warning[] {
  const { design, penalties, coefficients, active, weights } = solution;
  const varying = [...weights.keys()].filter((j) => design.gram.diagonal[j] > 0);
  const onKnot = active.filter((j) =>
    penalties[j].pieces.some(({ end }) => Math.abs(Math.abs(coefficients[j]) / end - 1) < ON_KNOT),
  );
  const assumed = map === "scaled" ? 0 : ASSUMED_STIFFNESS[map];
  const soft = varying.filter(
    (j) =>
      map !== "scaled" &&
      weights[j] > 0 &&
      stiffness[j] - Math.min(curvatureOf(solution, j), 0) < LOW_STIFFNESS * assumed,
  );
  const remedy =
    penalty === "lasso" ? 'The `map` "scaled" has no such fault.' : "Standardising helps with the first cause.";
  return warningsFor([
    [
      !isConvex(solution, varying),
      "localMinimum",
      "The objective is not convex, so the fit may be a local minimum. The target is the population's minimum near it.",
    ],
    [
      onKnot.length > 0,
      "onKnot",
      `On a knot of the penalty, where the right-hand curvature is used: ${listOf(solution, onKnot)}.`,
    ],
    [
      soft.length > 0,
      "weakCurvature",
      `Small in scale or strongly correlated with the selected columns: ${listOf(solution, soft)}. For such columns the \`map\` "${map}" can miss small targets. ${remedy}`,
    ],
  ]);
}

/** The penalised columns within √(log n) standard errors of entering or leaving. */
export function nearBoundary(linearization: Linearization): number[] {
  const { solution, isFree } = linearization;
  const { design, coefficients, gradient, penalties, weights } = solution;
  const reach = Math.sqrt(Math.log(design.n));
  return [...weights.keys()].filter((j): boolean => {
    const distance = isFree[j] ? Math.abs(coefficients[j]) : penalties[j].slope(0) - Math.abs(gradient[j]);
    return weights[j] > 0 && distance < reach * outputError(linearization, j + 1);
  });
}
