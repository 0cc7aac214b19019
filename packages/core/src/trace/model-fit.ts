import {
  axpy,
  column,
  createMatrix,
  crossVector,
  type DenseMatrix,
  dot,
  multiplyVector,
  norm,
  QR,
  selectColumns,
} from "@selinf/numerics";
import { BoundedCache, oncePer } from "../caches.js";
import { type ModelOptions, modelMatrix } from "../events/model-matrix.js";
import { checkIndices } from "../events/selected.js";
import { CANCELLED } from "./tape.js";

// A rule is rerun for every piece of every line, and fits the same few models to new vectors each time.

/** The least-squares fit of any vector on one model. */
export interface ModelFit {
  /** With the intercept's first, if there is one. */
  coefficients(vector: Float64Array): Float64Array;
  /** With `snap`, a residual that is only rounding is 0. */
  residual(vector: Float64Array, snap: boolean): Float64Array;
  /** The coefficients in t of the residual sum of squares of value + t × slope, where that is faster than the residuals. */
  sumOfSquares?(value: Float64Array, slope: Float64Array): number[];
}

/** The fits kept per design may hold about this many numbers: 64 MB. */
const KEPT_NUMBERS = 8_000_000;
/** Above this many columns, rotating a vector by all of them costs more than it saves a small model. */
const MAX_REDUCED_COLUMNS = 100;
/** The reduction passes over a column only when nothing but rounding is left of it. */
const REDUCTION_SHARE = 1e-14;

function directFit(x: DenseMatrix, options: ModelOptions): ModelFit {
  const qr = new QR(modelMatrix(x, options));
  const rows = options.rows?.slice();
  const used = (vector: Float64Array): Float64Array => (rows ? Float64Array.from(rows, (i) => vector[i]) : vector);
  return {
    coefficients: (vector) => qr.solve(used(vector)),
    residual(vector, snap): Float64Array {
      const values = used(vector);
      const residual = qr.residual(values);
      return snap && norm(residual) <= CANCELLED * norm(values) ? residual.fill(0) : residual;
    },
  };
}

interface Split {
  inside: Float64Array;
  outside: Float64Array;
  /** The vector's squared length. */
  size: number;
  /** The inner product of `outside` with that of another vector. */
  outsideDot(other: Split): number;
}

/** A tall design as Q × `coordinates`, with Q orthonormal. Any model of its columns is then fitted in those coordinates. */
interface Reduction {
  basis: DenseMatrix;
  coordinates: DenseMatrix;
  /** A vector as Q × inside + outside. Traced vectors never change, so this is kept for as long as one lives. */
  split(vector: Float64Array): Split;
}

function reduce(x: DenseMatrix, intercept: boolean): Reduction {
  const model = modelMatrix(x, { intercept });
  const qr = new QR(model, REDUCTION_SHARE);
  const inside = (vector: Float64Array): Float64Array => qr.rotate(vector).slice(0, qr.rank);
  const coordinates = createMatrix(qr.rank, model.columns);
  for (let j = 0; j < model.columns; j++) column(coordinates, j).set(inside(column(model, j)));
  return {
    basis: qr.basis(),
    coordinates,
    split: oncePer((vector): Split => {
      const outside = qr.residual(vector);
      const outsideDot = oncePer((other: Split): number => dot(outside, other.outside));
      return { inside: inside(vector), outside, size: dot(vector, vector), outsideDot };
    }),
  };
}

function reducedFit({ basis, coordinates, split }: Reduction, columns: number[]): ModelFit {
  const qr = new QR(selectColumns(coordinates, columns));
  const { rows: rank } = coordinates;
  // An orthonormal basis, in the coordinates, of what the model leaves of the design's span.
  const left = createMatrix(rank, rank - qr.rank);
  for (let k = 0; k < left.columns; k++)
    column(left, k).set(qr.rotateBack(column(left, k).fill(1, qr.rank + k, qr.rank + k + 1)));
  const { data } = left;
  return {
    coefficients: (vector) => qr.solve(split(vector).inside),
    residual(vector, snap): Float64Array {
      const { inside, outside, size } = split(vector);
      const residual = multiplyVector(basis, multiplyVector(left, crossVector(left, inside)));
      axpy(1, outside, residual);
      return snap && dot(residual, residual) <= CANCELLED ** 2 * size ? residual.fill(0) : residual;
    },
    sumOfSquares(value, slope): number[] {
      const [u, v] = [split(value), split(slope)];
      let [uu, uv, vv] = [u.outsideDot(u), u.outsideDot(v), v.outsideDot(v)];
      for (let at = 0; at < data.length; at += rank) {
        let [first, second] = [0, 0];
        for (let j = 0; j < rank; j++) {
          first += data[at + j] * u.inside[j];
          second += data[at + j] * v.inside[j];
        }
        uu += first * first;
        uv += first * second;
        vv += second * second;
      }
      if (vv <= CANCELLED ** 2 * v.size) return [uu, 0, 0];
      return [uu, uv * uv <= CANCELLED ** 2 * uu * vv ? 0 : 2 * uv, vv];
    },
  };
}

/** The fits of the models that begin with some columns. A tree is looked up several times faster than a spelt-out key. */
interface Branch {
  fit?: ModelFit;
  next?: Branch[];
}

/** The reduced fits of one design, all forgotten when there are too many. */
class ReducedFits {
  private root: Branch = {};
  private count = 0;

  constructor(
    private readonly reduction: Reduction,
    private readonly intercept: boolean,
  ) {}

  of(columns: readonly number[]): ModelFit {
    const { coordinates } = this.reduction;
    // A fit holds a square of numbers, and its branches weigh about as much.
    if (2 * this.count * (coordinates.rows + 10) ** 2 > KEPT_NUMBERS) [this.root, this.count] = [{}, 0];
    let branch = this.root;
    for (let i = 0; i < columns.length; i++) {
      branch.next ??= [];
      branch.next[columns[i]] ??= {};
      branch = branch.next[columns[i]];
    }
    if (!branch.fit) {
      const lead = Number(this.intercept);
      const shifted = checkIndices(columns, coordinates.columns - lead, "`columns`").map((j) => j + lead);
      branch.fit = reducedFit(this.reduction, this.intercept ? [0, ...shifted] : shifted);
      this.count++;
    }
    return branch.fit;
  }
}

const fitsOf: (x: DenseMatrix) => { reduced: ReducedFits[]; direct: BoundedCache<ModelFit> } = /* @__PURE__ */ oncePer(
  (x) => ({
    reduced: [],
    direct: new BoundedCache(Math.ceil(KEPT_NUMBERS / (x.rows * Math.min(x.rows, x.columns + 10)))),
  }),
);

/** The fit of one model of a design. It is kept, so the matrix must not change. */
export function modelFit(x: DenseMatrix, options: ModelOptions): ModelFit {
  const { columns, rows, intercept = true } = options;
  const { reduced, direct } = fitsOf(x);
  if (rows || !columns || x.columns > Math.min(MAX_REDUCED_COLUMNS, x.rows - 2))
    return direct.get(`${intercept} ${columns} ${rows}`, () => directFit(x, options));
  reduced[Number(intercept)] ??= new ReducedFits(reduce(x, intercept), intercept);
  return reduced[Number(intercept)].of(columns);
}
