import { InputError, type RegressionData } from "@selinf/core";
import { Cholesky, column } from "@selinf/numerics";
import { type Design, dependentSets, factorColumns, gather, listColumns, scatter } from "@selinf/solvers";
import { describeRow, type Hypothesis } from "./hypothesis.js";
import { scaledWeights } from "./model.js";

/** An equation whose terms cancel to this share along a dependence does not change along it. */
const CANCELS = 1e-6;

/** The directions, of the design's coefficients, in which a dependent set can move without changing the fit. */
function flatDirections({ gram, p }: Design, set: number[]): Float64Array[] {
  const block = gram.block(set, set);
  const { factor, kept } = Cholesky.ofIndependent(block);
  return [...set.keys()]
    .filter((i) => !kept.includes(i))
    .map((i) =>
      scatter([...kept.map((at) => set[at]), set[i]], [...factor.solve(gather(column(block, i), kept)), -1], p),
    );
}

/** A difference between two of a complete set of indicators is identified, although neither coefficient is. */
function requireIdentified(design: Design, hypothesis: Hypothesis, data: RegressionData): void {
  const { tested, nullValue } = hypothesis;
  const weights = scaledWeights(hypothesis, design);
  for (const set of dependentSets(design).filter((members) => members.some((j) => tested.includes(j)))) {
    const directions = flatDirections(design, set);
    const k = nullValue.findIndex((_, equation) =>
      directions.some((direction): boolean => {
        const length = (j: number): number => Math.sqrt(design.gram.diagonal[j]);
        const reach = Math.max(...set.map((j) => Math.abs(direction[j]) * length(j)));
        let [change, size] = [0, 0];
        for (const [i, weight] of column(weights, equation).entries()) {
          change += weight * direction[tested[i]];
          if (set.includes(tested[i])) size += (Math.abs(weight) * reach) / length(tested[i]);
        }
        return Math.abs(change) > CANCELS * size;
      }),
    );
    if (k < 0) continue;
    const message = `Columns ${listColumns(data, set)} are collinear, so ${describeRow(hypothesis, k, data)} is not identified and cannot be tested. Leave out one of those that are not tested, or the factor that it comes from; that choice decides what the tested coefficient means.`;
    throw new InputError("notIdentified", message, "x");
  }
}

/** Refuses a hypothesis on which these predictors could not speak, whatever the response. */
export function requireTestable(design: Design, hypothesis: Hypothesis, data: RegressionData): void {
  const { tested } = hypothesis;
  if (tested.length > design.gram.maxRank) {
    const message = `${design.n} rows are too few to test ${tested.length} columns.`;
    throw new InputError("noDegreesOfFreedom", message, "tested");
  }
  factorColumns(design, tested, design.gram.block(tested, tested), "they cannot be tested together");
  requireIdentified(design, hypothesis, data);
}

/** Refuses to test a coefficient that the data send to infinity. `separated` are all such columns of a fit. */
export function requireBounded(design: Design, tested: readonly number[], separated: readonly number[]): void {
  const own = separated.filter((j) => tested.includes(j));
  if (own.length === 0) return;
  const others = separated.filter((j) => !tested.includes(j));
  const [company, remedy] =
    others.length > 0
      ? [
          ` beside the selected ${listColumns(design, others)}`,
          "Lower `maxSupport`, or leave out a column that gives the outcome away.",
        ]
      : ["", "Merge a level that has no events with another, or test other columns."];
  const message = `The likelihood has no finite maximum (separation): the data put no bound on the coefficient of the tested ${listColumns(design, own)}${company}, so there is no estimate or test. ${remedy}`;
  throw new InputError("separation", message, others.length > 0 ? "maxSupport" : "x");
}
