import { checkData, createContext, infer } from "@selinf/core";
import { predictorOrder, prepareDesign } from "@selinf/solvers";
import { expect, it } from "vitest";
import { diabetes, readFixture } from "../../../test/support/data.js";
import { expectClose, expectFields, expectInputError } from "../../../test/support/expect.js";
import { sqrtLasso } from "../src/index.js";
import { truncatedSigmas } from "../src/sigma.js";

const analyses = readFixture(new URL("fixtures/sqrt-lasso-cases.json", import.meta.url)).cases.flatMap(
  ({ name, input, expected, tolerance }) =>
    input.analyses.map((analysis, i) => ({
      label: `${name} ${i}`,
      input,
      analysis,
      expected: expected.analyses[i],
      tolerance,
    })),
);

/** Runs with the reference's own normal draws in place of the seeded ones, each dealt to its own row. */
function run({ x, y }, { alpha, standardize, lambda, groups, draws, residualDraws, ...rest }) {
  const method = sqrtLasso({
    ...rest,
    standardize: standardize !== "none",
    lambda: standardize === "none" ? lambda / Math.sqrt(y.length) : lambda,
    testGroups: groups,
    draws: draws?.length,
    residualDraws: residualDraws?.length,
    intervalType: "exact",
  });
  const order = predictorOrder(
    prepareDesign({ x }, { standardize: standardize !== "none", intercept: rest.intercept }),
  );
  const normals = [...(draws ?? []), ...(residualDraws ?? [])].flatMap((draw) => order.map((i) => draw[i])).values();
  return method.run(checkData({ x, y }, "regression"), {
    ...createContext({ alpha }),
    random: { normal: () => normals.next().value },
  });
}

it.each(analyses)("matches the reference: $label", ({ input, analysis, expected, tolerance }) => {
  if (expected.error) return expectInputError(() => run(input, analysis), /interpolates/);
  const { effects, details } = run(input, analysis);
  const root = Math.sqrt(input.y.length);
  const unscaled = analysis.standardize === "none" ? root : 1;
  const variables = effects.map((effect) => ({
    ...effect,
    tStatistic: effect.statistic,
    tRegion: effect.region,
    gaussian: { ...effect.gaussian, estimate: effect.estimate, sd: effect.gaussian.standardError },
  }));
  const found = {
    ...details,
    lambda: details.lambda * unscaled,
    gamma: details.gamma * root * unscaled,
    sigma: details.sigmaEstimates,
    variables,
  };
  expectFields(found, expected, tolerance);
});

it("gives the known p-values of the diabetes data", () => {
  const { effects } = infer(diabetes(), sqrtLasso({ lambda: 0.07 }));
  expectClose(
    effects.map(({ pValue }) => pValue),
    [0.12274, 1.1753e-13, 8.671e-6, 2.8469e-4, 1.2362e-10, 0.20427],
    { relative: 1e-4 },
  );
});

it("estimates sigma as in the setting of the paper's Figure 1", () => {
  const { pseudoLikelihood, regularized } = truncatedSigmas(6, 100, [0, Math.sqrt(40)]);
  expectClose([pseudoLikelihood ** 2, regularized ** 2], [41.2257, 39.8583], { absolute: 1e-4 });
  expect(truncatedSigmas(6, 100, [0, 6.01]).pseudoLikelihood).toBe(Infinity);
  expectClose(Object.values(truncatedSigmas(6, 3, [0, Infinity])), [6, 6], { relative: 1e-12 });
});
