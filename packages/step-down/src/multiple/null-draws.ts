import { type DenseMatrix, InputError, type MatrixLike, type Random, toMatrix } from "@selinf/core";
import { column, createMatrix, crossProduct, symmetricEigen, transpose } from "@selinf/numerics";

/** 800 MB of draws. */
const MAX_ENTRIES = 1e8;
/** Draws made between two reports of the progress. */
const BATCH = 256;

/** R with R'R equal to the correlations. */
function rootOf(correlations: DenseMatrix): DenseMatrix {
  const { values, vectors } = symmetricEigen(correlations);
  values.forEach((value, j) => {
    const vector = column(vectors, j);
    for (let h = 0; h < vector.length; h++) vector[h] *= Math.sqrt(Math.max(value, 0));
  });
  return transpose(vectors);
}

/** Draws from N(0, correlations), a row each. The correlations may be singular. */
export function normalDraws(
  draws: number,
  m: number,
  correlations: DenseMatrix | undefined,
  random: Random,
  progress?: (fraction: number) => void,
): DenseMatrix {
  if (draws * m > MAX_ENTRIES) {
    const message = `${draws} \`draws\` of ${m} estimates would not fit in memory. Use fewer, or the \`rule\` "sidakHolm", which is the same test for independent estimates.`;
    throw new InputError("tooLarge", message, "draws");
  }
  const out = createMatrix(draws, m);
  const root = correlations && rootOf(correlations);
  for (let done = 0; done < draws; done += BATCH) {
    progress?.(done / draws);
    const count = Math.min(BATCH, draws - done);
    if (!root) {
      random.fillNormal(out.data.subarray(done * m, (done + count) * m));
      continue;
    }
    const batch = crossProduct({ rows: m, columns: count, data: random.fillNormal(new Float64Array(m * count)) }, root);
    for (let h = 0; h < m; h++) column(out, h).set(column(batch, h), done);
  }
  return out;
}

/** The user's draws, checked against the number of estimates. */
export function suppliedDraws(nullDraws: MatrixLike, m: number): DenseMatrix {
  const draws = toMatrix(nullDraws, { field: "nullDraws" });
  if (draws.columns === m) return draws;
  const message = `\`nullDraws\` has ${draws.columns} columns, but there are ${m} estimates. Give a row per draw.`;
  throw new InputError("lengthMismatch", message, "nullDraws");
}
