import { InputError, matchesPattern, nearest } from "@selinf/core";
import type { Table, TableColumn } from "../table.js";
import { listSome, quote } from "../wording.js";
import type { ColumnName } from "./roles.js";

function fold(name: string): string {
  return name.trim().replace(/\s+/g, " ").normalize("NFC").toLowerCase();
}

function unknownColumn(table: Table, name: ColumnName, role: string | undefined): InputError {
  const labels = table.rowNames ?? table.columns[0];
  if (labels?.codes?.some((code) => code >= 0 && fold(table.texts[code]) === fold(String(name)))) {
    const message = `${quote(name)} names a row, not a column. If the rows are the variables, set \`transpose\`.`;
    return new InputError("unknownColumn", message, role);
  }
  const meant = nearest(String(name), table.names);
  const advice =
    meant === undefined ? `The columns are ${listSome(table.names, quote)}.` : `Did you mean ${quote(meant)}?`;
  const headless = table.warnings.find(({ code }) => code === "noHeader");
  const message = `There is no column ${quote(name)}${role ? ` for \`${role}\`` : ""}. ${advice}`;
  return new InputError("unknownColumn", headless ? `${message} ${headless.message}` : message, role);
}

export function duplicateColumn(name: string): InputError {
  return new InputError("duplicateColumn", `More than one column is called ${quote(name)}. Rename one of them.`);
}

function named(table: Table, name: string): TableColumn[] {
  const exact = table.columns.filter((column) => column.name === name);
  return exact.length > 0 ? exact : table.columns.filter((column) => fold(column.name) === fold(name));
}

/** A column by its exact name, else in another letter case, else by index. */
export function findColumn(table: Table, name: ColumnName, role?: string): TableColumn {
  const found = named(table, String(name));
  if (found.length > 1) throw duplicateColumn(String(name));
  const column = found[0] ?? (typeof name === "number" ? table.columns[name] : undefined);
  if (!column) throw unknownColumn(table, name, role);
  return column;
}

export function optionalColumn(table: Table, name: ColumnName | undefined, role: string): TableColumn | undefined {
  return name === undefined ? undefined : findColumn(table, name, role);
}

/** The column that has one of the usual names for a role, ignoring case and punctuation. */
export function usualColumn(table: Table, ...spellings: string[]): TableColumn | undefined {
  const found = table.columns.filter(({ name }) => spellings.includes(fold(name).replace(/[ ._-]/g, "")));
  if (found.length < 2) return found[0];
  const message = `${listSome(found, ({ name }) => quote(name))} could each have the same role. Name the one to use.`;
  throw new InputError("duplicateColumn", message);
}

/** Columns by names and patterns, in which * matches any text; each once, in the order asked. */
export function findColumns(table: Table, names: readonly ColumnName[] | undefined, role: string): TableColumn[] {
  const found = (names ?? []).flatMap((name) => {
    if (typeof name === "number" || !name.includes("*") || named(table, name).length > 0)
      return findColumn(table, name, role);
    const matched = table.columns.filter((column) => matchesPattern(column.name, name));
    if (matched.length === 0) throw unknownColumn(table, name, role);
    return matched;
  });
  return [...new Set(found)];
}
