import {
  allocate,
  axpy,
  ConvergenceError,
  column,
  createMatrix,
  crossVector,
  type DenseMatrix,
  divide,
  dot,
  gather,
  InputError,
  largestSize,
  matrixGram,
  multiplyVector,
  scatter,
  solveLasso,
  withWorkspace,
} from "@selinf/numerics";
import { quoteColumn } from "../design/design.js";
import type { Likelihood, LikelihoodPoint } from "./likelihood.js";

/** Minimise −loglik(intercept + Xb)/n + (ridge/2)|b|² + Σ penalty_j |b_j|. */
export interface PenalizedModel<Point extends LikelihoodPoint = LikelihoodPoint> {
  /** The columns, best centred and from `allocate`. */
  readonly x: DenseMatrix;
  /** The log likelihood. */
  readonly likelihood: Likelihood<Point>;
  /** Whether to fit an unpenalised intercept. False for a Cox model. */
  readonly intercept: boolean;
  /** Default: 0. */
  readonly ridge?: number;
  /** What errors call the columns. */
  readonly names?: readonly string[];
}

/** A solution that meets the optimality conditions to 1e-10 of the score's scale. */
export interface PenalizedFit<Point extends LikelihoodPoint = LikelihoodPoint> {
  /** One per column, exactly 0 off the support. */
  readonly coefficients: Float64Array;
  /** 0 if none is fitted. */
  readonly intercept: number;
  /** The nonzero and the unpenalised columns, ascending. */
  readonly active: number[];
  /** intercept + Xb, without any offset. */
  readonly predictor: Float64Array;
  /** The likelihood there. */
  readonly point: Point;
  /** The score divided by n, for every column. */
  readonly score: Float64Array;
}

/** Relative to the score's scale. Newton's method converges quadratically, so the last digits cost one step. */
const TOLERANCE = 1e-10;
/** A relative change of the predictor above which a fit has not settled, however small its score. */
const SETTLED_STEP = 1e-4;
/** A score this small while the steps stay this large, three times in a row, marks a maximum at infinity. */
const FLAT_SCORE = 1e-6;
const RUNAWAY_STEP = 5e-3;
const RUNAWAY_COUNT = 3;
/** The share of the predicted fall that a step must achieve, and the objective's rounding error. */
const ARMIJO = 1e-4;
const ROUNDING = 1e-13;
const MIN_STEP = 1e-12;
const MIN_GROWTH = 10;
const MAX_STEPS = 500;

type Iterate<Point> = { coefficients: Float64Array; intercept: number; predictor: Float64Array; point: Point };

/** The given columns, after a column of ones if there is an intercept. It uses `allocate`. */
export function modelColumns(x: DenseMatrix, columns: readonly number[], intercept: boolean): DenseMatrix {
  const lead = Number(intercept);
  const out = createMatrix(x.rows, lead + columns.length, allocate);
  out.data.fill(1, 0, lead * x.rows);
  for (const [i, j] of columns.entries()) out.data.set(column(x, j), (lead + i) * x.rows);
  return out;
}

/** Minimises the penalised quadratic model on the working columns exactly, then halves the step until the objective falls. */
function newtonStep<Point extends LikelihoodPoint>(
  { x, likelihood, intercept, ridge = 0 }: PenalizedModel<Point>,
  penalties: Float64Array,
  working: number[],
  from: Iterate<Point>,
): Iterate<Point> | undefined {
  const lead = Number(intercept);
  const n = likelihood.count;
  const pack = (first: number, rest: Float64Array): Float64Array =>
    Float64Array.from([...(intercept ? [first] : []), ...gather(rest, working)]);
  const columns = modelColumns(x, working, intercept);
  const current = pack(from.intercept, from.coefficients);
  const weights = pack(0, penalties);
  const hessian = from.point.information(columns);
  divide(hessian.data, n);
  const score = divide(crossVector(columns, from.point.residual), n);
  const linear = multiplyVector(hessian, current);
  axpy(1, score, linear);
  for (let i = lead; i < current.length; i++) hessian.data[i + i * current.length] += ridge;
  const target = solveLasso({ gram: matrixGram(hessian), linear }, weights, current).coefficients;
  const penaltyOf = (values: Float64Array): number =>
    values.reduce(
      (total, value, i) => (i < lead ? total : total + weights[i] * Math.abs(value) + (ridge * value * value) / 2),
      0,
    );
  const before = penaltyOf(current) - from.point.logLikelihood / n;
  const predicted = penaltyOf(target) - penaltyOf(current) - dot(score, target) + dot(score, current);
  const rounding = ROUNDING * (Math.abs(before) + largestSize(from.predictor) * largestSize(from.point.residual));
  for (let step = 1; step >= MIN_STEP; step /= 2) {
    const values = step === 1 ? target : current.map((value, i) => value + step * (target[i] - value));
    const predictor = multiplyVector(columns, values);
    const point = likelihood.at(predictor);
    if (penaltyOf(values) - point.logLikelihood / n <= before + ARMIJO * step * predicted + rounding) {
      return {
        coefficients: scatter(working, values.subarray(lead), x.columns),
        intercept: intercept ? values[0] : 0,
        predictor,
        point,
      };
    }
  }
  return undefined;
}

function separationError(model: PenalizedModel, moves: Float64Array): InputError {
  const fastest = moves.map(Math.abs).indexOf(largestSize(moves));
  const message = `The likelihood has no finite maximum (separation): the coefficient of ${quoteColumn(model, fastest)} grows without bound. Penalise that column or leave it out.`;
  return new InputError("separation", message, "x");
}

/**
 * Fits by proximal Newton steps on a working set, with one penalty per column: 0 leaves a column unpenalised, and
 * `Infinity` excludes it. A likelihood with no finite maximum is an `InputError` with the code `"separation"`.
 */
export function fitPenalized<Point extends LikelihoodPoint>(
  model: PenalizedModel<Point>,
  penalties: Float64Array,
  start?: Pick<PenalizedFit, "coefficients" | "intercept">,
): PenalizedFit<Point> {
  const { x, likelihood, ridge = 0 } = model;
  const n = likelihood.count;
  const coefficients = penalties.map((penalty, j) => (start && penalty < Infinity ? start.coefficients[j] : 0));
  const intercept = model.intercept ? (start?.intercept ?? likelihood.initialIntercept) : 0;
  const predictor = multiplyVector(x, coefficients).map((value) => value + intercept);
  let state: Iterate<Point> = { coefficients, intercept, predictor, point: likelihood.at(predictor) };
  const nullResidual = likelihood.at(
    new Float64Array(x.rows).fill(model.intercept ? likelihood.initialIntercept : 0),
  ).residual;
  const scale = Math.sqrt(dot(nullResidual, nullResidual) / n) || 1;
  const lengthOf = (j: number): number => Math.sqrt(dot(column(x, j), column(x, j)) / n) || 1;
  let moves: Float64Array = new Float64Array(x.columns);
  let lastStep = 0;
  let runaway = 0;
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const score = divide(crossVector(x, state.point.residual), n);
    const active: number[] = [];
    const violators: [column: number, excess: number][] = [];
    let violation = model.intercept ? Math.abs(state.point.residual.reduce((total, value) => total + value, 0)) / n : 0;
    for (let j = 0; j < x.columns; j++) {
      const value = state.coefficients[j];
      if (value !== 0 || penalties[j] === 0) {
        active.push(j);
        violation = Math.max(
          violation,
          Math.abs(score[j] - ridge * value - penalties[j] * Math.sign(value)) / lengthOf(j),
        );
      } else if (Math.abs(score[j]) > penalties[j]) {
        violators.push([j, (Math.abs(score[j]) - penalties[j]) / lengthOf(j)]);
      }
    }
    violators.sort((a, b) => b[1] - a[1]);
    violation = Math.max(violation, violators[0]?.[1] ?? 0) / scale;
    if (violation <= TOLERANCE && lastStep <= SETTLED_STEP) return { ...state, active, score };
    runaway = violation <= FLAT_SCORE && lastStep > RUNAWAY_STEP ? runaway + 1 : 0;
    if (runaway === RUNAWAY_COUNT)
      throw separationError(
        model,
        moves.map((move, j) => move * lengthOf(j)),
      );
    const working = [...active, ...violators.slice(0, Math.max(MIN_GROWTH, active.length)).map(([j]) => j)];
    const from = state;
    const next = withWorkspace(() => newtonStep(model, penalties, working, from));
    if (!next) break;
    state = next;
    moves = state.coefficients.map((value, j) => value - from.coefficients[j]);
    lastStep =
      largestSize(state.predictor.map((value, i) => value - from.predictor[i])) / (1 + largestSize(state.predictor));
  }
  // Coefficients that run away can exhaust the range of a double before the score is flat.
  if (likelihood.at(state.predictor.map((value) => 2 * value)).logLikelihood === -Infinity) {
    throw separationError(
      model,
      state.coefficients.map((value, j) => value * lengthOf(j)),
    );
  }
  throw new ConvergenceError("The penalised likelihood fit did not converge. Raise `lambda`, or rescale the columns.");
}
