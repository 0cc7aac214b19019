import type { Effect, Result } from "../result.js";
import { fieldOf } from "./tabulate.js";

/** One effect as a flat record. A value that the effect lacks is null. */
export interface TidyRecord {
  /** The effect's name. */
  name: string;
  /** Its 0-based position in the input. */
  index: number;
  [column: string]: string | number | boolean | null;
}

type Column = [heading: string, value: (effect: Effect) => unknown];

function flat(value: unknown): TidyRecord[string] {
  if (value == null) return null;
  if (typeof value === "number" || typeof value === "boolean") return value;
  if (!Array.isArray(value)) return String(value);
  return value.map((item) => (Array.isArray(item) ? `[${item.join(", ")}]` : item)).join(" ");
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

/** The columns that some effect fills; the name and the index always. */
export function tidyColumns(result: Result): Column[] {
  const own = (field: keyof Effect): Column => [field, (effect) => effect[field]];
  const all: Column[] = [
    ...(["name", "index", "estimate", "adjustedEstimate", "standardError", "statistic"] as const).map(own),
    ...(["pValue", "logPValue", "adjustedPValue", "rejected"] as const).map(own),
    ["lower", (effect) => effect.interval?.[0]],
    ["upper", (effect) => effect.interval?.[1]],
    ...(["lowerBound", "confidenceSet"] as const).map(own),
    ...extraColumns(result),
    ["naivePValue", ({ naive }) => naive?.pValue],
    ["naiveLower", ({ naive }) => naive?.interval?.[0]],
    ["naiveUpper", ({ naive }) => naive?.interval?.[1]],
  ];
  return all.filter(
    ([heading, value], i) =>
      all.findIndex(([other]) => other === heading) === i &&
      (i < 2 || result.effects.some((effect) => value(effect) !== undefined)),
  );
}

/**
 * A result's effects as flat records with the columns of the CSV format: an interval's ends are `lower` and `upper`,
 * and a set in pieces is text.
 *
 * @example
 * ```ts
 * console.table(tidy(infer(data, lasso())));
 * ```
 */
export function tidy(result: Result): TidyRecord[] {
  const columns = tidyColumns(result);
  return result.effects.map(
    (effect) => Object.fromEntries(columns.map(([heading, value]) => [heading, flat(value(effect))])) as TidyRecord,
  );
}
