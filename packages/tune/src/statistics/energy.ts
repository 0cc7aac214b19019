import { transpose } from "@selinf/numerics";
import { drawPermutation, type Scanner } from "../calibrations/monte-carlo.js";
import type { Settings } from "../options.js";
import type { Series } from "../series.js";
import type { Statistic } from "./statistic.js";

/** Sliding sums round differently from direct ones; this share of the mean distance keeps an exact tie a tie. */
const TIE_SHARE = 1e-11;

/** The sums of distances within every stretch of one length, from each row's distances forward and back within it. */
class StretchSums {
  readonly length: number;
  readonly forward: Float64Array;
  readonly backward: Float64Array;

  constructor(n: number, length: number) {
    this.length = length;
    this.forward = new Float64Array(n);
    this.backward = new Float64Array(n);
  }

  /** Entry a belongs to the stretch that starts at a. */
  slide(): Float64Array {
    const { length, forward, backward } = this;
    const sums = new Float64Array(forward.length - length + 1);
    for (let i = 0; i < length; i++) sums[0] += backward[i];
    for (let a = 1; a < sums.length; a++) sums[a] = sums[a - 1] - forward[a - 1] + backward[a + length - 1];
    return sums;
  }
}

/** Scans the rows that its argument lists, in that order. `byRow` holds one observation after another. */
function energyScanner(byRow: Float64Array, d: number, h: number, tieShare: number): Scanner {
  return (order) => {
    const n = order.length;
    const [half, whole] = [new StretchSums(n, h), new StretchSums(n, 2 * h)];
    for (let i = 0; i < n; i++) {
      const from = (order[i] | 0) * d;
      for (let j = i + 1; j < Math.min(n, i + 2 * h); j++) {
        const to = (order[j] | 0) * d;
        let square = 0;
        for (let k = 0; k < d; k++) square += (byRow[from + k] - byRow[to + k]) ** 2;
        const distance = Math.sqrt(square);
        whole.forward[i] += distance;
        whole.backward[j] += distance;
        if (j - i >= h) continue;
        half.forward[i] += distance;
        half.backward[j] += distance;
      }
    }
    const halves = half.slide();
    return whole.slide().map((total, at) => {
      const within = halves[at] + halves[at + h];
      return (2 * (total - within) + tieShare * total) / (h * h) - (2 * within) / (h * (h - 1));
    });
  };
}

/** The energy distance between the halves, which responds to any change of distribution. */
export function energy({ values }: Series, { window: h }: Settings): Statistic {
  const { rows, columns } = values;
  const byRow = transpose(values).data;
  const scanWindow = energyScanner(byRow, columns, h, 0);
  const message =
    "The permutation threshold is unproved once the series has a change, and fails when the scale changes: false confirmations can then reach eight times alpha.";
  return {
    at: (position) => scanWindow(Float64Array.from({ length: 2 * h }, (_, i) => position - h + i))[0],
    dimension: columns,
    accuracy: "heuristic",
    assumptions: ["independent observations of constant scale"],
    resampling: { length: rows, draw: drawPermutation, scanner: () => energyScanner(byRow, columns, h, TIE_SHARE) },
    warnings: [{ code: "missesLevel", message }],
  };
}
