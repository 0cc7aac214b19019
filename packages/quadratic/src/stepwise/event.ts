import { type Inequalities, oncePer } from "@selinf/core";
import { blockDot } from "../grouped-design.js";
import { eachRemainder } from "../model.js";
import { whiten } from "./candidate.js";
import type { GroupStepwiseSelection } from "./selector.js";

/** What one step sees of a vector. */
interface View {
  /** The length of the vector after the earlier steps are regressed out. */
  readonly length: number;
  /** Its whitened projections on the winner, and then on each rival. */
  readonly projections: Float64Array;
}

/**
 * The first `count` steps as inequalities score(rival) − score(winner) ≥ 0, on vectors in the coordinates of the model's
 * basis followed by its residual. Under a stop rule, adding nothing is one more rival, which wins at a rise.
 */
export function stepwiseEvent(selection: GroupStepwiseSelection, count: number): Inequalities {
  const { model, crosses, criterion, rises, stopAfter } = selection;
  const steps = selection.steps.slice(0, count);
  const rows = steps.map(({ rivals }, step) => [
    ...rivals.map(({ df }) => ({ df, sign: 1, factor: criterion.factor(df) })),
    ...(stopAfter > 0 ? [{ df: 0, sign: rises[step] ? -1 : 1, factor: 1 }] : []),
  ]);
  const constant = rows.flatMap((list, step) =>
    list.map(({ df, sign }) => sign * (criterion.charge(df) - criterion.charge(steps[step].winner.df))),
  );

  const viewsOf = oncePer((vector: Float64Array): (View | undefined)[] => {
    const views: (View | undefined)[] = [];
    eachRemainder(model, crosses, vector, count, (step, length, cross) => {
      const candidates = [steps[step].winner, ...steps[step].rivals];
      const projections = new Float64Array(candidates.reduce((total, { df }) => total + df, 0));
      let at = 0;
      for (const candidate of candidates) {
        whiten(candidate, cross, projections, at);
        at += candidate.df;
      }
      views[step] = { length, projections };
    });
    return views;
  });
  const byStep = (
    u: Float64Array,
    v: Float64Array,
    fill: (out: Float64Array, step: number, a: View, b: View) => void,
  ): Float64Array => {
    const out = new Float64Array(constant.length);
    const [left, right] = [viewsOf(u), viewsOf(v)];
    for (let step = 0, at = 0; step < count; at += rows[step++].length) {
      const [a, b] = [left[step], right[step]];
      if (a && b) fill(out.subarray(at, at + rows[step].length), step, a, b);
    }
    return out;
  };

  return {
    constant,
    size: (u: Float64Array, v: Float64Array): Float64Array =>
      byStep(u, v, (out, _, a, b) => out.fill(a.length * b.length)),
    quadratic: (u: Float64Array, v: Float64Array): Float64Array =>
      byStep(u, v, (out, step, a, b) => {
        const first = model.blocks[step].start;
        const rss = blockDot(u, v, { start: first, size: u.length - first });
        const block = { start: 0, size: steps[step].winner.df };
        const own = criterion.factor(block.size);
        const explained = own * blockDot(a.projections, b.projections, block);
        for (let row = 0; row < out.length; row++) {
          const { df, sign, factor } = rows[step][row];
          block.start += block.size;
          block.size = df;
          out[row] = sign * ((factor - own) * rss + explained - factor * blockDot(a.projections, b.projections, block));
        }
      }),
  };
}
