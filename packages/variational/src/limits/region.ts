import { InputError, type MatrixLike, toMatrix } from "@selinf/core";
import { column, crossVector, dot, lawQuantile, transpose } from "@selinf/numerics";
import type { Solution } from "../fit/solution.js";
import { factorScores, scoreRows } from "./linearize.js";

/** The lasso's confidence region for z = (intercept, b + 2 × gradient), whose coefficients are soft(z, 2 lambda). */
export interface ConfidenceRegion {
  /** The fit's own z. */
  center: number[];
  /** The rank of the scores. */
  degreesOfFreedom: number;
  /** The chi-square quantile up to which a point lies inside. */
  threshold: number;
  /** The statistic of each candidate; infinite for one that the scores cannot reach. */
  statistics: number[];
  /** Whether each candidate lies inside. */
  inside: boolean[];
}

/** A score that misses the range of the scores by more than this share of its scale lies outside it. */
const OUT_OF_RANGE = 1e-6;

/** The perturbation of the mean score that would carry the candidate to the fit. */
function perturbation(
  { design, active, signs, means }: Solution,
  boundary: readonly number[],
  gap: Float64Array,
): Float64Array {
  const moving = [...new Set([...active, ...boundary])].filter(
    (j) => !boundary.includes(j) || signs[j] * gap[j + 1] > 0,
  );
  const moves = moving.map((j) => gap[j + 1]);
  const score = gap.map((value, i) => (i === 0 ? value : value / 2));
  for (const j of moving) {
    score[0] += means[j] * gap[j + 1];
    score[j + 1] = 0;
  }
  for (const [j, value] of design.gram.multiply(moving, moves).entries()) score[j + 1] += value;
  return score;
}

export function confidenceRegion(
  solution: Solution,
  boundary: readonly number[],
  candidates: MatrixLike,
  alpha: number,
): ConfidenceRegion {
  const center = [solution.intercept, ...solution.coefficients.map((value, j) => value + 2 * solution.gradient[j])];
  const points = transpose(toMatrix(candidates, { field: "regionCandidates" }));
  if (points.rows !== center.length) {
    const message = `\`regionCandidates\` has ${points.rows} columns, but needs ${center.length}: the intercept, then one per column.`;
    throw new InputError("lengthMismatch", message, "regionCandidates");
  }
  const rows = scoreRows(solution);
  const qr = factorScores(rows);
  const upper = qr.upper();
  const lengths = center.map((_, i) => Math.sqrt(dot(column(rows, i), column(rows, i))));
  // v'(W'W)⁺v is the squared length of the shortest ξ with W'ξ = v.
  const statistics = Array.from({ length: points.columns }, (_, c): number => {
    const score = perturbation(
      solution,
      boundary,
      column(points, c).map((value, i) => center[i] - value),
    );
    const rotated = new Float64Array(rows.rows);
    for (const [k, i] of qr.kept.entries()) {
      rotated[k] = (score[i] - dot(column(upper, k).subarray(0, k), rotated.subarray(0, k))) / column(upper, k)[k];
    }
    const statistic = dot(rotated, rotated);
    const reached = crossVector(rows, qr.rotateBack(rotated));
    return reached.every(
      (value, i) => Math.abs(value - score[i]) <= OUT_OF_RANGE * lengths[i] * Math.sqrt(1 + statistic),
    )
      ? statistic
      : Infinity;
  });
  const threshold = lawQuantile({ family: "chi", df: qr.rank }, 1 - alpha) ** 2;
  return {
    center,
    degreesOfFreedom: qr.rank,
    threshold,
    statistics,
    inside: statistics.map((value) => value <= threshold),
  };
}
