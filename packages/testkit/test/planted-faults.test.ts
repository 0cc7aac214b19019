import { InputError, selective, toMatrix } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import {
  CheckError,
  checkCalibration,
  checkMethod,
  checkRegion,
  gaussianDesign,
  proportionOf,
  uniformityPValue,
} from "@selinf/testkit";
import { describe, expect, it } from "vitest";

/** Reports the estimates above 1.5 in size. Each option plants one fault. */
function threshold({
  region = [
    [-Infinity, -1.5],
    [1.5, Infinity],
  ],
  sd = 1,
  meddle = (_) => {},
  extra = () => ({}),
} = {}) {
  const select = (data) => {
    const chosen = [...data.estimates.keys()].filter((i) => Math.abs(data.estimates[i]) > 1.5);
    meddle(data);
    return chosen;
  };
  const slices = ({ estimates }, chosen) =>
    chosen.map((index) => ({
      name: `z${index}`,
      index,
      observed: estimates[index],
      law: { family: "normal", sd },
      region,
      dataAt: (value) => ({ estimates: estimates.with(index, value) }),
      extra: extra(),
    }));
  return selective({ name: "threshold", select }, { event: "the chosen", slices });
}

const data = { estimates: [0.3, 2.6, -1, 1.9] };
const means = [0, 0, 1, 2];
const simulation = {
  simulate: (random) => ({ estimates: means.map((mean) => mean + random.normal()) }),
  truth: ({ index }) => means[index],
  runs: 1000,
};

function expectFault(check, message) {
  expect(check).toThrow(CheckError);
  expect(check).toThrow(message);
}

describe("a correct method", () => {
  it("passes all three checks", () => {
    expect(checkRegion(threshold(), data)).toMatchObject({ slices: 2, edges: 4 });
    expect(checkMethod(threshold(), data).effects).toHaveLength(2);
    const { coverage, naiveCoverage } = checkCalibration({ ...simulation, method: threshold() });
    expect(coverage.error).toBeCloseTo(Math.sqrt(0.09 / coverage.count), 2);
    expect(naiveCoverage.value).toBeLessThan(0.85);
  });
});

describe("planted faults", () => {
  it("a region 1% too wide", () => {
    expectFault(
      () =>
        checkRegion(
          threshold({
            region: [
              [-Infinity, -1.485],
              [1.485, Infinity],
            ],
          }),
          data,
        ),
      /holds -?1.485.*different/,
    );
  });

  it("a missing piece, unless a subset is all that is claimed", () => {
    const method = threshold({ region: [[1.5, Infinity]] });
    expectFault(() => checkRegion(method, data), /leaves out -.*the same/);
    expect(checkRegion(method, data, { subset: true }).edges).toBe(2);
  });

  it.each([0.8, 1.3])("a wrong sd (%d)", (sd) => {
    expectFault(() => checkCalibration({ ...simulation, method: threshold({ sd }) }), /cover|uniform/);
  });

  it("a selector that changes its input", () => {
    const method = threshold({ meddle: ({ estimates }) => estimates.fill(0, 0, 1) });
    expectFault(() => checkMethod(method, data), /changed its input, at data.estimates.0/);
    expectFault(() => checkRegion(method, data), /changed its input/);
  });

  it.each([
    ["unseeded randomness", () => ({ draw: Math.random() }), /another result for the same seed/],
    ["an interval that contradicts its p-value", () => ({ interval: [1, 2] }), /but the interval/],
    ["a logarithm of another p-value", () => ({ logPValue: -9 }), /log p = -9/],
    ["a field that JSON changes", () => ({ when: new Date(0) }), /changes in JSON/],
  ])("%s", (_, extra, message) => expectFault(() => checkMethod(threshold({ extra }), data), message));

  it("a matrix that is never checked", () => {
    const method = (read) =>
      selective({ name: "first", select: ({ x }) => read(x) && [] }, { event: "", slices: () => [] });
    const regression = { x: [[1], [2]], y: [1, 2] };
    expectFault(
      () =>
        checkMethod(
          method(() => true),
          regression,
        ),
      /must refuse NaN in x/,
    );
    expect(checkMethod(method(toMatrix), regression).effects).toEqual([]);
    expect(() => checkMethod(method(toMatrix), { ...regression, y: [1] })).toThrow(InputError);
  });

  it("a check with nothing to check", () => {
    expectFault(() => checkRegion(threshold(), { estimates: [0] }), /selects nothing/);
    expectFault(() => checkCalibration({ ...simulation, method: threshold(), runs: 5 }), /at least 50/);
  });
});

describe("simulation helpers", () => {
  it("counts a run of copies as one outcome", () => {
    const outcomes = [true, false, false, false];
    expect(proportionOf(outcomes)).toEqual({ value: 0.25, error: Math.sqrt((0.25 * 0.75) / 4), count: 4 });
    expect(proportionOf(outcomes.map((outcome) => [outcome, outcome])).error).toBe(proportionOf(outcomes).error);
  });

  it("gives Kolmogorov's 5% point", () => {
    const distance = 1.3581 / (100 + 0.12 + 0.0011);
    const values = Array.from({ length: 10_000 }, (_, i) => ((i + 1) / 10_000) * (1 - distance));
    expect(uniformityPValue(values)).toBeCloseTo(0.05, 4);
  });

  it.each([
    ["toeplitz", 0.36],
    ["equal", 0.6],
  ])("draws a %s design", (structure, twoApart) => {
    const x = gaussianDesign(createRandom(1), { rows: 20_000, columns: 3, correlation: 0.6, structure });
    const moment = (j, k) => x.reduce((sum, row) => sum + row[j] * row[k], 0) / x.length;
    expect(Math.abs(moment(0, 2) - twoApart)).toBeLessThan(0.03);
    expect(Math.abs(moment(2, 2) - 1)).toBeLessThan(0.03);
  });
});

it("catches a naive p-value that its own law does not give", () =>
  expectFault(() => checkMethod(threshold({ extra: () => ({ naive: { pValue: 0.5 } }) }), data), /naive p = 0.5/));
