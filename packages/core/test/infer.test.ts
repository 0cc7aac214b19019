import { checkData, infer, resolveColumns, resolveOptions, selective, toMatrix } from "@selinf/core";
import { Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { expectClose, expectInputError } from "../../../test/support/expect.js";

const everything = { name: "given", select: () => undefined };
const resultOf = (slice, options = {}, description = undefined) =>
  infer(
    { estimates: [0] },
    selective(everything, {
      event: "the event",
      slices: () => [{ name: "a", index: 0, ...slice }],
      describe: description && (() => description),
    }),
    options,
  );
const normal = { law: { family: "normal", sd: 1 }, observed: 1.01, region: [[1, Infinity]] };

describe("selective", () => {
  it("gives the truncated normal's p-value and interval, beside the naive ones", () => {
    const [effect] = resultOf(normal).effects;
    // From the normal table: 2 (1 − 0.15624765/0.15865525), and 2 × 0.15624765.
    expectClose([effect.pValue, effect.naive.pValue], [0.0303502, 0.3124953], { relative: 1e-5 });
    expectClose(effect.interval, [-367.88, -1.173], { relative: 1e-3 });
    expectClose(effect.naive.interval, [1.01 - 1.959964, 1.01 + 1.959964], { absolute: 1e-6 });
    expect(resultOf(normal, { alternative: "less" }).effects[0].pValue).toBe(effect.pLess);
    expect(resultOf(normal, { alternative: "greater" }).effects[0].pValue).toBe(effect.pGreater);
  });

  it("tests a chi statistic in its upper tail, and refuses a side", () => {
    const chi = { law: { family: "chi", df: 2, scale: 2 }, observed: 6, region: [[4, Infinity]] };
    const [effect] = resultOf(chi).effects;
    expectClose([effect.statistic, effect.logPValue, effect.naive.logPValue], [3, -2.5, -4.5], { relative: 1e-12 });
    expect(effect.lowerBound).toBeLessThan(0);
    expectInputError(() => resultOf(chi, { alternative: "greater" }), /no sides/);
  });

  it("is heuristic unless the conditioning says otherwise", () => {
    expect(resultOf(normal).guarantee).toEqual({
      accuracy: "heuristic",
      scope: "conditional",
      given: "the event",
      assumptions: [],
    });
    expect(resultOf(normal, {}, { guarantee: { accuracy: "exact" } }).guarantee.accuracy).toBe("exact");
  });

  it("refuses a tie, a statistic outside its region, and NaN", () => {
    expectInputError(() => resultOf({ ...normal, observed: 1 }), /exact tie/);
    expect(resultOf({ ...normal, observed: 1, allowTie: true }).warnings[0].code).toBe("tie");
    expectInputError(() => resultOf({ ...normal, observed: 0 }), /outside its own region/);
    expect(() => resultOf(normal, {}, { details: { fit: [1, Number.NaN] } })).toThrow(/NaN at details.fit.1/);
  });

  it("returns plain data", () => {
    expect(resultOf(normal, {}, { details: { fit: Float64Array.of(1, -0), gone: undefined } }).details).toStrictEqual({
      fit: [1, 0],
    });
  });
});

describe("bad data", () => {
  const x = [
    [1, 2],
    [3, 4],
    [5, 7],
  ];
  const y = [1, 2, 3];
  it.each([
    [{ x, y: [1, null, 3] }, "regression", /`y` holds null at row 1/],
    [{ x, y: [1, "2", 3] }, "regression", /`y` holds "2" at row 1/],
    [{ x, y: [1, 2] }, "regression", /`y` has length 2, but `x` has 3 rows/],
    [{ x, y, names: ["a"] }, "regression", /`names` has length 1, but `x` has 2 columns/],
    [{ x: [], y: [] }, "regression", /`x` has no rows/],
    [{ x: y, y }, "regression", /array of rows/],
    [{ x }, "regression", /no `y`/],
    [{ estimates: y, standardError: y }, "estimates", /Did you mean `standardErrors`/],
    [{ estimates: y, standardErrors: [1, 0, 1] }, "estimates", /`standardErrors` is 0 at row 1/],
    [{ estimates: y, covariance: x }, "estimates", /must be square/],
    [{ x, time: y, status: [0, 1, 2] }, "survival", /`status` is 2 at row 2/],
    [{ x, time: y, status: [0, 1, 1], start: [0, 2, 0] }, "survival", /`start` is 2 at row 1.*below `time`/],
    [{ values: y, row: ["a", null, "b"], column: y }, "table", /Entry 1 of `row` is null/],
  ])("%j", (data, shape, message) => expectInputError(() => checkData(data, shape), message));

  it("names the cell of a matrix, in every form", () => {
    const rows = Array.from({ length: 19 }, (_, i) => [i, 2 * i, -i]);
    const dense = { rows: 19, columns: 3, data: Float64Array.from(new Matrix(rows).transpose().to1DArray()) };
    for (const form of [rows, new Matrix(rows), dense]) expect(toMatrix(form)).toEqual(dense);
    for (const row of [5, 18]) {
      const spoiled = rows.map((values, i) => (i === row ? [0, Infinity, 0] : values));
      for (const form of [spoiled, new Matrix(spoiled)]) {
        expectInputError(
          () => toMatrix(form, { names: ["a", "b", "c"] }),
          new RegExp(`Infinity in column "b", at row ${row} `),
        );
      }
    }
    expectInputError(() => toMatrix([[1, 2], [3]]), /Row 1 of `x` has 1 values/);
  });

  it("says so when the factory was not called", () =>
    expectInputError(() => infer({ x, y }, () => {}), /Call the factory/));
});

describe("options", () => {
  const schema = {
    lambda: { type: "number", above: 0, choices: ["cv"], description: "" },
    steps: { type: "integer", atLeast: 1, default: 3, description: "" },
    nodewise: {
      type: "group",
      description: "",
      options: { folds: { type: ["integer", "labels"], default: 10, description: "" } },
    },
  };

  it("fills in defaults, nested ones too", () => {
    expect(resolveOptions(schema, { lambda: "cv", steps: null })).toEqual({
      lambda: "cv",
      steps: 3,
      nodewise: { folds: 10 },
    });
  });

  it.each([
    [{ lamda: 1 }, /Unknown option `lamda`. Did you mean `lambda`/],
    [{ alpha: 0.1 }, /Give it to `infer`/],
    [{ lambda: 0 }, /`lambda` must be a finite number above 0 or "cv", not 0/],
    [{ lambda: Infinity }, /`lambda` must be a finite/],
    [{ lambda: Number.NaN }, /not NaN/],
    [{ lambda: "CV" }, /Did you mean "cv"/],
    [{ steps: 1.5 }, /`steps` must be a whole number of at least 1/],
    [{ nodewise: { fold: 2 } }, /Did you mean `nodewise.folds`/],
  ])("%j", (options, message) => expectInputError(() => resolveOptions(schema, options), message));

  it("takes columns by index, name or group", () => {
    const data = { names: ["age", "race: b", "race: c"], groups: ["age", "race", "race"] };
    expect(resolveColumns(["race", 0, "age"], data, 3, "force")).toEqual([1, 2, 0]);
    expectInputError(() => resolveColumns(["agee"], data, 3, "force"), /`force` lists "agee".*Did you mean "age"/);
    expectInputError(() => resolveColumns([3], data, 3, "force"), /from 0 to 2/);
  });
});
