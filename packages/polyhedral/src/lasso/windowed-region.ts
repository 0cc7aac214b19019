import { type Interval, intersect, truncatedLimit, truncatedTails, unionOf } from "@selinf/numerics";

/** The first window, in standard deviations to each side. */
const FIRST_REACH = 10;
/** What lies outside the window may move a log p-value by this much, or a limit by this share of its distance. */
const CERTIFIED = 1e-9;

/**
 * Refines a set of offsets from a normal estimate only as far out as matters. Beyond the window on one side, the truth
 * lies between keeping none and all of the candidates there; that side doubles until both give the same p-values and limits.
 */
export function windowedRegion(
  candidates: Interval[],
  refine: (part: Interval[]) => Interval[],
  { estimate, sd, alpha }: { estimate: number; sd: number; alpha: number },
): { offsets: Interval[]; window?: Interval } {
  const law = { family: "normal", sd, mean: -estimate } as const;
  const figures = (region: Interval[]): number[] => {
    const { logSf, logCdf } = truncatedTails(law, region, 0);
    const limits = [alpha / 2, 0.5, 1 - alpha / 2].map((tail) => Math.asinh(truncatedLimit(law, region, 0, tail) / sd));
    return [logSf, logCdf, ...limits];
  };
  const window = [-FIRST_REACH * sd, FIRST_REACH * sd];
  const beyond = (side: number): Interval[] =>
    intersect(candidates, [side === 0 ? [-Infinity, window[0]] : [window[1], Infinity]]);
  let offsets = refine(intersect(candidates, [[window[0], window[1]]]));
  // Without an interior there is a tie, which has no p-value to certify; `selective` reports it.
  while (offsets.some(([lower, upper]) => lower < 0 && upper > 0)) {
    const known = figures(offsets);
    const open = [0, 1].find((side) =>
      figures(unionOf([...offsets, ...beyond(side)])).some((value, i) => Math.abs(value - known[i]) > CERTIFIED),
    );
    if (open === undefined) break;
    const shell = intersect(beyond(open), [[2 * window[0], 2 * window[1]]]);
    window[open] *= 2;
    offsets = unionOf([...offsets, ...refine(shell)]);
  }
  const [lower, upper] = window.map((end, side) => (beyond(side).length === 0 ? end * Infinity : end));
  return { offsets, window: upper === Infinity && lower === -Infinity ? undefined : [lower, upper] };
}
