import { InputError, type Label } from "@selinf/core";
import type { Table, TableColumn } from "../table.js";
import { listSome, quote } from "../wording.js";
import { findColumn } from "./find-columns.js";
import type { PredictorRoles } from "./roles.js";

/** The baseline level that was asked for each column, which must be one of `used`. */
export function referenceLevels(
  table: Table,
  { reference = [] }: PredictorRoles,
  used: readonly (TableColumn | undefined)[],
): Map<TableColumn, string> {
  const entries = (reference as readonly string[]).flatMap((text) =>
    /^[^,=]+=[^,=]+(,[^,=]+=[^,=]+)+$/.test(text) ? text.split(",") : [text],
  );
  return new Map(
    entries.map((entry) => {
      const name = table.names.find((known) => entry.startsWith(`${known}=`)) ?? /^[^=]+(?==)/.exec(entry)?.[0];
      if (name === undefined)
        throw new InputError("invalidOption", `Write \`reference\` as column=level, not ${quote(entry)}.`, "reference");
      const column = findColumn(table, name, "reference");
      if (used.includes(column)) return [column, entry.slice(name.length + 1).trim()];
      throw new InputError(
        "invalidOption",
        `${quote(column.name)} has a \`reference\`, but is not a predictor.`,
        "reference",
      );
    }),
  );
}

/** The levels with the wanted one first. */
export function withReference<Level extends Label>(
  levels: Level[],
  column: TableColumn,
  wanted: string | undefined,
): Level[] {
  if (wanted === undefined) return levels;
  const first =
    levels.find((level) => String(level) === wanted) ??
    levels.find(
      (level) => level === Number(wanted || Number.NaN) || String(level).toLowerCase() === wanted.toLowerCase(),
    );
  if (first !== undefined) return [first, ...levels.filter((level) => level !== first)];
  const message = `Column ${quote(column.name)} holds ${listSome(levels, quote)} in the rows used, but not the \`reference\` ${quote(wanted)}.`;
  throw new InputError("unknownLevel", message, "reference");
}

/** Roles with `reference` as the list of texts that its declaration takes. */
export function withReferenceListed(roles: Record<string, unknown>): Record<string, unknown> {
  const { reference } = roles;
  if (typeof reference === "string") return { ...roles, reference: [reference] };
  if (typeof reference !== "object" || reference === null || Array.isArray(reference)) return roles;
  return { ...roles, reference: Object.entries(reference).map(([name, level]) => `${name}=${level}`) };
}
