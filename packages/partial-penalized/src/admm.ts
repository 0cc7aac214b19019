import { ConvergenceError } from "@selinf/core";
import { crossVector, type DenseMatrix, dot, multiplyVector, norm } from "@selinf/numerics";
import { type GlmPoint, modelColumns, type Penalty } from "@selinf/solvers";
import type { Fit, Model } from "./model.js";
import { ridgeSystem } from "./ridge-system.js";

/** Relative to the residuals' size. A coefficient within a hundred times this of 0 is one that has not yet reached it. */
const TOLERANCE = 1e-10;
const MAX_ITERATIONS = 20_000;
/** The inner problem is solved to this share of the outer residual. */
const INNER_SHARE = 0.01;
/** Newton's steps reuse a factorisation, and renew it when so many have not been enough. */
const STALE_STEPS = 4;
const MAX_NEWTON_STEPS = 100;
const MIN_STEP = 1e-10;
const ROUNDING = 1e-13;

/** The ADMM of Shi, Song, Chen and Li (2019), in scaled form, with the hypothesis already eliminated. */
export class AdmmSolver {
  /** The model's columns after any intercept. */
  private readonly x: DenseMatrix;
  private readonly free: number;
  private readonly tolerance: number;
  private values: Float64Array;
  /** A copy of `values` whose penalised entries are thresholded. */
  private readonly sparse: Float64Array;
  private point: GlmPoint;
  private system: (b: Float64Array) => Float64Array;

  /** `start` has no penalised column. It uses `allocate`. */
  constructor(
    private readonly model: Model,
    start: Fit,
    private readonly stiffness: number,
  ) {
    this.x = modelColumns(model.x, [...start.coefficients.keys()], model.intercept);
    this.free = model.free + Number(model.intercept);
    this.values = Float64Array.from([...(model.intercept ? [start.intercept] : []), ...start.coefficients]);
    this.sparse = this.values.slice();
    this.point = model.pointAt(start);
    this.system = ridgeSystem(this.x, this.point.variances, this.free, stiffness);
    this.tolerance = TOLERANCE * Math.sqrt(dot(this.point.residual, this.point.residual) / this.x.rows);
  }

  /** Starts from the last solution, with the duals at 0. `report` is called at each iteration. */
  solve(penalty: Penalty, report?: () => void): Fit {
    const { sparse, free, stiffness, tolerance } = this;
    const duals = new Float64Array(sparse.length);
    let residual = tolerance;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      report?.();
      this.minimize(
        sparse.map((value, j) => value - duals[j]),
        INNER_SHARE * residual,
      );
      let [gap, move] = [0, 0];
      for (let j = free; j < sparse.length; j++) {
        const next = penalty.threshold(this.values[j] + duals[j], stiffness);
        move += (next - sparse[j]) ** 2;
        gap += (this.values[j] - next) ** 2;
        duals[j] += this.values[j] - next;
        sparse[j] = next;
      }
      residual = Math.max(Math.sqrt(gap), stiffness * Math.sqrt(move));
      if (residual <= tolerance) return this.fit();
    }
    throw new ConvergenceError("ADMM did not converge. Raise `admmStep`, or use the default `algorithm`.");
  }

  private fit(): Fit {
    const all = this.sparse.map((value, j) =>
      j < this.free ? this.values[j] : Math.abs(value) > 100 * this.tolerance ? value : 0,
    );
    return this.model.intercept
      ? { intercept: all[0], coefficients: all.slice(1) }
      : { intercept: 0, coefficients: all };
  }

  private objective(values: Float64Array, point: GlmPoint, anchor: Float64Array): number {
    let distance = 0;
    for (let j = this.free; j < values.length; j++) distance += (values[j] - anchor[j]) ** 2;
    return (this.stiffness * distance) / 2 - point.logLikelihood / this.x.rows;
  }

  /** Minimises −loglik/n + (stiffness/2)|penalised coefficients − anchor|² by damped Newton steps. */
  private minimize(anchor: Float64Array, tolerance: number): void {
    const { x, free, stiffness, model } = this;
    for (let steps = 1; steps <= MAX_NEWTON_STEPS; steps++) {
      if (steps % STALE_STEPS === 0) this.system = ridgeSystem(x, this.point.variances, free, stiffness);
      const from = this.values;
      const descent = crossVector(x, this.point.residual).map(
        (score, j) => score / x.rows - (j < free ? 0 : stiffness * (from[j] - anchor[j])),
      );
      const direction = this.system(descent);
      const before = this.objective(from, this.point, anchor);
      for (let step = 1; step > MIN_STEP; step /= 2) {
        this.values = from.map((value, j) => value + step * direction[j]);
        this.point = model.likelihood.at(multiplyVector(x, this.values));
        if (model.family === "gaussian") return;
        if (this.objective(this.values, this.point, anchor) <= before + ROUNDING * (1 + Math.abs(before))) break;
      }
      if (norm(direction) <= Math.max(tolerance, ROUNDING * norm(from))) return;
    }
    throw new ConvergenceError("ADMM's Newton steps did not converge. Use the default `algorithm`.");
  }
}
