import { createRandom } from "@selinf/numerics";
import { gaussianDesign, linearResponse } from "@selinf/testkit";

/** Correlated columns in groups of the given sizes; the first two groups carry signal. */
export function grouped(seed: number, { rows = 30, sizes = [2, 1, 3, 2, 1, 2], signal = 0.4, correlation = 0.4 } = {}) {
  const random = createRandom(seed);
  const groups = sizes.flatMap((size, g) => Array(size).fill(g));
  const x = gaussianDesign(random, { rows, columns: groups.length, correlation, structure: "equal" });
  return {
    x,
    groups,
    y: linearResponse(
      random,
      x,
      groups.map((g) => (g < 2 ? signal : 0)),
    ).y,
  };
}

/** Groups of two orthonormal columns that sum to zero. */
export function orthonormal(seed: number, count = 5, rows = 24) {
  const random = createRandom(seed);
  const x = Array.from({ length: rows }, (_, i) =>
    Array.from({ length: 2 * count }, (_, j) => Math.sqrt(2 / rows) * Math.cos((Math.PI * (i + 0.5) * (j + 1)) / rows)),
  );
  return { x, groups: x[0].map((_, j) => j >> 1), y: linearResponse(random, x, [3, 2, 2, 1, 1]).y };
}

export function withColumns(data, label, values: (row: number[], i: number) => number[]) {
  const x = data.x.map((row, i) => [...row, ...values(row, i)]);
  return { ...data, x, groups: [...data.groups, ...Array(x[0].length - data.groups.length).fill(label)] };
}

export const pValues = (result) => result.effects.map((effect) => effect.pValue);
export const indices = (result) => result.effects.map((effect) => effect.index);
