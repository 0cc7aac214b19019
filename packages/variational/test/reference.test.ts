import { checkData, createContext } from "@selinf/core";
import { expect, it } from "vitest";
import { readFixture } from "../../../test/support/data.js";
import { expectClose } from "../../../test/support/expect.js";
import { variationalIntervals } from "../src/index.js";

const { cases } = readFixture(new URL("fixtures/variational-cases.json", import.meta.url));
const half = (value) => value && value / 2;

/** The reference's objective is twice ours. Its own normal draws replace the seeded ones. */
function run({ x, y, alpha, draws, penalty: { kind, lambda, lambda2, weights, a } }, options) {
  const method = variationalIntervals({
    penalty: kind === "enet" ? "lasso" : kind,
    lambda: half(lambda),
    ridge: lambda2,
    penaltyFactor: weights,
    concavity: a && 2 * a,
    draws: draws?.length,
    ...options,
  });
  const normals = (draws ?? []).flat().values();
  return method.run(checkData({ x, y }, "regression"), {
    ...createContext({ alpha }),
    random: { fillNormal: (out) => out.set(out.map(() => normals.next().value)) },
  });
}

const all = ({ details, effects }, field) => [details.intercept, ...effects].map((effect) => effect[field]);
const limitsIn = (expected) =>
  ["lasso", "general", "scaled"].flatMap((map) =>
    Object.entries(expected[map] ?? {}).map(([limits, intervals]) => ({ map, limits, intervals })),
  );

it.each(cases.filter(({ input }) => !input.lambdas))(
  "matches the reference: $name",
  ({ input, expected, tolerance }) => {
    const { epsilon, regionCandidates } = input;
    for (const { map, limits, intervals } of limitsIn(expected)) {
      const result = run(input, { map, limits, epsilon, regionCandidates });
      const { gradient, boundary, degreesOfFreedom, region } = result.details;
      expectClose(all(result, "interval"), intervals, tolerance, `${map} ${limits}`);
      expectClose(
        [all(result, "estimate"), gradient.map((value) => 2 * value)],
        [expected.estimate, expected.gradient],
        tolerance,
      );
      expect(boundary).toEqual(expected.boundary);
      if (limits === "simultaneous") expect(degreesOfFreedom).toBe(expected.degreesOfFreedom);
      if (regionCandidates) expectClose(region.statistics, expected.regionStatistic, tolerance, "region");
    }
    const plain = run(input, { target: "true" });
    expectClose(
      [all(plain, "estimate"), all(plain, "interval")],
      [expected.leastSquares.estimate, expected.leastSquares.individual],
      tolerance,
    );
    // The reference keeps the penalised intercept beside its debiased slopes.
    const { effects, details } = run(input, { target: "true", nodewiseLambda: half(input.nodewiseLambda) });
    expectClose(
      [details.fit.intercept, ...effects.map(({ estimate }) => estimate)],
      expected.debiased.estimate,
      tolerance,
      "debiased",
    );
  },
);

it.each(cases.filter(({ input }) => input.lambdas))(
  "matches the reference: $name",
  ({ input, expected, tolerance }) => {
    for (const { map, limits, intervals } of limitsIn(expected)) {
      const { knots, bands } = run(input, { map, limits, lambdaGrid: input.lambdas.map(half) }).details;
      expectClose(
        knots.map((knot) => 2 * knot),
        expected.knots,
        tolerance,
        "knots",
      );
      expectClose(
        bands.map((point) => [point.interceptInterval, ...point.intervals]),
        intervals,
        tolerance,
        `${map} ${limits}`,
      );
    }
  },
);
