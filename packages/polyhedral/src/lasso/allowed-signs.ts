import { InputError, matrixSize, type RegressionData, refuseIf, resolveColumns } from "@selinf/core";
import { listColumns, penaltyWeights, type WeightOptions } from "@selinf/solvers";

/** `"positive"` or `"negative"` for all columns; 1, −1 or 0 for each; or some columns by name, as in `["dose=positive"]`. */
export type AllowedSigns = "positive" | "negative" | ArrayLike<number> | readonly string[];

const SIDES: Record<string, number | undefined> = { positive: 1, "1": 1, negative: -1, "-1": -1, free: 0, "0": 0 };

function sideOf(word: unknown): number {
  const side = Object.hasOwn(SIDES, String(word)) ? SIDES[String(word)] : undefined;
  if (side !== undefined) return side;
  const message = `\`allowedSigns\` holds ${JSON.stringify(word)}. Give 1, -1 or 0 for each column, or entries such as dose=positive.`;
  throw new InputError("invalidOption", message, "allowedSigns");
}

/** The side of 0 to which each column's coefficient is held, or 0 where it is free. Undefined if all are free. */
export function resolveAllowedSigns(
  data: RegressionData,
  { allowedSigns, ...weighting }: WeightOptions & { allowedSigns?: AllowedSigns },
): Int8Array | undefined {
  if (allowedSigns === undefined) return undefined;
  const p = matrixSize(data.x).columns;
  const sides = new Int8Array(p);
  const entries = typeof allowedSigns === "string" ? Array(p).fill(allowedSigns) : Array.from<unknown>(allowedSigns);
  const named = entries.map((entry) => /^(.+)=([^=]+)$/.exec(String(entry)));
  if (named.every((match) => match !== null)) {
    for (const [, name, word] of named)
      for (const j of resolveColumns([name.trim()], data, p, "allowedSigns")) sides[j] = sideOf(word.trim());
  } else {
    const given = entries.map(sideOf);
    refuseIf(given.length !== p, "allowedSigns", `has ${given.length} entries, but there are ${p} columns`);
    sides.set(given);
  }
  const weights = penaltyWeights(data, p, weighting);
  const forced = [...sides.keys()].filter((j) => sides[j] !== 0 && weights[j] === 0);
  refuseIf(
    forced.length > 0,
    "allowedSigns",
    `constrains ${listColumns(data, forced)}, which the fit does not penalise. Name the other columns alone, as in dose=positive`,
  );
  return sides.some((side) => side !== 0) ? sides : undefined;
}
