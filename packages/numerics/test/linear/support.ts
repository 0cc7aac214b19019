import { Matrix } from "ml-matrix";
import { createMatrix } from "../../src/linear/index.js";

/** Irregular but reproducible entries in (−1, 1). */
export function filled(rows, columns, seed = 1, allocator = undefined) {
  const matrix = createMatrix(rows, columns, allocator);
  let state = seed * 7919 + 13;
  for (let i = 0; i < matrix.data.length; i++) {
    state = (state * 48271) % 2147483647;
    matrix.data[i] = state / 1073741823.5 - 1;
  }
  return matrix;
}

export const toPeer = ({ rows, columns, data }) => Matrix.from1DArray(columns, rows, Array.from(data)).transpose();
export const entries = (peer) => peer.transpose().to1DArray();
