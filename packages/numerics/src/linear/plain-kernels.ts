// The JavaScript twins of the kernels in assembly/. They address a run of an array by its offset, to avoid making views.
// The odd entries come first: V8 compiles a long first call in mid-loop, and would bail out at any later step on every call.

/** Σ a[atA + i] b[atB + i] over i < length. */
export function dotAt(a: Float64Array, atA: number, b: Float64Array, atB: number, length: number): number {
  let total = 0;
  let i = 0;
  for (; i < length % 4; i++) total += a[atA + i] * b[atB + i];
  for (; i < length; i += 4) {
    const even = a[atA + i] * b[atB + i] + a[atA + i + 2] * b[atB + i + 2];
    total += even + (a[atA + i + 1] * b[atB + i + 1] + a[atA + i + 3] * b[atB + i + 3]);
  }
  return total;
}

/** y[atY + i] += scale × x[atX + i] over i < length. */
export function axpyAt(
  scale: number,
  x: Float64Array,
  atX: number,
  y: Float64Array,
  atY: number,
  length: number,
): void {
  let i = 0;
  for (; i < length % 4; i++) y[atY + i] += scale * x[atX + i];
  for (; i < length; i += 4) {
    y[atY + i] += scale * x[atX + i];
    y[atY + i + 1] += scale * x[atX + i + 1];
    y[atY + i + 2] += scale * x[atX + i + 2];
    y[atY + i + 3] += scale * x[atX + i + 3];
  }
}

/** Columns of a column-major array: entry (i, j) is `data[offset + i + j * stride]`. */
export interface Panel {
  readonly data: Float64Array;
  readonly offset: number;
  readonly stride: number;
  readonly columns: number;
}

/** out[atOut + j] += Σ x(i, j) v[atV + i], four columns at a time. */
export function plainCrossVector(
  x: Panel,
  rows: number,
  v: Float64Array,
  atV: number,
  out: Float64Array,
  atOut: number,
): void {
  const { data, offset, stride, columns } = x;
  let j = 0;
  for (; j + 4 <= columns; j += 4) {
    const x0 = offset + j * stride;
    const x1 = x0 + stride;
    const x2 = x1 + stride;
    const x3 = x2 + stride;
    let s0 = 0;
    let s1 = 0;
    let s2 = 0;
    let s3 = 0;
    for (let i = 0; i < rows; i++) {
      const value = v[atV + i];
      s0 += data[x0 + i] * value;
      s1 += data[x1 + i] * value;
      s2 += data[x2 + i] * value;
      s3 += data[x3 + i] * value;
    }
    out[atOut + j] += s0;
    out[atOut + j + 1] += s1;
    out[atOut + j + 2] += s2;
    out[atOut + j + 3] += s3;
  }
  for (; j < columns; j++) out[atOut + j] += dotAt(data, offset + j * stride, v, atV, rows);
}
