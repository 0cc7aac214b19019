import { InputError } from "../errors.js";

/** A quadrature rule on [−1, 1]. Rules are cached and shared, so do not write to one. */
export interface QuadratureRule {
  /** Where the integrand is evaluated, in increasing order. */
  readonly nodes: Float64Array;
  /** The weight of each node. They sum to 2. */
  readonly weights: Float64Array;
}

/** Newton's method doubles the digits of a two-digit start, so this many steps reach rounding error. */
const NEWTON_STEPS = 6;

const rules: QuadratureRule[] = [];

/** The Gauss-Legendre rule with this many nodes, exact for polynomials of degree below 2 × points. */
export function gaussLegendre(points: number): QuadratureRule {
  rules[points] ??= buildRule(points);
  return rules[points];
}

function buildRule(points: number): QuadratureRule {
  if (!Number.isInteger(points) || points < 1)
    throw new InputError("outOfRange", `\`points\` must be a whole number of at least 1, but is ${points}.`, "points");
  const nodes = new Float64Array(points);
  const weights = new Float64Array(points);
  for (let i = 0; 2 * i < points; i++) {
    let x = Math.cos((Math.PI * (i + 0.75)) / (points + 0.5));
    let slope = 0;
    for (let step = 0; step < NEWTON_STEPS; step++) {
      let previous = 1;
      let value = x;
      for (let k = 2; k <= points; k++) {
        const next = ((2 * k - 1) * x * value - (k - 1) * previous) / k;
        previous = value;
        value = next;
      }
      slope = (points * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    nodes[i] = -x;
    nodes[points - 1 - i] = x;
    weights[i] = weights[points - 1 - i] = 2 / ((1 - x * x) * slope * slope);
  }
  return { nodes, weights };
}

/** The integral of a smooth f between finite ends, by Gauss-Legendre with `points` nodes on each of `panels` equal parts. */
export function integrate(f: (x: number) => number, lower: number, upper: number, points = 16, panels = 1): number {
  const { nodes, weights } = gaussLegendre(points);
  const half = (upper - lower) / (2 * panels);
  let sum = 0;
  for (let panel = 0; panel < panels; panel++) {
    const centre = lower + (2 * panel + 1) * half;
    for (let i = 0; i < points; i++) sum += weights[i] * f(centre + half * nodes[i]);
  }
  return sum * half;
}
