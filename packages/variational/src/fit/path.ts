import { ConvergenceError } from "@selinf/core";
import { factorColumns, gather, scatter } from "@selinf/solvers";
import type { Problem } from "./solution.js";

/** A stretch of the lasso's path, on which the active coefficients are `levels` − lambda × `rates`. */
export interface Segment {
  readonly upper: number;
  readonly lower: number;
  readonly active: number[];
  /** 0 for an unpenalised column. */
  readonly signs: number[];
  readonly levels: Float64Array;
  readonly rates: Float64Array;
}

/** A correlation below this share of the response's size is rounding, as that of a column in the active span. */
const ROUNDING = 1e-12;

/** The path from infinity down to `smallest`, knot by knot. `report` is called at each. */
export function lassoSegments(
  { design, response, ridge, weights }: Problem,
  smallest: number,
  report?: () => void,
): Segment[] {
  const { gram, p } = design;
  const segments: Segment[] = [];
  let active = [...weights.keys()].filter((j) => weights[j] === 0 && gram.diagonal[j] > 0);
  let signs = active.map(() => 0);
  for (let upper = Infinity; segments.length < 100 * p + 1000; ) {
    report?.();
    // Asking for a column keeps it, so that no later knot goes back to X for it.
    for (const j of active) gram.column(j);
    const hessian = gram.block(active, active);
    for (let i = 0; i < active.length; i++) hessian.data[i + i * active.length] += ridge;
    const factor = factorColumns(design, active, hessian, "the target is not unique");
    const levels = factor.solve(gather(response.linear, active));
    const rates = factor.solve(active.map((j, i) => weights[j] * signs[i]));
    const [fitted, growth] = [levels, rates].map((values) => gram.multiply(active, values));
    const isActive = scatter(
      active,
      active.map(() => 1),
      p,
    );
    let next = { knot: 0, column: -1, sign: 0 };
    for (let j = 0; j < p; j++) {
      const left = response.linear[j] - fitted[j];
      if (isActive[j] || Math.abs(left) <= ROUNDING * response.spread * Math.sqrt(gram.diagonal[j])) continue;
      const knot = left / (Math.sign(left) * weights[j] - growth[j]);
      if (knot > next.knot) next = { knot, column: j, sign: Math.sign(left) };
    }
    for (const [i, j] of active.entries()) {
      if (signs[i] * levels[i] < 0 && levels[i] / rates[i] > next.knot)
        next = { knot: levels[i] / rates[i], column: j, sign: 0 };
    }
    const lower = Math.min(next.knot, upper);
    segments.push({ upper, lower, active, signs, levels, rates });
    if (lower <= smallest) return segments;
    upper = lower;
    const position = active.indexOf(next.column);
    active = position < 0 ? [...active, next.column] : active.toSpliced(position, 1);
    signs = position < 0 ? [...signs, next.sign] : signs.toSpliced(position, 1);
  }
  throw new ConvergenceError("The lasso's path did not end: its columns are too nearly collinear.");
}
