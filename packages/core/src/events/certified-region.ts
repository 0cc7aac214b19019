import { type Interval, unionOf } from "@selinf/numerics";
import { hasLimits, isTied, limitAt, nullTails, type Statistic, unitOf } from "../slice-inference.js";
import { HalfLineWalk, type Probe } from "./half-line-walk.js";

/** The first window, in standard deviations to each side. */
const FIRST_REACH = 10;
/** What lies outside the window may move a log p-value by this much, or a limit by this share of its distance. */
const CERTIFIED = 1e-10;
/** Pieces spent, after the numbers are certain, on finding where the region's last interval really ends. */
const FINISHING_PIECES = 50;

/**
 * The region of a normal statistic, from a selector's answers along its line; `probe` takes an offset from the observed
 * value. Whatever lies beyond the window on one side, each tail probability lies between its values with none and with
 * all of that side in the region. So a side's window doubles until those two give the same p-values and limits.
 */
export function certifiedRegion(
  statistic: Statistic,
  alpha: number,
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
  const figures = (region: Interval[]): number[] => {
    const { logSf, logCdf } = nullTails(statistic, region);
    const tails = hasLimits(statistic) ? [alpha / 2, 0.5, 1 - alpha / 2] : [];
    return [logSf, logCdf, ...tails.map((tail) => (limitAt(statistic, region, tail) - observed) / unit)];
  };
  const agree = (a: number, b: number, i: number): boolean =>
    a === b || Math.abs(a - b) <= CERTIFIED * (i < 2 ? 1 : Math.max(1, Math.min(Math.abs(a), Math.abs(b))));

  let open = [left, right];
  for (let reach = FIRST_REACH * unit; open.length > 0; reach *= 2) {
    for (const walk of open) while (walk.frontier < reach) walk.advance();
    const region = known();
    // A tie has no p-value to certify; `selective` reports it.
    if (region.length === 0 || isTied(statistic, region)) break;
    const without = figures(region);
    open = [left, right].filter((walk) => {
      if (walk.frontier === Infinity) return false;
      const withAll = figures(unionOf([...region, place(walk, [walk.frontier, Infinity])]));
      return !withAll.every((value, i) => agree(value, without[i], i));
    });
  }
  for (const walk of [left, right]) {
    for (let i = 0; i < FINISHING_PIECES && walk.endsInside && walk.frontier < Infinity; i++) walk.advance();
  }
  const whole = left.frontier === Infinity && right.frontier === Infinity;
  return { region: known(), searched: whole ? undefined : [observed - left.frontier, observed + right.frontier] };
}
