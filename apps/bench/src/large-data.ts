import type { DataInput, DataShapes, Label } from "@selinf/core";
import { createMatrix, createRandom, type DenseMatrix, multiplyVector } from "@selinf/numerics";

type Input<Shape extends keyof DataShapes> = DataInput<DataShapes[Shape]>;

/** Each column has correlation 0.5 with the one before. The first `signals` have coefficients of ±`size`. */
function predictors(
  rows: number,
  columns: number,
  signals: number,
  size: number,
): { x: DenseMatrix; mean: Float64Array } {
  const x = createMatrix(rows, columns);
  createRandom(1).fillNormal(x.data);
  for (let at = rows; at < x.data.length; at++) x.data[at] = 0.5 * x.data[at - rows] + Math.sqrt(0.75) * x.data[at];
  const coefficients = new Float64Array(columns).map((_, j) => (j < signals ? (j % 4 < 2 ? size : -size) : 0));
  return { x, mean: multiplyVector(x, coefficients) };
}

/** A linear model with unit noise, its columns in groups of `groupSize` if that is given. */
export function linear(rows: number, columns: number, signals = 20, groupSize?: number): Input<"regression"> {
  const { x, mean } = predictors(rows, columns, signals, 0.5);
  const random = createRandom(2);
  const groups = groupSize ? Array.from({ length: columns }, (_, j): Label => Math.floor(j / groupSize)) : undefined;
  return { x, y: mean.map((value) => value + random.normal()), groups };
}

export function binary(rows: number, columns: number, signals = 20): Input<"regression"> {
  const { x, mean } = predictors(rows, columns, signals, 2 / Math.sqrt(signals));
  const random = createRandom(2);
  return { x, y: mean.map((eta) => Number(random.uniform() < 1 / (1 + Math.exp(-eta)))) };
}

export function counts(rows: number, columns: number, signals = 20): Input<"regression"> {
  const { x, mean } = predictors(rows, columns, signals, 0.8 / Math.sqrt(signals));
  const random = createRandom(2);
  const draw = (eta: number): number => {
    let count = 0;
    const wait = (): number => -Math.log(random.uniform());
    for (let time = wait(); time < Math.exp(eta); time += wait()) count++;
    return count;
  };
  return { x, y: mean.map(draw) };
}

/** Exponential times, censored at 2. */
export function survival(rows: number, columns: number, signals = 20): Input<"survival"> {
  const { x, mean } = predictors(rows, columns, signals, 1.5 / Math.sqrt(signals));
  const random = createRandom(2);
  const failures = mean.map((eta) => -Math.log(random.uniform()) / Math.exp(eta));
  return { x, time: failures.map((time) => Math.min(time, 2)), status: failures.map((time) => Number(time < 2)) };
}

/** Independent estimates with unequal errors, the first `signals` five errors from 0. */
export function estimates(count: number, signals: number): Input<"estimates"> {
  const random = createRandom(1);
  const standardErrors = Float64Array.from({ length: count }, () => 0.5 + random.uniform());
  return {
    estimates: standardErrors.map((error, h) => error * (random.normal() + (h < signals ? 5 : 0))),
    standardErrors,
  };
}

/** Estimates of unit variance with one common factor. */
export function correlatedEstimates(count: number, signals: number): Input<"estimates"> {
  const random = createRandom(1);
  const loadings = Array.from({ length: count }, () => 0.2 + 0.6 * random.uniform());
  const common = random.normal();
  return {
    estimates: loadings.map((a, h) => a * common + Math.sqrt(1 - a * a) * random.normal() + (h < signals ? 6 : 0)),
    covariance: loadings.map((a, i) => loadings.map((b, j) => (i === j ? 1 : a * b))),
  };
}

/** A two-way table with unequal counts, a fifth of its cells empty. */
export function table(rows: number, columns: number): Input<"table"> {
  const random = createRandom(1);
  const [byRow, byColumn] = [rows, columns].map((length) => Array.from({ length }, () => 0.3 * random.normal()));
  const cells = Array.from({ length: rows * columns }, (_, at) => at).filter(() => random.uniform() > 0.2);
  const [row, column] = [cells.map((at) => at % rows), cells.map((at) => Math.floor(at / rows))];
  const counts = row.map((i) => (i % 2 ? 25 : 1));
  const values = row.map((i, k) => byRow[i] + byColumn[column[k]] + (5 * random.normal()) / Math.sqrt(counts[k]));
  return { values, row, column, counts };
}

/** Unit noise around a mean that alternates between 0 and 2, in each of `width` series. */
export function series(n: number, changes: number, width = 1): Input<"series"> {
  const random = createRandom(1);
  const level = (i: number): number => 2 * (Math.floor((i * (changes + 1)) / n) % 2);
  const data = Float64Array.from({ length: n * width }, (_, at) => random.normal() + level(at % n));
  return { values: width === 1 ? data : { rows: n, columns: width, data } };
}
