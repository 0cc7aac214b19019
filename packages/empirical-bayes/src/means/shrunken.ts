/** Independent normal estimates and their known variances. */
export interface Means {
  x: Float64Array;
  variances: Float64Array;
}

/** What a one-way rule gives. */
export interface Shrunken {
  estimates: Float64Array;
  /** How far each moved towards its centre, from 0 to 1. */
  shrinkage: Float64Array;
  /** Stein's estimate of the mean squared error. */
  risk: number;
  mu?: number;
  gamma?: number;
  bin?: Int32Array;
  bins?: number;
}

export function rangeOf(values: Float64Array): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return [least, most];
}

/** Σ term(i), for i below n. */
export function sumOver(n: number, term: (i: number) => number): number {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += term(i);
  return sum;
}

/** Moves each estimate its share of the way to mu. `leverage` is the weight of each in mu, where the risk allows for that. */
export function shrinkTowards(
  { x, variances }: Means,
  mu: number,
  shrinkage: Float64Array,
  leverage: (i: number) => number,
): Shrunken {
  const total = sumOver(
    x.length,
    (i) => variances[i] * (1 - 2 * shrinkage[i] * (1 - leverage(i))) + (shrinkage[i] * (x[i] - mu)) ** 2,
  );
  return { estimates: x.map((value, i) => value - shrinkage[i] * (value - mu)), shrinkage, risk: total / x.length, mu };
}
