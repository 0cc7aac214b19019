import { InputError, nameOf, type RegressionData } from "@selinf/core";
import {
  allocate,
  axpy,
  type Cholesky,
  column,
  createMatrix,
  type DenseMatrix,
  dot,
  mean,
  multiplyVector,
  QR,
  selectColumns,
} from "@selinf/numerics";
import {
  cachedGram,
  type Design,
  fitPenalized,
  type GlmFamily,
  type GlmPoint,
  type Gram,
  glmLikelihood,
  LassoSolver,
  type Likelihood,
  prepareResponse,
  refit,
  scatter,
} from "@selinf/solvers";
import type { Hypothesis } from "./hypothesis.js";

/** The coefficients of a {@link Model}'s columns. */
export interface Fit {
  readonly coefficients: Float64Array;
  readonly intercept: number;
  /** Set if the likelihood has no finite maximum. The fit then stands near its limit. */
  readonly diverges?: boolean;
}

/** The tested coefficients that a model allows: origin + basis × anything. */
interface Subspace {
  readonly origin: Float64Array;
  readonly basis: Float64Array[];
}

/** The rank was checked in the user's units, so only a breakdown is refused in those of the design. */
const BREAKDOWN_SHARE = 1e-14;

/** A penalty, per root mean square, that bounds a diverging coefficient and moves the others by about as little. */
const BOUNDING_PENALTY = 1e-5;

/** Keeping a column of G costs one pass over X, as does a product without it. */
const MAX_NEW_COLUMNS = 2;

/**
 * A path solves many lassos on nearly the same few columns. With their columns of G kept, a check of optimality costs
 * O(pk) and not a pass over X, which is slow once X outgrows the processor's cache.
 */
function keepingSupport(gram: Gram): Gram {
  const kept = new Set<number>();
  return {
    ...gram,
    multiply(columns: readonly number[], values: ArrayLike<number>, out?: Float64Array): Float64Array {
      const missing = columns.filter((j) => !kept.has(j));
      for (const j of missing.length <= MAX_NEW_COLUMNS ? missing : []) {
        gram.column(j);
        kept.add(j);
      }
      return gram.multiply(columns, values, out);
    },
  };
}

export function isSeparation(error: unknown): boolean {
  return error instanceof InputError && error.code === "separation";
}

export function wholeSpace({ tested }: Hypothesis): Subspace {
  return { origin: new Float64Array(tested.length), basis: tested.map((_, i) => scatter([i], [1], tested.length)) };
}

/** C' for the coefficients of the scaled columns. */
export function scaledWeights({ tested, weights }: Hypothesis, { scales }: Design): DenseMatrix {
  return { ...weights, data: weights.data.map((weight, at) => weight / scales[tested[at % tested.length]]) };
}

/** With C' = QR, the solutions of C β = t are Q (R')⁻¹ t plus the span of the remaining columns of Q. */
export function nullSpace(hypothesis: Hypothesis, design: Design): Subspace {
  const { tested, nullValue } = hypothesis;
  const qr = new QR(scaledWeights(hypothesis, design), BREAKDOWN_SHARE);
  if (qr.rank < nullValue.length) {
    throw new InputError(
      "extremeScale",
      "The tested columns differ too much in scale to tell the equations apart. Change their units.",
      "x",
    );
  }
  const upper = qr.upper();
  const rotated = new Float64Array(tested.length);
  for (let k = 0; k < qr.rank; k++) {
    const entries = column(upper, k);
    rotated[k] = (nullValue[k] - dot(entries.subarray(0, k), rotated.subarray(0, k))) / entries[k];
  }
  const basis = tested.slice(qr.rank).map((_, i) => qr.rotateBack(scatter([qr.rank + i], [1], tested.length)));
  return { origin: qr.rotateBack(rotated), basis };
}

/**
 * The full or the reduced model as an unconstrained GLM: first `free` unpenalised columns that span what the tested
 * coefficients may do, then the other columns. The constraint is in the offset, so it holds to rounding.
 */
export class Model {
  readonly x: DenseMatrix;
  readonly free: number;
  /** The design's column behind each penalised one. */
  readonly others: number[];
  readonly likelihood: Likelihood<GlmPoint>;
  readonly intercept: boolean;
  readonly names: string[];
  /** Taken out of a Gaussian response, so that a large mean costs no digits; it belongs to the intercept. */
  readonly level: number;
  /** The log likelihood of a perfect fit. */
  private readonly saturated: number;
  /** The design's column behind each of `x`; for a free one, that which weighs most in it. */
  private readonly origins: number[];
  private readonly floors: Float64Array;
  private readonly leastSquares?: { gram: Gram; linear: Float64Array; center: number };

  /** It uses `allocate`. Its fits call `report` at each of their steps. */
  constructor(
    data: RegressionData,
    design: Design,
    readonly family: GlmFamily,
    private readonly tested: number[],
    private readonly space: Subspace,
    readonly report?: () => void,
  ) {
    const testedX = selectColumns(design.x, tested);
    this.free = space.basis.length;
    this.others = [...design.scales.keys()].filter((j) => !tested.includes(j));
    this.intercept = design.intercept;
    this.x = createMatrix(design.n, this.free + this.others.length, allocate);
    for (const [i, vector] of space.basis.entries()) multiplyVector(testedX, vector, column(this.x, i));
    for (const [i, j] of this.others.entries()) column(this.x, this.free + i).set(column(design.x, j));
    const mainColumn = (vector: Float64Array): number =>
      tested[vector.map(Math.abs).indexOf(Math.max(...vector.map(Math.abs)))];
    this.origins = [...space.basis.map(mainColumn), ...this.others];
    this.names = this.origins.map((j) => nameOf(data, j));
    this.floors = Float64Array.from(this.origins, (j, i) =>
      i < this.free ? 0 : BOUNDING_PENALTY * Math.sqrt(design.gram.diagonal[j]),
    );
    this.saturated = family === "poisson" ? data.y.reduce((sum, y) => (y > 0 ? sum + y * Math.log(y) - y : sum), 0) : 0;
    const offset = multiplyVector(testedX, space.origin);
    if (data.offset) axpy(1, data.offset, offset);
    this.level = family === "gaussian" && design.intercept ? mean(data.y) : 0;
    const y = data.y.map((value) => value - this.level);
    this.likelihood = glmLikelihood(family, y, offset);
    if (family !== "gaussian") return;
    const { linear, center } = prepareResponse({ ...design, x: this.x }, { y, offset });
    const diagonal = Float64Array.from(this.origins, (j, i) =>
      i < this.free ? dot(column(this.x, i), column(this.x, i)) / design.n : design.gram.diagonal[j],
    );
    this.leastSquares = { gram: keepingSupport(cachedGram(this.x, design.gram.maxRank, diagonal)), linear, center };
  }

  /** A solver of weighted lassos that starts each from the last. Only separation by the free columns alone is an error. */
  solver(start?: Fit): (penalties: Float64Array) => Fit {
    const { leastSquares } = this;
    if (leastSquares) {
      const solver = new LassoSolver(leastSquares);
      return (penalties) => ({ coefficients: solver.solve(penalties).coefficients, intercept: leastSquares.center });
    }
    let last = start;
    return (penalties): Fit => {
      try {
        last = fitPenalized(this, penalties, last, this.report);
      } catch (error) {
        if (!isSeparation(error)) throw error;
        const bounded = penalties.map((penalty, i) => Math.max(penalty, this.floors[i]));
        last = { ...fitPenalized(this, bounded, last, this.report), diverges: true };
      }
      return last;
    };
  }

  /** The fit without penalty on the free columns and on `support`, given as positions in `others`. */
  unpenalized(support: readonly number[], start?: Fit): Fit {
    const penalties = new Float64Array(this.x.columns).fill(Infinity, this.free);
    for (const i of support) penalties[this.free + i] = 0;
    return this.solver(start)(penalties);
  }

  /** {@link unpenalized} in a Gaussian model, given the factor of X'X on any intercept and those columns. */
  fromFactor(support: readonly number[], factor: Cholesky): Fit | undefined {
    if (!this.leastSquares) return undefined;
    const { linear, center } = this.leastSquares;
    const columns = [...Array(this.free).keys(), ...support.map((i) => this.free + i)];
    const lead = Number(this.intercept);
    const solved = factor.solve([...Array(lead).fill(0), ...columns.map((i) => this.x.rows * linear[i])]);
    return { coefficients: scatter(columns, solved.subarray(lead), this.x.columns), intercept: center };
  }

  /** The design's columns whose coefficients have no finite estimate in the unpenalised fit on `support`. */
  separated(support: readonly number[]): number[] {
    const columns = [...Array(this.free).keys(), ...support.map((i) => this.free + i)];
    return (refit(this, columns, undefined, this.report).separated ?? []).map((i) => this.origins[i]);
  }

  halfDeviance(fit: Fit): number {
    return this.saturated - this.pointAt(fit).logLikelihood;
  }

  pointAt({ coefficients, intercept }: Fit): GlmPoint {
    const predictor = multiplyVector(this.x, coefficients);
    for (let i = 0; i < predictor.length; i++) predictor[i] += intercept;
    return this.likelihood.at(predictor);
  }

  /** The positions in `others` whose coefficient is not 0. */
  supportOf({ coefficients }: Fit): number[] {
    const support: number[] = [];
    for (let i = this.free; i < coefficients.length; i++) if (coefficients[i] !== 0) support.push(i - this.free);
    return support;
  }

  /** One coefficient per column of the design. */
  expand({ coefficients }: Fit): Float64Array {
    const values = this.space.origin.slice();
    for (const [i, vector] of this.space.basis.entries()) axpy(coefficients[i], vector, values);
    return scatter(
      [...this.tested, ...this.others],
      [...values, ...coefficients.subarray(this.free)],
      this.tested.length + this.others.length,
    );
  }
}
