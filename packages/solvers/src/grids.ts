import { refuseIf } from "@selinf/core";

/** `count` values from `largest` down to `smallest`, in equal ratios. */
export function geometricGrid(largest: number, smallest: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) =>
    i === 0 ? largest : largest * (smallest / largest) ** (i / (count - 1)),
  );
}

/** A user's grid of penalties, largest first and without repeats. `option` names it in the error for an empty one. */
export function descendingGrid(grid: ArrayLike<number>, option = "lambdaGrid"): number[] {
  refuseIf(grid.length === 0, option, "is empty. Give some values, or leave it out");
  return [...new Set(Array.from(grid))].sort((a, b) => b - a);
}
