import { complement, findRoot, type Interval, intersect, quadraticSet, unionOf } from "@selinf/numerics";

/** Coefficients from the constant upwards. */
export type Polynomial = readonly number[];

function evaluate(polynomial: Polynomial, t: number): number {
  return polynomial.reduceRight((value, coefficient) => value * t + coefficient, 0);
}

export function multiplyPolynomials(a: Polynomial, b: Polynomial): number[] {
  const product: number[] = Array(a.length + b.length - 1).fill(0);
  for (const [i, left] of a.entries()) for (const [j, right] of b.entries()) product[i + j] += left * right;
  return product;
}

/** The domain's ends and the sign changes between them. A polynomial is monotone between those of its derivative. */
function signChanges(polynomial: Polynomial, [lower, upper]: Interval): number[] {
  if (polynomial.length <= 3) {
    const roots = quadraticSet(polynomial[2] ?? 0, polynomial[1] ?? 0, polynomial[0]).flat();
    return [lower, ...roots.filter((root) => root > lower && root < upper), upper];
  }
  const derivative = polynomial.slice(1).map((coefficient, i) => coefficient * (i + 1));
  const turns = signChanges(derivative, [lower, upper]);
  const at = (t: number): number => evaluate(polynomial, t);
  const roots = turns
    .slice(1)
    .flatMap((to, i) => (at(turns[i]) < 0 !== at(to) < 0 ? [findRoot(at, turns[i], to)] : []));
  return [lower, ...roots, upper];
}

/** A sufficient test between 0 and `end`: there a polynomial is a weighted mean of its Bernstein coefficients. */
function isPositiveUpTo(polynomial: Polynomial, end: number): boolean {
  const degree = polynomial.length - 1;
  for (let i = 0; i <= degree; i++) {
    let coefficient = 0;
    for (let k = 0, weight = 1; k <= i; weight *= (end * (i - k)) / (degree - k), k++)
      coefficient += weight * polynomial[k];
    if (!(coefficient > 0)) return false;
  }
  return true;
}

/** Where in the domain a polynomial is negative. Above degree 2 the domain must be finite. */
export function negativeSet(polynomial: Polynomial, domain: Interval): Interval[] {
  if (polynomial.length <= 3) {
    return intersect(complement(quadraticSet(polynomial[2] ?? 0, polynomial[1] ?? 0, polynomial[0])), [domain]);
  }
  // Most constraints are slack over the whole domain, which is far cheaper to prove than their roots are to find.
  if (isPositiveUpTo(polynomial, domain[0]) && isPositiveUpTo(polynomial, domain[1])) return [];
  const cuts = signChanges(polynomial, domain);
  const stretches = cuts.slice(1).map((to, i): Interval => [cuts[i], to]);
  return unionOf(stretches.filter(([from, to]) => evaluate(polynomial, (from + to) / 2) < 0));
}
