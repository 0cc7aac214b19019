import type { Result } from "../result.js";
import { escapeCsv } from "./escape.js";
import { formatPValue, SMALLEST_FULL_DOUBLE } from "./numbers.js";
import { type TidyRecord, tidy, tidyColumns } from "./tidy.js";

/** A logarithm near −1000 leaves about this many correct digits in its exponential. */
const DIGITS_FROM_LOG = 10;

/** A p-value that has underflowed is written from its logarithm. */
function cellOf(value: TidyRecord[string], log: number | undefined): string {
  if (typeof value === "string") return escapeCsv(value);
  const underflowed = typeof value === "number" && value < SMALLEST_FULL_DOUBLE && log !== undefined;
  return underflowed ? formatPValue(value, log, DIGITS_FROM_LOG) : String(value ?? "");
}

/** The records of `tidy`, one a line, at full precision. */
export function formatCsv(result: Result): string {
  const headings = tidyColumns(result).map(([heading]) => heading);
  const lines = tidy(result).map((record, i) => {
    const { logPValue, naive } = result.effects[i];
    const logOf = (heading: string): number | undefined =>
      heading === "pValue" ? logPValue : heading === "naivePValue" ? naive?.logPValue : undefined;
    return headings.map((heading) => cellOf(record[heading], logOf(heading))).join(",");
  });
  return [headings.map(escapeCsv).join(","), ...lines].join("\n");
}
