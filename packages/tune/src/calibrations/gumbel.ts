import { InputError } from "@selinf/core";
import { logGamma } from "@selinf/numerics";
import { anyExceedance, type NullMaximum } from "./null-maximum.js";
import { scanFormula } from "./scan-formula.js";

/** The extreme-value limit of a moving sum (Eichinger and Kirch 2018). It is refused where it would reject too often. */
export function gumbel(n: number, window: number, dimension: number, alpha: number): NullMaximum {
  const x = Math.log(n / window);
  const a = Math.sqrt(2 * x);
  const b = 2 * x + (dimension / 2) * Math.log(x) - Math.log(2 / 3) - logGamma(dimension / 2);
  const threshold = (b - Math.log(-Math.log1p(-alpha) / 2)) / a;
  const scan = scanFormula(n, window, dimension, alpha).threshold;
  if (x > 1 && threshold >= scan)
    return { threshold, tail: (statistic) => anyExceedance(Math.LN2 + b - a * statistic) };
  const cause =
    x > 1
      ? `its threshold, ${threshold.toFixed(2)}, is below the scan formula's ${scan.toFixed(2)}, so it would confirm false changes`
      : "the series is shorter than three windows";
  const message = `The Gumbel limit does not hold here: ${cause}. Use another \`calibration\` or \`statistic\`, or a smaller \`window\`.`;
  throw new InputError("invalidOption", message, "calibration");
}
