/** A closed interval of the real line. Either end may be infinite. */
export type Interval = readonly [lower: number, upper: number];

/** The union as a set: sorted, with overlapping or touching intervals merged and those of no length dropped. */
export function unionOf(intervals: Iterable<Interval>): Interval[] {
  const sorted = [...intervals].filter(([lower, upper]) => lower < upper).sort((a, b) => (a[0] < b[0] ? -1 : 1));
  const merged: [number, number][] = [];
  for (const [lower, upper] of sorted) {
    const last = merged[merged.length - 1];
    if (last && lower <= last[1]) last[1] = Math.max(last[1], upper);
    else merged.push([lower, upper]);
  }
  return merged;
}

/** What two sets (sorted disjoint intervals) share. Single points are dropped. */
export function intersect(a: readonly Interval[], b: readonly Interval[]): Interval[] {
  const shared: Interval[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const lower = Math.max(a[i][0], b[j][0]);
    const upper = Math.min(a[i][1], b[j][1]);
    if (lower < upper) shared.push([lower, upper]);
    if (a[i][1] < b[j][1]) i++;
    else j++;
  }
  return shared;
}

/** The closure of the real line less a set. */
export function complement(set: readonly Interval[]): Interval[] {
  const gaps: Interval[] = [];
  let from = -Infinity;
  for (const [lower, upper] of set) {
    if (from < lower) gaps.push([from, lower]);
    from = upper;
  }
  if (from < Infinity) gaps.push([from, Infinity]);
  return gaps;
}

/** Whether x lies in a set, ends included. */
export function contains(set: readonly Interval[], x: number): boolean {
  return set.some(([lower, upper]) => lower <= x && x <= upper);
}

/** The set of shift + scale × t for t in a set. The scale may be negative, but not 0. */
export function mapAffine(set: readonly Interval[], shift: number, scale: number): Interval[] {
  return unionOf(
    set.map(([lower, upper]): Interval => {
      const a = shift + scale * lower;
      const b = shift + scale * upper;
      return scale > 0 ? [a, b] : [b, a];
    }),
  );
}

/** The set of t with a t² + b t + c ≥ 0. A single point counts as empty. */
export function quadraticSet(a: number, b: number, c: number): Interval[] {
  const size = Math.max(Math.abs(a), Math.abs(b), Math.abs(c));
  if (size === 0) return [[-Infinity, Infinity]];
  // A power of two rescales without rounding and keeps b² and 4ac from overflowing or vanishing.
  const unit = size > 1e100 || size < 1e-100 ? 2 ** Math.floor(Math.log2(size)) : 1;
  return scaledQuadraticSet(a / unit, b / unit, c / unit);
}

function scaledQuadraticSet(a: number, b: number, c: number): Interval[] {
  if (a === 0) {
    if (b === 0) return c >= 0 ? [[-Infinity, Infinity]] : [];
    return span(b > 0 ? -c / b : -Infinity, b > 0 ? Infinity : -c / b);
  }
  const discriminant = b * b - 4 * a * c;
  if (discriminant <= 0) return a > 0 ? [[-Infinity, Infinity]] : [];
  // The roots q/a and c/q never subtract nearly equal numbers.
  const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(discriminant)) / 2;
  const between = span(Math.min(q / a, c / q), Math.max(q / a, c / q));
  return a < 0 ? between : complement(between);
}

function span(lower: number, upper: number): Interval[] {
  return lower < upper ? [[lower + 0, upper + 0]] : []; // + 0 turns −0 into 0
}
