import {
  type Conditioning,
  type Description,
  givenOptions,
  nameOf,
  resolveOptions,
  type Slice,
  unusedOptions,
} from "@selinf/core";
import { type Interval, mapAffine } from "@selinf/numerics";
import { type ClusteredEstimates, movedEstimates, normality, regressionsOn } from "../estimates.js";
import { hybridPivot } from "./hybrid.js";
import { conditioningSchema, type WinnersConditioningOptions } from "./options.js";
import { amongTheBest, sameWinners } from "./regions.js";
import type { WinnersSelection } from "./selector.js";

/** The `details` of a {@link winners} result. */
export interface WinnersDetails {
  /** How many estimates competed. */
  compared: number;
  /** The winners, best first. */
  selected: number[];
}

type Settings = Required<WinnersConditioningOptions>;

/** The moves of one winner's estimate, with the others following by their covariance, that keep the event. */
function offsetsOf(
  { estimates }: ClusteredEstimates,
  selection: WinnersSelection,
  index: number,
  { conditioning }: Settings,
): Interval[] {
  const { selected, runnersUp, spread, factorOf } = selection;
  if (!spread.correlations) {
    // Nothing else moves, so a winner only has to stay ahead of the best loser.
    const lead = factorOf(index) * estimates[index] - factorOf(runnersUp[0]) * estimates[runnersUp[0]];
    return mapAffine([[-lead, Infinity]], 0, 1 / factorOf(index));
  }
  const scored = (values: Float64Array): Float64Array => values.map((value, h) => factorOf(h) * value);
  const scores = { values: scored(estimates), slopes: scored(regressionsOn(spread, index)) };
  return conditioning === "own" ? amongTheBest(scores, index, selected.length) : sameWinners(scores, selected);
}

function describe(
  data: ClusteredEstimates,
  { selected, runnersUp, rule }: WinnersSelection,
  { hybrid }: Settings,
): Description<WinnersDetails> {
  const { accuracy, assumptions, warnings } = normality(data);
  const compared = data.estimates.length;
  const which = `${selected.length === 1 ? "the" : `the ${selected.length}`} ${rule.best} of ${compared} ${rule.rankBy === "z" ? "z-scores" : "estimates"}`;
  return {
    target: "The true mean of each winner.",
    guarantee: {
      accuracy,
      ...(hybrid && { scope: "marginal", given: "" }),
      assumptions: [...assumptions, "every estimate that competed is included"],
    },
    warnings,
    details: { compared, selected },
    summary: [hybrid ? `${which}; hybrid intervals, which hold their level on average over who wins` : which],
    figures: [
      {
        kind: "ranking",
        compared,
        losers: runnersUp.map((h) => ({ name: nameOf(data, h), estimate: data.estimates[h] })),
      },
    ],
  };
}

/** The conditioning half of {@link winners}. */
export function winnersConditioning(
  options?: WinnersConditioningOptions,
): Conditioning<ClusteredEstimates, WinnersSelection, WinnersDetails> {
  const settings = resolveOptions(conditioningSchema, options);
  const { conditioning, hybrid, hybridLevel } = settings;
  const unused = unusedOptions(givenOptions(conditioningSchema, options), [
    { options: ["hybridLevel"], when: !hybrid, since: "the intervals are not hybrid" },
  ]);
  return {
    event: conditioning === "own" ? "that it is among the winners" : "the set of winners",
    *slices(data, selection, context): Iterable<Slice<ClusteredEstimates>> {
      const { selected, spread } = selection;
      for (const [done, index] of selected.entries()) {
        context.progress(done / selected.length);
        const observed = data.estimates[index];
        const sd = spread.standardErrors[index];
        const offsets = offsetsOf(data, selection, index, settings);
        yield {
          name: nameOf(data, index),
          index,
          observed,
          law: { family: "normal", sd },
          // Ties on both sides leave the observed point alone, which `selective` reports as a tie.
          region: offsets.length > 0 ? mapAffine(offsets, observed, 1) : [[observed, observed]],
          pivot: hybrid ? hybridPivot(observed, sd, data.estimates.length, hybridLevel) : undefined,
          dataAt: (value) => ({ ...data, estimates: movedEstimates(data.estimates, spread, index, value) }),
        };
      }
    },
    describe(data, selection): Description<WinnersDetails> {
      const description = describe(data, selection, settings);
      return { ...description, warnings: [...(description.warnings ?? []), ...unused] };
    },
    heldFixed: ({ selected }, { index }) =>
      conditioning === "own" ? selected.includes(index) : selected.toSorted((a, b) => a - b),
  };
}
