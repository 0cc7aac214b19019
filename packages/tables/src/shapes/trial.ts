import { InputError, type Label, type TrialData } from "@selinf/core";
import type { Table, TableColumn } from "../table.js";
import { listSome, quote } from "../wording.js";
import { cellPlace } from "./column-kind.js";
import { optionalColumn, usualColumn } from "./find-columns.js";
import type { TrialRoles } from "./roles.js";
import { CompleteRows, type Shaped } from "./rows.js";

type Role = Exclude<keyof TrialRoles, "dropMissing" | "maxUnits">;

/** One entry per unit: its outcome, and the row of counts that it came from. */
function expandCounts(
  rows: CompleteRows,
  events: TableColumn,
  units: TableColumn,
  maxUnits: number,
): { outcome: Float64Array; origins: number[] } {
  const [eventCounts, unitCounts] = [rows.numbers(events), rows.numbers(units)];
  unitCounts.forEach((size, at) => {
    const count = eventCounts[at];
    if (Number.isInteger(count) && Number.isInteger(size) && count >= 0 && count <= size) return;
    const message = `${cellPlace(rows.table, events, rows.kept[at])}: ${count} events in ${size} units. Counts are whole, with no more events than units.`;
    throw new InputError("invalidCount", message, "events");
  });
  const total = unitCounts.reduce((sum, size) => sum + size, 0);
  if (total > maxUnits) {
    throw new InputError(
      "limitExceeded",
      `The counts stand for ${total} units, more than ${maxUnits}. Raise \`maxUnits\`.`,
      "maxUnits",
    );
  }
  const outcome = new Float64Array(total);
  const origins: number[] = [];
  unitCounts.forEach((size, at) => {
    outcome.fill(1, origins.length, origins.length + eventCounts[at]);
    for (let unit = 0; unit < size; unit++) origins.push(at);
  });
  rows.warn(
    "expandedCounts",
    `Expanded ${unitCounts.length} rows of counts to ${total} units; the order of units within a stage is unknown.`,
  );
  return { outcome, origins };
}

export function trialData(table: Table, roles: TrialRoles): Shaped<TrialData> {
  const guessed: string[] = [];
  const optional = (role: Role): TableColumn | undefined => {
    const column = optionalColumn(table, roles[role], role) ?? usualColumn(table, role.toLowerCase());
    if (column && roles[role] === undefined) guessed.push(column.name);
    return column;
  };
  const required = (role: Role): TableColumn => {
    const column = optional(role);
    if (column) return column;
    throw new InputError("missingOption", `Say which column is \`${role}\`: ${listSome(table.names, quote)}.`, role);
  };
  const countsAsked = roles.events !== undefined || roles.units !== undefined;
  if (countsAsked && roles.outcome !== undefined) {
    throw new InputError("conflictingRoles", "Give either `outcome`, or `events` and `units`.", "outcome");
  }
  const asCounts =
    countsAsked || (roles.outcome === undefined && !usualColumn(table, "outcome") && usualColumn(table, "events"));
  const measured = asCounts ? [required("events"), required("units")] : [required("outcome")];
  const [arm, stage, group, holdOut] = [required("arm"), required("stage"), optional("group"), optional("holdOut")];
  const rows = new CompleteRows(
    table,
    [...measured, arm, stage, group, holdOut],
    roles.dropMissing ? "drop" : "offer",
    [],
  );
  if (guessed.length > 0) rows.warn("guessedColumns", `Took ${listSome(guessed, quote)} for the roles of those names.`);
  const counts = asCounts
    ? expandCounts(rows, measured[0], measured[1], roles.maxUnits ?? Number.POSITIVE_INFINITY)
    : undefined;
  const perUnit = <Item>(values: ArrayLike<Item>): Item[] =>
    counts ? counts.origins.map((at) => values[at]) : Array.from(values);
  // A design names arms and stages by number, so 01 stays 1 unless that would join two of them.
  const classes = (column: TableColumn): Label[] => {
    const [labels, values] = [rows.classes(column), rows.values(column)];
    return perUnit(new Set(labels).size === new Set(values).size ? values : labels);
  };
  const data: TrialData = {
    outcome: counts?.outcome ?? rows.numbersOrBinary(measured[0]),
    arm: classes(arm),
    stage: classes(stage),
  };
  if (group) data.group = classes(group);
  if (holdOut) data.holdOut = perUnit(rows.numbersOrBinary(holdOut));
  const shaped = rows.shaped(data, { response: measured[0].name, rows: data.outcome.length });
  return { ...shaped, rowNumbers: Int32Array.from(perUnit(shaped.rowNumbers)) };
}
