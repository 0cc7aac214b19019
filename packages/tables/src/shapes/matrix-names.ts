import { InputError } from "@selinf/core";
import { listSome, quote } from "../wording.js";

type Rows = readonly ArrayLike<number>[];

/** The names that a file gave a matrix's rows and columns. */
interface Margins {
  rows?: string[];
  columns?: string[];
}

const margins: WeakMap<object, Margins> = /* @__PURE__ */ new WeakMap();

export function rememberMargins(matrix: Rows, names: Margins): void {
  margins.set(matrix, names);
}

/** Where each of `wanted` stands among `names`; undefined unless all do, once. */
export function placesOf(wanted: readonly string[], names: readonly string[] | undefined): number[] | undefined {
  // R's read.csv turns "(Intercept)" into "X.Intercept.".
  for (const key of [
    (name: string): string => name,
    (name: string): string => name.replace(/^X(?=[\W\d])|[^\p{L}\d]/gu, "").toLowerCase(),
  ]) {
    const known = new Map(names?.map((name, at) => [key(name), at]));
    const places = wanted.map((name) => known.get(key(name)) ?? -1);
    if (!places.includes(-1) && new Set(places).size === places.length) return places;
  }
  return undefined;
}

/** V1, X1, column1 or 0, in order: names that only count. */
export function onlyCount(names: readonly string[]): boolean {
  const numbers = names.map((name) => Number(/^(?:V|X|column|\[,?)?(\d+),?\]?$/i.exec(name)?.[1]));
  return numbers[0] <= 2 && numbers.every((value, at) => value === numbers[0] + at);
}

export function namesDiffer(
  wanted: readonly string[],
  names: readonly string[],
  what: string,
  field?: string,
): InputError {
  const message = `${what} is labelled ${listSome(names, quote)}, but the estimates are ${listSome(wanted, quote)}. Give both the same names, in any order.`;
  return new InputError("namesDiffer", message, field);
}

/** A covariance in the order of the estimates, where both have names. */
export function inOrderOf(names: string[] | undefined, covariance: Rows): Rows {
  const { rows, columns } = margins.get(covariance) ?? {};
  if (!names || String(rows ?? columns) + String(columns ?? rows) === String(names).repeat(2)) return covariance;
  const [down, across] = [rows, columns].map((side) => {
    const places = side?.length === names.length ? placesOf(names, side) : undefined;
    if (side && !places && !onlyCount(side)) throw namesDiffer(names, side, "`covariance`", "covariance");
    return places;
  });
  const [rowOrder, columnOrder] = [down ?? across, across ?? down];
  if (!rowOrder || !columnOrder || covariance.length !== names.length || covariance[0].length !== names.length)
    return covariance;
  return rowOrder.map((row) => columnOrder.map((column) => covariance[row][column]));
}
