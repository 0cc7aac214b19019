import { mean } from "@selinf/numerics";
import { type Means, type Shrunken, shrinkTowards } from "./shrunken.js";

/** Sorted estimates up to `end` that share the factor min(1, gain/squares). */
interface Block {
  end: number;
  gain: number;
  squares: number;
}

/** Variances this close, relatively, are equal but for rounding. */
const SAME_VARIANCE = 1 + 1e-12;
/** Comparisons of the sort between two reports of the progress. */
const REPORT_EVERY = 1_000_000;

/** The factors that rise with the variance and minimise SURE, by pooling adjacent violators (Xie, Kou and Brown 2012). */
export function semiparametric(means: Means, progress: (fraction: number) => void): Shrunken {
  const { x, variances } = means;
  const n = x.length;
  const mu = mean(x);
  let comparisons = 0;
  const order = Uint32Array.from(x.keys()).sort((i, j): number => {
    if (++comparisons % REPORT_EVERY === 0) progress(Math.min(1, comparisons / (n * Math.log2(n))));
    return variances[i] - variances[j];
  });
  const blocks: Block[] = [];
  for (let at = 0; at < n; ) {
    const block = { end: at, gain: 0, squares: 0 };
    // Equal variances must get equal factors, so they are merged before any comparison.
    for (
      const limit = variances[order[at]] * SAME_VARIANCE;
      at < n && variances[order[at]] <= limit;
      block.end = ++at
    ) {
      block.gain += (1 - 1 / n) * variances[order[at]];
      block.squares += (x[order[at]] - mu) ** 2;
    }
    for (
      let last = blocks.at(-1);
      last && last.gain * block.squares >= block.gain * last.squares;
      last = blocks.at(-1)
    ) {
      block.gain += last.gain;
      block.squares += last.squares;
      blocks.pop();
    }
    blocks.push(block);
  }
  const shrinkage = new Float64Array(n);
  let at = 0;
  for (const { end, gain, squares } of blocks) {
    for (; at < end; at++) shrinkage[order[at]] = gain === 0 ? 0 : Math.min(1, gain / squares);
  }
  return shrinkTowards(means, mu, shrinkage, () => 1 / n);
}
