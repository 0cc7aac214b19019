import { ConvergenceError } from "@selinf/core";
import { crossVector } from "@selinf/numerics";
import { descendingGrid, firstMinimum, makePenalty, type Penalty } from "@selinf/solvers";
import { AdmmSolver } from "./admm.js";
import { llaSolver } from "./lla.js";
import { type Fit, isSeparation, type Model } from "./model.js";
import type { Settings } from "./options.js";

/** The fit that the criterion chose along a path. */
export interface ChosenFit {
  readonly fit: Fit;
  readonly lambda: number;
  /** Positions in the model's `others`. */
  readonly support: number[];
  /** The lambda at which a fit failed to converge and so ended the path. */
  readonly stalledAt?: number;
}

const GRID_RATIO = 0.9;
const GRID_LENGTH = 88;
/** Lifts the top of the grid clear of the point where the first column enters. */
const TOP_MARGIN = 1 + 1e-9;
/** Neighbouring lambdas often give one fit, whose criterion then differs by rounding alone. */
const SAME_CRITERION = 1e-7;

function gridOf(model: Model, empty: Fit, start: Float64Array, { lambda, lambdaGrid }: Settings): number[] {
  if (lambda !== undefined || lambdaGrid) return descendingGrid(lambdaGrid ?? [lambda ?? 0]);
  const score = crossVector(model.x, model.pointAt(empty).residual);
  let top = 0;
  for (let j = model.free; j < score.length; j++)
    top = Math.max(top, Math.abs(score[j]) / model.x.rows + Math.abs(start[j]));
  return descendingGrid(Array.from({ length: GRID_LENGTH }, (_, k) => TOP_MARGIN * top * GRID_RATIO ** k));
}

function solverOf(model: Model, empty: Fit, start: Float64Array, settings: Settings): (penalty: Penalty) => Fit {
  if (model.others.length === 0) return () => empty;
  if (settings.algorithm === "lla") return llaSolver(model, start, settings.steps);
  const solver = new AdmmSolver(model, empty, settings.admmStep);
  return (penalty) => solver.solve(penalty, model.report);
}

/** What the criterion of Shi, Song, Chen and Li (2019) charges for a selected column, among p. */
function priceOf(n: number, p: number): number {
  return Math.max(Math.log(n), Math.log(Math.log(n)) * Math.log(p));
}

/** That criterion, of a fit or, with `refit`, of its support's unpenalised fit. */
function criterionOf(
  model: Model,
  price: number,
  { refit, criterion, family, quasi }: Settings,
): (fit: Fit, support: number[]) => number {
  const n = model.x.rows;
  const profile = (family === "gaussian" || quasi) && criterion !== "unit";
  const lossOf = (fit: Fit): number => {
    const halfDeviance = Math.max(model.halfDeviance(fit), 0);
    return profile ? (n / 2) * Math.log((2 * halfDeviance) / n) : halfDeviance;
  };
  const refitted = new Map<string, number>();
  return (fit: Fit, support: number[]): number => {
    const loss = refit ? (refitted.get(support.join()) ?? lossOf(model.unpenalized(support, fit))) : lossOf(fit);
    refitted.set(support.join(), loss);
    return loss + price * support.length;
  };
}

/** Goes down the grid until the support is too large. `lassoStart` has one entry per column of the design, of which `used` can be fitted. */
export function chooseFit(
  model: Model,
  lassoStart: Float64Array,
  used: number,
  settings: Settings,
  progress: (fraction: number) => void,
): ChosenFit {
  const { rows: n } = model.x;
  const testedCount = lassoStart.length - model.others.length;
  const { maxSupport = Math.floor(Math.min(n / Math.log(n), n - testedCount - Number(model.intercept) - 1)) } =
    settings;
  const start = Float64Array.from([...new Float64Array(model.free), ...model.others.map((j) => lassoStart[j])]);
  const empty = model.unpenalized([]);
  const solve = solverOf(model, empty, start, settings);
  const price = priceOf(n, used);
  const criterion = criterionOf(model, price, settings);
  const grid = gridOf(model, empty, start, settings);
  const path: (ChosenFit & { value: number })[] = [];
  let stalledAt: number | undefined;
  for (const lambda of grid) {
    progress(path.length / grid.length);
    try {
      const fit = solve(makePenalty(settings.penalty, lambda, settings.concavity));
      const support = model.supportOf(fit);
      if (path.length > 0 && support.length > maxSupport) break;
      path.push({ fit, lambda, support, value: criterion(fit, support) });
      // Diverging fits are slow, and a deviance is not negative, so a support that costs more than the best cannot win.
      if (fit.diverges && !settings.quasi && path.some(({ value }) => value < price * support.length)) break;
    } catch (error) {
      const separated = isSeparation(error);
      if (path.length === 0 || !(separated || error instanceof ConvergenceError)) throw error;
      if (!separated) stalledAt = lambda;
      break;
    }
  }
  const values = path.map(({ value }) => value);
  return { ...path[firstMinimum(values, { absolute: SAME_CRITERION })], stalledAt };
}
