import { infer } from "@selinf/core";
import { Matrix, solve } from "ml-matrix";
import { expect, it } from "vitest";
import { expectClose } from "../../../test/support/expect.js";
import { groupForward } from "../src/index.js";
import { grouped } from "./support.js";

it.each([true, false])("estimates sigma by least squares on all columns, with intercept %s", (intercept) => {
  const data = grouped(1);
  const x = new Matrix(Array.from(data.x, (row) => (intercept ? [1, ...row] : [...row])));
  const y = Matrix.columnVector(Array.from(data.y));
  const df = x.rows - x.columns;
  const { details } = infer(data, groupForward({ steps: 1, sigma: "full", intercept }));
  expectClose(details.sigma, Matrix.sub(y, x.mmul(solve(x, y))).norm() / Math.sqrt(df), { relative: 1e-10 });
  expect(details.df).toBe(df);
});
