import type { Warning } from "@selinf/core";
import { lawTails } from "@selinf/numerics";
import { usedGroups } from "../grouped-design.js";
import { namedPenalties } from "./named-penalties.js";
import type { GroupStepwiseSelection } from "./selector.js";

/** A criterion is too lenient if pure noise is expected to fill this share of the rows, and at least so many. */
const NOISE_SHARE = 0.1;
const MIN_NOISE = 3;
/** It has run away if the model fills this share of the rows. */
const FILLED_SHARE = 0.2;

/** Warns if the stop rule let in much of what noise alone offers, and names the criteria that would not. */
export function saturationWarnings(selection: GroupStepwiseSelection): Warning[] {
  const { design, model, selected, sizePenalty, stopAfter, columnCount } = selection;
  const { n, groups } = design;
  const rank = model.rankOf(selected.length);
  if (stopAfter === 0 || rank < FILLED_SHARE * n) return [];
  // A group of noise lowers the criterion when its chi-square exceeds the price of its degrees of freedom.
  const isLenient = (price: number): boolean =>
    usedGroups(design).reduce((total, g) => {
      const df = groups[g].size;
      return total + df * lawTails({ family: "chi", df }, Math.sqrt(price * df)).sf;
    }, 0) >= Math.max(NOISE_SHARE * n, MIN_NOISE);
  if (!isLenient(sizePenalty)) return [];
  const named = namedPenalties(n, columnCount);
  const stricter = named.bic > sizePenalty ? '"bic" or, stricter on wide data, "ric"' : '"ric"';
  const message = `The ${selected.length} selected groups take ${rank} degrees of freedom of ${n} rows. Among so many candidates this criterion lets pure noise in and runs towards saturation, which leaves the tests little power. Set \`sizePenalty\` to ${stricter}.`;
  return [{ code: "saturation", message }];
}
