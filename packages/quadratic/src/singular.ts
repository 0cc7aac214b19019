import { ConvergenceError, column, createMatrix, type DenseMatrix, dot, QR, selectColumns } from "@selinf/numerics";

/** A column this much shorter than the matrix is rounding, and has no direction to rotate to. */
const NEGLIGIBLE = 1e-14;
const MAX_SWEEPS = 60;

function rotate(a: Float64Array, b: Float64Array, cosine: number, sine: number): void {
  for (let i = 0; i < a.length; i++) {
    const left = a[i];
    a[i] = cosine * left - sine * b[i];
    b[i] = sine * left + cosine * b[i];
  }
}

/** Rotates pairs of columns of `a`, and of `v` alike, until those of `a` are orthogonal (Hestenes 1958). */
function orthogonalize(a: DenseMatrix, v: DenseMatrix): void {
  const floor = NEGLIGIBLE ** 2 * dot(a.data, a.data);
  const columns = Array.from({ length: a.columns }, (_, j) => column(a, j));
  for (let sweep = 0, changed = true; changed; sweep++) {
    if (sweep === MAX_SWEEPS) throw new ConvergenceError("The singular values of a group did not converge.");
    changed = false;
    for (let j = 1; j < a.columns; j++) {
      for (let i = 0; i < j; i++) {
        const left = dot(columns[i], columns[i]);
        const right = dot(columns[j], columns[j]);
        const cross = dot(columns[i], columns[j]);
        if (Math.min(left, right) <= floor || Math.abs(cross) <= NEGLIGIBLE * Math.sqrt(left * right)) continue;
        const cotangent = (right - left) / (2 * cross);
        const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
        const cosine = 1 / Math.sqrt(1 + tangent * tangent);
        rotate(columns[i], columns[j], cosine, cosine * tangent);
        rotate(column(v, i), column(v, j), cosine, cosine * tangent);
        changed = true;
      }
    }
  }
}

/**
 * The singular values of a narrow matrix that exceed `cutoff(largest)`, with their right vectors. The eigenvalues of
 * the Gram matrix would lose those below 1e-8 of the largest.
 */
export function rightSingular(
  matrix: DenseMatrix,
  cutoff: (largest: number) => number,
): { values: number[]; vectors: DenseMatrix } {
  const size = matrix.columns;
  const qr = new QR(matrix, NEGLIGIBLE);
  const reduced = createMatrix(qr.rank, size);
  const vectors = createMatrix(size, size);
  for (let j = 0; j < size; j++) {
    column(reduced, j).set(qr.rotate(column(matrix, j)).subarray(0, qr.rank));
    vectors.data[j + j * size] = 1;
  }
  orthogonalize(reduced, vectors);
  const values = Array.from({ length: size }, (_, j) => Math.sqrt(dot(column(reduced, j), column(reduced, j))));
  const floor = cutoff(Math.max(0, ...values));
  const kept = [...values.keys()].filter((j) => values[j] > floor);
  return { values: kept.map((j) => values[j]), vectors: selectColumns(vectors, kept) };
}
