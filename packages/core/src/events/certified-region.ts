import { type Interval, unionOf } from "@selinf/numerics";
import type { Context } from "../contracts.js";
import { type Statistic, unitOf } from "../slice-inference.js";
import { certify } from "./certify.js";
import { HalfLineWalk, type Probe } from "./half-line-walk.js";

/** Pieces spent, after the numbers are certain, on finding where the region's last interval really ends. */
const FINISHING_PIECES = 50;

/** The region of a statistic, from a selector's answers along its line. `probe` takes an offset from the observed value. */
export function certifiedRegion(
  statistic: Statistic,
  context: Context,
  probe: (offset: number) => Probe,
): { region: Interval[]; searched?: Interval } {
  const { observed } = statistic;
  const unit = unitOf(statistic);
  const leftwards = (distance: number): Probe => {
    const { same, interval } = probe(-distance);
    return { same, interval: [-interval[1], -interval[0]] };
  };
  const [left, right] = [leftwards, probe].map((side) => new HalfLineWalk(side, unit, Math.abs(observed)));
  const place = (walk: HalfLineWalk, [near, far]: Interval): Interval =>
    walk === left ? [observed - far, observed - near] : [observed + near, observed + far];
  const known = (): Interval[] =>
    unionOf([left, right].flatMap((walk) => walk.kept.map((piece) => place(walk, piece))));
  const walkOn = (side: number): HalfLineWalk => (side < 0 ? left : right);
  certify(statistic, context, {
    extend(side, reach): void {
      while (walkOn(side).frontier < reach) walkOn(side).advance();
    },
    known,
    unknown: (side) =>
      walkOn(side).frontier === Infinity ? [] : [place(walkOn(side), [walkOn(side).frontier, Infinity])],
  });
  for (const walk of [left, right]) {
    for (let i = 0; i < FINISHING_PIECES && walk.endsInside && walk.frontier < Infinity; i++) walk.advance();
  }
  const whole = left.frontier === Infinity && right.frontier === Infinity;
  return { region: known(), searched: whole ? undefined : [observed - left.frontier, observed + right.frontier] };
}
