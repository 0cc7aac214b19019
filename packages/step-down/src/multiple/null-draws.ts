import { type DenseMatrix, InputError, type MatrixLike, type Random, toMatrix } from "@selinf/core";
import { column, createMatrix, crossProduct, symmetricEigen, transpose } from "@selinf/numerics";

/** 800 MB of draws. */
const MAX_ENTRIES = 1e8;

/** Draws from N(0, correlations), a row each. The correlations may be singular. */
export function normalDraws(
  draws: number,
  m: number,
  correlations: DenseMatrix | undefined,
  random: Random,
): DenseMatrix {
  if (draws * m > MAX_ENTRIES) {
    const message = `${draws} \`draws\` of ${m} estimates would not fit in memory. Use fewer, or the \`rule\` "sidakHolm", which is the same test for independent estimates.`;
    throw new InputError("tooLarge", message, "draws");
  }
  const noise = correlations ? createMatrix(m, draws) : createMatrix(draws, m);
  random.fillNormal(noise.data);
  if (!correlations) return noise;
  const { values, vectors } = symmetricEigen(correlations);
  values.forEach((value, j) => {
    const vector = column(vectors, j);
    for (let h = 0; h < m; h++) vector[h] *= Math.sqrt(Math.max(value, 0));
  });
  return crossProduct(noise, transpose(vectors));
}

/** The user's draws, checked against the number of estimates. */
export function suppliedDraws(nullDraws: MatrixLike, m: number): DenseMatrix {
  const draws = toMatrix(nullDraws, { field: "nullDraws" });
  if (draws.columns === m) return draws;
  const message = `\`nullDraws\` has ${draws.columns} columns, but there are ${m} estimates. Give a row per draw.`;
  throw new InputError("lengthMismatch", message, "nullDraws");
}
