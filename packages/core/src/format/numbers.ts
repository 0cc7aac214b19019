import type { Interval } from "@selinf/numerics";

/** Below this a double has lost digits, so a p-value is printed from its logarithm. */
export const SMALLEST_FULL_DOUBLE = 1e-300;

/** A number to `digits` significant digits (default 4), with an exponent only where that is shorter to read. */
export function formatNumber(value: number, digits = 4): string {
  if (Number.isNaN(value)) return "NaN";
  if (!Number.isFinite(value)) return value > 0 ? "Inf" : "-Inf";
  const size = Math.abs(value);
  if (Number.isInteger(value) && size < 1e9) return String(value);
  if (size < 1e-4 || size >= 1e7) return value.toExponential(digits - 1).replace("e+", "e");
  return size >= 10 ** digits - 0.5 ? value.toFixed(0) : value.toPrecision(digits);
}

/** A p-value as a number however small it is: with its logarithm, 3e-412 is never printed as 0. */
export function formatPValue(pValue: number, logPValue?: number, digits = 4): string {
  if (Number.isNaN(pValue)) return "NaN";
  if (pValue >= 1e-4) return pValue.toPrecision(digits);
  if (pValue >= SMALLEST_FULL_DOUBLE) return pValue.toExponential(digits - 1);
  if (logPValue === undefined || Number.isNaN(logPValue)) return pValue > 0 ? pValue.toExponential(0) : "<1e-300";
  if (logPValue === -Infinity) return "0";
  const decimal = logPValue / Math.LN10;
  const exponent = Math.floor(decimal);
  const mantissa = (10 ** (decimal - exponent)).toFixed(digits - 1);
  return mantissa.startsWith("10")
    ? `${(1).toFixed(digits - 1)}e${BigInt(exponent + 1)}`
    : `${mantissa}e${BigInt(exponent)}`;
}

export function formatInterval([lower, upper]: Interval, digits: number): string {
  return `[${formatNumber(lower, digits)}, ${formatNumber(upper, digits)}]`;
}
