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

/** The diabetes example, whose last column is the response. */
export function diabetesData(): Regression {
  const text = readFileSync(createRequire(import.meta.url).resolve("@selinf/datasets/data/diabetes.csv"), "utf8");
  const rows = text
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));
  return { x: rows.map((row) => row.slice(0, -1)), y: rows.map((row) => row[row.length - 1]) };
}
