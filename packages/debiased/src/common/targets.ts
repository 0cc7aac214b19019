import { InputError, type Label, nameOf, type OptionSchema, resolveColumns } from "@selinf/core";
import { type Design, listColumns, type Sparse, usedColumns } from "@selinf/solvers";

/** A linear combination of coefficients, in your units. */
export interface LinearCombination {
  /** What the result calls it. Default: the formula, such as "bmi − bp". */
  name?: string;
  /** The columns, by name or index. */
  columns: ArrayLike<Label>;
  /** One per column. */
  weights: ArrayLike<number>;
}

/** Which coefficients to report. */
export interface CoefficientOptions {
  /** The columns, by name or index, chosen in advance. Default: all, or none if `contrasts` are given. */
  columns?: ArrayLike<Label>;
  /** Combinations of a few coefficients. The k-th has the index p + k in the result. Default: none. */
  contrasts?: readonly LinearCombination[];
}

export const coefficientOptions = {
  columns: { type: "columns", main: true, defaultDescription: "all", description: "The coefficients to report." },
  contrasts: { type: "object", description: 'Linear combinations: [{ "columns": ["a", "b"], "weights": [1, -1] }].' },
} as const satisfies OptionSchema<CoefficientOptions>;

/** What one row of a result is about: Σ values × coefficients of the PREPARED columns, which is in the user's units. */
export interface Target extends Sparse {
  readonly name: string;
  readonly index: number;
}

type Named = { names?: readonly string[]; groups?: ArrayLike<Label> };

/** A constant column that an option names is an error. */
export function requireVarying(design: Design, columns: number[], option: string): number[] {
  const constant = columns.filter((j) => design.gram.diagonal[j] === 0);
  if (constant.length === 0) return columns;
  const message = `${listColumns(design, constant)} ${constant.length === 1 ? "is" : "are"} constant, and so cannot be in \`${option}\`.`;
  throw new InputError("constantColumn", message, option);
}

/** Like `resolveColumns`, but a constant column is an error. */
export function varyingColumns(wanted: ArrayLike<Label>, data: Named, design: Design, option: string): number[] {
  return requireVarying(design, resolveColumns(wanted, data, design.p, option), option);
}

/** Like {@link varyingColumns}, but an empty list or a repeat is an error too. */
export function distinctColumns(wanted: ArrayLike<Label>, data: Named, design: Design, option: string): number[] {
  return requireVarying(design, withoutRepeats(wanted, data, design.p, option), option);
}

function withoutRepeats(wanted: ArrayLike<Label>, data: Named, p: number, option: string): number[] {
  const columns = Array.from(wanted).flatMap((entry) => resolveColumns([entry], data, p, option));
  if (columns.length > 0 && new Set(columns).size === columns.length) return columns;
  throw new InputError(
    "invalidOption",
    `\`${option}\` ${columns.length === 0 ? "lists no column" : "lists a column twice"}.`,
    option,
  );
}

function formulaOf(data: Named, columns: number[], weights: number[]): string {
  const terms = columns.map(
    (j, i) =>
      `${weights[i] < 0 ? "−" : "+"} ${Math.abs(weights[i]) === 1 ? "" : `${Math.abs(weights[i])} `}${nameOf(data, j)}`,
  );
  return terms.join(" ").replace(/^\+ /, "").replace(/^− /, "−");
}

export function contrastTargets(
  contrasts: readonly LinearCombination[],
  data: Named,
  scales: Float64Array,
  option: string,
): Target[] {
  const fail = (code: string, problem: string): InputError => new InputError(code, `\`${option}\` ${problem}.`, option);
  if (!Array.isArray(contrasts)) throw fail("invalidOption", "must be a list of { columns, weights }");
  return contrasts.map((contrast: LinearCombination, k): Target => {
    if (
      typeof contrast?.columns !== "object" ||
      typeof contrast.weights !== "object" ||
      !contrast.columns ||
      !contrast.weights
    ) {
      throw fail("invalidOption", `needs the lists \`columns\` and \`weights\` in entry ${k}`);
    }
    const columns = withoutRepeats(contrast.columns, data, scales.length, option);
    const weights = Array.from(contrast.weights);
    if (weights.length !== columns.length)
      throw fail("lengthMismatch", `has ${weights.length} weights for ${columns.length} columns in entry ${k}`);
    if (!weights.every(Number.isFinite))
      throw fail("nonFinite", `has a weight that is not a finite number in entry ${k}`);
    const support = columns.filter((_, i) => weights[i] !== 0);
    const nonzero = weights.filter((weight) => weight !== 0);
    if (support.length === 0) throw fail("zeroLoading", `has a zero loading in entry ${k}: every weight is 0`);
    const values = nonzero.map((weight, i) => weight / scales[support[i]]);
    return {
      name: String(contrast.name ?? formulaOf(data, support, nonzero)),
      index: scales.length + k,
      support,
      values,
    };
  });
}

export function columnTarget(data: Named, scales: Float64Array, j: number): Target {
  return { name: nameOf(data, j), index: j, support: [j], values: [1 / scales[j]] };
}

export function resolveTargets({ columns, contrasts = [] }: CoefficientOptions, data: Named, design: Design): Target[] {
  const combined = contrastTargets(contrasts, data, design.scales, "contrasts");
  requireVarying(design, columnsIn(combined), "contrasts");
  const unasked = combined.length > 0 ? [] : usedColumns(design);
  const wanted = columns ? distinctColumns(columns, data, design, "columns") : unasked;
  return [...wanted.map((j) => columnTarget(data, design.scales, j)), ...combined];
}

/** The columns that any of the targets involves, in order of first mention. */
export function columnsIn(targets: readonly Sparse[]): number[] {
  return [...new Set(targets.flatMap(({ support }) => support))];
}

/** The target's value at the given coefficients. */
export function valueAt({ support, values }: Sparse, coefficients: ArrayLike<number>): number {
  return support.reduce((sum, j, i) => sum + values[i] * coefficients[j], 0);
}
