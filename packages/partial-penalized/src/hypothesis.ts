import { InputError, nameOf, nearest, type RegressionData, resolveColumns, toMatrix } from "@selinf/core";
import { column, createMatrix, type DenseMatrix, dot, QR, transpose } from "@selinf/numerics";
import { quoteColumn } from "@selinf/solvers";
import type { Settings } from "./options.js";
import { type Equation, hypothesisError, type Term } from "./parse-hypothesis.js";

/** C β = t on the tested columns. */
export interface Hypothesis {
  readonly tested: number[];
  /** C': column k holds the weights of equation k. */
  readonly weights: DenseMatrix;
  readonly nullValue: Float64Array;
}

/** A dependent equation agrees with the others if its value is within this share of the terms that imply it. */
const CONSISTENT = 1e-9;

function columnOf({ name, position }: Term, { text }: Equation, data: RegressionData, names: string[]): number {
  const index = names.indexOf(name);
  if (index >= 0 && index === names.lastIndexOf(name)) return index;
  const members = names.filter((_, j) => data.groups?.[j] === name).map((member) => `\`${member}\``);
  const meant = nearest(name, names);
  let problem = `which is not among the columns.${meant ? ` Did you mean ${JSON.stringify(meant)}?` : ""}`;
  if (members.length > 0)
    problem = `which stands for ${members.join(", ")}. Name those, or set it equal to a number in an equation of its own.`;
  if (index >= 0) problem = "which is the name of several columns.";
  throw hypothesisError(text, position, `names ${JSON.stringify(name)}, ${problem}`, "unknownColumn");
}

/** An equation with the column of each term. One whose only term is a factor or a pattern holds for each of its columns. */
function expand(equation: Equation, data: RegressionData, names: string[]): (Equation & { columns: number[] })[] {
  const { terms } = equation;
  const [{ name }] = terms;
  const isSet = !names.includes(name) && (name.includes("*") || Array.from(data.groups ?? []).includes(name));
  if (terms.length === 1 && isSet)
    return resolveColumns([name], data, names.length, "hypothesis").map((j) => ({ ...equation, columns: [j] }));
  return [{ ...equation, columns: terms.map((term) => columnOf(term, equation, data, names)) }];
}

function fromEquations(given: Equation[], data: RegressionData, p: number): Hypothesis {
  const names = Array.from({ length: p }, (_, j) => nameOf(data, j));
  const equations = given.flatMap((equation) => expand(equation, data, names));
  const columns = equations.map((equation) => equation.columns);
  const tested = [...new Set(columns.flat())];
  const weights = createMatrix(tested.length, equations.length);
  for (const [k, { terms }] of equations.entries()) {
    for (const [i, { weight }] of terms.entries()) column(weights, k)[tested.indexOf(columns[k][i])] += weight;
  }
  return { tested, weights, nullValue: Float64Array.from(equations, ({ value }) => value) };
}

function fromContrast(
  { tested: wanted = [], contrast, nullValue }: Settings,
  data: RegressionData,
  p: number,
): Hypothesis {
  const tested = Array.from(wanted).flatMap((entry) => resolveColumns([entry], data, p, "tested"));
  const repeated = tested.find((j, i) => tested.indexOf(j) < i);
  if (repeated !== undefined)
    throw new InputError("invalidOption", `\`tested\` lists ${quoteColumn(data, repeated)} twice.`, "tested");
  const weights = transpose(
    toMatrix(contrast ?? tested.map((j) => tested.map((other) => Number(other === j))), { field: "contrast" }),
  );
  if (weights.rows !== tested.length) {
    throw new InputError(
      "lengthMismatch",
      `\`contrast\` has ${weights.rows} columns, but ${tested.length} are tested.`,
      "contrast",
    );
  }
  if (nullValue && nullValue.length !== weights.columns) {
    const message = `\`nullValue\` has ${nullValue.length} entries, but there are ${weights.columns} equations.`;
    throw new InputError("lengthMismatch", message, "nullValue");
  }
  return { tested, weights, nullValue: nullValue ? Float64Array.from(nullValue) : new Float64Array(weights.columns) };
}

/** The left-hand side of equation k, such as "bmi - 2*bp". */
export function describeRow({ tested, weights }: Hypothesis, k: number, data: { names?: readonly string[] }): string {
  const terms = Array.from(column(weights, k), (weight, i): string => {
    const size = Number(Math.abs(weight).toPrecision(6));
    return weight === 0 ? "" : ` ${weight < 0 ? "-" : "+"} ${size === 1 ? "" : `${size}*`}${nameOf(data, tested[i])}`;
  });
  return terms.join("").replace(/^ \+ /, "").replace(/^ - /, "-") || "0";
}

function requireFullRank(hypothesis: Hypothesis, data: RegressionData, field: string): void {
  const { weights, nullValue } = hypothesis;
  const qr = new QR(weights);
  const dependent = [...nullValue.keys()].filter((k) => !qr.kept.includes(k));
  if (dependent.length === 0) return;
  const contradicts = (k: number): boolean => {
    const parts = qr.solve(column(weights, k));
    return (
      Math.abs(dot(parts, nullValue) - nullValue[k]) > CONSISTENT * dot(parts.map(Math.abs), nullValue.map(Math.abs))
    );
  };
  const k = dependent.find(contradicts) ?? dependent[0];
  const equation = `Equation ${k + 1} of the hypothesis, ${describeRow(hypothesis, k, data)} = ${nullValue[k]},`;
  if (contradicts(k))
    throw new InputError(
      "contradictoryHypothesis",
      `${equation} is contradictory: no coefficients satisfy it and the others.`,
      field,
    );
  throw new InputError(
    "redundantHypothesis",
    `${equation} is redundant: it follows from the others. Leave it out.`,
    field,
  );
}

/** The hypothesis that the parsed equations, or else the options, state about these data. */
export function resolveHypothesis(
  equations: Equation[],
  settings: Settings,
  data: RegressionData,
  p: number,
): Hypothesis {
  const hypothesis = equations.length > 0 ? fromEquations(equations, data, p) : fromContrast(settings, data, p);
  requireFullRank(hypothesis, data, equations.length > 0 ? "hypothesis" : "contrast");
  return hypothesis;
}
