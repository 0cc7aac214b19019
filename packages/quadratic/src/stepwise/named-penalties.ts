/** The price of a degree of freedom under each named criterion, for n rows and p columns. */
export function namedPenalties(n: number, p: number): Record<"aic" | "bic" | "ric", number> {
  return { aic: 2, bic: Math.log(n), ric: 2 * Math.log(p) };
}
