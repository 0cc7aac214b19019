import { type Context, InputError, type Interval, progressWithin } from "@selinf/core";
import {
  Cholesky,
  column,
  createMatrix,
  crossProduct,
  crossVector,
  type DenseMatrix,
  dot,
  multiply,
  multiplyVector,
  quantile,
  selectColumns,
  selectRows,
} from "@selinf/numerics";
import { eachNoiseBatch, gather, matrixGram, scatter, solveNonnegative } from "@selinf/solvers";
import { type Linearization, outputError } from "./linearize.js";
import type { Statistic } from "./maps.js";

/**
 * The boundary columns' moves, each taken in the direction of its sign: they minimise z'Sz/2 − κ'z over z ≥ 0, where
 * κ = `pushes`' ξ. A statistic's error is `scale` × its output's response, plus `load`' z.
 */
interface Cone {
  readonly stiffness: DenseMatrix;
  readonly pushes: DenseMatrix;
  readonly errors: { output: number; scale: number; load: Float64Array }[];
}

/** Simultaneous limits visit every subset of the boundary. */
const MAX_BOUNDARY = 12;
/** The share of a simulation's progress that is given to the draws; the rest is for sorting them. */
const DRAWING_SHARE = 0.7;

function coneOf({ solution, boundary, responses, loads, isFree }: Linearization, statistics: Statistic[]): Cone {
  const signs = gather(solution.signs, boundary);
  const size = boundary.length;
  const outputs = boundary.map((j) => j + 1);
  const stiffness = selectRows(loads, outputs);
  for (let at = 0; at < size * size; at++) stiffness.data[at] *= -signs[at % size] * signs[Math.floor(at / size)];
  const pushes = selectColumns(responses, outputs);
  for (let at = 0; at < pushes.data.length; at++) pushes.data[at] *= signs[Math.floor(at / pushes.rows)];
  const errors = statistics.map(({ output, weight }) => {
    const scale = isFree[output - 1] ? weight : 1;
    return {
      output,
      scale,
      load: signs.map((sign, b) => sign * (scale * column(loads, b)[output] + (outputs[b] === output ? weight : 0))),
    };
  });
  return { stiffness, pushes, errors };
}

/** The central 1 − alpha range of each statistic's error, by simulation. */
export function simulatedErrors(
  linearization: Linearization,
  statistics: Statistic[],
  alpha: number,
  draws: number,
  context: Context,
): Interval[] {
  const { stiffness, pushes, errors } = coneOf(linearization, statistics);
  const samples = errors.map(() => new Float64Array(draws));
  const gram = matrixGram(stiffness);
  let done = 0;
  eachNoiseBatch(pushes.rows, draws, progressWithin(context, 0, DRAWING_SHARE), (noise): void => {
    const outputs = crossProduct(linearization.responses, noise);
    for (let d = 0; d < noise.columns; d++, done++) {
      const moves = solveNonnegative({ gram, linear: crossVector(pushes, column(noise, d)) });
      const drawn = column(outputs, d);
      for (const [s, { output, scale, load }] of errors.entries())
        samples[s][done] = scale * drawn[output] + dot(load, moves);
    }
  });
  return samples.map((sample, s): Interval => {
    context.progress(DRAWING_SHARE + ((1 - DRAWING_SHARE) * s) / samples.length);
    return [quantile(sample, alpha / 2), quantile(sample, 1 - alpha / 2)];
  });
}

/** Where exactly the `moving` columns move: z = `moves`' κ, valid while `conditions`' κ ≥ 0. */
function pieceOf(stiffness: DenseMatrix, moving: number[]): { moves: DenseMatrix; conditions: DenseMatrix } {
  const size = stiffness.rows;
  const factor = Cholesky.ofIndependent(selectRows(selectColumns(stiffness, moving), moving)).factor;
  const moves = createMatrix(size, size);
  for (const b of moving)
    column(moves, b).set(scatter(moving, factor.solve(moving.map((other) => Number(other === b))), size));
  const conditions = multiply(moves, stiffness);
  for (let b = 0; b < size; b++) {
    if (moving.includes(b)) column(conditions, b).set(column(moves, b));
    else column(conditions, b)[b] -= 1;
  }
  return { moves, conditions };
}

/** The range of each statistic's error over |ξ| ≤ radius. The maximum of a'ξ on a cone Cξ ≥ 0 is radius × min |a + C'μ| over μ ≥ 0. */
export function extremeErrors(
  linearization: Linearization,
  statistics: Statistic[],
  radius: number,
  { progress }: Context,
): Interval[] {
  const size = linearization.boundary.length;
  if (size > MAX_BOUNDARY) {
    const message = `${size} columns are on the boundary, and simultaneous limits visit all 2^${size} subsets of them. Lower \`epsilon\` to leave at most ${MAX_BOUNDARY}, or set \`limits\` to "bonferroni".`;
    throw new InputError("boundaryTooLarge", message, "epsilon");
  }
  const { stiffness, pushes, errors } = coneOf(linearization, statistics);
  const covariance = crossProduct(pushes);
  const terms = errors.map(({ output, scale, load }) => ({
    load,
    variance: (scale * outputError(linearization, output)) ** 2,
    shared: crossVector(pushes, column(linearization.responses, output)).map((value) => scale * value),
  }));
  const reaches = errors.map(() => [0, 0]);
  for (let subset = 0; subset < 2 ** size; subset++) {
    progress(subset / 2 ** size);
    const { moves, conditions } = pieceOf(
      stiffness,
      [...Array(size).keys()].filter((b) => subset & (1 << b)),
    );
    const gram = matrixGram(crossProduct(conditions, multiply(covariance, conditions)));
    for (const [s, { load, variance, shared }] of terms.entries()) {
      const added = multiplyVector(moves, load);
      const withPushes = multiplyVector(covariance, added).map((value, b) => value + shared[b]);
      const squared = variance + dot(added, shared) + dot(added, withPushes);
      for (const [end, side] of [-1, 1].entries()) {
        const linear = crossVector(conditions, withPushes).map((value) => -side * value);
        reaches[s][end] = Math.max(reaches[s][end], squared - dot(linear, solveNonnegative({ gram, linear })));
      }
    }
  }
  return reaches.map(([below, above]) => [-radius * Math.sqrt(below), radius * Math.sqrt(above)]);
}
