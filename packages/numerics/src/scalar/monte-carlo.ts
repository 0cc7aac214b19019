/** Keeps a product that is a whole number in exact arithmetic on the right side of a floor. */
const ROUNDING_SLACK = 1e-9;

/** (1 + the draws that reach the statistic)/(draws + 1). Under the null the data are one more draw, so this is exact and never 0. */
export function monteCarloPValue(reaching: number, draws: number): number {
  return (1 + reaching) / (draws + 1);
}

/** {@link monteCarloPValue} of a statistic among its null draws, which must be sorted upwards. */
export function simulatedPValue(ascending: ArrayLike<number>, statistic: number): number {
  let [below, top] = [0, ascending.length];
  while (below < top) {
    const middle = (below + top) >>> 1;
    if (ascending[middle] < statistic) below = middle + 1;
    else top = middle;
  }
  return monteCarloPValue(ascending.length - below, ascending.length);
}

/** The r for which {@link monteCarloPValue} is at most alpha just when the statistic exceeds the r-th largest draw; 0 if it never is. */
export function criticalRank(draws: number, alpha: number): number {
  return Math.min(draws, Math.floor(alpha * (draws + 1) + ROUNDING_SLACK));
}

/** The draw of {@link criticalRank}, from draws sorted upwards. It is infinite if there are too few. */
export function criticalValue(ascending: ArrayLike<number>, alpha: number): number {
  return ascending[ascending.length - criticalRank(ascending.length, alpha)] ?? Infinity;
}
