import { infer, toMatrix } from "@selinf/core";
import { createRandom, dot, leastSquares } from "@selinf/numerics";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { describe, expect, it } from "vitest";
import { analyseCase } from "../../../test/support/cases.js";
import { diabetes } from "../../../test/support/data.js";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { partialPenalizedTest } from "../src/index.js";

const random = createRandom(1);
const x = gaussianDesign(random, { rows: 200, columns: 5 });
const { y, mean } = linearResponse(random, x, [0.5, 0, 1.5]);
const events = mean.map((eta) => Number(random.uniform() < 1 / (1 + Math.exp(-eta))));
const run = (data, options) => infer(data, partialPenalizedTest(options));
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const plus = (values) => x.map((row, i) => [...row, ...values(row, i)]);
const CLOSE = { relative: 1e-6 };

describe("counts", () => {
  const overdispersed = (family) =>
    analyseCase("partial-penalized-test", "overdispersed", { response: ["y"], tested: ["x1"], family: [family] });

  it("warns of overdispersion, and allows for it as R's quasipoisson does", async () => {
    const [plain, quasi] = [await overdispersed("poisson"), await overdispersed("quasiPoisson")];
    expect(plain.warnings).toEqual([{ code: "overdispersion", message: expect.stringContaining('"quasiPoisson"') }]);
    expect(quasi.warnings).toEqual([]);
    expectClose(quasi.details.ordinary.pValue, 0.23, { absolute: 0.005 });
    expect(quasi.details.wald.pValue).toBeGreaterThan(0.2);
  });

  it("has the closed form of two groups", () => {
    // Means 4 and 9, and Pearson's sum 32/4 + 98/9 on 4 degrees of freedom.
    const data = { x: [[0], [0], [0], [1], [1], [1]], y: [0, 4, 8, 2, 9, 16] };
    const [{ estimate, standardError }] = run(data, { tested: [0], family: "quasiPoisson" }).effects;
    expectClose([estimate, standardError ** 2], [Math.log(9 / 4), ((8 + 98 / 9) / 4) * (1 / 12 + 1 / 27)], CLOSE);
  });

  it("names an exposure that was not logged", () =>
    expect(
      analyseCase("partial-penalized-test", "raw-exposure", {
        response: ["claims"],
        tested: ["x1"],
        family: ["poisson"],
        offset: ["exposure"],
      }),
    ).rejects.toThrow(/offset.*too large.*logarithm/));

  it("warns of a yes/no response in the Gaussian family only", () => {
    expect(codes(run({ x, y: events }, { tested: [0] }))).toEqual(["discreteResponse"]);
    expect(codes(run({ x, y: events }, { tested: [0], family: "binomial" }))).toEqual([]);
  });
});

describe("a tested column that is correlated with dropped ones", () => {
  it("is warned of on the diabetes data, beside the F test of least squares", () => {
    const data = diabetes();
    const { warnings, details, summary } = run(data, { tested: ["s4"] });
    const rss = (rows) => {
      const { residual } = leastSquares(toMatrix(rows.map((row) => [1, ...row])), data.y);
      return dot(residual, residual);
    };
    const f = (rss(data.x.map((row) => row.toSpliced(7, 1))) / rss(data.x) - 1) * 431;
    expectClose(details.ordinary.statistic, f, CLOSE);
    expect(summary.join()).toMatch(/ordinary test.*p = 0.273/);
    expect(warnings[0]).toEqual({ code: "correlatedWithDropped", message: expect.stringMatching(/"s3".*ordinary/) });
    expect(codes(run(data, { tested: ["age"] }))).toEqual([]);
    expect(codes(run(data, { tested: ["s4"], lambda: 0 }))).toEqual([]);
  });

  it("is warned of on wide data, which have no ordinary test", () => {
    const wide = gaussianDesign(random, { rows: 80, columns: 120 }).map((row) => row.with(7, row[1] + 0.2 * row[7]));
    const { warnings, details } = run({ x: wide, y: linearResponse(random, wide, [2]).y }, { tested: [1] });
    expect(details.ordinary).toBeUndefined();
    expect(warnings).toEqual([{ code: "correlatedWithDropped", message: expect.stringContaining('"x7"') }]);
  });
});

describe("separation", () => {
  const level = (i) => i % 5 === 0;
  const data = { x: plus((_, i) => [Number(level(i))]), y: events.map((value, i) => (level(i) ? 0 : value)) };

  it.each(["binomial", "poisson"])("by a tested column is an error (%s)", (family) =>
    expectInputError(() => run(data, { tested: [5], family }), /separation.*tested "x5"/),
  );

  it("by a tested column and a selected one together is an error", () =>
    expectInputError(
      () => run({ x, y: x.map((row) => Number(row[0] + row[1] > 0)) }, { tested: [0], family: "binomial" }),
      /separation.*tested "x0" beside the selected "x1"/,
    ));

  it("by another column leaves the test of the remaining rows", () => {
    const options = { tested: [0], family: "binomial" };
    const result = run(data, options);
    const rest = run({ x: x.filter((_, i) => !level(i)), y: events.filter((_, i) => !level(i)) }, options);
    expectClose(result.details.wald.statistic, rest.details.wald.statistic, { relative: 1e-3 });
    expect(result.details.full.coefficients[5]).toBe(-Infinity);
    expect(result.warnings).toEqual([{ code: "separation", message: expect.stringContaining('"x5"') }]);
  });
});

describe("dependent columns", () => {
  const indicators = (_, i) => [0, 1, 2].map((level) => Number(i % 3 === level));

  it("refuses a coefficient that is not identified, and names the whole set", () => {
    expectInputError(() => run({ x: plus(indicators), y }, { tested: [5] }), /"x5", "x6" and "x7".*not identified/);
    expectInputError(() => run({ x: plus((row) => [row[0] + row[1]]), y }, { tested: [0] }), /"x0", "x1" and "x5"/);
  });

  it("tests a contrast that is identified, and a column outside the set", () => {
    const baseline = plus((row, i) => indicators(row, i).slice(0, 2));
    for (const hypothesis of ["x5 = x6", "x0 = 0"]) {
      const [trap, plain] = [plus(indicators), baseline].map((rows) => run({ x: rows, y }, { hypothesis }).details);
      expectClose(
        [trap.wald, trap.ordinary].map(({ pValue }) => pValue),
        [plain.wald.pValue, plain.ordinary.pValue],
        CLOSE,
      );
    }
  });

  it.each([
    ["lla", "gaussian"],
    ["admm", "gaussian"],
    ["lla", "binomial"],
  ])("leaves out constants and twins, but never the tested one (%s, %s)", (algorithm, family) => {
    const response = family === "gaussian" ? y : events;
    const result = run({ x: plus((row) => [3, row[0], 2 * row[2]]), y: response }, { tested: [6], algorithm, family });
    expectClose(
      result.details.wald.pValue,
      run({ x, y: response }, { tested: [0], algorithm, family }).details.wald.pValue,
      CLOSE,
    );
    expect(result.details.full.support).toEqual([2]);
    expect(codes(result)).toEqual(["constantColumn", "duplicateColumns"]);
    expect(result.warnings[1].message).toContain('"x6" stands for "x0"');
  });
});

it("takes a factor's name or a pattern for each of its columns", () => {
  const data = { x, y, names: ["a", "g1", "g2", "b", "c"], groups: ["a", "f", "f", "b", "c"] };
  const expected = run(data, { tested: [1, 2] }).effects;
  for (const options of [
    { hypothesis: "f = 0" },
    { hypothesis: "g* = 0" },
    { hypothesis: "`g*`=0" },
    { tested: ["g*"] },
  ])
    expect(run(data, options).effects).toEqual(expected);
});
