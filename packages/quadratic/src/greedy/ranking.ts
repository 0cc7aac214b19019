import { type Inequalities, type Interval, regionAlong, straightLine } from "@selinf/core";
import { norm } from "@selinf/numerics";
import { blockDot, blockNorm, columnsOf, type GroupedDesign } from "../grouped-design.js";

/** Scores within this share of each other are tied, and the lowest group wins. */
const TIE_SHARE = 1e-13;

/** Ranks groups by |v_g|/w_g, for vectors v with an entry per column that are of the kind X'r. */
export class Ranking {
  /** The Frobenius norm of each group's columns, to which rounding in its entries is proportional. */
  readonly sizes: number[];
  private readonly design: GroupedDesign;
  private readonly weights: Float64Array;

  constructor(design: GroupedDesign, weights: Float64Array) {
    this.design = design;
    this.weights = weights;
    this.sizes = design.groups.map((group) => norm(columnsOf(design.x, group).data));
  }

  /** The `count` best of the candidates, and the rest; both keep their order. */
  split(vector: Float64Array, candidates: readonly number[], count: number): { kept: number[]; dropped: number[] } {
    const scores = Float64Array.from(candidates, (g) => blockNorm(vector, this.design.groups[g]) / this.weights[g]);
    const last = scores.slice().sort()[scores.length - count];
    const clear = (score: number): boolean => score > last * (1 + TIE_SHARE);
    let places = count - scores.filter(clear).length;
    const chosen = Array.from(scores, (score) => clear(score) || (score >= last * (1 - TIE_SHARE) && places-- > 0));
    return { kept: candidates.filter((_, at) => chosen[at]), dropped: candidates.filter((_, at) => !chosen[at]) };
  }

  /** The lengths r > 0 at which every kept group outranks every dropped one, in vector + (r − length) × slope. */
  region(
    vector: Float64Array,
    slope: Float64Array,
    length: number,
    kept: readonly number[],
    dropped: readonly number[],
  ): Interval[] {
    const { sizes, weights } = this;
    const { groups } = this.design;
    const pairs = (sign: number, term: (g: number) => number): Float64Array => {
      const terms = weights.map((weight, g) => term(g) / weight ** 2);
      const out = new Float64Array(kept.length * dropped.length);
      let row = 0;
      for (const g of kept) for (const h of dropped) out[row++] = terms[g] + sign * terms[h];
      return out;
    };
    const scaleOf = (v: Float64Array): number =>
      groups.reduce((top, group, g) => (sizes[g] > 0 ? Math.max(top, blockNorm(v, group) / sizes[g]) : top), 0);
    const event: Inequalities = {
      quadratic: (u, v) => pairs(-1, (g) => blockDot(u, v, groups[g])),
      size(u: Float64Array, v: Float64Array): Float64Array {
        const scale = scaleOf(u) * scaleOf(v);
        return pairs(1, (g) => scale * sizes[g] ** 2);
      },
    };
    return regionAlong(event, straightLine(vector, slope, length, 0));
  }
}

/** The vector and the groups of one comparison that a selector made. */
export interface Comparison {
  readonly vector: Float64Array;
  readonly kept: number[];
  readonly dropped: number[];
}
