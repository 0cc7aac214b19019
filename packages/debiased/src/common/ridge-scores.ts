import { allocate, Cholesky, crossProduct, type DenseMatrix, transpose } from "@selinf/numerics";

/**
 * (XX' + ridge I)⁻¹X, which equals X(X'X + ridge I)⁻¹, through the smaller of the two matrices: column j turns a response
 * into its j-th ridge coefficient. Undefined if that matrix is singular to rounding. `progress` is called between its
 * three large steps.
 */
export function ridgeScores(
  x: DenseMatrix,
  ridge: number,
  centered: boolean,
  progress?: (fraction: number) => void,
): DenseMatrix | undefined {
  if (x.columns === 0) return x;
  const wide = x.columns > x.rows - Number(centered);
  const flipped = transpose(x, allocate);
  const gram = crossProduct(wide ? flipped : x);
  progress?.(0.3);
  const { rows: size, data } = gram;
  if (wide && centered) {
    // Centred columns are orthogonal to the ones, so lifting that null direction changes only the conditioning.
    let lift = 0;
    for (let i = 0; i < size; i++) lift += data[i + i * size] / size ** 2;
    for (let at = 0; at < data.length; at++) data[at] += lift;
  }
  for (let i = 0; i < size; i++) data[i + i * size] += ridge;
  const inverse = Cholesky.of(gram)?.inverse();
  progress?.(0.5);
  return inverse && (wide ? crossProduct(inverse, x, allocate) : crossProduct(flipped, inverse, allocate));
}
