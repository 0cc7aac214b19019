import { InputError } from "@selinf/core";
import type { Scanner } from "../calibrations/monte-carlo.js";
import type { Settings } from "../options.js";
import type { Series } from "../series.js";
import { prefixSums } from "../sums.js";
import { knownSigma } from "./known-sigma.js";
import type { Statistic } from "./statistic.js";

function maxCusumScanner(n: number, h: number, trim: number): Scanner {
  const out = new Float64Array(n - 2 * h + 1);
  const sums = new Float64Array(n + 1);
  const weights = Float64Array.from({ length: 2 * h }, (_, k) => Math.sqrt((2 * h) / (k * (2 * h - k))));
  return (z) => {
    prefixSums(z, undefined, sums);
    for (let at = 0; at < out.length; at++) {
      const level = (sums[at + 2 * h] - sums[at]) / (2 * h);
      let top = 0;
      for (let k = trim + 1; k < 2 * h - trim; k++) {
        const cusum = weights[k] * Math.abs(sums[at + k] - sums[at] - k * level);
        if (cusum > top) top = cusum;
      }
      out[at] = top;
    }
    return out;
  };
}

/** The largest CUSUM inside the window, which finds a change that is off centre. */
export function maxCusum({ values }: Series, settings: Settings): Statistic {
  const { window: h, trim = Math.floor(h / 5) } = settings;
  if (trim >= h)
    throw new InputError("outOfRange", `\`trim\` must be below the \`window\` of ${h}, not ${trim}.`, "trim");
  const noise = knownSigma(values, settings);
  const n = values.rows;
  const scanWindow = maxCusumScanner(2 * h, h, trim);
  return {
    ...noise,
    at: (position) => scanWindow(values.data.subarray(position - h, position + h))[0] / noise.sigma,
    dimension: 1,
    resampling: { shape: `maxCusum ${n} ${h} ${trim}`, length: n, scanner: () => maxCusumScanner(n, h, trim) },
  };
}
