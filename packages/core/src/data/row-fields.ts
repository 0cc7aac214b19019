import { InputError } from "@selinf/numerics";
import { show } from "../show.js";
import { describeRow } from "./rows.js";
import type { RowField } from "./shapes.js";
import { isList, toVector } from "./to-vector.js";

type Fields = Record<string, unknown>;

/** Every {@link RowField}. */
export const rowFields: readonly RowField[] = ["caseWeights", "clusters", "trials", "strata"];

function refuseRow(field: string, row: number, value: unknown, rule: string): void {
  if (row < 0) return;
  throw new InputError(
    "invalidData",
    `\`${field}\` is ${show(value)} at ${describeRow(row)}; it must be ${rule}.`,
    field,
  );
}

function checkedWeights(given: ArrayLike<number>): Float64Array {
  const weights = toVector(given, "caseWeights");
  const row = weights.findIndex((weight) => weight < 0);
  refuseRow("caseWeights", row, weights[row], "at least 0");
  if (weights.some((weight) => weight > 0)) return weights;
  throw new InputError("invalidData", "`caseWeights` is 0 in every row, so there are no data.", "caseWeights");
}

function checkedTrials(given: ArrayLike<number>, y: Float64Array): Float64Array {
  const trials = toVector(given, "trials");
  const odd = trials.findIndex((count) => !Number.isInteger(count) || count < 0);
  refuseRow("trials", odd, trials[odd], "a whole number, at least 0");
  const row = y.findIndex((successes, i) => !Number.isInteger(successes) || successes < 0 || successes > trials[i]);
  refuseRow("y", row, y[row], `a count of successes from 0 to that row's \`trials\`, ${trials[row]}`);
  if (trials.some((count) => count > 0)) return trials;
  throw new InputError("invalidData", "`trials` is 0 in every row, so there are no data.", "trials");
}

function checkedField(data: Fields, field: RowField, rows: number): unknown {
  const given = data[field];
  if (!isList(given)) throw new InputError("invalidData", `\`${field}\` must be a list, not ${show(given)}.`, field);
  if (given.length !== rows) {
    throw new InputError(
      "lengthMismatch",
      `\`${field}\` has length ${given.length}, but \`x\` has ${rows} rows.`,
      field,
    );
  }
  if (field === "caseWeights") return checkedWeights(given as ArrayLike<number>);
  if (field === "trials") return checkedTrials(given as ArrayLike<number>, data.y as Float64Array);
  const row = Array.from(given).findIndex((label) =>
    typeof label === "string" ? label === "" : !Number.isFinite(label),
  );
  refuseRow(field, row, given[row], "a label: a string or a number");
  return given;
}

/**
 * Checked data with the row fields that a method reads checked too. The others are left alone, since an author's own
 * method may mean something else by them.
 */
export function withRowFields<Data extends object>(data: Data, uses: readonly string[]): Data {
  const fields = data as Fields;
  const present = rowFields.filter((field) => uses.includes(field) && field in fields);
  if (present.length === 0) return data;
  const rows = ((fields.y ?? fields.time) as Float64Array).length;
  const checked = present.map((field) => [
    field,
    fields[field] == null ? undefined : checkedField(fields, field, rows),
  ]);
  return { ...data, ...Object.fromEntries(checked) };
}
