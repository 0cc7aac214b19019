import { complement, type Interval } from "@selinf/numerics";
import type { Conditioning, Context, Selector, Slice } from "../contracts.js";
import type { ResponseData } from "../events/response.js";
import type { Mistake } from "../mistakes/mistake.js";
import { checkInsideRegion, isOnEdge } from "../slice-inference.js";
import { carvedSlice, mattersBeside } from "./carved-slice.js";
import type { NoisyCopy } from "./noisy-copy.js";
import { realStatistic } from "./real-statistic.js";

/** What a carved method's selector found. */
export interface CarvedSelection<Data, Selection> {
  /** What the inner selector chose, on the noisy copy. */
  readonly choice: Selection;
  /** The noisy copy. */
  readonly noisyData: Data;
}

/** A selection with all that the conditioning needs. */
export interface Carving<Data, Selection, Details> extends CarvedSelection<Data, Selection> {
  readonly name: string;
  readonly copy: NoisyCopy<Data>;
  readonly selector: Selector<Data, Selection>;
  readonly changedInput?: () => Mistake | undefined;
  readonly conditioning: Conditioning<Data, Selection, Details>;
  /** The effects whose region was not searched far enough, noted as their slices are made. */
  readonly uncertified: Set<string>;
}

/** The slices of the real data, from the inner conditioning's slices of the noisy copy. */
export function* carvedSlices<Data extends ResponseData, Selection, Details>(
  { name: method, copy, conditioning, choice, uncertified }: Carving<Data, Selection, Details>,
  context: Context,
): Iterable<Slice<Data>> {
  // A search asks about its two sides in turn, with the same known region.
  let last: { known: Interval[]; matters: (unknown: Interval[]) => boolean } | undefined;
  const mayMatter: Context["mayMatter"] = (slice, known, unknown): boolean => {
    if (last?.known !== known) {
      const { estimate, carvedLaw } = realStatistic(slice as Slice<Data>, copy, method);
      last = { known, matters: mattersBeside(known, carvedLaw, estimate, context.alpha) };
    }
    return last.matters(unknown);
  };
  for (const slice of conditioning.slices(copy.data, choice, { ...context, mayMatter })) {
    const { name, index, observed, extra } = slice;
    const real = realStatistic(slice, copy, method);
    checkInsideRegion(slice);
    // On an edge the region hangs on how a tie was broken. To condition on the noisy estimate itself is valid whatever it is.
    const noisyRegion: Interval[] = isOnEdge(slice) ? [[observed, observed]] : slice.region;
    const searched = noisyRegion.some(([lower, upper]) => lower < upper) ? slice.searched : undefined;
    const outside = searched && !last ? complement([searched]) : [];
    if (outside.length > 0 && mattersBeside(noisyRegion, real.carvedLaw, real.estimate, context.alpha)(outside))
      uncertified.add(name);
    yield carvedSlice({ name, index, ...real, noisyEstimate: observed, noisyRegion, searched, extra });
  }
}
