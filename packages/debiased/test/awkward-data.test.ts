import { readFileSync } from "node:fs";
import { infer } from "@selinf/core";
import {
  debiasedCox,
  debiasedLasso,
  doublyDebiased,
  falseNegativeControl,
  moce,
  orthogonalTransform,
  projectionDirection,
} from "@selinf/debiased";
import { createRandom } from "@selinf/numerics";
import { gaussianDesign } from "@selinf/testkit";
import { describe, expect, it } from "vitest";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { CLOSE, codes, field, ordinaryFit, regression, withColumn } from "./support.js";

/** A case file whose first columns hold the response. */
function readCase(name: string, responses = ["y"]) {
  const text = readFileSync(new URL(`../../../test/fixtures/methods/${name}.csv`, import.meta.url), "utf8");
  const [header, ...lines] = text.trim().split(/\r?\n/);
  const rows = lines.map((line) => line.split(",").map(Number));
  return {
    ...Object.fromEntries(responses.map((key, at) => [key, rows.map((row) => row[at])])),
    x: rows.map((row) => row.slice(responses.length)),
    names: header.split(",").slice(responses.length),
  };
}

const pickRows = (data, rows: number[]) =>
  Object.fromEntries(Object.entries(data).map(([key, all]) => [key, key === "names" ? all : rows.map((i) => all[i])]));
const mapRows = (data, change) => ({ ...data, names: undefined, x: data.x.map(change) });
const blanks = (result) => result.effects.filter((row) => Object.keys(row).length === 2).map(({ index }) => index);
const messageOf = (result, code: string) => result.warnings.find((warning) => warning.code === code)?.message;
const numbers = (result) =>
  ["estimate", "standardError", "adjustedPValue"]
    .flatMap((name) => field(result, name))
    .filter((value) => value !== undefined);

function withSurvival(data) {
  const random = createRandom(3);
  const time = data.y.map((value) => -Math.log(random.uniform()) / Math.exp(value / 4));
  return { x: data.x, time, status: time.map((_, i) => Number(i % 4 > 0)) };
}

const LINEAR = { debiasedLasso, moce, projectionDirection, doublyDebiased, orthogonalTransform };
const ALL = { ...LINEAR, falseNegativeControl, debiasedCox };
const dataFor = (name: string, data) => (name === "debiasedCox" ? withSurvival(data) : data);

describe("tall, correlated columns", () => {
  const data = readCase("correlated-tall");

  it.each([debiasedLasso, moce, projectionDirection].map((create) => [create.name, create]))(
    "%s is close to R's lm",
    (_, create) => {
      const [first, second] = infer(data, create()).effects;
      expectClose([first.estimate, second.estimate], [3.25, -2.34], { absolute: 0.01 });
      expectClose([...first.interval, ...second.interval], [2.59, 3.91, -3.1, -1.57], { absolute: 0.03 });
    },
  );

  it("lets cross-validation go below 1% of the largest correlation", () =>
    expect(infer(data, debiasedLasso({ nodewise: { lambda: "cv" } })).details.nodewiseLambda).toBeLessThan(0.005));

  it("makes the orthogonal transform warn, until delta is lowered", () => {
    expect(codes(infer(data, orthogonalTransform()))).toEqual(["leakage"]);
    expect(codes(infer(data, orthogonalTransform({ delta: 1e-3 })))).toEqual([]);
  });
});

it("divides the projection's residual sum of squares by n − s − 1, or on request by n", () => {
  const data = regression(1);
  const [ours, paper] = [undefined, "rss/n"].map(
    (sigma) => infer(data, projectionDirection({ columns: [0], initial: { lambda: 0.3, sigma } })).details,
  );
  const fitted = (row) => row.reduce((sum, value, j) => sum + value * ours.coefficients[j], ours.intercept);
  const rss = data.x.reduce((sum, row, i) => sum + (data.y[i] - fitted(row)) ** 2, 0);
  const size = ours.coefficients.filter(Boolean).length;
  expectClose([ours.sigma ** 2, paper.sigma ** 2], [rss / (39 - size), rss / 40], CLOSE);
});

describe("coefficients that are not identified", () => {
  const trap = readCase("dummy-trap");
  const { slopes, errors } = ordinaryFit(mapRows(trap, (row) => row.slice(0, 4)));

  it.each(Object.keys(LINEAR))("%s names a full set of indicators, and lets the others stand", (name) => {
    const result = infer(trap, LINEAR[name]());
    expect(blanks(result)).toEqual([2, 3, 4]);
    expect(messageOf(result, "notIdentified")).toContain('"ga", "gb" and "gc"');
    for (const j of [0, 1]) expect(Math.abs(result.effects[j].estimate - slopes[j])).toBeLessThan(errors[j]);
  });

  it.each([debiasedLasso, moce, projectionDirection].map((create) => [create.name, create]))(
    "%s estimates a difference of levels, but not their sum",
    (_, create) => {
      const contrasts = [-1, 1].map((weight) => ({ columns: ["ga", "gc"], weights: [1, weight] }));
      const result = infer(trap, create({ contrasts }));
      expectClose(result.effects[0].estimate, slopes[2], { absolute: 1e-4 });
      expect(blanks(result)).toEqual([6]);
    },
  );

  it("adjusts over the other effects only, and tests the set as a whole", () => {
    const { effects } = infer(trap, debiasedLasso());
    const best = effects[0].pValue < effects[1].pValue ? effects[0] : effects[1];
    expectClose(best.adjustedPValue, 2 * best.pValue, CLOSE);
    const options = {
      adjustment: "max",
      joint: true,
      draws: 99,
      testGroups: [
        [2, 3, 4],
        [0, 2],
      ],
    };
    expect(infer(trap, debiasedLasso(options)).details.groupTests.map(({ columns }) => columns)).toEqual([
      [2, 3, 4],
      [0],
    ]);
    expect(blanks(infer(trap, debiasedLasso({ columns: ["ga"], joint: true })))).toEqual([2]);
    expectInputError(
      () => infer(trap, moce({ regions: [{ contrasts: [{ columns: [2], weights: [1] }] }] })),
      /not identified/,
    );
  });

  it.each(Object.keys(ALL))("%s finds duplicates and scattered indicators in wide data", (name) => {
    const data = mapRows(regression(1, 40, 50), (row, i) =>
      row.map((value, j) => (j % 20 === 5 ? Number(i % 3 === (j - 5) / 20) : j === 30 ? 2 * row[1] : value)),
    );
    const result = infer(dataFor(name, data), ALL[name](name === "doublyDebiased" ? { lambdaNodewise: 0.2 } : {}));
    const { ranking } = result.details;
    expect(ranking ? [...Array(50).keys()].filter((j) => !ranking.includes(j)) : blanks(result)).toEqual([
      1, 5, 25, 30, 45,
    ]);
    expect(codes(result)).toEqual(expect.arrayContaining(["notIdentified", "duplicateColumns"]));
  });
});

describe("separation", () => {
  it("gives a level without events no numbers, and the others those of the remaining rows", () => {
    const data = readCase("level-without-events", ["time", "status"]);
    const result = infer(data, debiasedCox());
    expect(result.effects[3]).toEqual({ name: "carrier", index: 3 });
    expect(codes(result)).toEqual(["separation"]);
    const rest = pickRows(
      data,
      [...data.x.keys()].filter((i) => data.x[i][3] === 0),
    );
    expectClose(
      numbers(result),
      numbers(
        infer(
          mapRows(rest, (row) => row.slice(0, 3)),
          debiasedCox(),
        ),
      ),
      CLOSE,
    );
  });

  describe.each([6, 120])("among %i columns", (columns) => {
    const data = withSurvival(regression(1, 100, columns));
    const run = (change) => infer(mapRows(data, change), debiasedCox({ lambda: 0.15 }));

    it("finds a baseline level without events", () => {
      const level = (i: number) => (i % 8 === 0 ? -1 : i % 3);
      const result = run((row, i) =>
        row.map((value, j) => (j % 2 === 1 && j < 6 ? Number(level(i) === (j - 1) / 2) : value)),
      );
      expect([blanks(result), codes(result)[0]]).toEqual([[1, 3, 5], "separation"]);
    });

    it("finds a level without events, but not one with a single event", () => {
      expect(blanks(run((row, i) => row.with(4, Number(i % 20 === 0))))).toEqual([4]);
      expect(blanks(run((row, i) => row.with(4, Number(i % 20 === 0 || i === 1))))).toEqual([]);
    });

    it("finds a level whose events all come first", () => {
      const cut = data.time.toSorted((a, b) => a - b)[10];
      expect(blanks(run((row, i) => row.with(4, Number(data.time[i] < cut))))).toEqual([4]);
    });
  });
});

it("does not trust a robust standard error for a rare indicator without cases", () => {
  const x = gaussianDesign(createRandom(1), { rows: 300, columns: 4 }).map((row, i) => [...row, Number(i < 15)]);
  const result = infer({ x, y: x.map((_, i) => Number(i >= 285)) }, debiasedLasso({ robust: true }));
  // By Fisher's exact test, 0 cases in 15 against 15 in 285 is the likeliest table.
  expect(result.effects[4].pValue).toBeGreaterThan(0.2);
  expect(messageOf(result, "fewInformativeRows")).toContain('"x4" rest');
});

it("warns of a yes/no or count response, and does not call the result exact", () => {
  const { x, y } = regression(1, 60, 10);
  for (const coded of [y.map((value) => Number(value > 0)), y.map((value) => Math.round(Math.abs(value)))]) {
    for (const create of [...Object.values(LINEAR), falseNegativeControl])
      expect(codes(infer({ x, y: coded }, create()))).toContain("discreteResponse");
    expect(infer({ x, y: coded }, debiasedLasso({ initial: { sigma: 1 } })).guarantee.accuracy).toBe("asymptotic");
    expect(infer({ x, y: coded }, orthogonalTransform({ sigma: 1, biasBound: 1 })).guarantee.intervalAccuracy).toBe(
      "asymptotic",
    );
  }
});

describe.each(Object.keys(ALL))("%s", (name) => {
  const run = (data, options = {}) => infer(data, ALL[name](options));

  it("has no warning for clean data", () => expect(codes(run(dataFor(name, regression(2, 100, 10, 0.2))))).toEqual([]));

  describe.each([
    [60, 10],
    [30, 36],
  ])("on %i × %i", (rows, columns) => {
    const data = dataFor(name, regression(1, rows, columns));
    const plain = run(data);

    it("leaves constants out, and keeps the indices", () => {
      const padded = mapRows(data, (row) => [5, ...row, 0, 1e12]);
      const result = run(padded);
      expect(messageOf(result, "constantColumn")).toContain('"x0", ');
      expect(field(result, "index")).toEqual(field(plain, "index").map((j) => j + 1));
      expectClose(numbers(result), numbers(plain), { relative: 1e-6, absolute: 1e-9 });
      if (name !== "falseNegativeControl") expectInputError(() => run(padded, { columns: [0] }), /"x0" is constant/);
    });

    it("does not depend on a shift or on units, unless it warns", () => {
      expectClose(numbers(run(mapRows(data, (row) => row.with(1, row[1] + 1e12)))), numbers(plain), {
        relative: 1e-3,
        absolute: 1e-3,
      });
      const scaled = run(mapRows(data, (row) => row.with(1, 1000 * row[1])));
      if (["doublyDebiased", "orthogonalTransform"].includes(name))
        expect(messageOf(scaled, "mixedUnits")).toContain("`standardize`");
      else expectClose(field(scaled, "statistic"), field(plain, "statistic"), { relative: 1e-6, absolute: 1e-9 });
    });

    it("does not depend on the order of the rows, given the folds", () => {
      const shuffle = Array.from(createRandom(5).permutation(rows));
      const [first, second] = [[...shuffle.keys()], shuffle].map((order) => {
        const folds = order.map((i) => i % 5);
        const options = {
          debiasedLasso: { nodewise: { folds }, adjustment: "max", draws: 200 },
          falseNegativeControl: { nodewise: { folds } },
          moce: { initial: { folds } },
          projectionDirection: { initial: { folds }, c2Grid: [0.5, 2, 8], draws: 20 },
          orthogonalTransform: {},
        }[name];
        const result = run(pickRows(data, order), options ?? { folds });
        return [...numbers(result), result.details.bound ?? 0];
      });
      expectClose(second, first, { relative: 1e-6, absolute: 1e-9 });
    });
  });
});

it("keeps a column's position when a duplicate is left without numbers", () =>
  expect(
    blanks(
      infer(
        withColumn(regression(1, 30, 4), (row) => row[1]),
        debiasedLasso({ nodewise: { lambda: 0 } }),
      ),
    ),
  ).toEqual([1, 4]));
