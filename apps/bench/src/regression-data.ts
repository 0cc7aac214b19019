import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createRandom } from "@selinf/numerics";
import { gaussianDesign, linearResponse } from "@selinf/testkit";

export interface Regression {
  x: number[][];
  y: number[];
}

/** Independent normal columns, the first `signals` with coefficients of ±`size`, and unit noise. */
export function sparseRegression(rows: number, columns: number, signals: number, size: number): Regression {
  const random = createRandom(1);
  // A row that was grown by pushing holds spare room, which would count against the memory targets.
  const x = Array.from({ length: rows }, () => gaussianDesign(random, { rows: 1, columns })[0].slice());
  const coefficients = Array.from({ length: signals }, (_, j) => (j % 2 === 0 ? size : -size));
  return { x, y: linearResponse(random, x, coefficients).y };
}

/** Columns and response that share some hidden factors, as gene expression does. */
export function confounded(rows: number, columns: number, factors: number): Regression {
  const random = createRandom(1);
  const hidden = gaussianDesign(random, { rows, columns: factors });
  const loadings = gaussianDesign(random, { rows: columns, columns: factors });
  const x = hidden.map((row) => linearResponse(random, loadings, row).y);
  const shared = linearResponse(random, hidden, Array(factors).fill(1), 0).y;
  return { x, y: linearResponse(random, x, [1, 1, 1, 1, 1]).y.map((value, i) => value + shared[i]) };
}

/** A CSV text of plain numbers under a header. A negative position of the response counts from the end. */
export function parseRegression(text: string, response: number): Regression {
  const rows = text
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));
  return { x: rows.map((row) => row.toSpliced(response, 1)), y: rows.map((row) => row.at(response) as number) };
}

export function diabetesData(): Regression {
  const path = createRequire(import.meta.url).resolve("@selinf/datasets/data/diabetes.csv");
  return parseRegression(readFileSync(path, "utf8"), -1);
}
