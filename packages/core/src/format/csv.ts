import type { Effect, Result } from "../result.js";
import { escapeCsv } from "./escape.js";
import { formatPValue, SMALLEST_FULL_DOUBLE } from "./numbers.js";
import { fieldOf } from "./tabulate.js";

type Column = [heading: string, value: (effect: Effect) => unknown];

/** A logarithm near −1000 leaves about this many correct digits in its exponential. */
const DIGITS_FROM_LOG = 10;

/** Marks a number that is already text, so that it is not escaped as a user's text would be. */
class Numeral {
  constructor(readonly text: string) {}
}

function chance(p: number | undefined, log: number | undefined): unknown {
  const underflowed = p !== undefined && p < SMALLEST_FULL_DOUBLE && log !== undefined;
  return underflowed ? new Numeral(formatPValue(p, log, DIGITS_FROM_LOG)) : p;
}

function cellOf(value: unknown): string {
  if (value == null) return "";
  if (value instanceof Numeral) return value.text;
  if (typeof value === "string") return escapeCsv(value);
  if (!Array.isArray(value)) return String(value);
  return escapeCsv(value.map((item) => (Array.isArray(item) ? `[${item.join(", ")}]` : item)).join(" "));
}

function extraColumns(result: Result): Column[] {
  return (result.extraColumns ?? []).flatMap(({ field }): Column[] => {
    const sample = result.effects.map((effect) => fieldOf(effect, field)).find((value) => value !== undefined);
    if (!Array.isArray(sample) || sample.length !== 2 || typeof sample[0] !== "number") {
      return [[field, (effect) => fieldOf(effect, field)]];
    }
    return ["Lower", "Upper"].map((end, i) => [field + end, (effect) => (fieldOf(effect, field) as number[])?.[i]]);
  });
}

/** One line per effect, at full precision, with an interval's ends in two columns. */
export function formatCsv(result: Result): string {
  const own = (field: keyof Effect): Column => [field, (effect) => effect[field]];
  const all: Column[] = [
    ...(["name", "index", "estimate", "adjustedEstimate", "standardError", "statistic"] as const).map(own),
    ["pValue", (effect) => chance(effect.pValue, effect.logPValue)],
    ...(["logPValue", "adjustedPValue", "rejected"] as const).map(own),
    ["lower", (effect) => effect.interval?.[0]],
    ["upper", (effect) => effect.interval?.[1]],
    ...(["lowerBound", "confidenceSet"] as const).map(own),
    ...extraColumns(result),
    ["naivePValue", ({ naive }) => chance(naive?.pValue, naive?.logPValue)],
    ["naiveLower", ({ naive }) => naive?.interval?.[0]],
    ["naiveUpper", ({ naive }) => naive?.interval?.[1]],
  ];
  const columns = all.filter(
    ([heading, value], i) =>
      all.findIndex(([other]) => other === heading) === i &&
      (i < 2 || result.effects.some((effect) => value(effect) !== undefined)),
  );
  const lines = result.effects.map((effect) => columns.map(([, value]) => cellOf(value(effect))).join(","));
  return [columns.map(([heading]) => escapeCsv(heading)).join(","), ...lines].join("\n");
}
