import { ConvergenceError } from "../errors.js";
import { column, type DenseMatrix, selectColumns } from "./matrix.js";
import { axpyAt, dotAt } from "./plain-kernels.js";
import { spend } from "./pulse.js";
import { axpy, crossVector, dot } from "./vector-kernels.js";
import { allocate, arenaOf, withWorkspace } from "./workspace.js";

/** A = V diag(values) V'. */
export interface SymmetricEigen {
  /** The eigenvalues, largest first. */
  readonly values: Float64Array;
  /** Orthonormal eigenvectors, one per column. */
  readonly vectors: DenseMatrix;
}

/** Wilkinson's shift converges cubically and takes two or three sweeps per eigenvalue. */
const MAX_SWEEPS = 60;

/** Kernels by offset into one array. Making a view for each short column would cost more than the arithmetic. */
interface Stretches {
  dot(a: number, b: number, length: number): number;
  axpy(scale: number, x: number, y: number, length: number): void;
}

function stretchesOf(data: Float64Array): Stretches {
  const kernels = arenaOf(data)?.kernels;
  const base = data.byteOffset;
  return {
    dot: (a, b, length) =>
      kernels ? kernels.dot(base + 8 * a, base + 8 * b, length) : dotAt(data, a, data, b, length),
    axpy: (scale, x, y, length) =>
      kernels ? kernels.axpy(scale, base + 8 * x, base + 8 * y, length) : axpyAt(scale, data, x, data, y, length),
  };
}

/** Reduces A/unit to tridiagonal Q'AQ by reflections I − uu', last column first, and returns Q. */
function tridiagonalize(matrix: DenseMatrix, unit: number, diagonal: Float64Array, beside: Float64Array): DenseMatrix {
  const size = matrix.rows;
  const [atQ, atW] = [size * size, 2 * size * size];
  const all = allocate(atW + size);
  const stretches = stretchesOf(all);
  const [a, q] = [0, atQ].map((at) => ({ rows: size, columns: size, data: all.subarray(at, at + size * size) }));
  const [u, w] = [allocate(size), all.subarray(atW)];
  for (let i = 0; i < atQ; i++) all[i] = matrix.data[i] / unit;
  for (let k = size - 1; k >= 0; k--) {
    const stored = column(a, k).subarray(0, k);
    diagonal[k] = a.data[k + k * size];
    const length = Math.sqrt(dot(stored, stored));
    if (length === 0) continue;
    beside[k - 1] = stored[k - 1] > 0 ? -length : length;
    const scale = 1 / Math.sqrt(length * (length + Math.abs(stored[k - 1])));
    stored[k - 1] -= beside[k - 1];
    for (let i = 0; i < k; i++) stored[i] *= scale;
    u.fill(0).set(stored);
    // (I − uu') A (I − uu') = A − uw' − wu', with w = Au − (u'Au / 2) u.
    const head = crossVector({ rows: size, columns: k, data: a.data.subarray(0, k * size) }, u, w.subarray(0, k));
    axpy(-dot(head, stored) / 2, stored, head);
    for (let j = 0; j < k; j++) {
      stretches.axpy(-head[j], k * size, j * size, k);
      stretches.axpy(-stored[j], atW, j * size, k);
    }
  }
  for (let k = 0; k < size; k++) {
    spend(2 * k * k);
    q.data[k + k * size] = 1;
    for (let at = atQ; at < atQ + k * size; at += size)
      stretches.axpy(-stretches.dot(k * size, at, k), k * size, at, k);
  }
  return q;
}

/** Rotates columns k and k + 1 by the k-th (cosine, sine) of `turns`, for k from first to last − 1. */
function rotateColumns({ rows, data }: DenseMatrix, first: number, last: number, turns: Float64Array): void {
  const arena = arenaOf(data);
  if (arena?.buffer === turns.buffer) {
    arena.kernels.rotateColumns(data.byteOffset + 8 * first * rows, rows, last - first, turns.byteOffset + 16 * first);
    return;
  }
  for (let k = first; k < last; k++) {
    const [cosine, sine] = [turns[2 * k], turns[2 * k + 1]];
    for (let at = k * rows, end = at + rows; at < end; at++) {
      const left = data[at];
      const right = data[at + rows];
      data[at] = cosine * left + sine * right;
      data[at + rows] = cosine * right - sine * left;
    }
  }
}

/** One implicit QR step with Wilkinson's shift on rows first to last (Golub and Van Loan 2013, section 8.3). */
function sweep(diagonal: Float64Array, beside: Float64Array, first: number, last: number, turns: Float64Array): void {
  const half = (diagonal[last - 1] - diagonal[last]) / 2;
  const corner = beside[last - 1];
  const shift = diagonal[last] - corner * (corner / (half + (half < 0 ? -1 : 1) * Math.hypot(half, corner)));
  let lead = diagonal[first] - shift;
  let bulge = beside[first];
  for (let k = first; k < last; k++) {
    const length = Math.sqrt(lead * lead + bulge * bulge);
    const cosine = length === 0 ? 1 : lead / length;
    const sine = length === 0 ? 0 : bulge / length;
    if (k > first) beside[k - 1] = length;
    const mixed = sine * (diagonal[k + 1] - diagonal[k]) + 2 * cosine * beside[k];
    diagonal[k] += sine * mixed;
    diagonal[k + 1] -= sine * mixed;
    beside[k] = cosine * mixed - beside[k];
    lead = beside[k];
    if (k + 1 < last) {
      bulge = sine * beside[k + 1];
      beside[k + 1] *= cosine;
    }
    turns[2 * k] = cosine;
    turns[2 * k + 1] = sine;
  }
}

/** The eigenvalues and eigenvectors of a symmetric matrix, accurate to rounding relative to its largest entry. */
export function symmetricEigen(matrix: DenseMatrix): SymmetricEigen {
  const size = matrix.rows;
  return withWorkspace(() => {
    // With a largest entry of 1, squares cannot overflow.
    const scale = matrix.data.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0) || 1;
    const diagonal = new Float64Array(size);
    const beside = new Float64Array(size);
    const q = tridiagonalize(matrix, scale, diagonal, beside);
    const turns = allocate(2 * size);
    // The reduction has already made errors of this size; a finer test would chase them in a singular matrix.
    const noise = Number.EPSILON * Math.max(1, ...diagonal.map(Math.abs), ...beside.map(Math.abs));
    const negligible = (k: number): boolean => Math.abs(beside[k]) <= noise;
    for (let last = size - 1; last > 0; last--) {
      for (let sweeps = 0; !negligible(last - 1); sweeps++) {
        if (sweeps === MAX_SWEEPS) throw new ConvergenceError("The symmetric eigensolver did not converge.");
        let first = last - 1;
        while (first > 0 && !negligible(first - 1)) first--;
        spend(4 * size * (last - first));
        sweep(diagonal, beside, first, last, turns);
        rotateColumns(q, first, last, turns);
      }
    }
    const order = Array.from(diagonal.keys()).sort((i, j) => diagonal[j] - diagonal[i]);
    return { values: Float64Array.from(order, (i) => diagonal[i] * scale), vectors: selectColumns(q, order) };
  });
}
