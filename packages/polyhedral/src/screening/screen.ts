import { InputError } from "@selinf/core";
import { type Interval, intersect, unionOf } from "@selinf/numerics";
import { type Design, type PreparedResponse, usedCount } from "@selinf/solvers";
import { LineRows, TIED } from "../line-rows.js";
import type { Direction } from "../lines.js";
import { Span } from "../span.js";
import { DEFAULT_KEPT } from "./options.js";

/** The columns that screening kept. */
export interface Screened {
  /** The centred and scaled predictors. */
  readonly design: Design;
  /** The centred response. */
  readonly response: PreparedResponse;
  /** The kept columns, ascending. */
  readonly selected: number[];
  /** The sign of each one's correlation with the response. */
  readonly signs: number[];
}

/** Keeps the columns with the largest |x'y|; a tie goes to the lowest. */
export function screen(
  design: Design,
  response: PreparedResponse,
  count: number = Math.min(DEFAULT_KEPT, design.gram.maxRank),
): Screened {
  const { linear, spread } = response;
  if (count > usedCount(design)) {
    throw new InputError(
      "invalidOption",
      `\`steps\` is ${count}, but there are only ${usedCount(design)} columns to keep.`,
      "steps",
    );
  }
  if (spread === 0) throw new InputError("constantResponse", "`y` is constant, so no column can be chosen.", "y");
  const { diagonal } = design.gram;
  const rounding = (j: number): number => TIED * spread * Math.sqrt(diagonal[j]);
  const cutoff = linear.map(Math.abs).sort()[design.p - count];
  const above: number[] = [];
  const tied: number[] = [];
  for (let j = 0; j < design.p; j++) {
    const excess = Math.abs(linear[j]) - cutoff;
    if (diagonal[j] > 0 && excess >= -rounding(j)) (excess > rounding(j) ? above : tied).push(j);
  }
  const selected = [...above, ...tied.slice(0, count - above.length)].sort((a, b) => a - b);
  return { design, response, selected, signs: selected.map((j) => (linear[j] < -rounding(j) ? -1 : 1)) };
}

/** Where column i, with this sign, beats every dropped column (Lee and Taylor 2014). */
function beatsDropped(
  { design, response, selected }: Screened,
  { cross, size }: Direction,
  i: number,
  sign: number,
  within: Span,
): Span {
  const { linear, spread } = response;
  const { diagonal } = design.gram;
  const rows = new LineRows({ size, spread }, within.lower, within.upper);
  const value = sign * linear[i];
  const slope = sign * cross[i];
  rows.require(value, slope, Math.sqrt(diagonal[i]));
  for (let j = 0, next = 0; j < linear.length && !rows.isEmpty; j++) {
    if (j === selected[next]) {
      next++;
      continue;
    }
    if (diagonal[j] === 0) continue;
    const unit = Math.sqrt(diagonal[i] + diagonal[j]);
    rows.require(value - linear[j], slope - cross[j], unit, j < i);
    rows.require(value + linear[j], slope + cross[j], unit, j < i);
  }
  return rows;
}

/** The offsets along a direction at which the same columns are kept, with the same signs. */
export function signsSpan(screened: Screened, direction: Direction): Span {
  return screened.selected.reduce(
    (span, i, m) => beatsDropped(screened, direction, i, screened.signs[m], span),
    new Span(),
  );
}

/** The offsets along a direction at which the same columns are kept. */
export function modelRegion(screened: Screened, direction: Direction): Interval[] {
  let region: Interval[] = [[-Infinity, Infinity]];
  for (const i of screened.selected) {
    if (region.length === 0) break;
    const hull = new Span(region[0][0], region[region.length - 1][1]);
    region = intersect(
      region,
      unionOf([1, -1].flatMap((sign) => beatsDropped(screened, direction, i, sign, hull).toSet())),
    );
  }
  return region;
}
