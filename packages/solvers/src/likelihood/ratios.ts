import type { Effect, ExtraColumn } from "@selinf/core";

/** What the exponential of a coefficient is called. */
export type RatioName = "odds" | "rate" | "hazard";

/** The exponentials of an effect's estimate and interval, as `oddsRatio` and `oddsRatioInterval` or their kin. */
export function ratioFields(name: RatioName, { estimate, interval }: Pick<Effect, "estimate" | "interval">): object {
  return estimate === undefined
    ? {}
    : { [`${name}Ratio`]: Math.exp(estimate), [`${name}RatioInterval`]: interval?.map(Math.exp) };
}

/** The table's columns for {@link ratioFields}. */
export function ratioColumns(name: RatioName): ExtraColumn[] {
  return [
    { field: `${name}Ratio`, label: `${name} ratio` },
    { field: `${name}RatioInterval`, label: "its interval" },
  ];
}
