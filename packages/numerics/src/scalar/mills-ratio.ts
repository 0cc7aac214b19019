/** Below this, Mills' ratio comes from Taylor polynomials; above, its continued fraction needs only 13 terms. */
const TABLE_END = 16;
const NODES_PER_UNIT = 8;
/** At most 1/16 from a node, the first term left out is below 1e-17. */
const TERMS = 11;

let table: Float64Array | undefined;

/** M(z) = P(Z > z) / φ(z) for z ≥ 0, and for the slightly negative z (above −1/16) that an iteration may reach. */
export function millsRatio(z: number): number {
  if (!(z < TABLE_END)) return continuedFraction(z);
  table ??= buildTable();
  const node = (z * NODES_PER_UNIT + 0.5) | 0;
  const offset = z - node / NODES_PER_UNIT;
  let sum = 0;
  for (let k = (node + 1) * TERMS - 1; k >= node * TERMS; k--) sum = sum * offset + table[k];
  return sum;
}

/** M' = z M − 1 gives the Taylor coefficients at z: (k + 1) c[k + 1] = z c[k] + c[k − 1]. */
function buildTable(): Float64Array {
  const coefficients = new Float64Array((TABLE_END * NODES_PER_UNIT + 1) * TERMS);
  for (let at = 0; at < coefficients.length; at += TERMS) {
    const z = at / TERMS / NODES_PER_UNIT;
    coefficients[at] = z < 1 ? series(z) : continuedFraction(z);
    for (let k = 0; k + 1 < TERMS; k++)
      coefficients[at + k + 1] = (z * coefficients[at + k] + (k === 0 ? -1 : coefficients[at + k - 1])) / (k + 1);
  }
  return coefficients;
}

/** √(π/2) exp(z²/2) − (z + z³/3 + z⁵/(3·5) + …) */
function series(z: number): number {
  let sum = 0;
  for (let k = 30; k >= 1; k--) sum = ((sum + 1) * z * z) / (2 * k + 1);
  return Math.sqrt(Math.PI / 2) * Math.exp((z * z) / 2) - z * (1 + sum);
}

/** 1/(z + 1/(z + 2/(z + 3/(z + …)))) */
function continuedFraction(z: number): number {
  let tail = 0;
  for (let k = 12 + Math.floor(400 / (z * z)); k >= 1; k--) tail = k / (z + tail);
  return 1 / (z + tail);
}
