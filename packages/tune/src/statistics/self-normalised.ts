import { mean } from "@selinf/numerics";
import type { Scanner } from "../calibrations/monte-carlo.js";
import type { Settings } from "../options.js";
import type { Series } from "../series.js";
import { jumpAt, prefixSums, sumOfSquares } from "../sums.js";
import { type Statistic, standardised } from "./statistic.js";

/**
 * For each half-window that starts in a block's first h places, its sum and Q, the sum of squares of its bridge. The
 * running sums cancel badly over a long stretch, so each block is centred and starts afresh.
 */
function bridgeBlock(
  block: Float64Array,
  h: number,
  c: Float64Array,
  totals: Float64Array,
  bridges: Float64Array,
): void {
  const centre = mean(block);
  prefixSums(block, centre, c);
  const squaredSteps = (h * (h + 1) * (2 * h + 1)) / 6;
  let [plain, weighted, squares] = [0, 0, 0];
  for (let j = 1; j <= h; j++) {
    plain += c[j];
    weighted += j * c[j];
    squares += c[j] * c[j];
  }
  for (let a = 0; a < h && a + h <= block.length; a++) {
    if (a > 0) {
      weighted += h * c[a + h] - plain;
      plain += c[a + h] - c[a];
      squares += c[a + h] * c[a + h] - c[a] * c[a];
    }
    const slope = (c[a + h] - c[a]) / h;
    totals[a] = h * (slope + centre);
    bridges[a] =
      squares -
      2 * c[a] * plain +
      h * c[a] * c[a] -
      slope * (2 * weighted - c[a] * h * (h + 1)) +
      slope * slope * squaredSteps;
  }
}

function selfNormalisedScanner(n: number, h: number): Scanner {
  const out = new Float64Array(n - 2 * h + 1);
  const [sums, totals, bridges] = [new Float64Array(2 * h + 1), new Float64Array(n), new Float64Array(n)];
  return (z) => {
    for (let start = 0; start + h <= n; start += h)
      bridgeBlock(z.subarray(start, start + 2 * h), h, sums, totals.subarray(start), bridges.subarray(start));
    for (let at = 0; at < out.length; at++)
      out[at] = (h * (totals[at + h] - totals[at]) ** 2) / (8 * Math.abs(bridges[at] + bridges[at + h]));
    return out;
  };
}

/** The squared difference of means over the halves' own bridges, in which the long-run variance cancels. */
export function selfNormalised({ values: { rows, data } }: Series, { window: h }: Settings): Statistic {
  const bridge = (start: number): number => sumOfSquares(prefixSums(data.subarray(start, start + h)));
  const message =
    "Under serial dependence this statistic needs a long window: with autocorrelation 0.5 it exceeds its level below about 200.";
  return {
    at: (position) =>
      standardised((h ** 3 / 8) * jumpAt(data, position, h) ** 2, bridge(position - h) + bridge(position)),
    dimension: 1,
    accuracy: "asymptotic",
    assumptions: ["stationary noise whose dependence is short beside the window"],
    resampling: { shape: `selfNormalised ${rows} ${h}`, length: rows, scanner: () => selfNormalisedScanner(rows, h) },
    warnings: h < 200 ? [{ code: "shortWindow", message }] : [],
  };
}
